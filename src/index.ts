// The library wherever JavaScript runs. In Node, `node/index.ts` adds files and threads.
import type { Instance } from "./model/instance.js";
import type { Plan } from "./model/plan.js";
import { replay, type Verdict } from "./model/replay.js";
import { validateInstance, validatePlan } from "./model/validate.js";
import { type Explanation, explainOn } from "./scenarios/what-if.js";
import type { Platform } from "./solvers/crew/helper.js";
import type { SolveOptions } from "./solvers/options.js";
import type { Result, Solved } from "./solvers/result.js";
import { solveOn } from "./solvers/solve.js";

export type { SourceFile } from "./formats/draft.js";
export { type LoadOptions, parseInstance } from "./formats/parse.js";
export { type ReadOptions, readInstance } from "./formats/read.js";
export { type Family, type GenerateOptions, generate } from "./generate/generate.js";
export { InputError } from "./model/input-error.js";
export type { Good, Instance, Port, Quote, Travel, Voyage } from "./model/instance.js";
export type { LoggedStop, Plan, Stop } from "./model/plan.js";
export type { Verdict } from "./model/replay.js";
export type { Overrides } from "./model/settings.js";
export type { Rule, Violation } from "./model/violation.js";
export type { Explanation } from "./scenarios/what-if.js";
export type { AcoParameters, GaBeamParameters, GreedyParameters } from "./solvers/classic/parameters.js";
export type { Progress, SolveOptions } from "./solvers/options.js";
export type { Result } from "./solvers/result.js";
export type { Solver, SolverContext } from "./solvers/solver.js";

const singleThread: Platform = {
  threads: 1,
  // A message, since browsers hold back a repeated timer by milliseconds.
  pause: () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.addEventListener("message", () => resolve(port1.close()));
      port1.start();
      port2.postMessage(null);
    }),
};

/**
 * Finds the most profitable plan that it can within the limits. Every plan that it returns has passed `check`.
 * @throws InputError for a bad instance or option.
 */
export async function solve(instance: Instance, options: SolveOptions = {}): Promise<Result> {
  return solveOn(singleThread, validateInstance(instance), options);
}

/** Each haul's profit, what binds on each leg, and what more capital, hold or time would earn, by solving again. */
export async function explain(instance: Instance, result: Solved, options: SolveOptions = {}): Promise<Explanation> {
  return explainOn(singleThread, validateInstance(instance), result, options);
}

/**
 * Replays a plan, and lists every rule that it breaks.
 * @throws InputError if the instance is bad, or the plan has the wrong form.
 */
export function check(instance: Instance, plan: Plan): Verdict {
  return replay(validateInstance(instance), validatePlan(plan, "plan"));
}
