import { listOf, oneOf, optional, positive, whole, wholeBetween } from "../model/expect.js";
import type { Instance } from "../model/instance.js";
import type { Plan } from "../model/plan.js";
import type { Verdict } from "../model/replay.js";
import { counted, figure } from "../model/wording.js";
import type { Platform } from "../solvers/threads/platform.js";
import { givenPlan } from "./given-plan.js";
import { POLICIES, type Policy, sailWith } from "./policies.js";
import { indexedStops, LONG_VOYAGE } from "./position.js";
import { SampledWorld } from "./sampled-world.js";
import { type Uncertainty, validateScenario } from "./scenario.js";
import { SharedLimit } from "./shared-limit.js";
import { type Difference, differenceOf, type Outcomes, type Statistics, statisticsOf } from "./statistics.js";
import { NominalWorld } from "./world.js";

const DEFAULT_RUNS = { plan: 10_000, solving: 200 };
const LEAST_DEFAULT_RUNS = 10;
export const runCount = wholeBetween(1, 10_000_000);
export const MS_BETWEEN_PAUSES = 30;

export interface SimulateOptions {
  uncertainty?: Uncertainty;
  /** All meet the same worlds. Default: `["plan"]`. */
  policies?: readonly Policy[];
  /** Default: 10,000, or 200 if a policy has to solve; fewer in proportion for a plan of more than 50 stops. */
  runs?: number;
  /** Limit on computing, after which the runs so far give the figures. Default: none. */
  seconds?: number;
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
  /** Present if time ran out. */
  warnings?: string[];
}

/** The time over which volatility is measured: the plan's own. */
export function horizonOf({ voyage }: Instance, { stops }: Pick<Verdict, "stops">): number {
  return stops[stops.length - 1].time - (voyage.startTime ?? 0) || 1;
}

/** A long voyage gets fewer runs, so that it takes no longer. */
export function defaultRuns(full: number, { stops }: Plan): number {
  return Math.max(LEAST_DEFAULT_RUNS, Math.ceil(full * Math.min(1, LONG_VOYAGE / stops.length)));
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
  const seed = whole(options.seed ?? 1, "seed");
  const limit = new SharedLimit(
    { seconds: optional(positive)(options.seconds, "seconds"), signal: options.signal },
    Infinity,
  );
  const verdict = givenPlan(instance, plan);
  const solves = policies.some((policy) => policy !== "plan");
  const runs = runCount(options.runs ?? defaultRuns(DEFAULT_RUNS[solves ? "solving" : "plan"], verdict), "runs");
  const nominal = new NominalWorld(instance);
  const stops = indexedStops(nominal, verdict.stops);
  const outcomes = policies.map((): Outcomes => ({ profits: [], fates: [] }));

  let [done, lastPause, isCutShort] = [0, performance.now(), false];
  let isFirstCutShort = false;
  const isUp = (): boolean => {
    isCutShort ||= limit.isSpent;
    isFirstCutShort ||= isCutShort && done === 0;
    return isCutShort;
  };
  while (done < runs && (done === 0 || !limit.isSpent)) {
    const world = new SampledWorld(nominal, uncertainty, horizonOf(instance, verdict), seed, done);
    const traders = [];
    for (const policy of policies) traders.push(await sailWith(policy, platform, nominal, world, stops, isUp));
    // A world that was cut short counts only if there is no other.
    if (isCutShort && done > 0) break;
    for (const [index, { profit, fate }] of traders.entries()) {
      outcomes[index].profits.push(profit);
      outcomes[index].fates.push(fate);
    }
    done++;
    if (performance.now() - lastPause < MS_BETWEEN_PAUSES) continue;
    options.onProgress?.({ done, runs });
    await platform.pause();
    lastPause = performance.now();
  }
  const figures = outcomes.map((outcome, index) => ({
    policy: policies[index],
    ...statisticsOf(outcome),
    ...(index > 0 && { gain: differenceOf(outcome.profits, outcomes[0].profits) }),
  }));
  const warnings = [
    ...(done < runs ? [`time ran out after ${figure(done)} of ${counted(runs, "world")}.`] : []),
    ...(isFirstCutShort
      ? ["time ran out within the first world, and from there on every policy kept to its plan."]
      : []),
  ];
  return {
    version: 1,
    runs: done,
    seed,
    plannedProfit: verdict.profit,
    ...figures[0],
    policies: figures,
    ...(warnings.length > 0 && { warnings }),
  };
}
