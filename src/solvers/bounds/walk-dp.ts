import { ROUNDING_ERROR } from "../../math/tolerance.js";
import { applies } from "../problem/assumptions.js";
import type { Problem } from "../problem/compiled.js";
import { ANY, HOME } from "../problem/problem.js";
import { type ArcGains, FROM_START, INTERESTS, PER_RATE, UNKNOWN, WITH_STOCK } from "./arc-gains.js";
import type { Multipliers } from "./multipliers.js";

export const WORK_PER_ITERATION = 3000;
const NO_NODE = -1;
const MOST_PARTS = 4;

/** The nodes at which round trips from a free start can begin, each of which needs a table; else just `ANY`. */
export function anchorsOf({ start, end, nodeCount }: Problem): number[] {
  return start === ANY && end === HOME ? Array.from({ length: nodeCount }, (_, node) => node) : [ANY];
}

/**
 * The dynamic program of the state-space relaxation: the best walk to the end from each node with each number of steps
 * left. A walk forgets where it has been, except for the node that it just left, and may borrow cash.
 */
export class WalkDp {
  /** The node at which walks begin and end, or `ANY` if the problem's own ends are all that counts. */
  anchor = ANY;
  /** Arcs looked at so far. */
  work = 0;
  /** By node: the range of its arcs to a last stop. */
  readonly firstFinal: Int32Array;
  readonly afterFinal: Int32Array;
  /** By steps left and node: the best walk's value under the multipliers, and its next node. */
  private readonly best: Float64Array;
  private readonly next: Int32Array;
  /** The value of the best walk with another next node. */
  private readonly second: Float64Array;
  /** An arc's gain is a weighted sum over a few tables. By the arc's steps: the steps left that its mix is for, and its parts. */
  private readonly mixedFor: Int32Array;
  private readonly mixCount: Int32Array;
  private readonly mixIndex: Int32Array;
  private readonly mixWeight: Float64Array;
  private readonly barsTwoCycles: boolean;
  private readonly nodeCount: number;

  constructor(
    private readonly problem: Problem,
    readonly gains: ArcGains,
    readonly totalSteps: number,
    public multipliers: Multipliers,
  ) {
    const size = (totalSteps + 1) * problem.nodeCount;
    this.best = new Float64Array(size).fill(-Infinity);
    this.second = new Float64Array(size).fill(-Infinity);
    this.firstFinal = new Int32Array(problem.nodeCount);
    this.afterFinal = new Int32Array(problem.nodeCount);
    this.mixedFor = new Int32Array(totalSteps + 1);
    this.mixCount = new Int32Array(totalSteps + 1);
    this.mixIndex = new Int32Array(MOST_PARTS * (totalSteps + 1));
    this.mixWeight = new Float64Array(MOST_PARTS * (totalSteps + 1));
    this.next = new Int32Array(size);
    this.barsTwoCycles = applies("twoCycleElimination", problem);
    this.nodeCount = problem.nodeCount;
  }

  /** A loop is counted once, from its lowest node. */
  get lowestNode(): number {
    return this.problem.isLoop ? Math.max(0, this.anchor) : 0;
  }

  /** Fills the table for the present multipliers. It yields its work now and then, so that the caller can pause. */
  *fill(anchor: number): Generator<number> {
    const { nodeCount, gains } = this;
    this.anchor = anchor;
    this.findFinalArcs();
    this.mixedFor.fill(0);
    this.best.fill(-Infinity);
    this.second.fill(-Infinity);
    let reported = this.work + gains.work;
    for (let left = 1; left <= this.totalSteps; left++) {
      for (let node = this.lowestNode; node < nodeCount; node += 32) {
        this.fillNodes(node, Math.min(nodeCount, node + 32), left);
        if (this.work + gains.work - reported < 50_000) continue;
        yield this.work + gains.work - reported;
        reported = this.work + gains.work;
      }
    }
    yield this.work + gains.work - reported;
  }

  /** The best walk on from a call that was reached from `previous`. */
  onward(node: number, left: number, previous: number): number {
    const at = left * this.nodeCount + node;
    return this.barsTwoCycles && this.next[at] === previous ? this.second[at] : this.best[at];
  }

  /** Finds each node's arcs to a last stop that the anchor allows. */
  private findFinalArcs(): void {
    const { first, firstFinal, to } = this.gains.arcs;
    for (let node = 0; node < this.nodeCount; node++) {
      let arc = Math.min(firstFinal[node] + this.anchor, first[node + 1] - 1);
      while (arc >= firstFinal[node] && to[arc] > this.anchor) arc--;
      const found = Number(arc >= firstFinal[node] && to[arc] === this.anchor);
      this.firstFinal[node] = this.anchor === ANY ? firstFinal[node] : arc;
      this.afterFinal[node] = this.anchor === ANY ? first[node + 1] : arc + found;
    }
  }

  /** What a last stop pays. It is no visit of its own at home, which a walk from a free start cannot tell. */
  finalCharge(node: number): number {
    const { start, end } = this.problem;
    if (end !== ANY || node === start) return 0;
    return start === ANY ? Math.min(0, this.multipliers.visit[node]) : this.multipliers.visit[node];
  }

  /** The best walk that begins with an arc. A voyage's first leg has no cargo on board but the starting one. */
  through(from: number, arc: number, left: number, isFirstLeg: boolean): number {
    const { visit, perCall } = this.multipliers;
    const { to, steps, firstFinal } = this.gains.arcs;
    if (steps[arc] > left) return -Infinity;
    const isLast = arc >= firstFinal[from];
    const then = isLast ? 0 : left - steps[arc];
    const rest = isLast ? -this.finalCharge(to[arc]) : this.onward(to[arc], then, from) - visit[to[arc]] - perCall;
    if (rest === -Infinity) return rest;
    return this.arcValue(from, arc, left, left - then, isFirstLeg ? FROM_START : 0, rest);
  }

  private fillNodes(firstNode: number, afterNode: number, left: number): void {
    const { first, firstFinal, steps, to } = this.gains.arcs;
    const { visit, perCall } = this.multipliers;
    const { lowestNode } = this;
    for (let node = firstNode; node < afterNode; node++) {
      let best = -Infinity;
      let next = NO_NODE;
      for (let arc = this.firstFinal[node]; arc < this.afterFinal[node]; arc++)
        best = Math.max(best, this.through(node, arc, left, false));
      let second = best;
      let arc = first[node];
      for (let after = firstFinal[node]; arc < after && steps[arc] <= left; arc++) {
        const rest = to[arc] < lowestNode ? -Infinity : this.onward(to[arc], left - steps[arc], node);
        if (rest === -Infinity) continue;
        const value = this.arcValue(node, arc, left, steps[arc], 0, rest - visit[to[arc]] - perCall);
        if (value <= second) continue;
        second = Math.min(best, value);
        if (value <= best) continue;
        best = value;
        next = to[arc];
      }
      const at = left * this.nodeCount + node;
      this.best[at] = best;
      this.second[at] = second;
      this.next[at] = next;
      this.work += 2 + arc - first[node] + this.afterFinal[node] - this.firstFinal[node];
    }
  }

  /** An arc that takes some of the steps left, and then the rest of a walk. */
  private arcValue(from: number, arc: number, left: number, steps: number, flags: number, rest: number): number {
    const { gains, multipliers } = this;
    if (this.mixedFor[steps] !== left) this.mix(left, steps);
    let gain = 0;
    for (let part = MOST_PARTS * steps, after = part + this.mixCount[steps]; part < after; part++) {
      const table = gains.table(this.mixIndex[part] + flags);
      if (table[arc] === UNKNOWN) gains.compute(this.mixIndex[part] + flags, from, arc);
      gain += this.mixWeight[part] * table[arc];
    }
    const charge = multipliers.cashWorth[left] * gains.arcs.cost[arc] + multipliers.perTime * gains.arcs.time[arc];
    return gain - charge + rest + ROUNDING_ERROR * (gain + charge + Math.abs(rest));
  }

  /**
   * Cash spent with `left` steps to go comes back when it is worth less, and the ratio is the interest on the load. The
   * stock's multipliers are charged at their face value, whatever cash is worth.
   */
  private mix(left: number, steps: number): void {
    const then = left - steps;
    const { cashWorth, pricesStock } = this.multipliers;
    const interest = cashWorth[left] / cashWorth[then];
    let rate = 0;
    while (rate + 1 < INTERESTS.length && INTERESTS[rate + 1] <= interest) rate++;
    const high =
      rate + 1 < INTERESTS.length ? (interest - INTERESTS[rate]) / (INTERESTS[rate + 1] - INTERESTS[rate]) : 0;
    let count = 0;
    for (let part = 0; part < (pricesStock ? 4 : 2); part++) {
      const withStock = part >= 2;
      const worth = withStock ? 1 : cashWorth[then] - Number(pricesStock);
      const weight = worth * (part & 1 ? high : 1 - high);
      if (!(weight > 0)) continue;
      this.mixIndex[MOST_PARTS * steps + count] = PER_RATE * (rate + (part & 1)) + (withStock ? WITH_STOCK : 0);
      this.mixWeight[MOST_PARTS * steps + count++] = weight;
    }
    this.mixCount[steps] = count;
    this.mixedFor[steps] = left;
  }
}
