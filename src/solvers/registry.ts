import { InputError } from "../model/input-error.js";
import { unknownName } from "../model/wording.js";
import { aco } from "./classic/aco.js";
import { bruteForce } from "./classic/brute-force.js";
import { gaBeam } from "./classic/ga-beam.js";
import { greedy } from "./classic/greedy.js";
import { auto, exact } from "./portfolio.js";
import type { Run } from "./run.js";
import { search } from "./search/search.js";
import type { Solver } from "./solver.js";

const SOLVERS: readonly Solver<Run>[] = [
  { name: "auto", solve: (_, run) => auto(run) },
  { name: "search", solve: (_, run) => search(run) },
  { name: "exact", solve: (_, run) => exact(run) },
  { name: "milp", solve: async (instance, run) => (await import("./milp/milp.js")).milp(instance, run) },
  { name: "brute-force", solve: bruteForce },
  { name: "greedy", solve: (_, run) => greedy(run) },
  { name: "aco", solve: (_, run) => aco(run) },
  { name: "ga-beam", solve: (_, run) => gaBeam(run) },
];

export const SOLVER_NAMES = SOLVERS.map(({ name }) => name);

export function solverNamed(name: string): Solver<Run> {
  const solver = SOLVERS.find((known) => known.name === name);
  if (!solver) throw new InputError("solver", unknownName("solver", name, SOLVER_NAMES));
  return solver;
}
