import type { Units } from "../model/instance.js";
import type { Verdict } from "../model/replay.js";
import type { LoopVerdict } from "../model/replay-loop.js";
import { measured } from "../model/units.js";
import { counted, figure, printable } from "../model/wording.js";
import type { Progress } from "../solvers/interface/options.js";
import { isLoopResult, lapOf } from "../solvers/interface/result-kinds.js";
import { factsOf, gapText, remarkOn } from "./facts.js";
import { itinerarySection } from "./itinerary.js";
import type { Report } from "./report.js";
import { furtherSections } from "./sections.js";
import { markdownTable, markdownText, type Section, textTable } from "./table.js";

export function sectionText({ title, columns, rows }: Section): string {
  return `${title}\n${textTable(columns, rows)}`;
}

export function factsText(facts: readonly (readonly [string, string])[]): string {
  const width = Math.max(6, ...facts.map(([label]) => label.length));
  return facts.map(([label, text]) => `${label.padEnd(width)}  ${text}`).join("\n");
}

function itineraryOf({ instance, result, firstStop }: Report): Section {
  return itinerarySection(instance, result.stops, { firstStop, lap: lapOf(result) });
}

/** A result for a terminal. */
export function resultText(report: Report): string {
  const { columns, rows } = itineraryOf(report);
  const parts = [
    rows.length > 0 && textTable(columns, rows),
    remarkOn(report),
    factsText(factsOf(report)),
    ...furtherSections(report).map(sectionText),
  ];
  return parts.filter(Boolean).join("\n\n");
}

export function resultMarkdown(report: Report): string {
  const { instance, result } = report;
  const sections = [itineraryOf(report), ...furtherSections(report)].filter(({ rows }) => rows.length > 0);
  const parts = [
    `# ${markdownText(printable(instance.name ?? (isLoopResult(result) ? "Loop" : "Voyage")))}`,
    markdownText(remarkOn(report) ?? ""),
    factsOf(report)
      .map(([label, text]) => `- **${label}:** ${markdownText(text)}`)
      .join("\n"),
    ...sections.map(({ title, columns, rows }) => `## ${markdownText(title)}\n\n${markdownTable(columns, rows)}`),
  ];
  return parts.filter(Boolean).join("\n\n");
}

/** The progress of a loop has its rate in place of the profit. */
export function progressText({ seconds, profit, upperBound, stops }: Progress, isLoop = false): string {
  const [kind, score] = isLoop ? ["loop", "rate"] : ["plan", "profit"];
  const clock = `${seconds.toFixed(1)} s`;
  if (profit === null) return `${clock}  looking for a first ${kind}`;
  const gap = upperBound === null ? "" : `; ${gapText(profit, upperBound, `no ${kind}`)}`;
  return `${clock}  ${score} ${figure(profit)} with ${counted(stops.length, "stop")}${gap}`;
}

export function verdictText(verdict: Verdict | LoopVerdict, units?: Units): string {
  const { valid, profit, violations, stops } = verdict;
  const money = (value: number): string => measured(value, "money", units);
  const isLoop = "rate" in verdict;
  if (valid && isLoop) {
    const lap = `a profit of ${money(profit)} in a time of ${measured(verdict.time, "time", units)}`;
    return `The loop is valid. Rate ${measured(verdict.rate, "rate", units)}: ${lap}.`;
  }
  if (valid && !isLoop)
    return `The plan is valid. Profit ${money(profit)}, final capital ${money(verdict.finalCapital)}.`;
  const rows = violations.map(({ rule, stop, message }) => {
    const place = stop === null ? (isLoop ? "lap" : "voyage") : `stop ${stop} (${printable(stops[stop].port)})`;
    return `  ${place}: ${message} [${rule}]`;
  });
  return [
    `The ${isLoop ? "loop" : "plan"} is invalid, with ${counted(violations.length, "broken rule")}:`,
    ...rows,
  ].join("\n");
}
