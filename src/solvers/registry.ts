import { oneOf } from "../model/expect.js";
import { bruteForce } from "./brute-force/brute-force.js";
import { aco } from "./classic/aco.js";
import { gaBeam } from "./classic/ga-beam.js";
import { greedy } from "./classic/greedy.js";
import { auto, exact } from "./portfolio.js";
import type { Run } from "./run/run.js";
import { search } from "./search/search.js";
import type { Solver } from "./solver.js";
import { SOLVER_NAMES } from "./solver-names.js";

const SOLVERS: Record<(typeof SOLVER_NAMES)[number], Solver<Run>["solve"]> = {
  auto: (_, run) => auto(run),
  search: (_, run) => search(run),
  exact: (_, run) => exact(run),
  milp: async (instance, run) => (await import("./milp/milp.js")).milp(instance, run),
  "brute-force": bruteForce,
  greedy: (_, run) => greedy(run),
  aco: (_, run) => aco(run),
  "ga-beam": (_, run) => gaBeam(run),
};

const builtIn = oneOf("solver", SOLVER_NAMES);

export function solverNamed(name: string): Solver<Run> {
  return { name, solve: SOLVERS[builtIn(name, "solver")] };
}
