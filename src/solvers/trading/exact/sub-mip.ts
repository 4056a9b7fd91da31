// Kernel file: it keeps to the dialect in docs/architecture.md.
import { BranchAndBound } from "../../../math/integer/branch-and-bound.js";
import { isKnapsack, Knapsack } from "../../../math/integer/knapsack.js";
import type { IncumbentCallback, IntegerSolver } from "../../../math/integer/program.js";
import type { Int } from "../../../math/primitives.js";
import { profitTolerance, ROUNDING_ERROR } from "../../../math/tolerance.js";
import { HaulList } from "../haul-list.js";
import { HaulMatrix } from "./haul-matrix.js";
import type { Incumbent } from "./incumbent.js";
import type { PricedHaul } from "./priced-hauls.js";
import { WORK_PER_STEP } from "./route-search.js";

/** Searches the ways to add `free` hauls to `fixed` ones, and gives the incumbent each that is better. */
export class SubMip implements IncumbentCallback {
  /** Whether its books are modelled in full. */
  readonly isExact: boolean;
  /** What the fixed hauls earn. */
  private readonly base: number;
  /** The objective is a multiple of this, unless it is 0. */
  private readonly grain: number;
  private readonly hauls: HaulList = new HaulList();
  private solver: IntegerSolver | null = null;

  /** With `onlyImproves`, any gain on the route's own best counts, even below the threshold. */
  constructor(
    private readonly incumbent: Incumbent,
    private readonly fixed: HaulList,
    private readonly free: readonly PricedHaul[],
    orders: Int,
    private readonly onlyImproves: boolean,
  ) {
    const { plan } = incumbent;
    plan.load(incumbent.route, fixed);
    const matrix = new HaulMatrix(plan, free, incumbent.hauls, orders);
    const program = matrix.build();
    this.isExact = matrix.isExact;
    this.base = plan.profit + ROUNDING_ERROR * Math.abs(plan.profit);
    this.grain = matrix.grainOf(program);
    if (isKnapsack(program)) this.solver = new Knapsack(program, this);
    else this.solver = new BranchAndBound(program, this);
  }

  get work(): number {
    return (this.solver as IntegerSolver).workDone();
  }

  get isDone(): boolean {
    return (this.solver as IntegerSolver).isDone();
  }

  /** Bounds the profit of the ways that are left. */
  get bound(): number {
    return this.base + (this.solver as IntegerSolver).openBound();
  }

  step(): void {
    (this.solver as IntegerSolver).advance(WORK_PER_STEP);
  }

  /** A bound short of the next multiple of the grain above the cutoff is as good as the cutoff. */
  cutoff(): number {
    const { incumbent, grain } = this;
    const { profit } = incumbent;
    const plain = (this.onlyImproves ? profit + profitTolerance(profit) : incumbent.cutoff()) - this.base;
    if (grain === 0) return plain;
    return Math.max(plain, (Math.floor(plain / grain - 1e-6) + 0.99) * grain - 1e-9 * Math.abs(plain));
  }

  consider(units: Float64Array): void {
    const { hauls, free } = this;
    hauls.copyFrom(this.fixed);
    for (let column = 0; column < free.length; column++) {
      const { ask, bid, from, to } = free[column];
      if (units[column] > 0) hauls.push(ask, bid, from, to, units[column]);
    }
    this.incumbent.consider(hauls);
  }
}
