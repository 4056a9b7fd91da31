import { greater, lesser } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";
import { ROUNDING_ERROR } from "../../math/tolerance.js";
import { ANY, type CoreProblem } from "../problem/problem.js";
import { type ArcGains, FROM_START, INTERESTS, PER_RATE, WITH_STOCK } from "./arc-gains.js";
import type { Multipliers } from "./multipliers.js";
import type { Relaxation } from "./relaxation.js";

export const NO_ARC: Int = -1;
/** An iteration is about as much work as looking at so many arcs. */
export const WORK_PER_ITERATION: number = 6000;

/**
 * The dynamic program of the state-space relaxation: the best walk to the end from each node with each number of steps
 * left. A walk forgets where it has been, except for the node that it just left, and may borrow cash.
 */
export class WalkDp {
  /** By node: the range of its arcs to a last stop. */
  readonly firstFinal: Int32Array;
  readonly afterFinal: Int32Array;
  /** By node: no walk needs more steps left there. */
  readonly mostLeft: Int32Array;
  /** By steps left and node: the best walk's value under the multipliers, and its first arc. */
  readonly best: Float64Array;
  readonly bestArc: Int32Array;
  /** The same for the best walk with another first arc, or a last leg. */
  private readonly second: Float64Array;
  readonly secondArc: Int32Array;
  /** The node at which walks begin and end, or `ANY` if the problem's own ends are all that counts. */
  private anchor: Int = ANY;
  private filled: Int = 0;
  /** By steps left after a leg: the steps left before it that were last asked for, and the chord of their interest. */
  private readonly chordFor: Int32Array;
  private readonly chordRate: Int32Array;
  private readonly chordShare: Float64Array;
  private readonly nodeCount: Int;

  constructor(
    private readonly problem: CoreProblem,
    private readonly relaxation: Relaxation,
    readonly gains: ArcGains,
    readonly multipliers: Multipliers,
  ) {
    const { nodeCount } = problem;
    const { grid, fromStart } = relaxation;
    const levels = multipliers.cashWorth.length;
    const mostLeft = new Int32Array(nodeCount);
    for (let node = 0; node < nodeCount; node++)
      mostLeft[node] = fromStart[node] > problem.maxTime ? 0 : lesser(levels - 1, grid.stepsLeft(fromStart[node], 0));
    this.nodeCount = nodeCount;
    this.mostLeft = mostLeft;
    this.firstFinal = new Int32Array(nodeCount);
    this.afterFinal = new Int32Array(nodeCount);
    this.best = new Float64Array(levels * nodeCount).fill(-Infinity);
    this.second = new Float64Array(levels * nodeCount).fill(-Infinity);
    this.bestArc = new Int32Array(levels * nodeCount).fill(NO_ARC);
    this.secondArc = new Int32Array(levels * nodeCount).fill(NO_ARC);
    this.chordFor = new Int32Array(levels);
    this.chordRate = new Int32Array(levels);
    this.chordShare = new Float64Array(levels);
  }

  get totalSteps(): Int {
    return this.chordFor.length - 1;
  }

  get isFilled(): boolean {
    return this.filled === this.totalSteps;
  }

  /** Begins a table for the present multipliers and gains. */
  begin(anchor: Int): void {
    const { first, firstFinal, to } = this.gains.arcs;
    this.anchor = anchor;
    this.filled = 0;
    this.chordFor.fill(0);
    for (let node = 0; node < this.nodeCount; node++) {
      let arc = lesser(firstFinal[node] + anchor, first[node + 1] - 1);
      while (arc >= firstFinal[node] && to[arc] > anchor) arc--;
      const found = arc >= firstFinal[node] && to[arc] === anchor ? 1 : 0;
      this.firstFinal[node] = anchor === ANY ? firstFinal[node] : arc;
      this.afterFinal[node] = anchor === ANY ? first[node + 1] : arc + found;
    }
  }

  /** Fills in one more step. A loop is counted once, from its lowest node. */
  fillStep(): void {
    const left = ++this.filled;
    for (let node = this.problem.isLoop ? greater(0, this.anchor) : 0; node < this.nodeCount; node++)
      if (left <= this.mostLeft[node]) this.fillState(node, left);
  }

  /** The best walk on from a call that was reached from `previous`. */
  onward(node: Int, left: Int, previous: Int): number {
    const at = left * this.nodeCount + node;
    const turnsBack = this.relaxation.barsTwoCycles && this.bestArc[at] !== NO_ARC && this.gains.arcs.to[this.bestArc[at]] === previous;
    return turnsBack ? this.second[at] : this.best[at];
  }

  /** The steps left after an arc. */
  leftAfter(from: Int, arc: Int, left: Int): Int {
    const { to, steps, firstFinal } = this.gains.arcs;
    return arc >= firstFinal[from] ? 0 : lesser(left - steps[arc], this.mostLeft[to[arc]]);
  }

  /** The best walk that begins with an arc, or -Infinity if it is plainly worth no more than `cutoff`. A voyage's first leg has no cargo on board but the starting one. */
  through(from: Int, arc: Int, left: Int, isFirstLeg: boolean, cutoff: number): number {
    const { visit, perCall, perTime, cashWorth } = this.multipliers;
    const { to, needs, time, cost } = this.gains.arcs;
    if (needs[arc] > left) return -Infinity;
    const then = this.leftAfter(from, arc, left);
    const rest = then === 0 ? this.endingAt(to[arc]) : this.onward(to[arc], then, from) - visit[to[arc]] - perCall;
    const charge = cashWorth[left] * cost[arc] + perTime * time[arc];
    const net = rest - charge + ROUNDING_ERROR * (charge + Math.abs(rest));
    if (rest === -Infinity || net + cashWorth[then] * this.gains.ceiling[arc] <= cutoff) return -Infinity;
    return net + (1 + ROUNDING_ERROR) * this.gain(from, arc, left, then, isFirstLeg ? FROM_START : 0);
  }

  /** The best walk that begins at a node, before any refund. */
  fromOrigin(node: Int): number {
    const { start, end, cash, isLoop } = this.problem;
    const { cashWorth, visit, closure } = this.multipliers;
    const { first, firstFinal } = this.gains.arcs;
    const { totalSteps } = this;
    let best = isLoop ? this.best[totalSteps * this.nodeCount + node] : -Infinity;
    for (let arc = first[node]; !isLoop && arc < this.afterFinal[node]; arc++)
      if (arc < firstFinal[node] || arc >= this.firstFinal[node])
        best = Math.max(best, this.through(node, arc, totalSteps, true, best));
    const worth = cashWorth[totalSteps];
    const means = worth * this.gains.legs.startingIncome(node) + (worth > 1 ? (worth - 1) * cash : 0);
    const charge = closure[node] + (start === ANY && node !== end ? visit[node] : 0);
    return best + means - charge + ROUNDING_ERROR * (Math.abs(means) + Math.abs(charge));
  }

  /** A last stop is no visit of its own at home, which a walk from a free start cannot tell. */
  private endingAt(node: Int): number {
    const { start, end } = this.problem;
    const { visit, closure } = this.multipliers;
    if (end !== ANY || node === start) return closure[node];
    return start === ANY ? Math.max(0, -visit[node]) : -visit[node];
  }

  /** The arcs that were best a step before are tried first, since their values rule out most others unseen. */
  private fillState(node: Int, left: Int): void {
    const { first, firstFinal, needs } = this.gains.arcs;
    const at = left * this.nodeCount + node;
    const lastBest = this.bestArc[at - this.nodeCount];
    const lastSecond = this.secondArc[at - this.nodeCount];
    this.best[at] = -Infinity;
    this.second[at] = -Infinity;
    this.bestArc[at] = NO_ARC;
    this.secondArc[at] = NO_ARC;
    if (lastBest !== NO_ARC) this.consider(node, lastBest, left);
    if (lastSecond !== NO_ARC && lastSecond !== lastBest) this.consider(node, lastSecond, left);
    for (let arc = this.firstFinal[node]; arc < this.afterFinal[node]; arc++)
      if (arc !== lastBest && arc !== lastSecond) this.consider(node, arc, left);
    const { to, steps, time, cost } = this.gains.arcs;
    const { visit, perCall, perTime, cashWorth } = this.multipliers;
    const { best, second, mostLeft, nodeCount } = this;
    const { ceiling } = this.gains;
    const worth = cashWorth[left];
    let arc = first[node];
    for (const after = firstFinal[node]; arc < after && needs[arc] <= left; arc++) {
      const next = to[arc];
      const then = lesser(left - steps[arc], mostLeft[next]);
      const rest = best[then * nodeCount + next] - visit[next];
      const charge = worth * cost[arc] + perTime * time[arc] + perCall;
      const most = rest + cashWorth[then] * ceiling[arc] - charge + ROUNDING_ERROR * (Math.abs(rest) + charge);
      if (most > second[at] && arc !== lastBest && arc !== lastSecond) this.consider(node, arc, left);
    }
    this.gains.work += 20 + arc - first[node] + 3 * (this.afterFinal[node] - this.firstFinal[node]);
  }

  private consider(node: Int, arc: Int, left: Int): void {
    const { best, second, bestArc, secondArc } = this;
    const at = left * this.nodeCount + node;
    const value = this.through(node, arc, left, false, second[at]);
    if (value <= second[at]) return;
    const isBest = value > best[at];
    // A last leg may always turn back.
    const isRunnerUp = !isBest || arc >= this.gains.arcs.firstFinal[node] || !this.relaxation.barsTwoCycles;
    second[at] = isRunnerUp ? value : best[at];
    secondArc[at] = isRunnerUp ? arc : bestArc[at];
    if (!isBest) return;
    best[at] = value;
    bestArc[at] = arc;
  }

  /**
   * Cash spent with `left` steps to go comes back when it is worth less, and the ratio is the interest on the load. The
   * stock's multipliers are charged at their face value, whatever cash is worth.
   */
  private gain(from: Int, arc: Int, left: Int, then: Int, flags: Int): number {
    const { cashWorth, pricesStock } = this.multipliers;
    if (this.chordFor[then] !== left) this.findChord(left, then);
    if (!pricesStock) return cashWorth[then] * this.onChord(from, arc, then, flags);
    const beyondFace = cashWorth[then] > 1 ? (cashWorth[then] - 1) * this.onChord(from, arc, then, flags) : 0;
    return beyondFace + this.onChord(from, arc, then, flags + WITH_STOCK);
  }

  private onChord(from: Int, arc: Int, then: Int, flags: Int): number {
    const index = PER_RATE * this.chordRate[then] + flags;
    const share = this.chordShare[then];
    const low = this.gains.gain(index, from, arc);
    return share > 0 && low > 0 ? (1 - share) * low + share * this.gains.gain(index + PER_RATE, from, arc) : low;
  }

  private findChord(left: Int, then: Int): void {
    const interest = this.multipliers.cashWorth[left] / this.multipliers.cashWorth[then];
    let rate = 0;
    while (rate + 1 < INTERESTS.length && INTERESTS[rate + 1] <= interest) rate++;
    this.chordFor[then] = left;
    this.chordRate[then] = rate;
    this.chordShare[then] =
      rate + 1 < INTERESTS.length ? (interest - INTERESTS[rate]) / (INTERESTS[rate + 1] - INTERESTS[rate]) : 0;
  }
}
