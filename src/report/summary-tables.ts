import { formatJson } from "../formats/json.js";
import { csvOf } from "../formats/tables/csv.js";
import { figure, listed, printable } from "../model/wording.js";
import { groupBy, instanceOf, mean, type SummaryRow } from "../study/summary.js";
import type { Best } from "../study/tally.js";
import { scoreOf } from "../study/trial.js";
import { duration, left, markdownTable, right, routeText, textTable } from "./table.js";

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
const LOOP_FIELDS = ["bestRate", "meanRate"] as const;

const isOfLoops = (row: SummaryRow): boolean => row.bestRate !== undefined;
const orDash = (value: number | null, show: (value: number) => string): string => (value === null ? "-" : show(value));
const percent = (value: number): string => `${value.toFixed(2)}%`;

export function summaryText(rows: readonly SummaryRow[], format: SummaryFormat, best?: readonly Best[]): string {
  if (format === "json") return formatJson({ version: 1, rows, best });
  if (format === "csv") {
    const fields = rows.some(isOfLoops) ? [...FIELDS, ...LOOP_FIELDS] : FIELDS;
    return csvOf([fields, ...rows.map((row) => fields.map((field) => row[field]))]);
  }
  const table = format === "markdown" ? markdownTable : textTable;
  // Profits and rates never share a column.
  const tables = [...groupBy(rows, (row) => String(isOfLoops(row))).values()].map((some) => byInstance(some, table));
  if (new Set(rows.map(({ instance }) => instance)).size > 1) tables.push(bySolver(rows, table));
  for (const some of groupBy(best ?? [], ({ plan }) => String("rate" in plan)).values())
    tables.push(bestPlans(some, table));
  return tables.join("\n\n");
}

type Table = typeof textTable;

function byInstance(rows: readonly SummaryRow[], table: Table): string {
  const scores = isOfLoops(rows[0]) ? ["Best rate", "Mean rate"] : ["Best", "Mean"];
  return table(
    [...left("Instance", "Solver"), ...right(...scores, "Gap", "Bound", "Proved", "No plan", "Time")],
    rows.map((row) => [
      printable(row.instance),
      printable(row.solver),
      orDash(row.bestRate ?? row.bestProfit, figure),
      orDash(row.meanRate ?? row.meanProfit, figure),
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
  const areLoops = "rate" in best[0].plan;
  const [title, score] = areLoops ? ["Best loop", "Rate"] : ["Best plan", "Profit"];
  return table(
    [{ title }, ...right(score, "Bound"), ...left("Status", "Found by", "Route")],
    best.map(({ plan, solver, seed, ...setting }) => [
      printable(instanceOf(setting)),
      figure(scoreOf(plan)),
      orDash(plan.upperBound, figure),
      plan.status,
      printable(`${solver}, seed ${seed}`),
      "ships" in plan
        ? listed(
            plan.ships.map(({ stops }) => routeText(stops)),
            3,
          )
        : routeText(areLoops ? [...plan.stops, plan.stops[0]] : plan.stops),
    ]),
  );
}
