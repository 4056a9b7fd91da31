// Kernel file: it keeps to the dialect in docs/architecture.md.
import { toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";

/** A move is drawn in one of three ways: on any leg, or for a leg to a neighbour that is off the route, or on it. */
export const ANY_LEG: Int = 0;
export const OFF_ROUTE: Int = 1;
export const ON_ROUTE: Int = 2;
/** The other operators get a share of the work that each phase sets. */
export const BY_SHARE: Int = 3;

export interface Operator {
  readonly name: string;
  readonly draw: Int;
  /** Its percentage of all moves, or of those that are left for its kind of neighbour. */
  readonly weight: number;
}

/** Each is its row in the table. */
export const REMOVE: Int = 0;
export const CROSS_OVER: Int = 1;
export const NEW_FIRST_STOP: Int = 2;
export const SWAP_TAILS: Int = 3;
export const REPLACE: Int = 4;
export const EXCHANGE: Int = 5;
export const TWO_OPT: Int = 6;
export const OR_OPT: Int = 7;
export const THREE_OPT: Int = 8;
export const SWAP: Int = 9;
export const RETRADE: Int = 10;
export const REBUILD_CALLS: Int = 11;
export const REBUILD_CONTRACTS: Int = 12;

export const OPERATORS: readonly Operator[] = [
  { name: "remove stops", draw: ANY_LEG, weight: 6 },
  { name: "segment crossover", draw: ANY_LEG, weight: 3 },
  { name: "new first stop", draw: ANY_LEG, weight: 0.4 },
  { name: "swap tails", draw: ANY_LEG, weight: 0.4 },
  { name: "insert or replace", draw: OFF_ROUTE, weight: 80 },
  { name: "insert and remove", draw: OFF_ROUTE, weight: 20 },
  { name: "2-opt", draw: ON_ROUTE, weight: 28 },
  { name: "or-opt", draw: ON_ROUTE, weight: 38 },
  { name: "3-opt", draw: ON_ROUTE, weight: 25 },
  { name: "swap stops", draw: ON_ROUTE, weight: 9 },
  { name: "trade anew", draw: BY_SHARE, weight: 0 },
  { name: "ruin and recreate calls", draw: BY_SHARE, weight: 0 },
  { name: "ruin and recreate contracts", draw: BY_SHARE, weight: 0 },
];

export const NO_OPERATOR: Int = -1;
export const WHEEL_SIZE: Int = 1024;

/** A roulette wheel of one draw's operators. Places that their weights leave have `NO_OPERATOR`. */
export function wheelOf(draw: Int): Int32Array {
  const wheel = new Int32Array(WHEEL_SIZE).fill(NO_OPERATOR);
  let total: number = 0;
  for (let operator = 0; operator < OPERATORS.length; operator++) {
    if (OPERATORS[operator].draw !== draw) continue;
    const first = toInt(total);
    total += (OPERATORS[operator].weight * WHEEL_SIZE) / 100;
    wheel.fill(operator, first, toInt(total + 1e-9));
  }
  return wheel;
}

/** For each operator, the statistics count how often it was tried, accepted, and a gain. */
export const TRIED: Int = 0;
export const ACCEPTED: Int = 1;
export const IMPROVED: Int = 2;
export const COUNTS: Int = 3;
