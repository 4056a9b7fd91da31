// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import type { Message } from "../runtime/message.js";

/** Multipliers with their relaxation, as the kernel takes them. */
export interface Dual {
  readonly relaxation: Float64Array;
  readonly multipliers: Float64Array;
}

export interface DualJob {
  /** The first job's stays in force. */
  readonly seed: number;
  /** The score to beat. */
  readonly cutoff: number;
  /** Rough sizes of a good route: its legs, its time, and the money that changes hands on an average leg. */
  readonly legs: number;
  readonly time: number;
  readonly legTurnover: number;
  /** As in `parameters.ts`. */
  readonly sampledWalks: Int;
  readonly stepSize: number;
  readonly halvingRounds: number;
  readonly workingArcs: Int;
  readonly workingShare: number;
}

export interface DualReply {
  readonly bound: number;
  /** How far the bound fell in the later half of all rounds so far; infinite while it is too early to say. */
  readonly recentDrop: number;
  /** The multipliers behind the bound, as `Multipliers` puts them. It is empty unless this job improved the bound. */
  readonly multipliers: Float64Array;
}

export function putDualJob(message: Message, job: DualJob): void {
  message.put(job.seed).put(job.cutoff).put(job.legs).put(job.time).put(job.legTurnover);
  message.put(job.sampledWalks).put(job.stepSize).put(job.halvingRounds).put(job.workingArcs).put(job.workingShare);
}

export function takeDualJob(message: Message): DualJob {
  return {
    seed: message.take(),
    cutoff: message.take(),
    legs: message.take(),
    time: message.take(),
    legTurnover: message.take(),
    sampledWalks: message.takeInt(),
    stepSize: message.take(),
    halvingRounds: message.take(),
    workingArcs: message.takeInt(),
    workingShare: message.take(),
  };
}

export function takeDualReply(message: Message): DualReply {
  return { bound: message.take(), recentDrop: message.take(), multipliers: message.takeRest() };
}
