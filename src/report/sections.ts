// A result's tables and sentences, which each output format then lays out in its own way.
import type { Units } from "../model/instance.js";
import { titled } from "../model/units.js";
import { figure, printable } from "../model/wording.js";
import { isLoopResult, type Report } from "./report.js";
import { riskSections } from "./scenario-sections.js";
import { left, right, routeText, type Section } from "./table.js";

export { factsOf, gapText, remarkOn, statusText } from "./facts.js";
export { itinerarySection, reasonsForEmptyCalls, type TradeLine, tradeLines } from "./itinerary.js";
export { isLoopResult, lapOf, type Report } from "./report.js";

const SETTING_WORDS = {
  capital: "10% more capital",
  capacity: "10% more hold",
  maxTime: "10% more time",
  maxStops: "one more stop",
};

function alternativesSection(result: Report["result"], units?: Units): Section {
  const isLoop = isLoopResult(result);
  const alternatives = (result.profit !== null && result.alternatives) || [];
  const scores = isLoop
    ? [titled("Rate", "rate", units), titled("Lap's profit", "money", units), titled("Lap's time", "time", units)]
    : [titled("Profit", "money", units)];
  return {
    title: "Next best, trading at other sets of ports",
    columns: [...right("Rank", ...scores), ...left("Status", "Route")],
    rows: alternatives.map((other, index) => [
      String(index + 2),
      ...("rate" in other ? [other.rate, other.profit, other.time] : [other.profit]).map(figure),
      other.proved ? "proved" : "not proved",
      routeText(isLoop ? [...other.stops, other.stops[0]] : other.stops),
    ]),
  };
}

/** The alternatives and the explanation, as far as the report has them. */
export function furtherSections({
  instance,
  result,
  explanation,
}: Partial<Report> & Pick<Report, "result">): Section[] {
  const { hauls = [], legs = [], whatIf = [] } = explanation ?? {};
  const sections: Section[] = [
    alternativesSection(result, instance?.units),
    {
      title: "Where the profit comes from",
      columns: [...left("Good", "From", "To"), ...right("Units", "Profit")],
      stops: hauls.map(({ fromStop, toStop }) => [fromStop ?? 0, toStop]),
      rows: hauls.map(({ good, from, to, units, profit }) => [
        ...[good, from ?? "(on board)", to].map(printable),
        figure(units),
        figure(profit),
      ]),
    },
    {
      title: "What each leg costs, and what limits it",
      columns: [...left("From", "To"), ...right("Cost"), ...left("Binds")],
      stops: legs.map((_, leg) => [leg]),
      rows: legs.map(({ from, to, cost, binds }) => [
        printable(from),
        printable(to),
        figure(cost),
        binds.join(", ") || "nothing",
      ]),
    },
    {
      title: "What more would earn",
      columns: [...left("With"), ...right("That is", "Profit", "Gain"), ...left("Gain is")],
      rows: whatIf.map(({ setting, value, profit, gain, proved }) => [
        SETTING_WORDS[setting],
        ...[value, profit, gain].map(figure),
        proved ? "proved" : "not proved",
      ]),
    },
  ];
  return [...sections, ...("risk" in result && result.risk ? riskSections(result.risk) : [])].filter(
    ({ rows }) => rows.length > 0,
  );
}
