// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import type { Solution } from "../../route/solution.js";

/** Work is counted in the entries of a matrix that are touched. One step takes a fraction of a millisecond. */
export const WORK_PER_STEP: number = 100_000;
export const WORK_PER_ITERATION: number = 10_000;
/** The legs above which a linear program takes too long to wait for. */
export const LONG_ROUTE: Int = 100;

/** Finds the best plan on one route, and proves it best, in short steps. */
export interface RouteSearch {
  /** The solution is the best known; its profit is -Infinity if there is none. Only plans above `threshold` are sought. */
  begin(solution: Solution, threshold: number): void;
  /** Returns the iterations that it took. */
  step(): number;
  isDone(): boolean;
  /** No plan on the route earns more than this, give or take the profit tolerance. It ends no lower than the threshold. */
  bound(): number;
  /** That of `solution`. */
  profit(): number;
  solution(): Solution;
}
