// What can be measured. A row makes its runs, or takes those of an earlier row, and gives its tables.
import { deepBooks, hugeMap, startUp, threads } from "./footprint.js";
import { generated } from "./generated.js";
import type { Lab, Table } from "./lab.js";
import { baselines, bounds, eachSolver, shortfalls } from "./quality.js";
import { race } from "./race.js";
import { peers } from "./records.js";
import { type InstanceSet, SET_NAMES, type SetName, type Sets, union } from "./sets.js";

/** Each set's limit, without which it has a user's default, and its number of seeds. */
const RUNS: Record<SetName, { seconds?: number; seeds?: number }> = {
  small: { seconds: 0.5, seeds: 3 },
  real: { seconds: 0.5, seeds: 3 },
  large: { seconds: 1, seeds: 2 },
  islands: { seconds: 3 },
  long: { seeds: 2 },
  visits: { seconds: 2 },
  loops: { seconds: 2 },
  books: { seconds: 2 },
  maps: { seconds: 3 },
  hours: { seconds: 2 },
  contracts: { seconds: 2 },
  fleets: { seconds: 3 },
  orienteering: { seconds: 2 },
  purchases: { seconds: 3 },
  windows: { seconds: 2 },
  teams: { seconds: 2 },
  tramp: { seconds: 10 },
};

export const USUAL_ROWS = [...SET_NAMES, "large-10s", "bounds", "baselines", "speed"] as const;
export const ROW_NAMES = [...USUAL_ROWS, "bounds-10s", "solvers", "race", "references"] as const;

export type RowName = (typeof ROW_NAMES)[number];

/** No short run has this seed, so that a long run does not merely repeat its luck. */
const STEADY = { seconds: 10, seed: 0 };
const LONGEST = { seconds: 60, seed: 0 };

async function each<Item>(items: readonly Item[], measure: (item: Item) => Promise<Table>): Promise<Table[]> {
  const tables: Table[] = [];
  for (const item of items) tables.push(await measure(item));
  return tables;
}

export function rowsOf(lab: Lab, sets: Sets, out: string): Record<RowName, () => Promise<Table[]>> {
  const { small, real, large, purchases } = sets;
  const ofSet = async (name: SetName): Promise<Table[]> => {
    const [set, { seconds, seeds }] = [sets[name], RUNS[name]];
    return [
      await shortfalls(lab, set, { seconds }, seeds),
      await bounds(lab, set, { seconds }),
      await peers(lab, set, seconds),
    ];
  };
  const isOpen = ({ entries }: InstanceSet): boolean => entries.some(({ known }) => !known?.proved);
  return {
    ...(Object.fromEntries(SET_NAMES.map((name) => [name, () => ofSet(name)])) as Record<
      SetName,
      () => Promise<Table[]>
    >),
    "large-10s": async () => [await shortfalls(lab, large, STEADY), await bounds(lab, large, STEADY)],
    bounds: () => each([small, real, large], (set) => bounds(lab, set, {})),
    baselines: () => each(SET_NAMES, (name) => baselines(lab, sets[name], RUNS[name].seconds)),
    speed: async () => [
      startUp(),
      await threads(lab, large),
      await deepBooks(lab, out),
      await hugeMap(lab, generated(out, "huge", { family: "spatial", ports: 5000, goods: 50 })),
    ],
    "bounds-10s": () => each([small, real, purchases], (set) => bounds(lab, set, STEADY)),
    solvers: () => each(["small", "real", "large"] as const, (name) => eachSolver(lab, sets[name], RUNS[name].seconds)),
    race: async () => [await race(lab, union(small, real))],
    references: () => each(Object.values(sets).filter(isOpen), (set) => shortfalls(lab, set, LONGEST)),
  };
}
