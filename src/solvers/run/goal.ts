import { roundingNoise } from "../../math/tolerance.js";
import type { Instance } from "../../model/instance.js";
import type { Loop, Plan } from "../../model/plan.js";
import { replay } from "../../model/replay.js";
import { replayLoop } from "../../model/replay-loop.js";
import { waysOfStayingHome } from "../problem/staying-home.js";
import type { Judged } from "./solution-pool.js";

/** What a run looks for: a voyage with the most profit, or a loop with the highest rate. */
export interface Goal {
  readonly isCyclic: boolean;
  replay(instance: Instance, plan: Loop): Judged;
  /** A plan that scores less is of no use. */
  leastScore(instance: Instance): number;
  /** Gains this small are not chased. */
  noiseIn(score: number): number;
  /** The best few plans that sail nowhere. */
  idlePlans(instance: Instance, count: number): Plan[];
}

export const BEST_VOYAGE: Goal = {
  isCyclic: false,
  replay: (instance, { stops }) => replay(instance, { stops }),
  leastScore: ({ voyage: { minCapital = 0, capital } }) => minCapital - capital,
  noiseIn: roundingNoise,
  idlePlans: (instance, count) => waysOfStayingHome(instance, count),
};

export const BEST_LOOP: Goal = {
  isCyclic: true,
  replay: (instance, { stops, cargo }) => replayLoop(instance, { stops, cargo }),
  leastScore: () => 0,
  noiseIn: (rate) => Math.abs(rate) * roundingNoise(1),
  idlePlans: () => [],
};
