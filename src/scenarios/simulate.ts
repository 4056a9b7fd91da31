import { listOf, oneOf, whole, wholeBetween } from "../model/expect.js";
import type { Instance } from "../model/instance.js";
import type { Plan } from "../model/plan.js";
import type { Verdict } from "../model/replay.js";
import type { Platform } from "../solvers/threads/platform.js";
import { givenPlan } from "./given-plan.js";
import { POLICIES, type Policy, sailWith } from "./policies.js";
import { indexedStops } from "./position.js";
import { SampledWorld } from "./sampled-world.js";
import { type Uncertainty, validateScenario } from "./scenario.js";
import { type Difference, differenceOf, type Outcomes, type Statistics, statisticsOf } from "./statistics.js";
import { NominalWorld } from "./world.js";

export const DEFAULT_RUNS = { plan: 10_000, solving: 200 };
export const runCount = wholeBetween(1, 10_000_000);
const MS_BETWEEN_PAUSES = 30;

export interface SimulateOptions {
  uncertainty?: Uncertainty;
  /** All meet the same worlds. Default: `["plan"]`. */
  policies?: readonly Policy[];
  /** Default: 10,000, or 200 if a policy has to solve. */
  runs?: number;
  /** Default: 1. */
  seed?: number;
  /** Aborting gives the figures of the runs so far. */
  signal?: AbortSignal;
  onProgress?: (progress: { done: number; runs: number }) => void;
}

/** The first policy's figures stand at the top level. */
export interface Simulation extends Statistics {
  version: 1;
  policy: Policy;
  runs: number;
  seed: number;
  plannedProfit: number;
  /** Each policy's figures, and from the second on, its gain over the first. */
  policies: (Statistics & { policy: Policy; gain?: Difference })[];
}

/** The time over which volatility is measured: the plan's own. */
export function horizonOf({ stops }: Pick<Verdict, "stops">): number {
  return stops[stops.length - 1].time || 1;
}

export async function simulateOn(
  platform: Platform,
  instance: Instance,
  plan: Plan,
  options: SimulateOptions,
): Promise<Simulation> {
  const { uncertainty = {} } = validateScenario({ uncertainty: options.uncertainty }, instance);
  const policies = [
    ...new Set(listOf(oneOf("policy", POLICIES))(options.policies?.length ? options.policies : ["plan"], "policy")),
  ];
  const runs = runCount(
    options.runs ?? DEFAULT_RUNS[policies.every((policy) => policy === "plan") ? "plan" : "solving"],
    "runs",
  );
  const seed = whole(options.seed ?? 1, "seed");
  const verdict = givenPlan(instance, plan);
  const nominal = new NominalWorld(instance);
  const stops = indexedStops(nominal, verdict.stops);
  const outcomes = policies.map((): Outcomes => ({ profits: [], fates: [] }));

  let lastPause = performance.now();
  for (let run = 0; run < runs && !(run > 0 && options.signal?.aborted); run++) {
    const world = new SampledWorld(nominal, uncertainty, horizonOf(verdict), seed, run);
    for (const [index, policy] of policies.entries()) {
      const trader = await sailWith(policy, platform, nominal, world, stops);
      outcomes[index].profits.push(trader.profit);
      outcomes[index].fates.push(trader.fate);
    }
    if (performance.now() - lastPause < MS_BETWEEN_PAUSES) continue;
    options.onProgress?.({ done: run + 1, runs });
    await platform.pause();
    lastPause = performance.now();
  }
  const figures = outcomes.map((outcome, index) => ({
    policy: policies[index],
    ...statisticsOf(outcome),
    ...(index > 0 && { gain: differenceOf(outcome.profits, outcomes[0].profits) }),
  }));
  return {
    version: 1,
    runs: outcomes[0].profits.length,
    seed,
    plannedProfit: verdict.profit,
    ...figures[0],
    policies: figures,
  };
}
