import { type Instance, keepsHours } from "../../model/instance.js";
import type { LoggedShip, LoggedStop } from "../../model/plan.js";
import { kindOf } from "../../model/plan-kinds.js";
import { measured } from "../../model/units.js";
import type { Uncertainty } from "../../scenarios/scenario.js";
import type { Simulation } from "../../scenarios/simulate.js";
import { isBusy, shipsSection, shipVoyages } from "../fleet.js";
import type { LapOf } from "../itinerary.js";
import { type Content, Markup, markup } from "../markup.js";
import { shipColour } from "../palette.js";
import { type AnyReport, factsOf, furtherSections, lapOf, type Report, remarkOn } from "../sections.js";
import { routeText } from "../table.js";
import { legend } from "./axes.js";
import { cargoChart, cashChart } from "./charts.js";
import { type Geography, geographyOf } from "./geography.js";
import { itineraryList } from "./itinerary.js";
import { stillMap } from "./map.js";
import { capitalised, card, factList, sectionTable, simulationView } from "./parts.js";
import { settingFacts } from "./settings.js";
import { STYLE } from "./style.js";
import { timeline } from "./timeline.js";

const WIDTH = 754;
const MAP_HEIGHT = 460;
const TITLES = { voyage: "Voyage plan", loop: "Loop", fleet: "Fleet plan" };

type Grounds = Pick<Report, "instance" | "inputName" | "warnings">;

/** One file with no script and nothing to load. */
function page(title: string, body: Content): string {
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Markup(STYLE)}</style>
</head>
<body><main class="report"><h1>${title}</h1>${body}</main></body>
</html>`.text;
}

/** What the figures rest on, and what may be wrong with it. */
function groundsOf(
  { instance, inputName, warnings = [] }: Grounds,
  sought: "voyage" | "loop" = "voyage",
): { caveats: Content; settings: Markup } {
  const input: [string, string][] = inputName === undefined ? [] : [["Input", inputName]];
  const description = instance.description !== undefined && markup`<p class="quiet">${instance.description}</p>`;
  return {
    caveats:
      warnings.length > 0 &&
      card(
        "Warnings",
        warnings.map((text) => markup`<p class="notice">${capitalised(text)}</p>`),
      ),
    settings: card("Input and settings", [
      factList([...input, ...settingFacts(instance, sought)], "settings"),
      description,
    ]),
  };
}

function titleOf(kind: string, { instance, inputName }: Grounds): string {
  return [kind, instance.name ?? inputName].filter(Boolean).join(": ");
}

export async function resultPage(report: AnyReport): Promise<string> {
  const { instance, result } = report;
  const { caveats, settings } = groundsOf(report, "rate" in result ? "loop" : "voyage");
  const remark = remarkOn(report);
  const geography = await geographyOf(instance);
  const cards =
    "ships" in result
      ? fleetCards(instance, geography, result.ships)
      : voyageCards(instance, geography, result.stops, lapOf(result));
  return page(titleOf(TITLES[kindOf(result)], report), [
    card("Result", [factList(factsOf(report)), remark !== undefined && markup`<p>${remark}</p>`]),
    caveats,
    cards,
    furtherSections(report).map((section) => card(section.title, sectionTable(section))),
    settings,
  ]);
}

function voyageCards(instance: Instance, geography: Geography, stops: LoggedStop[], lap?: LapOf): Content {
  const route = [...stops, ...(lap ? [stops[0]] : [])].map(({ port }) => port);
  const map = card("Map", stillMap({ instance, geography, route }, WIDTH, MAP_HEIGHT));
  if (stops.length === 0) return map;
  const charts = [
    card("Cargo", cargoChart(instance, stops, 352, lap)),
    card(lap ? "Cash in a lap" : "Cash", cashChart(instance, stops, 352, lap)),
  ];
  return [
    card(lap ? "Each lap" : "Itinerary", itineraryList(instance, stops, lap)),
    map,
    keepsHours(instance) && card("Timeline", timeline([{ name: "The ship", instance, stops }], WIDTH)),
    markup`<div class="pair">${charts}</div>`,
  ];
}

function fleetCards(instance: Instance, geography: Geography, ships: readonly LoggedShip[]): Content {
  const shipRoutes = ships.map(({ stops }) => stops.map(({ port }) => port));
  const map = stillMap({ instance, geography, route: [], shipRoutes }, WIDTH, MAP_HEIGHT);
  if (ships.length === 0) return card("Map", map);
  const voyages = shipVoyages(instance, ships);
  return [
    card("Ships", sectionTable(shipsSection(instance, ships))),
    card("Map", [map, legend(ships.map(({ name }, ship) => [shipColour(ship), name]))]),
    card("Timeline", timeline(voyages, WIDTH)),
    voyages
      .filter(isBusy)
      .map(({ name, instance, stops, trades }) => card(name, itineraryList(instance, stops, undefined, trades))),
  ];
}

export function simulationPage(
  instance: Instance,
  stops: readonly { port: string }[],
  simulation: Simulation,
  input: Omit<Grounds, "instance"> & { uncertainty?: Uncertainty } = {},
): string {
  const { caveats, settings } = groundsOf({ instance, ...input });
  const facts = factList([
    ["Route", routeText(stops)],
    ["Planned", measured(simulation.plannedProfit, "money", instance.units)],
    ...uncertaintyFacts(input.uncertainty),
    ["Seed", String(simulation.seed)],
  ]);
  return page(titleOf("Risk", { instance, ...input }), [
    card("The plan", facts),
    caveats,
    card("What it may earn", simulationView(simulation, WIDTH, instance.units)),
    settings,
  ]);
}

function uncertaintyFacts({ goods = {}, ...shares }: Uncertainty = {}): [string, string][] {
  const given = [
    ...Object.entries(shares),
    ...Object.entries(goods).map(([good, share]) => [`volatility of ${good}`, share]),
  ];
  const text = given.flatMap(([name, share]) => (share === undefined ? [] : `${name} ${share}`)).join(", ");
  return text === "" ? [] : [["Risks", text]];
}
