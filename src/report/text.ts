import type { ClassicProblem } from "../formats/draft.js";
import { type Instance, own } from "../model/instance.js";
import type { LoggedStop, Plan } from "../model/plan.js";
import type { Verdict } from "../model/replay.js";
import { counted, figure, printable } from "../model/wording.js";
import type { Progress } from "../solvers/options.js";
import type { Result, Solved } from "../solvers/result.js";
import { classicAnswer } from "./classic-answer.js";
import { type Column, textTable } from "./table.js";

const ITINERARY: readonly Column[] = [
  { title: "Stop", align: "right" },
  { title: "Port" },
  { title: "Trade" },
  { title: "Cash", align: "right" },
  { title: "Load", align: "right" },
  { title: "Clock", align: "right" },
];

export interface Framing {
  /** Whether the result's claims are about one given route. */
  readonly onRoute?: boolean;
  readonly reducedFrom?: ClassicProblem;
}

/** A result for a terminal. */
export function resultText(instance: Instance, result: Result, { onRoute = false, reducedFrom }: Framing = {}): string {
  const lines: string[] = [];
  if (result.profit === null) {
    const subject = onRoute ? "This route cannot be sailed" : "No plan is possible";
    lines.push(`${result.status === "infeasible" ? subject : "No plan was found"}: ${result.reason}.`, "");
    lines.push(`Status  ${result.status}`);
  } else {
    lines.push(itinerary(instance, result.stops), "");
    if (reducedFrom) lines.push(...classicAnswer(reducedFrom, instance, result), "");
    if (result.note) lines.push(`Stay home: ${result.note}.`, "");
    lines.push(
      `Profit  ${figure(result.profit)} (capital ${figure(instance.voyage.capital)} → ${figure(result.finalCapital)})`,
    );
    lines.push(`Status  ${statusText(result, onRoute)}`);
  }
  if (result.target) lines.push(`Target  ${figure(instance.voyage.profitTarget ?? 0)}: ${result.target}`);
  lines.push(`Solver  ${printable(result.solver)}, ${result.seconds.toFixed(2)} s`);
  return lines.join("\n");
}

function itinerary(instance: Instance, stops: readonly LoggedStop[]): string {
  const markets = new Map(instance.ports.map(({ name, market }) => [name, market]));
  const rows = stops.flatMap((stop, index) => {
    const trades = (side: "sell" | "buy", price: "bid" | "ask"): string[] =>
      Object.entries(stop[side]).map(([good, units]) => {
        const quote = own(markets.get(stop.port), good);
        return `${side.padEnd(4)} ${figure(units)} ${printable(good)} at ${figure(quote?.[price] ?? 0)}`;
      });
    const lines = [...trades("sell", "bid"), ...trades("buy", "ask")];
    const state = [stop.cash, stop.load, stop.time].map(figure);
    return (lines.length > 0 ? lines : ["-"]).map((trade, line, all) => [
      ...(line === 0 ? [String(index), printable(stop.port)] : ["", ""]),
      trade,
      ...(line === all.length - 1 ? state : []),
    ]);
  });
  return textTable(ITINERARY, rows);
}

function statusText({ status, profit, upperBound }: Solved, onRoute: boolean): string {
  const rivals = onRoute ? "no trades on this route earn" : "no plan earns";
  if (status === "optimal") return `optimal: ${rivals} more`;
  if (upperBound === null) return "feasible: the best found, not proved the best possible";
  return `feasible: ${gapText(profit, upperBound)}; ${rivals} more than ${figure(upperBound)}`;
}

/** Rounded up, so that it never claims more than is proved. A gap wider than the profit makes no useful percentage. */
function gapText(profit: number, bound: number): string {
  const percent = (100 * (bound - profit)) / Math.abs(profit);
  const gap = percent < 100 ? `${Math.ceil(percent * 100) / 100}%` : figure(bound - profit);
  return `within ${gap} of the best possible`;
}

export function progressText({ seconds, profit, upperBound, stops }: Progress): string {
  const clock = `${seconds.toFixed(1)} s`;
  if (profit === null) return `${clock}  looking for a first plan`;
  const gap = upperBound === null ? "" : `, ${gapText(profit, upperBound)}`;
  return `${clock}  profit ${figure(profit)} with ${counted(stops.length, "stop")}${gap}`;
}

export function verdictText(plan: Plan, { valid, profit, finalCapital, violations }: Verdict): string {
  if (valid) return `The plan is valid. Profit ${figure(profit)}, final capital ${figure(finalCapital)}.`;
  const rows = violations.map(({ rule, stop, message }) => {
    const place = stop === null ? "voyage" : `stop ${stop} (${printable(plan.stops[stop].port)})`;
    return `  ${place}: ${message} [${rule}]`;
  });
  return [`The plan is invalid, with ${counted(violations.length, "broken rule")}:`, ...rows].join("\n");
}
