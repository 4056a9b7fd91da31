// What lets explanations treat voyages and loops alike.
import type { Instance } from "../model/instance.js";
import { loopOn, solveOn } from "../solvers/entry/solve.js";
import type { SolveOptions } from "../solvers/interface/options.js";
import type { LoopResult, Result, Solved, SolvedLoop } from "../solvers/interface/result.js";
import { lapOf } from "../solvers/interface/result-kinds.js";
import type { Platform } from "../solvers/threads/platform.js";

export type AnySolved = Solved | SolvedLoop;

/** What is maximised: a loop's rate, or a voyage's profit. */
export function objectiveOf({ profit, rate }: { profit: number; rate?: number }): number {
  return rate ?? profit;
}

/** Solves another instance for a loop if `like` is one, and else for a voyage. */
export function solveLike(
  platform: Platform,
  like: AnySolved,
  instance: Instance,
  options: SolveOptions,
): Promise<Result | LoopResult> {
  return (lapOf(like) ? loopOn : solveOn)(platform, instance, { ...options, top: undefined });
}
