import type { Instance } from "../model/instance.js";
import { rulesToBlame } from "./blame.js";
import { conclude } from "./conclusion.js";
import type { Platform } from "./crew/helper.js";
import { solveFixedRoute } from "./fixed-route.js";
import { obstacleTo } from "./obstacles.js";
import { type SolveOptions, validateOptions } from "./options.js";
import { solverNamed } from "./registry.js";
import type { Result } from "./result.js";
import { Run } from "./run.js";
import { stayingHome } from "./staying-home.js";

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
      if (!obstacle && !run.best && run.isProved) run.culprits = await rulesToBlame(run);
    }
  } finally {
    run.close();
  }
  return conclude(run, solver.name);
}
