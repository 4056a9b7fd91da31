import { formatJson } from "../formats/json.js";
import { csvOf } from "../formats/tables/csv.js";
import { figure, printable } from "../model/wording.js";
import { groupBy, instanceOf, mean, type SummaryRow } from "../study/summary.js";
import type { Best } from "../study/tally.js";
import { duration, markdownTable, right, routeText, textTable } from "./table.js";

export type SummaryFormat = "text" | "markdown" | "csv" | "json";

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

export function summaryText(rows: readonly SummaryRow[], format: SummaryFormat, best?: readonly Best[]): string {
  if (format === "json") return formatJson({ version: 1, rows, best });
  if (format === "csv") return csvOf([FIELDS, ...rows.map((row) => FIELDS.map((field) => row[field]))]);
  const table = format === "markdown" ? markdownTable : textTable;
  const tables = [byInstance(rows, table)];
  if (new Set(rows.map(({ instance }) => instance)).size > 1) tables.push(bySolver(rows, table));
  if (best?.length) tables.push(bestPlans(best, table));
  return tables.join("\n\n");
}

type Table = typeof textTable;

function byInstance(rows: readonly SummaryRow[], table: Table): string {
  return table(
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
}

function bySolver(rows: readonly SummaryRow[], table: Table): string {
  return table(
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
}

function bestPlans(best: readonly Best[], table: Table): string {
  return table(
    [
      { title: "Best plan" },
      ...right("Profit", "Bound"),
      { title: "Status" },
      { title: "Found by" },
      { title: "Route" },
    ],
    best.map(({ plan, solver, seed, ...setting }) => [
      printable(instanceOf(setting)),
      figure(plan.profit),
      orDash(plan.upperBound, figure),
      plan.status,
      printable(`${solver}, seed ${seed}`),
      routeText(plan.stops),
    ]),
  );
}
