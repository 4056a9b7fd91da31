// What can be measured. A row makes its runs, or takes those of an earlier row, and gives its tables.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { deepBooks, hugeMap, startUp, threads } from "./footprint.js";
import { generated } from "./generated.js";
import type { Lab, Table } from "./lab.js";
import { shortfallPlot } from "./plot.js";
import { BY_SIZE, baselines, bounds, LONG_SEED, STEADY_SECONDS, shortfalls } from "./quality.js";
import { MILP_SECONDS, race } from "./race.js";
import { peers } from "./records.js";
import { type InstanceSet, type Sets, union } from "./sets.js";

const HEADLINE = ["small", "large", "large-10s", "islands", "rules", "bounds"] as const;
export const QUICK_ROWS = [...HEADLINE, "race-1s"] as const;
export const USUAL_ROWS = [
  ...HEADLINE,
  "others-10s",
  "orienteering",
  "baselines",
  "race-5s",
  "books",
  "threads",
  "start",
  "huge",
] as const;
/** The plot comes last, since it is drawn against the references as they then are. */
export const ROW_NAMES = [...USUAL_ROWS, "race-1s", "race-60s", "references-60s", "plot"] as const;

export type RowName = (typeof ROW_NAMES)[number];

const SECONDS = { small: 0.5, large: 1, orienteering: 2, islands: 3 };
const AT_DEFAULT_LIMIT = {};
const STEADY = { seconds: STEADY_SECONDS, seed: LONG_SEED };
const LONGEST = { seconds: 60, seed: LONG_SEED };

export function rowsOf(lab: Lab, sets: Sets, out: string): Record<RowName, () => Promise<Table[]>> {
  const { small, real, large, islands, orienteering, visits, loops, books, maps } = sets;
  const smallAndReal = union(small, real);
  const newerRules = [visits, loops, books, maps];
  const each = async (list: InstanceSet[], measure: (set: InstanceSet) => Promise<Table>): Promise<Table[]> => {
    const tables: Table[] = [];
    for (const set of list) tables.push(await measure(set));
    return tables;
  };
  return {
    small: async () => [await shortfalls(lab, smallAndReal, { seconds: SECONDS.small }, 5)],
    large: async () => [await shortfalls(lab, large, { seconds: SECONDS.large }, 3)],
    "large-10s": async () => [await shortfalls(lab, large, STEADY), await bounds(lab, large, STEADY, BY_SIZE)],
    islands: async () => [await shortfalls(lab, islands, { seconds: SECONDS.islands }, 3)],
    rules: () => each([...newerRules, union(...newerRules)], (set) => shortfalls(lab, set, AT_DEFAULT_LIMIT, 2)),
    bounds: async () => [
      ...(await each([small, real], (set) => bounds(lab, set, AT_DEFAULT_LIMIT))),
      await bounds(lab, large, AT_DEFAULT_LIMIT, BY_SIZE),
      ...(await each([islands, ...newerRules], (set) => bounds(lab, set, AT_DEFAULT_LIMIT))),
    ],
    "others-10s": () => each([small, real, islands, ...newerRules], (set) => bounds(lab, set, STEADY)),
    orienteering: async () => [await shortfalls(lab, orienteering, { seconds: SECONDS.orienteering })],
    baselines: async () => [
      await baselines(lab, smallAndReal, SECONDS.small),
      await baselines(lab, large, SECONDS.large),
      await peers(lab, smallAndReal, SECONDS.small),
      await peers(lab, large, SECONDS.large),
    ],
    "race-5s": async () => [await race(lab, smallAndReal, 5)],
    books: async () => [await deepBooks(lab, out)],
    threads: async () => [await threads(lab, large)],
    start: async () => [startUp()],
    huge: async () => [await hugeMap(lab, generated(out, "huge", { family: "spatial", ports: 5000, goods: 50 }))],
    "race-1s": async () => [await race(lab, smallAndReal, 1)],
    "race-60s": async () => [await race(lab, smallAndReal, MILP_SECONDS)],
    "references-60s": () => each([large, islands, ...newerRules], (set) => shortfalls(lab, set, LONGEST)),
    plot: async () => {
      writeFileSync(join(out, "shortfall.svg"), `${await shortfallPlot(lab, sets)}\n`);
      return [];
    },
  };
}
