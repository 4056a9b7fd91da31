// A result's tables and sentences, which each output format then lays out in its own way.
import type { ClassicProblem } from "../formats/draft.js";
import { type Instance, own } from "../model/instance.js";
import type { LoggedStop } from "../model/plan.js";
import { figure, printable } from "../model/wording.js";
import type { AverseResult } from "../scenarios/averse.js";
import type { Explanation } from "../scenarios/what-if.js";
import type { Solved } from "../solvers/result.js";
import { classicAnswer } from "./classic-answer.js";
import { riskSections } from "./scenario-sections.js";
import { left, right, routeText, type Section } from "./table.js";

export interface Report {
  readonly instance: Instance;
  readonly result: AverseResult;
  /** The stops before this one are in the past, and are not listed. */
  readonly firstStop?: number;
  readonly explanation?: Explanation;
  /** Whether the result's claims are about one given route. */
  readonly onRoute?: boolean;
  readonly reducedFrom?: ClassicProblem;
}

const SETTING_WORDS = {
  capital: "10% more capital",
  capacity: "10% more hold",
  maxTime: "10% more time",
  maxStops: "one more stop",
};

export interface TradeLine {
  readonly side: "sell" | "buy";
  readonly good: string;
  readonly units: number;
  readonly price: number;
}

/** Each stop's sales and then its purchases, with their prices. */
export function tradeLines(instance: Instance, stops: readonly LoggedStop[]): TradeLine[][] {
  const markets = new Map(instance.ports.map(({ name, market }) => [name, market]));
  return stops.map((stop) =>
    (["sell", "buy"] as const).flatMap((side) =>
      Object.entries(stop[side]).map(([good, units]) => ({
        side,
        good,
        units,
        price: own(markets.get(stop.port), good)?.[side === "sell" ? "bid" : "ask"] ?? 0,
      })),
    ),
  );
}

export function itinerarySection(instance: Instance, stops: readonly LoggedStop[], firstStop = 0): Section {
  const rows = tradeLines(instance, stops).flatMap((trades, index) => {
    if (index < firstStop) return [];
    const { port, cash, load, time } = stops[index];
    const lines = trades.map(
      ({ side, good, units, price }) => `${side.padEnd(4)} ${figure(units)} ${printable(good)} at ${figure(price)}`,
    );
    return (lines.length > 0 ? lines : ["-"]).map((trade, line, all) => [
      ...(line === 0 ? [String(index), printable(port)] : ["", ""]),
      trade,
      ...(line === all.length - 1 ? [cash, load, time].map(figure) : []),
    ]);
  });
  return {
    title: "Itinerary",
    columns: [...right("Stop"), ...left("Port", "Trade"), ...right("Cash", "Load", "Clock")],
    rows,
  };
}

/** The alternatives and the explanation, as far as the report has them. */
export function furtherSections({ result, explanation }: Pick<Report, "result" | "explanation">): Section[] {
  const { hauls = [], legs = [], whatIf = [] } = explanation ?? {};
  const alternatives = (result.profit !== null && result.alternatives) || [];
  const sections: Section[] = [
    {
      title: "Next best, over other sets of ports",
      columns: [...right("Rank", "Profit"), ...left("Status", "Route")],
      rows: alternatives.map(({ profit, proved, stops }, index) => [
        String(index + 2),
        figure(profit),
        proved ? "proved" : "not proved",
        routeText(stops),
      ]),
    },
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
  return [...sections, ...(result.risk ? riskSections(result.risk) : [])].filter(({ rows }) => rows.length > 0);
}

/** Why there is no plan, or why it is to stay home. */
export function remarkOn({ result, onRoute }: Report): string | undefined {
  if (result.profit !== null) return result.note && `Stay home: ${result.note}.`;
  const subject = onRoute ? "This route cannot be sailed" : "No plan is possible";
  return `${result.status === "infeasible" ? subject : "No plan was found"}: ${result.reason}.`;
}

/** Pairs of a label and its text. */
export function factsOf({ instance, result, onRoute, reducedFrom }: Report): [string, string][] {
  const facts: [string, string][] = [];
  if (result.profit !== null) {
    if (reducedFrom) facts.push(...classicAnswer(reducedFrom, instance, result));
    facts.push([
      "Profit",
      `${figure(result.profit)} (capital ${figure(instance.voyage.capital)} → ${figure(result.finalCapital)})`,
    ]);
  }
  facts.push([
    "Status",
    result.profit === null
      ? result.status
      : result.risk
        ? "feasible: the best worst tenth found, which is not proved"
        : statusText(result, onRoute),
  ]);
  if (result.target) facts.push(["Target", `${figure(instance.voyage.profitTarget ?? 0)}: ${result.target}`]);
  return [...facts, ["Solver", `${printable(result.solver)}, ${result.seconds.toFixed(2)} s`]];
}

export function statusText({ status, profit, upperBound }: Solved, onRoute = false): string {
  const rivals = onRoute ? "no trades on this route earn" : "no plan earns";
  if (status === "optimal") return `optimal: ${rivals} more`;
  if (upperBound === null) return "feasible: the best found, not proved the best possible";
  return `feasible: ${gapText(profit, upperBound)}; ${rivals} more than ${figure(upperBound)}`;
}

/** Rounded up, so that it never claims more than is proved. A gap wider than the profit makes no useful percentage. */
export function gapText(profit: number, bound: number): string {
  const percent = (100 * (bound - profit)) / Math.abs(profit);
  const gap = percent < 100 ? `${Math.ceil(percent * 100) / 100}%` : figure(bound - profit);
  return `within ${gap} of the best possible`;
}
