import type { Random } from "../../math/random.js";
import { applies } from "../problem/assumptions.js";
import { ANY, endFrom } from "../problem/problem.js";
import type { Solution } from "../route/solution.js";
import type { BeamJob } from "../search/construction/beam-search.js";
import type { ThreadPool } from "../threads/thread-pool.js";

/** By thread: routes for one ship, the best first. `guide` tells about how long a good one is, and what it earns. */
export async function buildByBeam(
  threads: ThreadPool,
  wanted: Pick<BeamJob, "ship" | "taken" | "count">,
  guide: Solution | undefined,
  random: Random,
  ms: number,
): Promise<Solution[][]> {
  const problem = threads.ships[wanted.ship];
  if (!applies("beamSearch", problem)) return [];
  const end = endFrom(problem, problem.start);
  const timeToEnd = end === ANY ? new Float64Array(0) : problem.legs.timesTo(end);
  const job = { ...wanted, timeToEnd, legs: guide?.route.length ?? 0, profit: guide?.profit ?? 0 };
  return threads.run(
    "beam",
    Array.from({ length: threads.size }, () => ({ ...job, seed: random.bits() })),
    ms,
  );
}
