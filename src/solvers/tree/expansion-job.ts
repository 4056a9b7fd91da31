// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import type { Message } from "../runtime/message.js";

/** The tasks. This one takes new multipliers, and a loop's rate as its cutoff. */
export const SET_MULTIPLIERS: Int = 0;
/** Works on the tables for the route's first node. */
export const PREPARE: Int = 1;
/** Bounds a whole route's profit. */
export const BOUND_ROUTE: Int = 2;
/** Lists the next stops whose bounds are above the cutoff. */
export const BRANCH: Int = 3;

export interface ExpansionJob {
  readonly task: Int;
  readonly stops: readonly TreeStop[];
  readonly cutoff: number;
  readonly multipliers: Float64Array;
}

export interface ExpansionReply {
  /** Of `PREPARE`. They are 0 once the tables are ready. */
  readonly iterations: number;
  /** Of `BOUND_ROUTE`. */
  readonly profit: number;
  /** Of `BRANCH`. */
  readonly next: readonly TreeStop[];
}

/** The last stop of a route's beginning. */
export interface TreeStop {
  readonly node: Int;
  /** Whether it ends the route. */
  readonly isWhole: boolean;
  /** The most that could be spent on goods at the stop before. */
  readonly mostCash: number;
  /** On the score of all routes that begin so. */
  readonly bound: number;
}

export function crossExpansionJob(wire: Message, job: ExpansionJob): ExpansionJob {
  return {
    task: wire.int(job.task),
    stops: wire.list<TreeStop>(job.stops, crossStop),
    cutoff: wire.float(job.cutoff),
    multipliers: wire.floats(job.multipliers),
  };
}

export function crossExpansionReply(wire: Message, reply: ExpansionReply): ExpansionReply {
  const { iterations, profit, next } = reply;
  return { iterations: wire.float(iterations), profit: wire.float(profit), next: wire.list<TreeStop>(next, crossStop) };
}

function crossStop(wire: Message, stop: TreeStop): TreeStop {
  const { node, isWhole, mostCash, bound } = stop;
  return {
    node: wire.int(node),
    isWhole: wire.flag(isWhole),
    mostCash: wire.float(mostCash),
    bound: wire.float(bound),
  };
}
