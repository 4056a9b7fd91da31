import type { Problem } from "../problem/compiled.js";
import { scoreDivisor } from "../problem/problem.js";
import type { LegRelaxation } from "./leg-relaxation.js";

/** The Lagrange multipliers of the rules that a walk ignores, beside those of `LegRelaxation`. Any of the right sign give a bound. */
export interface Multipliers {
  /** By node: paid on each visit, and refunded for as many as are allowed. It is 0 or more, unless the node is required. */
  readonly visit: Float64Array;
  /** By steps left: what cash is worth, 1 with no steps left and never less with more. It stands in for solvency. */
  readonly cashWorth: Float64Array;
  /** Paid per unit of time and per call. */
  readonly perTime: number;
  readonly perCall: number;
  /** Whether the multipliers on shared stock are charged. */
  readonly pricesStock: boolean;
}

/** The refund for a node that may have so many more visits, and needs one more if it `isMissing`. */
export function visitRefund(multiplier: number, visitsLeft: number, isMissing: boolean): number {
  return multiplier > 0 ? multiplier * visitsLeft : isMissing ? multiplier : 0;
}

/** By node: the refund for all its stock. */
export function stockRefunds({ market, nodeCount, sharesStock }: Problem, legs: LegRelaxation): Float64Array {
  const refunds = new Float64Array(nodeCount);
  for (let node = 0; sharesStock && node < nodeCount; node++)
    for (let offer = market.firstBid[node]; offer < market.firstBid[node + 1]; offer++)
      refunds[node] += legs.stockRefund(offer).refund;
  return refunds;
}

/**
 * Bounds the score of routes that take at least `leastTime`, given a bound on their profit less `perTime` for all their
 * time. The rate of a loop is highest at one of the ends of that range of times, or where waiting ends.
 */
export function scoreBound(problem: Problem, value: number, perTime: number, leastTime: number): number {
  const { maxTime, minLapTime, isLoop } = problem;
  if (value === -Infinity) return value;
  if (Number.isNaN(value)) return Infinity;
  if (!isLoop) return value + (perTime > 0 ? perTime * maxTime : 0);
  const rateAt = (time: number): number =>
    time === Infinity ? perTime : (value + perTime * time) / scoreDivisor(problem, time);
  return Math.max(rateAt(leastTime), rateAt(Math.min(maxTime, Math.max(leastTime, minLapTime))), rateAt(maxTime));
}
