import { grownFloats } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { CoreProblem } from "../../problem/problem.js";
import type { Route } from "../../problem/route.js";
import type { HaulList } from "../haul-list.js";
import { HaulPricing } from "./pricing.js";
import { FINAL_CASH_SLOT, HAUL, HaulProgram } from "./haul-program.js";

const MILD_PENALTY = 1.5;
const ZERO = 1e-10;
const LEAST_PIVOT = 1e-8;
const NO_SLOT = -1;

/**
 * The most that a route earns if units may be split: a primal simplex that goes on from the basis of the route before.
 * Values that are out of bounds, and columns that the new route does not allow, are driven to zero by a penalty.
 */
export class RouteLp {
  readonly program: HaulProgram;
  readonly pricing: HaulPricing;
  /** False if the last solve gave up, so that its answer proves nothing. */
  settled: boolean = true;

  /** By slot: the objective coefficient that drives its value to zero, or 0 while the value is within bounds. */
  private penalty: Float64Array = new Float64Array(0);
  private penalised: Int = 0;
  /** By slot: 1 if the route does not allow its column. */
  private barred: Float64Array = new Float64Array(0);

  /** Nothing is bought at the last `closingStops` stops of a route. */
  constructor(
    private readonly problem: CoreProblem,
    closingStops: Int = 1,
  ) {
    const program = new HaulProgram(problem);
    this.program = program;
    this.pricing = new HaulPricing(program, closingStops);
  }

  /** Solves without a past. Returns the profit, or -Infinity if the legs cannot be paid for. */
  solveAfresh(route: Route): number {
    this.program.reset(route);
    this.pricing.clearShortlist();
    return this.optimise(route, -Infinity);
  }

  /** As `solveAfresh`, but tries the given hauls first. Good ones save most of the pricing. */
  solveFrom(route: Route, hauls: HaulList): number {
    const { pricing } = this;
    pricing.clearShortlist();
    for (let index = 0; index < hauls.count; index++) pricing.addToShortlist(hauls.ask[index], hauls.bid[index]);
    this.program.reset(route);
    return this.optimise(route, -Infinity);
  }

  /** Solves from the current basis. May stop early with a bound on the profit that is below `cutoff`. */
  solve(route: Route, cutoff: number): number {
    this.program.follow(route);
    this.pricing.clearShortlist();
    return this.optimise(route, cutoff);
  }

  /** The current solution's hauls, each rounded down to whole units. They may lack the cash that fractions earned. */
  roundDown(route: Route, hauls: HaulList): void {
    const { columns, basis } = this.program;
    hauls.count = 0;
    for (let slot = 1; slot < basis.size; slot++) {
      const units = Math.floor(basis.value[slot] + 1e-7);
      if (columns[3 * slot] !== HAUL || units < 1 || !this.program.isAllowed(slot, route)) continue;
      hauls.push(columns[3 * slot + 1], columns[3 * slot + 2], units);
    }
  }

  private optimise(route: Route, cutoff: number): number {
    const { basis } = this.program;
    this.makeRoom();
    for (let slot = 1; slot < basis.size; slot++) this.barred[slot] = this.program.isAllowed(slot, route) ? 0 : 1;
    this.barred.fill(0, basis.size);
    this.settled = true;
    // A mild penalty lets profit steer the repair. If it is too mild, the repair goes first.
    this.setObjective(1, MILD_PENALTY);
    const bounded = this.climb(route);
    if (this.penalised > 0) {
      if (bounded && this.objective() < cutoff) return this.objective();
      this.setObjective(0, 1);
      this.settled = this.climb(route);
      if (this.penalised > 0) return -Infinity;
    } else {
      this.settled = bounded;
    }
    return this.objective();
  }

  /** With penalties still in it, an optimal objective bounds the profit from above. */
  private objective(): number {
    const { value, size } = this.program.basis;
    let total = value[FINAL_CASH_SLOT];
    for (let slot = 1; this.penalised > 0 && slot < size; slot++) total += this.penalty[slot] * value[slot];
    return total * this.program.cashUnit - this.problem.cash;
  }

  private setObjective(cashWorth: number, penalty: number): void {
    const { basis } = this.program;
    basis.clearPrices();
    basis.addWorth(FINAL_CASH_SLOT, cashWorth);
    this.penalty.fill(0);
    this.penalised = 0;
    for (let slot = FINAL_CASH_SLOT + 1; slot < basis.size; slot++) {
      const value = basis.value[slot];
      if (value >= -ZERO && (value <= ZERO || this.barred[slot] === 0)) continue;
      this.penalty[slot] = value < 0 ? penalty : -penalty;
      this.penalised++;
      basis.addWorth(slot, this.penalty[slot]);
    }
  }

  /** Pivots until no column gains. Returns false on an endless ray or a stall. */
  private climb(route: Route): boolean {
    const { program, pricing } = this;
    for (let pivots = 0; pivots <= 20 * this.patience(); pivots++) {
      pricing.erratic = pivots > this.patience();
      if (!pricing.choose(route)) return true;
      program.aim(pricing.kind, pricing.from, pricing.to);
      this.makeRoom();
      const leaving = this.firstToBlock();
      if (leaving === NO_SLOT) return false;
      this.exchange(leaving);
    }
    return false;
  }

  /** More pivots than this suggest a cycle. */
  private patience(): Int {
    return 50 + 8 * this.program.basis.size;
  }

  /** The ratio test. Among near ties the largest pivot wins, which keeps the inverse accurate. */
  private firstToBlock(): Int {
    const { direction, moving, movingCount, value } = this.program.basis;
    const { penalty, barred } = this;
    let leaving = NO_SLOT;
    let shortest = Infinity;
    for (let index = 0; index < movingCount; index++) {
      const slot = moving[index];
      const rate = direction[index];
      const blocks =
        rate > LEAST_PIVOT
          ? penalty[slot] <= 0
          : rate < -LEAST_PIVOT && (penalty[slot] > 0 || (penalty[slot] === 0 && barred[slot] === 1));
      if (!blocks || slot === FINAL_CASH_SLOT) continue;
      const step = (Math.max(0, rate > 0 ? value[slot] : -value[slot]) + ZERO / 100) / Math.abs(rate);
      if (step >= shortest) continue;
      shortest = step;
      leaving = index;
    }
    return leaving;
  }

  private exchange(leaving: Int): void {
    const { program, pricing, penalty } = this;
    const { basis } = program;
    const slot = basis.moving[leaving];
    basis.pivot(leaving, pricing.gain);
    program.setColumn(slot, pricing.kind, pricing.from, pricing.to);
    this.barred[slot] = 0;
    if (this.penalised === 0) return;

    if (penalty[slot] !== 0) this.penalised--;
    penalty[slot] = 0;
    for (let index = 0; index < basis.movingCount; index++) {
      const other = basis.moving[index];
      if (penalty[other] === 0 || Math.abs(basis.value[other]) > ZERO) continue;
      basis.addWorth(other, -penalty[other]);
      penalty[other] = 0;
      this.penalised--;
    }
    if (this.penalised > 0) return;
    basis.clearPrices();
    basis.addWorth(FINAL_CASH_SLOT, 1);
  }

  private makeRoom(): void {
    const { capacity } = this.program.basis;
    if (this.penalty.length >= capacity) return;
    this.penalty = grownFloats(this.penalty, capacity);
    this.barred = grownFloats(this.barred, capacity);
  }
}
