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
  /** The multipliers behind the bound, as `Multipliers.toNumbers` gives them. It is empty unless this job improved the bound. */
  readonly multipliers: Float64Array;
}

export function crossDualJob(wire: Message, job: DualJob): DualJob {
  return {
    seed: wire.float(job.seed),
    cutoff: wire.float(job.cutoff),
    legs: wire.float(job.legs),
    time: wire.float(job.time),
    legTurnover: wire.float(job.legTurnover),
    sampledWalks: wire.int(job.sampledWalks),
    stepSize: wire.float(job.stepSize),
    halvingRounds: wire.float(job.halvingRounds),
    workingArcs: wire.int(job.workingArcs),
    workingShare: wire.float(job.workingShare),
  };
}

export function crossDualReply(wire: Message, reply: DualReply): DualReply {
  const { bound, recentDrop, multipliers } = reply;
  return { bound: wire.float(bound), recentDrop: wire.float(recentDrop), multipliers: wire.floats(multipliers) };
}
