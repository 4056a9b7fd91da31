import { START } from "../problem/problem.js";
import type { Problem } from "../problem/compile.js";
import type { Arcs } from "./arcs.js";
import type { LegMarket } from "./leg-relaxation.js";

/** The rates at which a leg's gain is computed. It is convex in the rate, so a chord between two never falls short. */
const INTERESTS = Float64Array.of(1, 1.02, 1.05, 1.1, 1.17, 1.27, 1.4, 1.6, 1.9, 2.4, 3.2, 5, 10, 100);
const UNKNOWN = -1;

export const WORK_PER_ITERATION = 3000;

/** A sum, raised by more than rounding can have taken from terms this large. */
export function withRoundingRoom(first: number, second: number): number {
  return second === -Infinity ? second : first + second + 1e-13 * (Math.abs(first) + Math.abs(second));
}

/** Prices that stand in for the rules that a walk ignores. Any prices of the right sign give a bound. */
export interface Tolls {
  /** By node: paid on each visit, and refunded once. It is 0 or more, unless the node is required. */
  readonly visit: Float64Array;
  /** By steps left: what cash is worth, 1 with no steps left and never less with more. It stands in for solvency. */
  readonly cashWorth: Float64Array;
  /** Paid per unit of time and per call, and refunded for what the limits allow. */
  readonly perTime: number;
  readonly perCall: number;
}

/**
 * The best walk to the end from each node with each number of steps left, by dynamic programming. A walk may visit a
 * node again, though not straight after leaving it, and may borrow cash.
 */
export class WalkTable {
  /** By steps left and node: the best walk's value after tolls, and its next node. */
  private readonly best: Float64Array;
  private readonly next: Int32Array;
  /** The value of the best walk with another next node. */
  private readonly second: Float64Array;
  /** By rate and arc; each rate's array is made when first needed. */
  private readonly gains: Float64Array[] = [];
  /** By the steps of an arc: its lower rate, and the weights of the gains at that rate and the next. */
  private readonly rateOf: Int32Array;
  private readonly lowWeight: Float64Array;
  private readonly highWeight: Float64Array;
  private preparedFor = -1;
  /** Arcs looked at and goods weighed so far. */
  work = 0;

  constructor(
    private readonly problem: Problem,
    private readonly market: LegMarket,
    readonly arcs: Arcs,
    private readonly totalSteps: number,
    public tolls: Tolls,
  ) {
    const size = (totalSteps + 1) * problem.nodeCount;
    this.best = new Float64Array(size).fill(-Infinity);
    this.second = new Float64Array(size).fill(-Infinity);
    this.next = new Int32Array(size);
    this.rateOf = new Int32Array(totalSteps + 1);
    this.lowWeight = new Float64Array(totalSteps + 1);
    this.highWeight = new Float64Array(totalSteps + 1);
  }

  /** Fills the table for the present tolls and transfer prices. It yields its work now and then, so that the caller can pause. */
  *fill(): Generator<number> {
    for (const gains of this.gains) gains.fill(UNKNOWN);
    this.preparedFor = -1;
    let reported = this.work;
    for (let left = 1; left <= this.totalSteps; left++) {
      for (let node = START; node < this.problem.end; node += 64) {
        this.fillNodes(node, Math.min(this.problem.end, node + 64), left);
        if (this.work - reported < 50_000) continue;
        yield this.work - reported;
        reported = this.work;
      }
    }
    yield this.work - reported;
  }

  /** The best walk's profit, with the tolls refunded for all that the rules allow. No voyage over these arcs earns more. */
  bound(): number {
    const { maxCalls, maxTime, cash } = this.problem;
    const { visit, cashWorth, perCall, perTime } = this.tolls;
    const refund = visit.reduce((sum, toll) => sum + toll) + perCall * maxCalls + (perTime > 0 ? perTime * maxTime : 0);
    const start = cashWorth[this.totalSteps] * this.market.startingWealth();
    return withRoundingRoom(start, this.onward(START, this.totalSteps, START) + refund) - cash;
  }

  /** The best walk on from a node that was reached from `previous`. */
  onward(node: number, left: number, previous: number): number {
    const at = left * this.problem.nodeCount + node;
    return this.next[at] === previous ? this.second[at] : this.best[at];
  }

  /** The best walk that begins with an arc, which must fit in the steps left. */
  through(from: number, arc: number, left: number): number {
    const { arcs, tolls } = this;
    if (left !== this.preparedFor) this.prepare(left);
    const to = arcs.to[arc];
    const isLast = to === this.problem.end;
    const steps = isLast ? left : arcs.steps[arc];
    const rest = isLast ? 0 : this.onward(to, left - steps, from) - tolls.visit[to] - tolls.perCall;
    if (rest === -Infinity) return rest;
    const rate = this.rateOf[steps];
    let gain = this.lowWeight[steps] * this.gainAt(rate, from, arc);
    if (this.highWeight[steps] > 0) gain += this.highWeight[steps] * this.gainAt(rate + 1, from, arc);
    return gain + rest - tolls.cashWorth[left] * arcs.cost[arc] - tolls.perTime * arcs.time[arc];
  }

  private fillNodes(firstNode: number, afterNode: number, left: number): void {
    const { first, steps, to } = this.arcs;
    for (let node = firstNode; node < afterNode; node++) {
      let best = -Infinity;
      let second = -Infinity;
      let next = UNKNOWN;
      let arc = first[node];
      for (const after = first[node + 1]; arc < after && steps[arc] <= left; arc++) {
        const value = this.through(node, arc, left);
        if (value <= second) continue;
        second = Math.min(best, value);
        if (value <= best) continue;
        best = value;
        next = to[arc];
      }
      const at = left * this.problem.nodeCount + node;
      this.best[at] = best;
      this.second[at] = second;
      this.next[at] = next;
      this.work += 2 + arc - first[node];
    }
  }

  private gainAt(rate: number, from: number, arc: number): number {
    const gains = this.gains[rate];
    if (gains[arc] === UNKNOWN) {
      gains[arc] = this.market.gain(from, this.arcs.to[arc], INTERESTS[rate]);
      this.work += 3 * this.market.size;
    }
    return gains[arc];
  }

  /** Cash spent with `left` steps to go comes back when it is worth less. The ratio is the interest on the load. */
  private prepare(left: number): void {
    const { cashWorth } = this.tolls;
    let rate = 0;
    for (let steps = 1; steps <= left; steps++) {
      const worthOnArrival = cashWorth[left - steps];
      const interest = cashWorth[left] / worthOnArrival;
      while (rate + 1 < INTERESTS.length && INTERESTS[rate + 1] <= interest) rate++;
      const share =
        rate + 1 < INTERESTS.length ? (interest - INTERESTS[rate]) / (INTERESTS[rate + 1] - INTERESTS[rate]) : 0;
      this.rateOf[steps] = rate;
      this.lowWeight[steps] = worthOnArrival * (1 - share);
      this.highWeight[steps] = worthOnArrival * share;
    }
    while (this.gains.length < rate + 2) this.gains.push(new Float64Array(this.arcs.to.length).fill(UNKNOWN));
    this.preparedFor = left;
  }
}
