import { formatJson } from "../formats/json.js";
import { csvOf } from "../formats/tables/csv.js";
import { figure, printable } from "../model/wording.js";
import { groupBy, mean, type SummaryRow } from "../study/summary.js";
import { duration, markdownTable, right, textTable } from "./table.js";

export const SUMMARY_FORMATS = ["text", "markdown", "csv", "json"] as const;
export type SummaryFormat = (typeof SUMMARY_FORMATS)[number];

const FIELDS = [
  "instance",
  "solver",
  "runs",
  "failed",
  "proved",
  "bestProfit",
  "meanProfit",
  "gap",
  "upperBound",
  "meanSeconds",
  "error",
] as const;

const orDash = (value: number | null, show: (value: number) => string): string => (value === null ? "-" : show(value));
const percent = (value: number): string => `${value.toFixed(2)}%`;

export function summaryText(rows: readonly SummaryRow[], format: SummaryFormat): string {
  if (format === "json") return formatJson({ version: 1, rows });
  if (format === "csv") return csvOf([FIELDS, ...rows.map((row) => FIELDS.map((field) => row[field]))]);
  const table = format === "markdown" ? markdownTable : textTable;
  const byInstance = table(
    [{ title: "Instance" }, { title: "Solver" }, ...right("Best", "Mean", "Gap", "Bound", "Proved", "No plan", "Time")],
    rows.map((row) => [
      printable(row.instance),
      printable(row.solver),
      orDash(row.bestProfit, figure),
      orDash(row.meanProfit, figure),
      orDash(row.gap, percent),
      orDash(row.upperBound, figure),
      `${row.proved}/${row.runs}`,
      String(row.failed),
      orDash(row.meanSeconds, duration),
    ]),
  );
  if (new Set(rows.map(({ instance }) => instance)).size < 2) return byInstance;
  const bySolver = table(
    [{ title: "Solver" }, ...right("Mean gap", "Worst gap", "Proved", "No plan", "Mean time")],
    [...groupBy(rows, ({ solver }) => solver)].map(([solver, all]) => {
      const gaps = all.flatMap(({ gap }) => gap ?? []);
      const total = (field: "runs" | "proved" | "failed"): number => all.reduce((sum, row) => sum + row[field], 0);
      return [
        printable(solver),
        orDash(mean(gaps), percent),
        orDash(gaps.length > 0 ? gaps.reduce((a, b) => Math.max(a, b)) : null, percent),
        `${total("proved")}/${total("runs")}`,
        String(total("failed")),
        orDash(mean(all.flatMap(({ meanSeconds }) => meanSeconds ?? [])), duration),
      ];
    }),
  );
  return `${byInstance}\n\n${bySolver}`;
}
