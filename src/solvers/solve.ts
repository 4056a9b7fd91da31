import type { Instance } from "../model/instance.js";
import { rulesToBlame } from "./diagnosis/conflicts.js";
import { obstacleTo } from "./diagnosis/obstacles.js";
import { solveFixedRoute } from "./fixed-route.js";
import { type SolveOptions, validateOptions } from "./options.js";
import { solverNamed } from "./registry.js";
import type { LoopResult, Result } from "./result.js";
import { concludeLoop, concludeVoyage } from "./run/conclusion.js";
import { Run } from "./run/run.js";
import { stayingHome } from "./staying-home.js";
import type { Platform } from "./threads/platform.js";

/** `solve` for an instance that has been validated, given the platform's threads. */
export async function solveOn(platform: Platform, instance: Instance, given: SolveOptions): Promise<Result> {
  const options = validateOptions(given, "");
  const { solver: choice = "auto" } = options;
  const solver = typeof choice === "string" ? solverNamed(choice) : choice;
  const run = new Run(instance, options, platform);
  try {
    if (options.route) {
      await solveFixedRoute(run, options.route);
    } else {
      run.offer(stayingHome(instance));
      if (options.initial) run.offer(options.initial);
      const obstacle = obstacleTo(instance, run.problem);
      if (obstacle) run.ruleOutVoyages(obstacle);
      else run.boundVoyages(run.quickBound.profit);
      if (!obstacle) await solver.solve(instance, run);
      if (!obstacle && !run.best && run.isProved) run.conflicts = await rulesToBlame(run);
    }
  } finally {
    run.close();
  }
  return concludeVoyage(run, solver.name);
}

/** `bestLoop` for an instance that has been validated as a loop's. */
export async function loopOn(platform: Platform, instance: Instance, given: SolveOptions): Promise<LoopResult> {
  const options = validateOptions(given, "");
  const { solver: choice = "brute-force" } = options;
  const solver = typeof choice === "string" ? solverNamed(choice) : choice;
  const run = new Run(instance, options, platform, true);
  try {
    await solver.solve(instance, run);
  } finally {
    run.close();
  }
  return concludeLoop(run, solver.name);
}
