// Kernel file: it keeps to the dialect in docs/architecture.md.
import { BranchAndBound } from "../../../math/integer/branch-and-bound.js";
import { isKnapsack, Knapsack } from "../../../math/integer/knapsack.js";
import type { IncumbentCallback, IntegerSolver } from "../../../math/integer/program.js";
import type { Int } from "../../../math/primitives.js";
import { ROUNDING_ERROR } from "../../../math/tolerance.js";
import { HaulList } from "../haul-list.js";
import type { LoadPlan } from "../load-plan.js";
import { HaulMatrix } from "./haul-matrix.js";
import type { PricedHaul } from "./priced-hauls.js";
import { WORK_PER_STEP } from "./route-search.js";

export interface HaulJudge {
  /** What the route must earn for hauls to be of any use. */
  cutoff(): number;
  /** Takes the hauls, beside the fixed ones, if they keep to every limit and earn more. */
  consider(hauls: HaulList): boolean;
}

/** Searches the ways to add `free` hauls to a plan's fixed ones, and gives the judge each that is better. */
export class SubMip implements IncumbentCallback {
  /** Whether its books are modelled in full. */
  readonly isExact: boolean;
  /** What the fixed hauls earn. */
  private readonly base: number;
  /** The objective is a multiple of this, unless it is 0. */
  private readonly grain: number;
  private readonly hauls: HaulList = new HaulList();
  private solver: IntegerSolver | null = null;

  /** Books are modelled by `orders` orders on each side of the trades `centre`. */
  constructor(
    plan: LoadPlan,
    private readonly free: readonly PricedHaul[],
    centre: HaulList,
    orders: Int,
    private readonly judge: HaulJudge,
  ) {
    const matrix = new HaulMatrix(plan, free, centre, orders);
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
    const { grain } = this;
    const plain = this.judge.cutoff() - this.base;
    if (grain === 0) return plain;
    return Math.max(plain, (Math.floor(plain / grain - 1e-6) + 0.99) * grain - 1e-9 * Math.abs(plain));
  }

  consider(units: Float64Array): void {
    const { hauls, free } = this;
    hauls.count = 0;
    for (let column = 0; column < free.length; column++) {
      const { ask, bid, from, to } = free[column];
      if (units[column] > 0) hauls.push(ask, bid, from, to, units[column]);
    }
    this.judge.consider(hauls);
  }
}
