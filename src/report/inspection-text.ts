import type { Inspection, TableSummary } from "../formats/inspection.js";
import { counted, figure, listed, printable } from "../model/wording.js";
import { left, right, textTable } from "./table.js";

const SAMPLES_SHOWN = 3;
const LONGEST_SAMPLE = 24;

export function inspectionText({ tables, counts, leftOut, warnings, hauls }: Inspection): string {
  const list = (title: string, lines: readonly string[]): string[] =>
    lines.length === 0 ? [] : [[title, ...lines.map((line) => `- ${printable(line)}`)].join("\n")];
  const totals = counts && Object.entries(counts).map(([things, count]) => counted(count, things.slice(0, -1)));
  return [
    ...tables.map(tableText),
    ...(totals ? [totals.join(", ")] : []),
    ...list(
      "Left out",
      leftOut.map(({ what, why }) => `${what}: ${why}`),
    ),
    ...list("Notes", warnings),
    ...(counts && (counts.quotes > 0 || !counts.contracts) ? [haulsText(hauls)] : []),
  ].join("\n\n");
}

function tableText({ table, sources, shape, recognised, rows, columns }: TableSummary): string {
  const shortened = (text: string) =>
    printable(text.length > LONGEST_SAMPLE ? `${text.slice(0, LONGEST_SAMPLE - 1)}…` : text);
  const lines = columns.map(({ header, role, samples, values = samples }) => {
    const distinct = [...new Set(values.filter((value) => value !== ""))];
    const shown = distinct.slice(0, SAMPLES_SHOWN).map(shortened);
    return [
      printable(header),
      role ?? "(not used)",
      [...shown, ...(distinct.length > SAMPLES_SHOWN ? ["…"] : [])].join(" | "),
    ];
  });
  return [
    `Table ${table}: ${listed(sources.map(printable), 3)}`,
    `${counted(rows, "row")}; ${shape}${recognised ? `; an export of ${recognised}` : ""}`,
    textTable(left("Column", "Read as", "Such as"), lines).replace(/^/gm, "  "),
  ].join("\n");
}

function haulsText(hauls: Inspection["hauls"]): string {
  if (hauls.length === 0) return "No good fetches more at one port than it costs at another.";
  const rows = hauls.map(({ good, from, to, ask, bid, units }) => [
    ...[good, from, to].map(printable),
    ...[ask, bid, bid - ask].map(figure),
    units === undefined ? "any" : figure(units),
  ]);
  const columns = [...left("Good", "From", "To"), ...right("Ask", "Bid", "Margin", "Units")];
  return `Best single hauls, by the margin on one unit\n${textTable(columns, rows)}`;
}
