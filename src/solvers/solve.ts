import type { Instance } from "../model/instance.js";
import { validateInstance } from "../model/validate.js";
import { conclude } from "./conclusion.js";
import type { Platform } from "./crew/helper.js";
import { now } from "./crew/meter.js";
import { solveFixedRoute } from "./fixed-route.js";
import { obstacleTo } from "./obstacles.js";
import { type SolveOptions, validateOptions } from "./options.js";
import { solverNamed } from "./registry.js";
import type { Result } from "./result.js";
import { Run } from "./run.js";
import { stayingHome } from "./staying-home.js";

/** `solve`, given the platform's threads. */
export async function solveOn(platform: Platform, input: Instance, given: SolveOptions): Promise<Result> {
  const began = now();
  const options = validateOptions(given, "");
  const { solver: choice = "auto" } = options;
  const solver = typeof choice === "string" ? solverNamed(choice) : choice;
  const instance = validateInstance(input);
  const run = new Run(instance, options, platform, began);
  try {
    if (options.route) {
      await solveFixedRoute(run, options.route);
    } else {
      run.offer(stayingHome(instance));
      if (options.initial) run.offer(options.initial);
      const obstacle = obstacleTo(instance, run.problem);
      if (obstacle) run.ruleOutVoyages(obstacle);
      else await solver.solve(instance, run);
    }
  } finally {
    run.close();
  }
  return conclude(run, solver.name);
}
