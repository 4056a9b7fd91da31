import type { Int } from "../../math/primitives.js";
import type { Message } from "../kernel/message.js";

/** What steers the subgradient method. `parameters.ts` says what the last few are. */
export interface DualSetting {
  readonly seed: number;
  /** The score to beat. */
  readonly cutoff: number;
  /** Rough sizes of a good route: its legs, its time, and the money that changes hands on an average leg. */
  readonly legs: number;
  readonly time: number;
  readonly stake: number;
  readonly hasPrizes: boolean;
  readonly sampledWalks: Int;
  readonly stepSize: number;
  readonly halvingRounds: number;
  readonly workingArcs: Int;
  readonly workingShare: number;
  readonly x: Float64Array;
}

export function putDualSetting(message: Message, setting: DualSetting): void {
  const { seed, legs, time, stake, hasPrizes, sampledWalks, stepSize, halvingRounds, workingArcs, workingShare } = setting;
  message.put(seed).put(setting.cutoff).put(legs).put(time).put(stake).putFlag(hasPrizes);
  message.put(sampledWalks).put(stepSize).put(halvingRounds).put(workingArcs).put(workingShare).putFloats(setting.x);
}

export function takeDualSetting(message: Message): DualSetting {
  return {
    seed: message.take(),
    cutoff: message.take(),
    legs: message.take(),
    time: message.take(),
    stake: message.take(),
    hasPrizes: message.takeFlag(),
    sampledWalks: message.takeInt(),
    stepSize: message.take(),
    halvingRounds: message.take(),
    workingArcs: message.takeInt(),
    workingShare: message.take(),
    x: message.takeFloats(),
  };
}

export interface DualReply {
  readonly bound: number;
  /** How far the bound fell in the later half of the work so far; infinite while it is too early to say. */
  readonly recentDrop: number;
  /** The multipliers behind the bound, as `Multipliers` puts them, if this job improved it. */
  readonly multipliers: Float64Array;
}

export function takeDualReply(message: Message): DualReply {
  return { bound: message.take(), recentDrop: message.take(), multipliers: message.takeRest() };
}
