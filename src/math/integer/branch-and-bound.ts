// Kernel file: it keeps to the dialect in docs/architecture.md.
import { toInt } from "../numbers.js";
import type { Int } from "../primitives.js";
import { DualSimplex } from "./dual-simplex.js";
import type { IncumbentCallback, IntegerProgram, IntegerSolver } from "./program.js";

const NONE = -1;

/** A side of a branch that is still to be searched. */
interface OpenBranch {
  readonly variable: Int;
  readonly lower: number;
  readonly upper: number;
  readonly bound: number;
  readonly trailLength: Int;
}

/**
 * Depth-first branch and bound for the thousands of tiny programs that a solve meets, each of which would take a general
 * solver longer to set up than this takes to finish.
 */
export class BranchAndBound implements IntegerSolver {
  private cutoff: number = -Infinity;
  private done: boolean = false;
  private readonly simplex: DualSimplex;
  private readonly open: OpenBranch[] = [];
  /** Variable, lower and upper bound, as they were before each change. */
  private readonly trail: number[] = [];
  private readonly rounded: Float64Array;
  private currentBound: number = Infinity;
  /** The highest bound of a node that rounding kept from being either solved or split. */
  private abandonedBound: number = -Infinity;

  constructor(
    private readonly program: IntegerProgram,
    private readonly callback: IncumbentCallback,
  ) {
    this.simplex = new DualSimplex(program);
    this.rounded = new Float64Array(program.objective.length);
  }

  advance(work: number): void {
    const limit = this.simplex.work + work;
    this.cutoff = this.callback.cutoff();
    while (!this.done && this.simplex.work < limit) {
      this.simplex.work += 50;
      if (!this.split(limit + work)) this.backtrack();
    }
  }

  workDone(): number {
    return this.simplex.work;
  }

  isDone(): boolean {
    return this.done;
  }

  openBound(): number {
    let bound = Math.max(this.abandonedBound, this.done ? -Infinity : this.currentBound);
    for (let depth = 0; depth < this.open.length; depth++) bound = Math.max(bound, this.open[depth].bound);
    return bound;
  }

  /** Solves the current node, and moves on to a child of it if it needs one. */
  private split(workLimit: number): boolean {
    const { simplex } = this;
    const bound = simplex.solve(this.cutoff, workLimit);
    if (simplex.isPaused) return true;
    if (bound <= this.cutoff) return false;
    let row = this.costliestFraction(1e-6);
    if (row === NONE) {
      for (let column = 0; column < simplex.columns; column++) this.rounded[column] = Math.round(simplex.value[column]);
      this.callback.consider(this.rounded);
      this.cutoff = this.callback.cutoff();
      if (bound <= this.cutoff) return false;
      row = this.costliestFraction(0);
    }
    if (row === NONE) {
      this.abandonedBound = Math.max(this.abandonedBound, Math.min(bound, this.currentBound));
      return false;
    }
    this.currentBound = Math.min(bound, this.currentBound);
    simplex.measureLosses(row);
    const variable = simplex.basic[row];
    const floor = Math.floor(simplex.value[variable]);
    const fraction = simplex.value[variable] - floor;
    const downFirst = fraction * simplex.downLoss <= (1 - fraction) * simplex.upLoss;
    this.tighten(bound - this.cutoff, variable);

    const lower = simplex.lower[variable];
    const upper = simplex.upper[variable];
    this.open.push({
      variable,
      lower: downFirst ? floor + 1 : lower,
      upper: downFirst ? upper : floor,
      bound: this.currentBound,
      trailLength: this.trail.length,
    });
    this.setBox(variable, downFirst ? lower : floor + 1, downFirst ? floor : upper);
    return true;
  }

  private backtrack(): void {
    const { simplex, trail, open } = this;
    while (open.length > 0 && open[open.length - 1].bound <= this.cutoff) open.pop();
    this.done = open.length === 0;
    if (this.done) return;
    const branch = open.pop() as OpenBranch;
    while (trail.length > branch.trailLength) {
      const upper = trail.pop() as number;
      const lower = trail.pop() as number;
      const variable = toInt(trail.pop() as number);
      simplex.lower[variable] = lower;
      simplex.upper[variable] = upper;
    }
    this.currentBound = branch.bound;
    this.setBox(branch.variable, branch.lower, branch.upper);
  }

  private isWhole(variable: Int): boolean {
    return variable < this.program.wholeColumns || variable >= this.simplex.columns + this.program.firstWholeRow;
  }

  /** The tableau row whose variable loses most on both sides of a branch. */
  private costliestFraction(tolerance: number): Int {
    const { simplex } = this;
    const { value, lower, upper, basic } = simplex;
    let best = NONE;
    let bestScore: number = -1;
    for (let row = 0; row < simplex.rows; row++) {
      const variable = basic[row];
      const fraction = value[variable] - Math.floor(value[variable]);
      if (fraction <= tolerance || fraction >= 1 - tolerance || !this.isWhole(variable)) continue;
      if (value[variable] <= lower[variable] || value[variable] >= upper[variable]) continue;
      simplex.measureLosses(row);
      const score = (fraction * simplex.downLoss + 1e-6) * ((1 - fraction) * simplex.upLoss + 1e-6);
      if (score <= bestScore) continue;
      bestScore = score;
      best = row;
    }
    return best;
  }

  /** A variable cannot stray from its bound by more than the gap pays for at its reduced cost. */
  private tighten(gap: number, branching: Int): void {
    const { slope, lower, upper } = this.simplex;
    for (let variable = 0; variable < slope.length; variable++) {
      const loss = Math.abs(slope[variable]);
      if (loss * (upper[variable] - lower[variable]) <= gap || variable === branching || !this.isWhole(variable))
        continue;
      const reach = Math.floor(gap / loss + 1e-9);
      if (slope[variable] > 0) this.setBox(variable, upper[variable] - reach, upper[variable]);
      else this.setBox(variable, lower[variable], lower[variable] + reach);
    }
  }

  private setBox(variable: Int, lower: number, upper: number): void {
    const { simplex } = this;
    this.trail.push(variable);
    this.trail.push(simplex.lower[variable]);
    this.trail.push(simplex.upper[variable]);
    simplex.lower[variable] = lower;
    simplex.upper[variable] = upper;
  }
}
