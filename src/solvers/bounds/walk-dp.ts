// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, lesser } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";
import { ROUNDING_ERROR } from "../../math/tolerance.js";
import { ANY, type Problem } from "../problem/problem.js";
import { type ArcGains, FROM_START, INTERESTS, PER_RATE, WITH_STOCK } from "./arc-gains.js";
import { Contenders, SIFTED_STEPS } from "./contenders.js";
import type { Multipliers } from "./multipliers.js";
import type { Relaxation } from "./relaxation.js";
import { StepLimits } from "./step-limits.js";

export const NO_ARC: Int = -1;
const NO_NODE: Int = -2;
const MANY_ARCS: Int = 24;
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
  readonly limits: StepLimits;
  /** By steps left and node: the best walk's value under the multipliers, and its first arc. */
  readonly best: Float64Array;
  readonly bestArc: Int32Array;
  /** The node of its next call. */
  private readonly next: Int32Array;
  /** The same for the best walk with another next call, or none. */
  private readonly second: Float64Array;
  readonly secondArc: Int32Array;
  /** The node at which walks begin and end, or `ANY` if the problem's own ends are all that counts. */
  private anchor: Int = ANY;
  /** By node: what a visit pays, less its bonus. */
  private readonly visit: Float64Array;
  /** Only where nodes have many arcs. */
  private readonly contenders: Contenders | null;
  private filled: Int = 0;
  /** By steps left after a leg: the steps left before it that were last asked for, and the chord of their interest. */
  private readonly chordFor: Int32Array;
  private readonly chordRate: Int32Array;
  private readonly chordShare: Float64Array;
  private readonly nodeCount: Int;

  constructor(
    private readonly problem: Problem,
    private readonly relaxation: Relaxation,
    readonly gains: ArcGains,
    readonly multipliers: Multipliers,
    sifts: boolean = false,
  ) {
    const { nodeCount } = problem;
    const levels = multipliers.cashWorth.length;
    this.nodeCount = nodeCount;
    this.limits = new StepLimits(problem, relaxation, levels - 1);
    this.contenders = sifts ? new Contenders(gains, multipliers, levels) : null;
    this.visit = new Float64Array(nodeCount);
    this.firstFinal = new Int32Array(nodeCount);
    this.afterFinal = new Int32Array(nodeCount);
    this.best = new Float64Array(levels * nodeCount).fill(-Infinity);
    this.second = new Float64Array(levels * nodeCount).fill(-Infinity);
    this.next = new Int32Array(levels * nodeCount);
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
      this.visit[node] = this.multipliers.visit[node] - this.multipliers.visitBonus[node];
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
    for (let node = this.problem.isCyclic ? greater(0, this.anchor) : 0; node < this.nodeCount; node++)
      if (left <= this.limits.most[node]) this.fillState(node, left);
    if (this.contenders) (this.contenders as Contenders).note(left, this.best, this.visit);
  }

  /** The best walk on from a call that was reached from `previous`. */
  onward(node: Int, left: Int, previous: Int): number {
    const at = left * this.nodeCount + node;
    return this.next[at] === previous ? this.second[at] : this.best[at];
  }

  /** The steps left after an arc: 0 after the last one, and where it arrives too late. */
  leftAfter(from: Int, arc: Int, left: Int): Int {
    const { to, steps, firstFinal } = this.gains.arcs;
    return arc >= firstFinal[from] ? 0 : this.limits.leaving(to[arc], left - steps[arc]);
  }

  /** The best walk that begins with an arc, or -Infinity if it is plainly worth no more than `cutoff`. A voyage's first leg has no cargo on board but the starting one. */
  through(from: Int, arc: Int, left: Int, isFirstLeg: boolean, cutoff: number): number {
    const { perCall, perTime, cashWorth } = this.multipliers;
    const { visit } = this;
    const { firstFinal, to, needs, time, cost } = this.gains.arcs;
    if (needs[arc] > left) return -Infinity;
    const then = this.leftAfter(from, arc, left);
    const rest =
      arc >= firstFinal[from] ? this.endingAt(to[arc]) : this.onward(to[arc], then, from) - visit[to[arc]] - perCall;
    const charge = cashWorth[left] * cost[arc] + perTime * time[arc];
    const net = raised(rest) - charge * (1 - ROUNDING_ERROR);
    if (!(net + cashWorth[then] * this.gains.ceiling[arc] > cutoff)) return -Infinity;
    return net + this.gain(from, arc, left, then, isFirstLeg ? FROM_START : 0);
  }

  /** The best walk that begins at a node, without the constant term. */
  fromOrigin(node: Int): number {
    const { start, end, cash, isCyclic, mayStart } = this.problem;
    const { cashWorth, closure } = this.multipliers;
    const { first, firstFinal } = this.gains.arcs;
    if (start === ANY && mayStart[node] === 0) return -Infinity;
    const left = this.limits.most[node];
    let best = isCyclic ? this.best[left * this.nodeCount + node] : -Infinity;
    for (let arc = first[node]; !isCyclic && arc < this.afterFinal[node]; arc++)
      if (arc < firstFinal[node] || arc >= this.firstFinal[node])
        best = Math.max(best, this.through(node, arc, left, true, best));
    const worth = cashWorth[left];
    const means = worth * this.gains.legs.startingIncome(node) + (worth > 1 ? (worth - 1) * cash : 0);
    const charge = closure[node] + (start === ANY && node !== end ? this.visit[node] : 0);
    return best + means - charge + ROUNDING_ERROR * (Math.abs(means) + Math.abs(charge));
  }

  /** A last stop is no visit of its own at home, which a walk from a free start cannot tell. */
  private endingAt(node: Int): number {
    const { start, end } = this.problem;
    const { closure } = this.multipliers;
    const { visit } = this;
    if (end !== ANY || node === start) return closure[node];
    return start === ANY ? Math.max(0, -visit[node]) : -visit[node];
  }

  private fillState(node: Int, left: Int): void {
    const { contenders } = this;
    const { firstFinal } = this.gains.arcs;
    const at = left * this.nodeCount + node;
    if (contenders && left > 1) {
      if (left % SIFTED_STEPS === 2) contenders.sift(node, left, this.second[at - this.nodeCount]);
      this.tryArcs(node, left, contenders.arcs, contenders.after[node]);
      if (this.second[at] >= contenders.bestOfRest[node]) return;
    }
    this.tryArcs(node, left, null, firstFinal[node]);
  }

  /** Tries the arcs to calls, or the ones that `listed` has in their place, up to an index. */
  private tryArcs(node: Int, left: Int, listed: Int32Array | null, after: Int): void {
    const { first, needs, to, steps, time, cost } = this.gains.arcs;
    const { perCall, perTime, cashWorth } = this.multipliers;
    const { best, visit, limits, nodeCount } = this;
    const { ceiling } = this.gains;
    const at = left * nodeCount + node;
    const worth = cashWorth[left];
    let toBeat = this.beginState(node, left);
    let index = first[node];
    for (; index < after; index++) {
      const arc = listed ? listed[index] : index;
      if (needs[arc] > left) break;
      const next = to[arc];
      const then = limits.leaving(next, left - steps[arc]);
      const charge = (worth * cost[arc] + perTime * time[arc] + perCall) * (1 - ROUNDING_ERROR);
      const most = raised(best[then * nodeCount + next] - visit[next]) - charge + cashWorth[then] * ceiling[arc];
      if (!(most > toBeat)) continue;
      const rest = raised(this.onward(next, then, node) - visit[next]);
      toBeat = this.consider(at, arc, next, rest - charge + this.gain(node, arc, left, then, 0));
    }
    this.gains.work += 20 + index - first[node] + 2 * (this.afterFinal[node] - this.firstFinal[node]);
  }

  /**
   * Begins a state with what its runner-up is worth at least, which rules out most arcs unseen: the best last leg, since
   * that may always turn back, or the worse of the two arcs that were best a step before.
   */
  private beginState(node: Int, left: Int): number {
    const { bestArc, secondArc, nodeCount } = this;
    const { first, firstFinal } = this.gains.arcs;
    const at = left * nodeCount + node;
    const lastBest = bestArc[at - nodeCount];
    let arc = secondArc[at - nodeCount];
    let least = -Infinity;
    const hasTwo = arc !== lastBest || !this.relaxation.barsTwoCycles;
    if (arc !== NO_ARC && hasTwo && firstFinal[node] - first[node] > MANY_ARCS) {
      const other = this.through(node, lastBest, left, false, least);
      least = Math.min(other, this.through(node, arc, left, false, least));
      if (least === other) arc = lastBest;
    }
    for (let last = this.firstFinal[node]; last < this.afterFinal[node]; last++) {
      const value = this.through(node, last, left, false, least);
      if (value <= least) continue;
      least = value;
      arc = last;
    }
    this.best[at] = least;
    this.second[at] = least;
    this.next[at] = NO_NODE;
    bestArc[at] = least > -Infinity ? arc : NO_ARC;
    secondArc[at] = bestArc[at];
    return least;
  }

  /** Returns what the next arc has to beat. */
  private consider(at: Int, arc: Int, next: Int, value: number): number {
    const { best, second, bestArc, secondArc } = this;
    if (!(value > second[at])) return second[at];
    const isRunnerUp = value <= best[at] || !this.relaxation.barsTwoCycles;
    second[at] = isRunnerUp ? value : best[at];
    secondArc[at] = isRunnerUp ? arc : bestArc[at];
    if (value > best[at]) {
      best[at] = value;
      bestArc[at] = arc;
      this.next[at] = next;
    }
    return second[at];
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

/** By more than rounding can take from it. It is no number for -Infinity, and so beats nothing. */
function raised(value: number): number {
  return value + ROUNDING_ERROR * Math.abs(value);
}
