import { oneOf } from "../../model/expect.js";
import { bruteForce } from "../baselines/brute-force/brute-force.js";
import { aco } from "../baselines/classic/aco.js";
import { gaBeam } from "../baselines/classic/ga-beam.js";
import { greedy } from "../baselines/classic/greedy.js";
import type { Solver } from "../interface/solver.js";
import { SOLVER_NAMES } from "../interface/solver-names.js";
import { auto, exact, search } from "../portfolio/portfolio.js";
import type { Run } from "../run/run.js";

const SOLVERS: Record<(typeof SOLVER_NAMES)[number], Solver<Run>["solve"]> = {
  auto: (_, run) => auto(run),
  search: (_, run) => search(run),
  exact: (_, run) => exact(run),
  milp: async (instance, run) => (await import("../baselines/milp/milp.js")).milp(instance, run),
  "brute-force": bruteForce,
  greedy: (_, run) => greedy(run),
  aco: (_, run) => aco(run),
  "ga-beam": (_, run) => gaBeam(run),
};

const builtIn = oneOf("solver", SOLVER_NAMES);

export function solverNamed(name: string): Solver<Run> {
  return { name, solve: SOLVERS[builtIn(name, "solver")] };
}
