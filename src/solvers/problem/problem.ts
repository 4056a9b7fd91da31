import type { Int } from "../../math/primitives.js";
import type { Market } from "./market.js";

/** As the start or the end of a route: any node. */
export const ANY: Int = -1;
/** As the end of a route: the node where it began. */
export const HOME: Int = -2;

/** A missing leg has infinite time and cost. The cost includes the fee on arrival, and the time no stay. */
export interface LegSource {
  time(from: Int, to: Int): number;
  cost(from: Int, to: Int): number;
}

/**
 * A voyage or a loop in numbers alone. A node is a port that may be visited, and a route lists one for each stop. The
 * stops between its first and its last are calls. A loop's route ends with its first node again.
 */
export interface CoreProblem {
  readonly nodeCount: Int;
  readonly legs: LegSource;
  /** By node: the time of a call. */
  readonly stay: Float64Array;
  readonly market: Market;
  readonly isLoop: boolean;
  /** A node, or `ANY`. */
  readonly start: Int;
  /** A node other than a fixed start, or `ANY`, or `HOME`. */
  readonly end: Int;
  /** What may be spent at the start: negative if the capital is below the reserve, infinite if cash cannot run out. */
  readonly cash: number;
  readonly maxTime: number;
  readonly minLapTime: number;
  readonly maxCalls: Int;
  /** By node, and the highest of those. */
  readonly visitLimit: Int32Array;
  readonly maxVisits: Int;
  /** The longest route that arrays have room for. */
  readonly mostStops: Int;
  /** Whether stops at one node draw on one stock. It is false where no node can be called at twice. */
  readonly sharesStock: boolean;
  /** 1 for each node that every route must include, but for a fixed start and end. */
  readonly required: Int32Array;
  readonly requiredCount: Int;
}

/** Where a route from `first` must end, or `ANY`. */
export function endFrom(problem: CoreProblem, first: Int): Int {
  return problem.end === HOME ? first : problem.end;
}

/** The time that a leg adds to the clock. A voyage's last stop has no stay. */
export function legDuration(problem: CoreProblem, from: Int, to: Int, isLast: boolean): number {
  return problem.legs.time(from, to) + (isLast && !problem.isLoop ? 0 : problem.stay[to]);
}

export function routeTime(problem: CoreProblem, route: readonly Int[]): number {
  let time: number = 0;
  for (let stop = 1; stop < route.length; stop++)
    time += legDuration(problem, route[stop - 1], route[stop], stop === route.length - 1);
  return time;
}

export function routeCost(problem: CoreProblem, route: readonly Int[]): number {
  let cost: number = 0;
  for (let stop = 1; stop < route.length; stop++) cost += problem.legs.cost(route[stop - 1], route[stop]);
  return cost;
}

/** Whether every leg of a route exists, and it ends in time. */
export function isInTime(problem: CoreProblem, route: readonly Int[]): boolean {
  const time = routeTime(problem, route);
  return time < Infinity && time <= problem.maxTime;
}

/** A score is a profit divided by this: 1 for a voyage, and for a loop the time of a lap with its wait. */
export function scoreDivisor(problem: CoreProblem, time: number): number {
  return problem.isLoop ? Math.max(1e-100, Math.max(time, problem.minLapTime)) : 1;
}
