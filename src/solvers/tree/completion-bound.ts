// Kernel file: it keeps to the dialect in docs/architecture.md.
import { lesser } from "../../math/numbers.js";
import { bit, type Int } from "../../math/primitives.js";
import { ROUNDING_ERROR } from "../../math/tolerance.js";
import type { Arcs } from "../bounds/arcs.js";
import { type LegRelaxation, LegTerms } from "../bounds/leg-relaxation.js";
import { type Multipliers, scoreBound, visitConstant } from "../bounds/multipliers.js";
import type { Relaxation } from "../bounds/relaxation.js";
import type { WalkDp } from "../bounds/walk-dp.js";
import { scoreDivisor } from "../problem/objective.js";
import { ANY, endFrom, type Problem } from "../problem/problem.js";
import { nextDeparture, opening } from "../route/clock.js";
import type { Route } from "../route/route.js";
import type { Host } from "../runtime/host.js";
import type { DualBound } from "../trading/lp/dual-bound.js";

/** Bounds the score of every route that begins with a given prefix and then takes a given arc. */
export class CompletionBound {
  private readonly stockConstant: Float64Array;
  private readonly terms: LegTerms = new LegTerms();
  /** The nodes that have a constant term or are required. */
  private pricedNodes: Int[] = [];
  /** By target, once asked for: the least time from each node. */
  private readonly quickest: Float64Array[] = [];
  /** For the nodes that a completion could still visit. */
  private constant: number = 0;

  constructor(
    private readonly host: Host,
    private readonly problem: Problem,
    private readonly relaxation: Relaxation,
    private readonly arcs: Arcs,
    private readonly legs: LegRelaxation,
    private readonly multipliers: Multipliers,
  ) {
    this.stockConstant = new Float64Array(problem.nodeCount);
    for (let node = 0; node < problem.nodeCount; node++) this.quickest.push(new Float64Array(0));
  }

  /** Call this after a change of the multipliers. */
  reset(): void {
    const { stockConstant } = this;
    this.pricedNodes = [];
    for (let node = 0; node < stockConstant.length; node++) {
      stockConstant[node] = this.legs.stockConstant(node);
      if (this.problem.required[node] === 1 || this.multipliers.visit[node] !== 0 || stockConstant[node] > 0)
        this.pricedNodes.push(node);
    }
  }

  /** `dual` must be read for the prefix, which is left at `time`. Returns early once the bound is down to `cutoff`. */
  bound(prefix: Route, time: number, dual: DualBound, arc: Int, tables: WalkDp[], cutoff: number): number {
    const { problem, legs, arcs, terms } = this;
    const { grid } = this.relaxation;
    const from = prefix.nodes[prefix.last];
    const to = arcs.to[arc];
    const isLast = arc >= arcs.firstFinal[from];
    const end = endFrom(problem, prefix.nodes[0]);
    const leaves = nextDeparture(problem, from, to, time, isLast);
    if (leaves > this.relaxation.latest[to]) return -Infinity;
    const leastTime =
      leaves + (isLast || end === ANY ? 0 : this.timesTo(end)[to] + (problem.isCyclic ? problem.stay[end] : 0));
    const profit = dual.profit - arcs.cost[arc] * (1 - ROUNDING_ERROR);
    const callsLeft = isLast ? 0 : problem.maxCalls - prefix.last - 1;
    if (problem.cash + profit < 0 || callsLeft < 0 || leastTime > problem.maxTime || leastTime === Infinity)
      return -Infinity;
    terms.interest = 1;
    terms.aboard = dual.delivery;
    terms.mostCash = problem.cash + profit;
    terms.endsEmpty = isLast && !problem.isCyclic;
    if (isLast) return addRoundedUp(profit, legs.gain(from, to, terms)) / scoreDivisor(problem.objective, leaves);
    if (!this.surveyRest(prefix, to, leaves, callsLeft)) return -Infinity;
    const leftNow = grid.stepsLeft(time, prefix.last);
    const leftThen = lesser(grid.stepsLeft(leaves, prefix.last + 1), tables[0].limits.most[to]);
    let least = Infinity;
    let gain: number = -1;
    for (let index = 0; index < tables.length && least > cutoff; index++) {
      const { cashWorth, perCall, perTime, hasConstant } = tables[index].multipliers;
      const onward = tables[index].onward(to, leftThen, from);
      if (onward === -Infinity) return onward;
      const worthNow = cashWorth[leftNow];
      const worthThen = cashWorth[leftThen];
      if (gain < 0 || terms.interest !== worthNow / worthThen) {
        terms.interest = worthNow / worthThen;
        gain = legs.gain(from, to, terms);
      }
      const cashValue = addRoundedUp(worthNow * profit, worthNow > 1 ? (worthNow - 1) * problem.cash : 0);
      const constant = (hasConstant ? this.constant : 0) + perCall * callsLeft;
      const value = addRoundedUp(
        addRoundedUp(cashValue + worthThen * gain, onward),
        addRoundedUp(constant, -perTime * leaves),
      );
      least = Math.min(least, scoreBound(problem, value, perTime, leastTime));
    }
    return least;
  }

  private timesTo(target: Int): Float64Array {
    if (this.quickest[target].length === 0) this.quickest[target] = this.host.timesTo(target);
    return this.quickest[target];
  }

  /** Whether a ship that leaves a node at some time could stop at another, and still end in time. */
  private reaches(node: Int, time: number, other: Int, end: Int): boolean {
    const { problem } = this;
    const begins = opening(problem, other, time + (this.relaxation.knowsPaths ? this.timesTo(other)[node] : 0));
    const ends = begins + (end === ANY ? 0 : problem.stay[other] + this.timesTo(end)[other]);
    return ends < Infinity && ends <= problem.maxTime;
  }

  /** Sums the constant terms of the nodes within reach after a call at `node`. Returns false if the required nodes cannot all be visited any more. */
  private surveyRest(prefix: Route, node: Int, time: number, callsLeft: Int): boolean {
    const { required, visitLimit, isCyclic, start } = this.problem;
    const { pricedNodes } = this;
    const first = prefix.nodes[0];
    const end = endFrom(this.problem, first);
    const stopsLeft = callsLeft + bit(end === ANY);
    let missing = 0;
    this.constant = this.multipliers.visitBonus[node];
    for (let index = 0; index < pricedNodes.length; index++) {
      const other = pricedNodes[index];
      const made = prefix.visits[other] + bit(other === node);
      const isMissing = required[other] === 1 && made === 0;
      const visitsLeft = lesser(visitLimit[other] - made - bit(other === end && other !== first), (stopsLeft + 1) >> 1);
      const isInReach =
        visitsLeft > 0 && !(isCyclic && start === ANY && other < first) && this.reaches(node, time, other, end);
      if (isMissing && !isInReach) return false;
      // A bonus is paid to a walk for each visit, so a real route's further visits only add to its value.
      if (isInReach) this.constant += visitConstant(this.multipliers.visit[other], visitsLeft, isMissing);
      if (isInReach || other === node || other === end || (end === ANY && other === first))
        this.constant += this.stockConstant[other];
      missing += bit(isMissing);
    }
    return missing <= stopsLeft;
  }
}

/** A sum, raised by more than rounding can have taken from terms this large. */
function addRoundedUp(first: number, second: number): number {
  return first + second + ROUNDING_ERROR * (Math.abs(first) + Math.abs(second));
}
