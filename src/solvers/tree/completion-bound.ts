import { ROUNDING_ERROR } from "../../math/tolerance.js";
import { ArcGains } from "../bounds/arc-gains.js";
import { type Arcs, arcsOf } from "../bounds/arcs.js";
import type { DualSolution } from "../bounds/lagrangian-dual.js";
import { LegRelaxation, plainTerms } from "../bounds/leg-relaxation.js";
import { type Multipliers, scoreBound, stockRefunds, visitRefund } from "../bounds/multipliers.js";
import { TimeGrid } from "../bounds/time-grid.js";
import { WalkDp } from "../bounds/walk-dp.js";
import type { BoundParameters } from "../parameters.js";
import type { Problem } from "../problem/compiled.js";
import { ANY, endFrom, HOME, scoreDivisor } from "../problem/problem.js";
import type { Route } from "../problem/route.js";
import type { DualBound } from "../trading/lp/dual-bound.js";

/** Multipliers that suit the whole route suit its last stops less well, so variations of them are tried too. */
const VARIATIONS = [
  { refunds: 1, cash: 1 },
  { refunds: 0, cash: 1 },
  { refunds: 1, cash: 0 },
  { refunds: 1, cash: 1.6 },
];
const MOST_NODES_WITH_VARIATIONS = 120;
const MOST_NODES_WITH_PATHS = 300;
/** The tables of so many entries are kept, for all anchors together. */
const MOST_KEPT_ENTRIES = 5_000_000;

/** Bounds the score of every route that begins with a given prefix and then takes a given arc. */
export class CompletionBound {
  readonly legs: LegRelaxation;
  private readonly grid: TimeGrid;
  private readonly stockRefund: Float64Array;
  private readonly terms = plainTerms();
  private gains: ArcGains | undefined;
  private readonly tablesByAnchor = new Map<number, WalkDp[]>();
  /** The nodes that have a refund or are required. */
  private readonly pricedNodes: number[];
  /** For the nodes that a completion could still visit. */
  private refund = 0;

  /** A loop's time is priced at no more than `cutoff`, so that a table can show that no loop beats that rate. */
  constructor(
    private readonly problem: Problem,
    private readonly solution: DualSolution,
    { bookOrders, stepsPerLeg }: BoundParameters,
    private readonly cutoff: number,
  ) {
    const { scale, transfer, stockPrice, multipliers } = solution;
    this.legs = new LegRelaxation(problem, scale.mostWealth, bookOrders);
    this.legs.transfer.set(transfer);
    this.legs.stockPrice.set(stockPrice);
    this.grid = new TimeGrid(problem, scale.legs, stepsPerLeg);
    this.stockRefund = stockRefunds(problem, this.legs);
    this.pricedNodes = [...problem.required.keys()].filter(
      (node) => problem.required[node] || multipliers.visit[node] !== 0 || this.stockRefund[node] > 0,
    );
  }

  get arcs(): Arcs {
    return (this.gains as ArcGains).arcs;
  }

  /** The tables for routes from a node, if they are filled. */
  tablesFrom(first: number): WalkDp[] | undefined {
    return this.tablesByAnchor.get(this.anchorOf(first));
  }

  /** Fills the tables for routes from a node, and yields the work of each step. */
  *prepare(first: number): Generator<number> {
    const { problem, grid, tablesByAnchor } = this;
    this.gains ??= new ArcGains(problem, this.legs, yield* arcsOf(problem, grid));
    const tables = this.variations().map((varied) => new WalkDp(problem, this.gains as ArcGains, grid.total, varied));
    for (const table of tables) yield* table.fill(this.anchorOf(first));
    if (tablesByAnchor.size * tables.length * grid.total * problem.nodeCount > MOST_KEPT_ENTRIES)
      tablesByAnchor.clear();
    tablesByAnchor.set(this.anchorOf(first), tables);
  }

  /** `dual` must be read for the prefix, which has taken `time`. Returns early once the bound is down to `cutoff`. */
  bound(prefix: Route, time: number, dual: DualBound, arc: number, cutoff: number): number {
    const { problem, legs, grid, arcs, terms } = this;
    const [from, to] = [prefix.nodes[prefix.last], arcs.to[arc]];
    const isLast = arc >= arcs.firstFinal[from];
    const end = endFrom(problem, prefix.nodes[0]);
    const arrival = time + arcs.time[arc];
    const leastTime =
      arrival + (isLast || end === ANY ? 0 : problem.legs.timesTo(end)[to] + (problem.isLoop ? problem.stay[end] : 0));
    const profit = dual.profit - arcs.cost[arc] * (1 - ROUNDING_ERROR);
    const callsLeft = isLast ? 0 : problem.maxCalls - prefix.last - 1;
    if (problem.cash + profit < 0 || callsLeft < 0 || leastTime > problem.maxTime || leastTime === Infinity)
      return -Infinity;
    Object.assign(terms, {
      interest: 1,
      aboard: dual.delivery,
      mostCash: problem.cash + profit,
      endsEmpty: isLast && !problem.isLoop,
    });
    if (isLast) return sumUp(profit, legs.gain(from, to, terms)) / scoreDivisor(problem, arrival);
    if (!this.surveyRest(prefix, to, arrival, callsLeft)) return -Infinity;
    const [leftNow, leftThen] = [grid.stepsLeft(time, prefix.last), grid.stepsLeft(arrival, prefix.last + 1)];
    let least = Infinity;
    let gain = Number.NaN;
    for (const table of this.tablesFrom(prefix.nodes[0]) as WalkDp[]) {
      const { cashWorth, perCall, perTime, visit } = table.multipliers;
      const onward = table.onward(to, leftThen, from);
      if (onward === -Infinity) return onward;
      const [worthNow, worthThen] = [cashWorth[leftNow], cashWorth[leftThen]];
      if (Number.isNaN(gain) || terms.interest !== worthNow / worthThen) {
        terms.interest = worthNow / worthThen;
        gain = legs.gain(from, to, terms);
      }
      const cashValue = sumUp(worthNow * profit, worthNow > 1 ? (worthNow - 1) * problem.cash : 0);
      const refund = (visit === this.solution.multipliers.visit ? this.refund : 0) + perCall * callsLeft;
      const value = sumUp(sumUp(cashValue + worthThen * gain, onward), sumUp(refund, -perTime * arrival));
      least = Math.min(least, scoreBound(problem, value, perTime, leastTime));
      if (least <= cutoff) break;
    }
    return least;
  }

  private anchorOf(first: number): number {
    return this.problem.start === ANY && this.problem.end === HOME ? first : ANY;
  }

  private variations(): Multipliers[] {
    const { isLoop, nodeCount } = this.problem;
    const { multipliers } = this.solution;
    const rate = Math.max(0, this.cutoff);
    const perTime = isLoop ? Math.min(multipliers.perTime, rate) : multipliers.perTime;
    const varied = VARIATIONS.slice(0, nodeCount <= MOST_NODES_WITH_VARIATIONS ? undefined : 1)
      .filter(({ cash }) => cash === 1 || multipliers.cashWorth[this.grid.total] > 1)
      .map(({ refunds, cash }) => ({
        ...multipliers,
        ...(refunds === 0 && { visit: new Float64Array(nodeCount), pricesStock: false }),
        cashWorth: multipliers.cashWorth.map((worth) => worth ** cash),
        perTime,
      }));
    return isLoop && perTime < rate ? [...varied, { ...varied[0], perTime: rate }] : varied;
  }

  /** Sums the refunds within reach after a call at `node`. Returns false if the required nodes cannot all be visited any more. */
  private surveyRest({ visits, nodes }: Route, node: number, time: number, callsLeft: number): boolean {
    const { required, maxTime, visitLimit, legs, stay, nodeCount, isLoop, start } = this.problem;
    const { visit } = this.solution.multipliers;
    const end = endFrom(this.problem, nodes[0]);
    const toEnd = end === ANY ? undefined : legs.timesTo(end);
    const knowsPaths = legs.isMetric || nodeCount <= MOST_NODES_WITH_PATHS;
    const stopsLeft = callsLeft + Number(end === ANY);
    let missing = 0;
    this.refund = 0;
    for (const other of this.pricedNodes) {
      const made = visits[other] + Number(other === node);
      const isMissing = required[other] === 1 && made === 0;
      const visitsLeft = Math.min(
        visitLimit[other] - made - Number(other === end && other !== nodes[0]),
        (stopsLeft + 1) >> 1,
      );
      const detour = (knowsPaths ? legs.timesTo(other)[node] : 0) + (toEnd ? stay[other] + toEnd[other] : 0);
      const isInReach =
        visitsLeft > 0 &&
        detour < Infinity &&
        time + detour <= maxTime &&
        !(isLoop && start === ANY && other < nodes[0]);
      if (isMissing && !isInReach) return false;
      // A bonus is paid to a walk for each visit, so a real route's further visits only add to its value.
      if (isInReach) this.refund += visitRefund(visit[other], visitsLeft, isMissing);
      if (isInReach || other === node || other === end || (end === ANY && other === nodes[0]))
        this.refund += this.stockRefund[other];
      missing += Number(isMissing);
    }
    return missing <= stopsLeft;
  }
}

/** A sum, raised by more than rounding can have taken from terms this large. */
function sumUp(first: number, second: number): number {
  return first + second + ROUNDING_ERROR * (Math.abs(first) + Math.abs(second));
}
