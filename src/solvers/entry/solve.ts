import type { Instance } from "../../model/instance.js";
import { refuseFleet } from "../../model/refusals.js";
import { obstacleTo } from "../diagnosis/obstacles.js";
import { type SolveOptions, validateOptions } from "../interface/options.js";
import type { SolverParameters } from "../interface/parameters.js";
import type { LoopResult, Result } from "../interface/result.js";
import type { Solver } from "../interface/solver.js";
import { uncountedTolerance, withMoreCash } from "../run/cash-tolerance.js";
import { BEST_LOOP, BEST_VOYAGE } from "../run/goal.js";
import { Run } from "../run/run.js";
import type { Platform } from "../threads/platform.js";
import { concludeLoop, concludeVoyage } from "./conclusion.js";
import { rulesToBlame } from "./conflicts.js";
import { solveFixedRoute } from "./fixed-route.js";
import { solverNamed } from "./registry.js";
import { breakTies, tidyPlans } from "./tidy.js";

/** These prove on the compiled problem. */
const COMPILED: readonly string[] = ["auto", "search", "exact"];
/** The paper's heuristics and a user's solver are baselines, whose plans are returned as they are. */
const TIDIED: readonly string[] = [...COMPILED, "milp", "brute-force"];

/** `solve` for an instance that has been validated, given the platform's threads. */
export async function solveOn(
  platform: Platform,
  instance: Instance,
  options: SolveOptions,
  parameters?: SolverParameters,
): Promise<Result> {
  refuseFleet(instance);
  const run = new Run(instance, validateOptions(options, ""), platform, BEST_VOYAGE, parameters);
  return concludeVoyage(run, await carryOut(run));
}

/** `bestLoop` for an instance that has been validated as a loop's. */
export async function loopOn(
  platform: Platform,
  instance: Instance,
  options: SolveOptions,
  parameters?: SolverParameters,
): Promise<LoopResult> {
  const run = new Run(instance, validateOptions(options, ""), platform, BEST_LOOP, parameters);
  return concludeLoop(run, await carryOut(run));
}

/** Returns the solver's name. */
async function carryOut(run: Run): Promise<string> {
  const { solver: choice = "auto", route } = run.options;
  const solver = typeof choice === "string" ? solverNamed(choice) : choice;
  try {
    await (route ? solveFixedRoute(run, route) : solveFreely(run, solver));
    if (route || TIDIED.includes(solver.name)) await tidyPlans(run);
  } finally {
    run.close();
  }
  if (run.isProved && (route || COMPILED.includes(solver.name))) await confirmProof(run, solver);
  if (!route && !run.obstacle && TIDIED.includes(solver.name)) await breakTies(run);
  return solver.name;
}

/** Solves again with the cash that the tolerance could add. That bounds every plan, and its best may well be valid. */
async function confirmProof(run: Run, solver: Solver<Run>): Promise<void> {
  const extra = uncountedTolerance(run);
  if (extra === 0) return;
  const { instance, options, budget, platform } = run;
  const relaxed = new Run(
    withMoreCash(instance, extra),
    { ...options, seconds: budget.secondsLeft, top: undefined, onProgress: undefined },
    platform,
  );
  await (options.route ? solveFixedRoute(relaxed, options.route) : solveFreely(relaxed, solver)).finally(() =>
    relaxed.close(),
  );
  if (run.settles(relaxed.upperBound, run.bestScore)) return;
  run.reopen(relaxed.upperBound);
  if (relaxed.best) run.offer(relaxed.best);
}

async function solveFreely(run: Run, solver: Solver<Run>): Promise<void> {
  const { instance, initial } = run;
  for (const plan of run.goal.idlePlans(instance, run.pool.size)) run.offer(plan);
  if (initial) run.offer(initial);
  const obstacle = obstacleTo(instance, run.problem);
  if (obstacle) return run.ruleOutVoyages(obstacle);
  run.boundRoutes(run.quickBound.score);
  run.budget.excuseSetUp();
  await solver.solve(instance, run);
  if (!run.best && run.isProved) run.conflicts = await rulesToBlame(run);
}
