// Kernel file: it keeps to the dialect in docs/architecture.md.
import { grownFloats } from "../../../math/numbers.js";
import { bit, type Int } from "../../../math/primitives.js";
import type { Problem } from "../../problem/problem.js";
import type { Route } from "../../route/route.js";
import type { HaulList } from "../haul-list.js";
import { CARRIAGE, COLUMN_FIELDS, HAUL, HaulProgram, OBJECTIVE_SLOT } from "./haul-program.js";
import { Pricing } from "./pricing.js";

const MILD_PENALTY = 1.5;
const ZERO = 1e-10;
const LEAST_PIVOT = 1e-8;
const NO_SLOT = -1;
/** The basis is dense, and with this many rows takes 300 MB. A solve gives up there. */
export const MOST_ROWS: Int = 6200;

/** About as many rows as a route's program will have, if it uses so many hauls. */
export function rowsFor(problem: Problem, legs: Int, hauls: Int): Int {
  return legs * (problem.market.capacity.length + bit(problem.cash < Infinity)) + hauls + (hauls >> 2);
}

/**
 * The most that a route earns if units may be split: a primal simplex that can go on from the basis of the route before.
 * Values that are out of bounds, and columns that the new route does not allow, are driven to zero by a penalty.
 * Its answers steer the search and prove nothing: `DualBound` turns its prices into proofs.
 */
export class RouteLp {
  readonly program: HaulProgram;
  readonly pricing: Pricing;
  /** False if the last solve gave up. */
  isSettled: boolean = true;
  /** A call pauses once it has touched about this many entries. Its answer then means nothing, until `resume` has finished. */
  workLimit: number = Infinity;
  isPaused: boolean = false;
  /** That of the last call. */
  work: number = 0;
  private cutoff: number = -Infinity;
  /** Whether the repair has been put before the profit, and the pivots since the objective was set. */
  private isRepairing: boolean = false;
  private pivots: Int = 0;
  /** By slot: the objective coefficient that drives its value to zero, or 0 while the value is within bounds. */
  private penalty: Float64Array = new Float64Array(0);
  private penalised: Int = 0;
  /** By slot: 1 if the route does not allow its column. */
  private barred: Float64Array = new Float64Array(0);

  constructor(
    private readonly problem: Problem,
    route: Route,
  ) {
    const program = new HaulProgram(problem, route);
    this.program = program;
    this.pricing = new Pricing(program);
  }

  /**
   * Solves without a past, and tries the given hauls first: good ones save most of the pricing. Returns the profit, or
   * -Infinity if the legs seem not to be payable. The prices are then those that should show it.
   */
  solve(route: Route, hauls: HaulList): number {
    const { pricing } = this;
    const { ask, bid, from, to } = hauls;
    pricing.clearShortlist();
    for (let at = 0; at < hauls.count; at++) pricing.addToShortlist(ask[at], bid[at], from[at], to[at]);
    this.program.reset(route);
    return this.optimise(-Infinity);
  }

  /** Solves from the current basis, if the program can follow. May stop early with a bound that is below `cutoff`. */
  resolve(route: Route, newStop: Int32Array, cutoff: number): number {
    this.program.follow(route, newStop);
    this.pricing.clearShortlist();
    return this.optimise(cutoff);
  }

  /** Solves from the current basis, after the program's carriages have been opened, closed or made due. */
  reconsider(): number {
    this.program.reconsider();
    return this.optimise(-Infinity);
  }

  resume(): number {
    this.work = 0;
    this.isPaused = false;
    this.isSettled = this.pivotToOptimum();
    if (this.isPaused || this.penalised === 0) return this.objective();
    if (this.isRepairing) return -Infinity;
    if (this.isSettled && this.objective() < this.cutoff) return this.objective();
    const { work } = this;
    this.isRepairing = true;
    this.setObjective(0, 1);
    const value = this.resume();
    this.work += work;
    return value;
  }

  /** Sets the prices to those of the profit, whether or not the basis is feasible. */
  priceProfit(): void {
    this.program.basis.clearPrices();
    this.program.basis.addWorth(OBJECTIVE_SLOT, 1);
  }

  /** The current solution's hauls, each rounded down to whole units. They may lack the cash that fractions earned. */
  roundDown(hauls: HaulList): void {
    const { columns, basis } = this.program;
    hauls.count = 0;
    for (let slot = 1, at = COLUMN_FIELDS; slot < basis.size; slot++, at += COLUMN_FIELDS) {
      const units = Math.floor(basis.value[slot] + 1e-7);
      if (columns[at] !== HAUL || !(units >= 1 && units < Infinity) || !this.program.isAllowed(slot)) continue;
      hauls.push(columns[at + 3], columns[at + 4], columns[at + 1], columns[at + 2], units);
    }
  }

  /** By carriage: how much of it the current solution carries. */
  readCarriages(shares: Float64Array): void {
    const { columns, basis } = this.program;
    shares.fill(0);
    for (let slot = 1, at = COLUMN_FIELDS; slot < basis.size; slot++, at += COLUMN_FIELDS)
      if (columns[at] === CARRIAGE) shares[columns[at + 3]] = basis.value[slot];
  }

  private optimise(cutoff: number): number {
    const { basis } = this.program;
    this.makeRoom();
    for (let slot = 1; slot < basis.size; slot++) this.barred[slot] = this.program.isAllowed(slot) ? 0 : 1;
    this.barred.fill(0, basis.size);
    // A mild penalty lets profit steer the repair. If it is too mild, the repair goes first.
    this.setObjective(1, MILD_PENALTY);
    this.isRepairing = false;
    this.cutoff = cutoff;
    return this.resume();
  }

  /** With penalties still in it, an optimal objective bounds the profit from above. */
  private objective(): number {
    const { value, size } = this.program.basis;
    let total = value[OBJECTIVE_SLOT];
    for (let slot = 1; this.penalised > 0 && slot < size; slot++) total += this.penalty[slot] * value[slot];
    return total / this.program.perCash - (this.problem.cash < Infinity ? this.problem.cash : 0);
  }

  private setObjective(cashWorth: number, penalty: number): void {
    const { basis } = this.program;
    basis.clearPrices();
    basis.addWorth(OBJECTIVE_SLOT, cashWorth);
    this.penalty.fill(0);
    this.penalised = 0;
    this.pivots = 0;
    for (let slot = OBJECTIVE_SLOT + 1; slot < basis.size; slot++) {
      const value = basis.value[slot];
      if (value >= -ZERO && (value <= ZERO || this.barred[slot] === 0)) continue;
      this.penalty[slot] = value < 0 ? penalty : -penalty;
      this.penalised++;
      basis.addWorth(slot, this.penalty[slot]);
    }
  }

  /** Pivots until no column gains. Returns false on an endless ray, a stall, a pause or a full basis. */
  private pivotToOptimum(): boolean {
    const { program, pricing } = this;
    const { basis, route, carriages } = program;
    for (; this.pivots <= 20 * this.cyclingLimit(); this.pivots++) {
      this.isPaused = this.work > this.workLimit;
      if (this.isPaused || basis.size > MOST_ROWS) return false;
      this.work += basis.size * (20 + (basis.movingCount >> 2)) + 2 * route.slotCount + 10 * carriages.list.length;
      pricing.isRandom = this.pivots > this.cyclingLimit();
      if (!pricing.choose()) return true;
      program.aim(pricing.chosen);
      this.makeRoom();
      const leaving = this.firstToBlock();
      if (leaving === NO_SLOT) return false;
      this.exchange(leaving);
    }
    return false;
  }

  /** More pivots than this suggest a cycle. */
  private cyclingLimit(): Int {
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
      if (!blocks || slot === OBJECTIVE_SLOT) continue;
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
    const { kind, from, to, item, bid } = pricing.chosen;
    program.setColumn(slot, kind, from, to, item, bid);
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
    if (this.penalised === 0) this.priceProfit();
  }

  private makeRoom(): void {
    const { capacity } = this.program.basis;
    if (this.penalty.length >= capacity) return;
    this.penalty = grownFloats(this.penalty, capacity);
    this.barred = grownFloats(this.barred, capacity);
  }
}
