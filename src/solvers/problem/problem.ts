// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import type { Contracts } from "./contracts.js";
import type { Market } from "./market.js";
import type { Objective } from "./objective.js";

/** As the start or the end of a route: any node that `mayStart` or `mayEnd` allows. */
export const ANY: Int = -1;
/** As the end of a route: the node where it began. */
export const HOME: Int = -2;

/** A missing leg has infinite time and cost. The cost includes the fee on arrival, and the time no stay. */
export interface LegSource {
  time(from: Int, to: Int): number;
  cost(from: Int, to: Int): number;
}

/** A node's windows are `firstWindow[node]` up to the next node's. Both arrays are empty if every port is always open. */
export interface OpeningHours {
  readonly firstWindow: Int32Array;
  /** By window: when it opens, when it closes, and its period or 0. */
  readonly windows: Float64Array;
}

/**
 * A voyage or a loop in numbers alone. A node is a port that may be visited, and a route lists one for each stop. The
 * stops between its first and its last are calls. A loop's route ends with its first node again.
 */
export interface Problem {
  readonly nodeCount: Int;
  readonly legs: LegSource;
  /** By node: the time of a call. */
  readonly stay: Float64Array;
  readonly hours: OpeningHours;
  /** The moment, on the clock of the windows, from which a route's times are counted. */
  readonly startTime: number;
  readonly market: Market;
  readonly contracts: Contracts;
  readonly objective: Objective;
  /** Whether a route is a lap: its last stop is its first again, and cargo may stay on board into the next. */
  readonly isCyclic: boolean;
  /** A node, or `ANY`. */
  readonly start: Int;
  /** A node other than a fixed start, or `ANY`, or `HOME`. */
  readonly end: Int;
  /** By node: 1 if it may be chosen for a start or an end that is `ANY`. */
  readonly mayStart: Int32Array;
  readonly mayEnd: Int32Array;
  /** What may be spent at the start: negative if the capital is below the reserve, infinite if cash cannot run out. */
  readonly cash: number;
  /** The least profit that keeps the final capital at its minimum. */
  readonly minProfit: number;
  readonly maxTime: number;
  readonly maxCalls: Int;
  /** By node, and the highest of those. */
  readonly visitLimit: Int32Array;
  readonly maxVisits: Int;
  /** The longest route that arrays have room for. */
  readonly mostStops: Int;
  /** Whether stops at one node draw on one stock. It is false where no node can be called at twice. */
  readonly sharesStock: boolean;
  /** Whether the fast paths for plain offers hold; see `assumptions.ts`. */
  readonly allowsShortcuts: boolean;
  /** 1 for each node that every route must include, but for a fixed start and end. */
  readonly required: Int32Array;
  readonly requiredCount: Int;
}

/** Where a route from `first` must end, or `ANY`. */
export function endFrom(problem: Problem, first: Int): Int {
  return problem.end === HOME ? first : problem.end;
}

export function routeCost(problem: Problem, route: readonly Int[]): number {
  let cost: number = 0;
  for (let stop = 1; stop < route.length; stop++) cost += problem.legs.cost(route[stop - 1], route[stop]);
  return cost;
}

/** Whether some route may end at a node. */
export function mayEndAt(problem: Problem, node: Int): boolean {
  const end = endFrom(problem, problem.start);
  return end === ANY ? (problem.end === HOME ? problem.mayStart : problem.mayEnd)[node] > 0 : node === end;
}

/** Whether a route may run from one node to another. */
export function allowsEnds(problem: Problem, first: Int, last: Int): boolean {
  const { start, mayStart, mayEnd } = problem;
  const end = endFrom(problem, first);
  return (start === ANY ? mayStart[first] > 0 : first === start) && (end === ANY ? mayEnd[last] > 0 : last === end);
}
