import { BranchAndBound } from "../../math/integer/branch-and-bound.js";
import type { IntegerProgram } from "../../math/integer/program.js";
import { roundingNoise } from "../../math/tolerance.js";
import type { Steps } from "./itineraries.js";

/** In tableau entries. */
const WORK_PER_STEP = 100_000;
const WORK_PER_ITERATION = 2500;
const ITERATIONS_TO_SET_UP = 5;

export interface Maximum {
  /** The best solution above the cutoff, if one was found. */
  readonly units?: Float64Array;
  /** No solution has an objective above both this and the cutoff. */
  readonly bound: number;
}

/** Solves a program, or gives up after so many steps. */
export function* maximise(program: IntegerProgram, cutoff: number, mostSteps = Infinity): Steps<Maximum> {
  let [units, reached]: [Float64Array | undefined, number] = [undefined, -Infinity];
  const solver = new BranchAndBound(program, {
    cutoff: () => Math.max(cutoff, reached),
    consider(whole) {
      const objective = dot(program.objective, whole);
      if (objective <= Math.max(cutoff, reached) || !keepsRows(program, whole)) return;
      // Many ships' margins must add up to less than the fleet's own.
      [units, reached] = [whole.slice(), objective + 0.1 * roundingNoise(objective)];
    },
  });
  for (let step = 0; step < mostSteps && !solver.isDone(); step++) {
    const before = solver.workDone();
    solver.advance(WORK_PER_STEP);
    yield (step === 0 ? ITERATIONS_TO_SET_UP : 0) + (solver.workDone() - before) / WORK_PER_ITERATION;
  }
  return { units, bound: Math.max(reached, solver.openBound()) };
}

function keepsRows({ matrix, rightSide }: IntegerProgram, units: Float64Array): boolean {
  return rightSide.every((limit, row) => dot(matrix.subarray(row * units.length), units) <= limit);
}

function dot(factors: Float64Array, units: Float64Array): number {
  return units.reduce((sum, count, column) => sum + count * factors[column], 0);
}
