import { figure } from "../model/wording.js";
import { PAPER_SOLVERS, type PaperCell, type Reproduction } from "../study/paper.js";
import { groupBy } from "../study/summary.js";
import { duration, textTable } from "./table.js";

export function paperTables({ cells, free }: Reproduction): string {
  const columns = [
    { title: "Instance" },
    ...Object.keys(PAPER_SOLVERS).map((title) => ({ title, align: "right" as const })),
  ];
  const table = (field: "finalCapital" | "seconds", show: (value: number) => string): string => {
    const cell = ({ [field]: ours, published }: PaperCell): string =>
      `${ours === null ? "-" : show(ours)}${published ? ` (${show(published[field])})` : ""}`;
    return textTable(
      columns,
      [...groupBy(cells, ({ instance }) => instance)].map(([instance, row]) => [instance, ...row.map(cell)]),
    );
  };
  const proved = cells.filter(({ solver, proved }) => solver === "exact" && proved).map(({ instance }) => instance);
  return [
    "Table II. Final capital with every port visited; the paper's figure in brackets.",
    table("finalCapital", figure),
    `Proved optimal by exact: ${proved.join(", ") || "none"}. A dash: not finished in 2 s.`,
    "",
    "Table III. Time, warm and in process. The paper's figures are from Python on another machine.",
    table("seconds", duration),
    "",
    "Best profit where ports may be skipped; 0 is staying home.",
    ...free.map(
      ({ instance, profit, proved }) =>
        `${instance}: ${profit === null ? "no plan" : figure(profit)}${proved ? ", proved" : ""}`,
    ),
  ].join("\n");
}
