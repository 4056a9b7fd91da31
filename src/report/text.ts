import type { Units } from "../model/instance.js";
import type { LoggedShip, LoggedStop } from "../model/plan.js";
import { kindOf } from "../model/plan-kinds.js";
import type { Verdict } from "../model/replay.js";
import type { FleetVerdict } from "../model/replay-fleet.js";
import type { LoopVerdict } from "../model/replay-loop.js";
import { measured } from "../model/units.js";
import { counted, figure, listed, printable } from "../model/wording.js";
import type { Progress } from "../solvers/interface/options.js";
import { factsOf, gapText, remarkOn } from "./facts.js";
import { type Objective, PROFIT } from "./objective.js";
import type { AnyReport } from "./report.js";
import { furtherSections, planSections } from "./sections.js";
import { markdownTable, markdownText, type Section, textTable } from "./table.js";

const TITLES = { voyage: "Voyage", loop: "Loop", fleet: "Fleet" };

export function sectionText({ title, columns, rows }: Section): string {
  return `${title}\n${textTable(columns, rows)}`;
}

export function factsText(facts: readonly (readonly [string, string])[]): string {
  const width = Math.max(6, ...facts.map(([label]) => label.length));
  return facts.map(([label, text]) => `${label.padEnd(width)}  ${text}`).join("\n");
}

/** A result for a terminal. */
export function resultText(report: AnyReport): string {
  const parts = [
    ...planSections(report).map((section, index) =>
      index > 0 ? sectionText(section) : textTable(section.columns, section.rows),
    ),
    remarkOn(report),
    factsText(factsOf(report)),
    ...furtherSections(report).map(sectionText),
  ];
  return parts.filter(Boolean).join("\n\n");
}

export function resultMarkdown(report: AnyReport): string {
  const { instance, result } = report;
  const sections = [...planSections(report), ...furtherSections(report)];
  const parts = [
    `# ${markdownText(printable(instance.name ?? TITLES[kindOf(result)]))}`,
    markdownText(remarkOn(report) ?? ""),
    factsOf(report)
      .map(([label, text]) => `- **${label}:** ${markdownText(text)}`)
      .join("\n"),
    ...sections.map(({ title, columns, rows }) => `## ${markdownText(title)}\n\n${markdownTable(columns, rows)}`),
  ];
  return parts.filter(Boolean).join("\n\n");
}

/** The progress of a loop has its rate in place of the profit. */
export function progressText(
  progress: Omit<Progress, "stops"> & ({ stops: readonly LoggedStop[] } | { ships: readonly LoggedShip[] }),
  { noun, score }: Objective = PROFIT,
): string {
  const { seconds, profit, upperBound } = progress;
  const stops = "ships" in progress ? progress.ships.flatMap((ship) => ship.stops) : progress.stops;
  const clock = `${seconds.toFixed(1)} s`;
  if (profit === null) return `${clock}  looking for a first ${noun}`;
  const gap = upperBound === null ? "" : `; ${gapText(profit, upperBound, `no ${noun}`)}`;
  return `${clock}  ${score.toLowerCase()} ${figure(profit)} with ${counted(stops.length, "stop")}${gap}`;
}

export function verdictText(verdict: Verdict | LoopVerdict | FleetVerdict, units?: Units): string {
  const [subject, whole] =
    "ships" in verdict
      ? ["The plans are", "fleet"]
      : "rate" in verdict
        ? ["The loop is", "lap"]
        : ["The plan is", "voyage"];
  if (verdict.valid) return `${subject} valid. ${earningsText(verdict, units)}.`;
  const rows = verdict.violations.map(({ rule, ship, stop, message }) => {
    const stops = "ships" in verdict ? verdict.ships.find(({ name }) => name === ship)?.stops : verdict.stops;
    const place = [ship, stop !== null && `stop ${stop} (${stops?.[stop].port})`].filter(Boolean).join(", ");
    return `  ${printable(place) || whole}: ${message} [${rule}]`;
  });
  return [`${subject} invalid, with ${counted(rows.length, "broken rule")}:`, ...rows].join("\n");
}

function earningsText(verdict: Verdict | LoopVerdict | FleetVerdict, units?: Units): string {
  const profit = measured(verdict.profit, "money", units);
  if ("ships" in verdict)
    return `Profit ${profit}: ${listed(verdict.ships.map((ship) => `${printable(ship.name)} ${figure(ship.profit)}`))}`;
  if ("rate" in verdict)
    return `Rate ${measured(verdict.rate, "rate", units)}: a profit of ${profit} in a time of ${measured(verdict.time, "time", units)}`;
  return `Profit ${profit}, final capital ${measured(verdict.finalCapital, "money", units)}`;
}
