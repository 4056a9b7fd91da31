import type { Instance } from "../../model/instance.js";
import { figure } from "../../model/wording.js";
import type { Simulation } from "../../scenarios/simulate.js";
import { type Content, Markup, markup } from "../markup.js";
import { factsOf, furtherSections, type Report, remarkOn } from "../sections.js";
import { routeText } from "../table.js";
import { cargoChart, cashChart } from "./charts.js";
import { geographyOf } from "./geography.js";
import { stillMap } from "./map.js";
import { card, factList, itineraryList, sectionTable, simulationView } from "./parts.js";
import { STYLE } from "./style.js";

const WIDTH = 754;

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

export async function resultPage(report: Report): Promise<string> {
  const { instance, result } = report;
  const { stops } = result;
  const remarks = [remarkOn(report), instance.description].map(
    (text) => text !== undefined && markup`<p class="quiet">${text}</p>`,
  );
  const map = stillMap(
    { instance, geography: await geographyOf(instance), route: stops.map(({ port }) => port) },
    WIDTH,
    460,
  );
  const charts = [
    card("Cargo", cargoChart(instance, stops, 352)),
    stops.length > 0 && card("Cash", cashChart(instance, stops, 352)),
  ];
  return page(`Voyage plan${instance.name ? `: ${instance.name}` : ""}`, [
    card("Result", [factList(factsOf(report)), remarks]),
    card("Map", map),
    stops.length > 0 && [markup`<div class="pair">${charts}</div>`, card("Itinerary", itineraryList(instance, stops))],
    furtherSections(report).map((section) => card(section.title, sectionTable(section))),
  ]);
}

export function simulationPage(instance: Instance, stops: readonly { port: string }[], simulation: Simulation): string {
  const facts = factList([
    ["Route", routeText(stops)],
    ["Planned", figure(simulation.plannedProfit)],
    ["Seed", String(simulation.seed)],
  ]);
  return page(`Risk${instance.name ? `: ${instance.name}` : ""}`, [
    card("The plan", facts),
    card("What it may earn", simulationView(simulation, WIDTH)),
  ]);
}
