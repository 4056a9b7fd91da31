// What the solvers earn, and what `auto` proves, in a given time.
import { duration, left, right, type Section } from "../src/report/table.js";
import { average, median, percent } from "./figures.js";
import { type Lab, SOLVERS, type Trial } from "./lab.js";
import { shortfall } from "./outcome.js";
import type { Entry, InstanceSet } from "./sets.js";

export const STEADY_SECONDS = 10;
const LONGEST_SECONDS = 120;

export async function shortfalls(lab: Lab, set: InstanceSet, seconds: number): Promise<Section> {
  await lab.prepare(set, seconds);
  const bySolver: Trial[][] = [];
  for (const solver of SOLVERS) bySolver.push(await lab.runSet(set, solver, seconds));
  const referenceOf = (entry: Entry): number => lab.reference(entry);
  const rows = SOLVERS.map((solver, index) => [solver, ...shortfallCells(bySolver[index], referenceOf)]);
  return {
    title: `Shortfall on ${set.title} at ${duration(lab.limit(seconds))}`,
    columns: [...left("solver"), ...SHORTFALL_COLUMNS],
    rows: set.entries.length > 0 ? rows : [],
  };
}

export async function convergence(lab: Lab, set: InstanceSet): Promise<Section> {
  const longest = await lab.runSet(set, "auto", LONGEST_SECONDS);
  const profitOf = (entry: Entry): number => longest.find((trial) => trial.entry === entry)?.profit ?? 0;
  const rows: string[][] = [];
  for (const seconds of [1, STEADY_SECONDS])
    rows.push([duration(lab.limit(seconds)), ...shortfallCells(await lab.runSet(set, "auto", seconds), profitOf)]);
  return {
    title: `Shortfall of auto on ${set.title} against its own run of ${duration(lab.limit(LONGEST_SECONDS))}`,
    columns: [...left("limit"), ...SHORTFALL_COLUMNS],
    rows: longest.length > 0 ? rows : [],
  };
}

export async function proofs(lab: Lab, sets: readonly InstanceSet[]): Promise<Section> {
  const rows: string[][] = [];
  for (const set of sets) {
    const trials = await lab.runSet(set, "auto", STEADY_SECONDS);
    for (const entry of set.entries) {
      const runs = trials.filter((trial) => trial.entry === entry);
      const proved = runs.filter(({ status }) => status === "optimal");
      const time = proved.length > 0 ? duration(Math.max(...proved.map(({ seconds }) => seconds))) : "";
      rows.push([entry.name, `${proved.length} of ${runs.length}`, time, percent(median(runs.map(boundGap)))]);
    }
  }
  return {
    title: `Proofs of auto within ${duration(lab.limit(STEADY_SECONDS))}`,
    columns: [...left("instance"), ...right("proved", "slowest proof", "median gap to the bound")],
    rows,
  };
}

function boundGap({ status, profit, upperBound }: Trial): number {
  if (profit === null || upperBound === null) return Infinity;
  return status === "optimal" ? 0 : (100 * (upperBound - profit)) / Math.max(1, Math.abs(profit));
}

const SHORTFALL_COLUMNS = [...right("mean", "worst", "runs short", "mean time"), ...left("worst on")];

function shortfallCells(trials: readonly Trial[], referenceOf: (entry: Entry) => number): string[] {
  const gaps = trials.map(({ entry, profit }) => shortfall(profit, referenceOf(entry)));
  const worst = Math.max(...gaps);
  return [
    percent(average(gaps)),
    percent(worst),
    `${gaps.filter((gap) => gap > 0).length} of ${gaps.length}`,
    duration(average(trials.map(({ seconds }) => seconds))),
    worst > 0 ? trials[gaps.indexOf(worst)].entry.name : "",
  ];
}
