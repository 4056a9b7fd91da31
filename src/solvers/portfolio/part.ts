import type { Random } from "../../math/random.js";
import { InputError } from "../../model/input-error.js";
import type { Instance } from "../../model/instance.js";
import type { Plan } from "../../model/plan.js";
import { obstacleTo } from "../diagnosis/obstacles.js";
import type { SearchOverrides } from "../interface/parameters.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { Allowance } from "../run/allowance.js";
import type { BaseRun } from "../run/base-run.js";
import { BEST_LOOP, BEST_VOYAGE } from "../run/goal.js";
import { Run } from "../run/run.js";
import type { Judged } from "../run/solution-pool.js";
import { ITERATIONS_PER_MS, now, type Slice } from "../runtime/meter.js";
import type { Platform } from "../threads/platform.js";
import type { ThreadPool } from "../threads/thread-pool.js";
import { Search } from "./search.js";

/** In less time, setting a part up takes most of it. */
export const LEAST_PART_MS = 25;

/** A part of a larger problem as an instance of its own, to be searched on one thread. It is plain data, to cross between threads. */
export interface Part {
  readonly instance: Instance;
  readonly initial?: Plan;
  readonly isLoop?: boolean;
  /** Whether only to refine the initial plan. */
  readonly polishes?: boolean;
}

export interface PartJob extends Part {
  readonly seed: number;
  readonly slice: Slice;
  readonly search: SearchOverrides | undefined;
}

export interface PartReply {
  /** The best valid plan found. */
  readonly best: Judged | undefined;
  readonly iterations: number;
}

/** Searches each part for `ms` on a thread of its own, so there must be no more than there are threads. */
export async function searchParts(
  run: BaseRun,
  threads: ThreadPool,
  parts: readonly Part[],
  ms: number,
  random: Random,
): Promise<(Judged | undefined)[]> {
  const { budget, options, platform } = run;
  const slice = { ms, counted: budget.counted, deadline: budget.deadline };
  const [own, ...others] = parts.map((part) => ({ ...part, seed: random.bits(), slice, search: options.search }));
  const delegated = Promise.all(
    others.map((part, index) => threads.available[index].ask({ part }) as Promise<PartReply>),
  );
  // A worker's failure is met below, unless the run ends first.
  delegated.catch(() => {});
  const replies = [
    await searchPart(own, platform, options.signal),
    ...(options.signal?.aborted ? [] : await delegated),
  ];
  // Even a part that needs no search costs something, so that a counted budget always comes to an end.
  for (const { iterations } of replies) budget.charge(Math.max(ITERATIONS_PER_MS, iterations));
  await run.pause();
  return replies.map(({ best }) => best);
}

export async function searchPart(job: PartJob, platform: Platform, signal?: AbortSignal): Promise<PartReply> {
  const { instance, initial, isLoop, seed, slice, search } = job;
  const secondsLeft = (slice.deadline - now()) / 1000;
  const limits = slice.counted
    ? { iterations: Math.ceil(slice.ms * ITERATIONS_PER_MS), seconds: secondsLeft }
    : { seconds: Math.min(slice.ms / 1000, secondsLeft) };
  const run = new Run(
    instance,
    { ...limits, threads: 1, initial, signal, seed, search },
    platform,
    isLoop ? BEST_LOOP : BEST_VOYAGE,
  );
  try {
    for (const plan of run.goal.idlePlans(instance, 1)) run.offer(plan);
    if (initial) run.offer(initial);
    if (secondsLeft > 0 && !obstacleTo(instance, run.problem))
      await new Search(run)[job.polishes ? "polish" : "work"](new Allowance(run, run.budget.msLeft()));
    return { best: run.best, iterations: run.budget.iterations };
  } catch (error) {
    // As where a lap gains in no time: that is no fault of the user's instance.
    if (error instanceof InputError) return { best: undefined, iterations: 0 };
    throw error;
  } finally {
    run.close();
  }
}

/** The ports of some nodes, and others near them up to `most` in all. */
export function portsAround(
  { legs, portOf, nodeCount }: CompiledProblem,
  nodes: readonly number[],
  most: number,
): number[] {
  if (nodeCount <= most) return [...portOf];
  const chosen = new Set(nodes);
  const lists = [...chosen].map((node) => legs.nearest(node, Math.ceil((4 * most) / nodes.length), "from"));
  for (let rank = 0; rank < lists[0].length && chosen.size < most; rank++)
    for (const list of lists) chosen.add(list[rank] ?? nodes[0]);
  return [...chosen].map((node) => portOf[node]);
}
