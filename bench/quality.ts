// What the solvers earn, and what `auto` proves, in a given time.
import { duration, left, right } from "../src/report/table.js";
import { average, median, percent } from "./figures.js";
import { type Lab, SOLVERS, type Table, type Trial } from "./lab.js";
import { boundGap, type Order, shortfall } from "./outcome.js";
import type { InstanceSet } from "./sets.js";

export const STEADY_SECONDS = 10;
/** No short run has this seed, so that a long run does not merely repeat its luck. */
export const LONG_SEED = 0;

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

/** Each solver with one seed. */
export function baselines(lab: Lab, set: InstanceSet, seconds: number): Promise<Table> {
  const orders = SOLVERS.map((solver) => [solver, { solver, seconds }]);
  return sideBySide(lab, "Shortfall of each solver", set, Object.fromEntries(orders));
}

async function sideBySide(
  lab: Lab,
  title: string,
  set: InstanceSet,
  orders: Record<string, Partial<Order>>,
): Promise<Table> {
  const runs: [string, Trial[]][] = [];
  for (const [name, order] of Object.entries(orders)) runs.push([name, await lab.runSet(set, order)]);
  return () => ({
    title,
    columns: [...left("instances", "solver"), ...SHORTFALL_COLUMNS],
    rows: runs.flatMap(([name, trials]) => shortfallLines(lab, [set.title, name], trials)),
  });
}

/** One line, or none if there are no runs. */
function shortfallLines(lab: Lab, labels: string[], trials: readonly Trial[]): string[][] {
  if (trials.length === 0) return [];
  const gaps = trials.map(({ entry, score }) => shortfall(score, lab.reference(entry)));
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

/** Parts of a set that get a line of their own, by what is added to its title. */
type Parts = Record<string, (trial: Trial) => boolean>;

const WHOLE: Parts = { "": () => true };
export const BY_SIZE: Parts = {
  ", up to 100 ports": ({ ports }) => ports <= 100,
  ", over 100 ports": ({ ports }) => ports > 100,
  ...WHOLE,
};

export async function bounds(lab: Lab, set: InstanceSet, order: Partial<Order>, parts = WHOLE): Promise<Table> {
  const all = await lab.runSet(set, order);
  const rows = Object.entries(parts).flatMap(([part, belongs]) => {
    const trials = all.filter(belongs);
    if (trials.length === 0) return [];
    const gaps = trials.map(boundGap);
    const proofTimes = trials.filter(({ status }) => status === "optimal").map(({ seconds }) => seconds);
    const proved = `${proofTimes.length} of ${trials.length}`;
    const slowest = proofTimes.length > 0 ? duration(Math.max(...proofTimes)) : "";
    return [[set.title + part, percent(median(gaps)), ...worstCells(trials, gaps), proved, slowest]];
  });
  return () => ({
    title: `Bound of auto above its profit or rate at ${duration(lab.limit(order.seconds))}`,
    columns: [
      ...left("instances"),
      ...right("median", "worst"),
      ...left("worst on"),
      ...right("proved", "slowest proof"),
    ],
    rows,
  });
}
