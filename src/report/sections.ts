// A result's tables and sentences, which each output format then lays out in its own way.
import type { Units } from "../model/instance.js";
import { titled } from "../model/units.js";
import { figure } from "../model/wording.js";
import { lapOf } from "../solvers/interface/result-kinds.js";
import { contractsLeftSection } from "./contracts.js";
import { explanationSections } from "./explanation-sections.js";
import { shipItineraries, shipsSection } from "./fleet.js";
import { itinerarySection } from "./itinerary.js";
import { objectiveOf } from "./objective.js";
import { type AnyReport, type AnyResult, allStops } from "./report.js";
import { riskSections, subjectText } from "./scenario-sections.js";
import { left, right, routeText, type Section } from "./table.js";

export { lapOf } from "../solvers/interface/result-kinds.js";
export { factsOf, gapText, remarkOn, statusText } from "./facts.js";
export { itinerarySection, type TradeLine, tradeLines } from "./itinerary.js";
export type { AnyReport, Report } from "./report.js";

/** The itinerary; for a fleet a line for each ship, and then theirs. */
export function planSections({ instance, result, firstStop }: AnyReport): Section[] {
  if (result.profit === null) return [];
  if ("ships" in result) return [shipsSection(instance, result.ships), ...shipItineraries(instance, result.ships)];
  return [itinerarySection(instance, result.stops, { firstStop, lap: lapOf(result) })];
}

/** How often the search tried each of its operators, if that was asked for. */
function operatorsSection({ operators = [] }: AnyResult): Section {
  return {
    title: "The search's operators",
    columns: [...left("Operator"), ...right("Tried", "Accepted", "Improved")],
    rows: operators.map(({ name, tried, accepted, improved }) => [name, ...[tried, accepted, improved].map(figure)]),
  };
}

function alternativesSection(result: AnyResult, units?: Units): Section {
  const { score, quantity } = objectiveOf(result);
  const alternatives = ("alternatives" in result && result.alternatives) || [];
  const lapFigures =
    "rate" in result ? [titled("Lap's profit", "money", units), titled("Lap's time", "time", units)] : [];
  return {
    title: "Next best, trading at other sets of ports",
    columns: [...right("Rank", titled(score, quantity, units), ...lapFigures), ...left("Status", "Route")],
    rows: alternatives.map((other, index) => [
      String(index + 2),
      ...("rate" in other ? [other.rate, other.profit, other.time] : [other.profit]).map(figure),
      other.proved ? "proved" : "not proved",
      routeText("rate" in other ? [...other.stops, other.stops[0]] : other.stops),
    ]),
  };
}

/** The plan that answers "why not?", unless it is the result itself. */
function whyNotSections({ instance, result, whyNot }: AnyReport): Section[] {
  const own = "ships" in result ? result.ships : result.stops;
  if (!whyNot || whyNot.profit === null || (whyNot.ships ?? whyNot.stops) === own) return [];
  const title = `With ${subjectText(whyNot)}`;
  if (whyNot.ships)
    return shipItineraries(instance, whyNot.ships).map((section) => ({
      ...section,
      title: `${title}: ${section.title}`,
    }));
  const lap = lapOf(result) ? { cargo: whyNot.cargo, profit: whyNot.profit } : undefined;
  return [{ ...itinerarySection(instance, whyNot.stops, { lap }), title }];
}

/** The alternatives, the explanation and the other plans, as far as the report has them. */
export function furtherSections(report: Partial<AnyReport> & Pick<AnyReport, "result">): Section[] {
  const { instance, result, explanation } = report;
  return [
    ...(instance && result.profit !== null ? [contractsLeftSection(instance, allStops(result))] : []),
    ...(instance ? whyNotSections({ ...report, instance }) : []),
    alternativesSection(result, instance?.units),
    ...(explanation ? explanationSections(explanation, objectiveOf(result), instance?.units) : []),
    ...("risk" in result && result.risk ? riskSections(result.risk, instance?.units) : []),
    operatorsSection(result),
  ].filter(({ rows }) => rows.length > 0);
}
