import type { Int } from "../../math/primitives.js";
import { type CoreProblem, routeCost, routeTime, scoreDivisor } from "../problem/problem.js";

/** The `from` of a haul of starting cargo. */
export const ABOARD: Int = -1;

/** Units bought under an ask at one stop, and sold under a bid at a later one. In a loop, that may be on the next lap. */
export interface Haul {
  readonly ask: Int;
  readonly bid: Int;
  readonly from: Int;
  readonly to: Int;
  readonly units: number;
}

/** A plan in a problem's terms. */
export interface Solution {
  readonly route: readonly Int[];
  readonly hauls: readonly Haul[];
  readonly profit: number;
}

export function withoutTrades(route: readonly Int[]): Solution {
  return { route, hauls: [], profit: -Infinity };
}

export function scoreOfSolution(problem: CoreProblem, solution: Solution): number {
  return solution.profit / scoreDivisor(problem, routeTime(problem, solution.route));
}

/** The money that changes hands on an average leg: the scale of a move's gain or loss. */
export function legTurnoverOf(problem: CoreProblem, solution: Solution): number {
  const cost = routeCost(problem, solution.route);
  return Math.max(solution.profit + cost, cost) / (solution.route.length - 1);
}
