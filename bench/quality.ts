// What the solvers earn, and what `auto` proves, in a given time.
import { duration, left, right } from "../src/report/table.js";
import { average, median, percent } from "./figures.js";
import { type Lab, SOLVERS, type Table, type Trial } from "./lab.js";
import { boundGap, type Order } from "./outcome.js";
import type { InstanceSet } from "./sets.js";

/** The set of large maps has a line of bounds for those up to this size, and one for the others. */
const MOST_PORTS_OF_SMALL_MAP = 100;

const SHORTFALL_COLUMNS = [
  ...right("limit", "seeds", "mean", "worst"),
  ...left("worst on"),
  ...right("runs short", "longest run"),
];

export async function shortfalls(lab: Lab, set: InstanceSet, order: Partial<Order>, seeds = 1): Promise<Table> {
  const trials = await lab.runSet(set, order, seeds);
  return () => ({
    title: "Shortfall of auto",
    columns: [...left("instances"), ...SHORTFALL_COLUMNS],
    rows: shortfallLines(lab, [set.title], trials),
  });
}

/** Each built-in solver with one seed. */
export async function eachSolver(lab: Lab, set: InstanceSet, seconds?: number): Promise<Table> {
  const runs: Trial[][] = [];
  for (const solver of SOLVERS) runs.push(await lab.runSet(set, { solver, seconds }));
  return sideBySide(lab, "Shortfall of each solver", set, runs);
}

/** The plain search that was written for this set alone, if there is one, beside `auto`. */
export async function baselines(lab: Lab, set: InstanceSet, seconds?: number): Promise<Table> {
  const plain: Trial[] = [];
  for (const entry of set.entries) if (entry.baseline) plain.push(await lab.runBaseline(entry, seconds));
  const runs = plain.length > 0 ? [await lab.runSet(set, { seconds }), plain] : [];
  return sideBySide(lab, "Shortfall beside a plain search for each benchmark", set, runs);
}

function sideBySide(lab: Lab, title: string, set: InstanceSet, runs: readonly Trial[][]): Table {
  return () => ({
    title,
    columns: [...left("instances", "solver"), ...SHORTFALL_COLUMNS],
    rows: runs.flatMap((trials) => shortfallLines(lab, [set.title, trials[0]?.order.solver], trials)),
  });
}

/** One line, or none if there are no runs. */
function shortfallLines(lab: Lab, labels: string[], trials: readonly Trial[]): string[][] {
  if (trials.length === 0) return [];
  const gaps = trials.map((trial) => lab.shortfallOf(trial));
  const cells = [
    duration(lab.limit(trials[0].order.seconds)),
    `${new Set(trials.map(({ order }) => order.seed)).size}`,
    percent(average(gaps)),
    ...worstCells(trials, gaps),
    `${gaps.filter((gap) => gap > 0).length} of ${gaps.length}`,
    duration(Math.min(...trials.map(({ entry }) => lab.longestLimit(entry)))),
  ];
  return [[...labels, ...cells]];
}

function worstCells(trials: readonly Trial[], gaps: readonly number[]): string[] {
  const worst = Math.max(...gaps);
  return [percent(worst), worst > 0 ? trials[gaps.indexOf(worst)].entry.name : ""];
}

export async function bounds(lab: Lab, set: InstanceSet, order: Partial<Order>): Promise<Table> {
  const all = await lab.runSet(set, order);
  const bySize = {
    [`${set.title}, up to ${MOST_PORTS_OF_SMALL_MAP} ports`]: all.filter(
      ({ ports }) => ports <= MOST_PORTS_OF_SMALL_MAP,
    ),
    [`${set.title}, over ${MOST_PORTS_OF_SMALL_MAP} ports`]: all.filter(({ ports }) => ports > MOST_PORTS_OF_SMALL_MAP),
  };
  const rows = Object.entries(set.title === "large" ? bySize : { [set.title]: all }).flatMap(([title, trials]) => {
    if (trials.length === 0) return [];
    const gaps = trials.map((trial) => boundGap(trial, trial.entry.known?.cost));
    const proofTimes = trials.filter(({ status }) => status === "optimal").map(({ seconds }) => seconds);
    const proved = `${proofTimes.length} of ${trials.length}`;
    const slowest = proofTimes.length > 0 ? duration(Math.max(...proofTimes)) : "";
    return [
      [title, duration(lab.limit(order.seconds)), percent(median(gaps)), ...worstCells(trials, gaps), proved, slowest],
    ];
  });
  return () => ({
    title: "Bound of auto above its profit or rate",
    columns: [
      ...left("instances"),
      ...right("limit", "median", "worst"),
      ...left("worst on"),
      ...right("proved", "slowest proof"),
    ],
    rows,
  });
}
