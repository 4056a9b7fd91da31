import { profitTolerance } from "../src/math/tolerance.js";
import type { AnyPlan } from "../src/model/plan-kinds.js";
import type { Result } from "../src/solvers/interface/result.js";
import type { Trace } from "../src/study/trial.js";

export interface Order {
  readonly solver: string;
  readonly seed: number;
  /** Default: the limit that a user gets. */
  readonly seconds?: number;
  readonly threads?: number;
  /** The run ends once it has reached this score. */
  readonly stopAt?: number;
}

export interface Outcome extends Pick<Result, "upperBound" | "seconds"> {
  readonly status: Result["status"] | "refused";
  /** A voyage's profit, or a loop's rate. */
  readonly score: number | null;
  readonly plan?: AnyPlan;
  readonly trace: Trace;
  readonly ports: number;
  readonly routesValued: number;
  readonly peakBytes: number;
  /** Why the run ended without an answer, unless the solver refused the instance. */
  readonly error?: string;
}

export const NO_ANSWER: Outcome = {
  status: "refused",
  score: null,
  upperBound: null,
  seconds: 0,
  trace: [],
  ports: 0,
  routesValued: 0,
  peakBytes: 0,
};

export function reaches(score: number, goal: number): boolean {
  return goal < Infinity && score >= goal - profitTolerance(goal);
}

/** When the run first had this score, or `undefined` if it never did. */
export function secondsToReach({ trace }: Pick<Outcome, "trace">, goal: number): number | undefined {
  return trace.find(([, score]) => reaches(score, goal))?.[0];
}

/**
 * In percent of the best, or of its `cost`. A new best counts as 0, so that it cannot hide a miss elsewhere, and no plan
 * counts as 100.
 */
export function shortfall(score: number | null, best: number, cost?: number): number {
  if (score === null) return 100;
  if (reaches(score, best)) return 0;
  return cost ? (100 * (best - score)) / cost : Math.min(100, (100 * (best - score)) / (Math.abs(best) || 1));
}

/** How far the bound is above the score, in percent of that or of a `cost`. */
export function boundGap(
  { status, score, upperBound }: Pick<Outcome, "status" | "score" | "upperBound">,
  cost?: number,
): number {
  if (score === null || upperBound === null) return Infinity;
  return status === "optimal" ? 0 : (100 * (upperBound - score)) / (cost ?? (Math.abs(score) || 1));
}
