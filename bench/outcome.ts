import { profitTolerance } from "../src/math/tolerance.js";
import type { Result } from "../src/solvers/result.js";
import type { Trace } from "../src/study/trial.js";

export interface Order {
  readonly solver: string;
  readonly seed: number;
  readonly seconds?: number;
  readonly threads?: number;
  /** The run ends once it has reached this profit. */
  readonly stopAt?: number;
}

export interface Outcome extends Pick<Result, "profit" | "upperBound" | "seconds"> {
  readonly status: Result["status"] | "refused";
  readonly trace: Trace;
  readonly routesValued: number;
  readonly peakBytes: number;
}

export function reaches(profit: number, goal: number): boolean {
  return goal < Infinity && profit >= goal - profitTolerance(goal);
}

/** When the run first had this profit, or `undefined` if it never did. */
export function secondsToReach({ trace }: Pick<Outcome, "trace">, goal: number): number | undefined {
  return trace.find(([, profit]) => reaches(profit, goal))?.[0];
}

/** In percent. A new best counts as 0, so that it cannot hide a miss elsewhere, and no plan counts as 100. */
export function shortfall(profit: number | null, best: number): number {
  if (profit === null) return 100;
  return reaches(profit, best) ? 0 : Math.min(100, (100 * (best - profit)) / Math.max(1, Math.abs(best)));
}
