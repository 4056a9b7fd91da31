import type { Plan } from "../model/plan.js";
import type { Verdict } from "../model/replay.js";
import { counted, figure, printable } from "../model/wording.js";
import type { Progress } from "../solvers/options.js";
import { factsOf, furtherSections, gapText, itinerarySection, type Report, remarkOn } from "./sections.js";
import { markdownTable, markdownText, type Section, textTable } from "./table.js";

export function sectionText({ title, columns, rows }: Section): string {
  return `${title}\n${textTable(columns, rows)}`;
}

export function factsText(facts: readonly (readonly [string, string])[]): string {
  const width = Math.max(6, ...facts.map(([label]) => label.length));
  return facts.map(([label, text]) => `${label.padEnd(width)}  ${text}`).join("\n");
}

/** A result for a terminal. */
export function resultText(report: Report): string {
  const { columns, rows } = itinerarySection(report.instance, report.result.stops, report.firstStop);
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
  const sections = [itinerarySection(instance, result.stops), ...furtherSections(report)].filter(
    ({ rows }) => rows.length > 0,
  );
  const parts = [
    `# ${markdownText(printable(instance.name ?? "Voyage"))}`,
    markdownText(remarkOn(report) ?? ""),
    factsOf(report)
      .map(([label, text]) => `- **${label}:** ${markdownText(text)}`)
      .join("\n"),
    ...sections.map(({ title, columns, rows }) => `## ${title}\n\n${markdownTable(columns, rows)}`),
  ];
  return parts.filter(Boolean).join("\n\n");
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
