import { BranchAndBound } from "../../math/integer/branch-and-bound.js";
import type { IntegerProgram } from "../../math/integer/program.js";
import { roundingNoise } from "../../math/tolerance.js";
import type { Steps } from "./steps.js";

/** In tableau entries. */
const WORK_PER_STEP = 100_000;
const WORK_PER_ITERATION = 2500;

/** Branch and bound that keeps the best solution above a cutoff. */
class Maximum {
  units: Float64Array | undefined;
  private reached = -Infinity;
  private readonly solver: BranchAndBound;

  constructor(program: IntegerProgram, cutoff: number) {
    const toBeat = (): number => Math.max(cutoff, this.reached);
    const consider = (units: Float64Array): void => {
      const objective = dot(program.objective, units);
      if (objective <= toBeat() || !keepsRows(program, units)) return;
      // Many ships' margins must add up to less than the fleet's own.
      [this.units, this.reached] = [units.slice(), objective + 0.1 * roundingNoise(objective)];
    };
    this.solver = new BranchAndBound(program, { cutoff: toBeat, consider });
  }

  get isDone(): boolean {
    return this.solver.isDone();
  }

  /** No solution has an objective above both this and the cutoff. */
  get bound(): number {
    return Math.max(this.reached, this.solver.openBound());
  }

  /** Returns the iterations that it took. */
  step(): number {
    const before = this.solver.workDone();
    this.solver.advance(WORK_PER_STEP);
    return 1 + (this.solver.workDone() - before) / WORK_PER_ITERATION;
  }
}

export function* maximise(program: IntegerProgram, cutoff: number): Steps<Pick<Maximum, "units" | "bound">> {
  const maximum = new Maximum(program, cutoff);
  while (!maximum.isDone) yield maximum.step();
  return maximum;
}

/** The bound after one step, which solves most tiny programs. */
export function boundOn(program: IntegerProgram, cutoff: number): [bound: number, iterations: number] {
  const maximum = new Maximum(program, cutoff);
  const iterations = maximum.step();
  return [maximum.bound, iterations];
}

function keepsRows({ matrix, rightSide }: IntegerProgram, units: Float64Array): boolean {
  return rightSide.every((limit, row) => dot(matrix.subarray(row * units.length), units) <= limit);
}

function dot(factors: Float64Array, units: Float64Array): number {
  return units.reduce((sum, count, column) => sum + count * factors[column], 0);
}
