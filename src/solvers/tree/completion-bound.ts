import { OFF_ROUTE, type Route } from "../problem/route.js";
import type { ShadowPrices } from "../trading/lp/dual-bound.js";
import type { Problem } from "../problem/compile.js";
import { shortestPaths, timesToEnd } from "../../math/shortest-paths.js";
import { type Arcs, legalArcs } from "../bounds/arcs.js";
import { Clock } from "../bounds/time-grid.js";
import { LegMarket } from "../bounds/leg-relaxation.js";
import type { Prices } from "../bounds/lagrangian-dual.js";
import { WalkTable, withRoundingRoom } from "../bounds/walk-dp.js";

/** Tolls that suit the whole voyage suit its last stops less well, so variations of them are tried too. */
const VARIATIONS = [
  { visit: 1, cash: 1 },
  { visit: 0, cash: 1 },
  { visit: 1, cash: 0 },
  { visit: 1, cash: 1.6 },
];
const MOST_NODES_WITH_VARIATIONS = 120;
const MOST_NODES_WITH_PATHS = 300;

/** Bounds every voyage that begins with a given prefix and then takes a given arc. */
export class Completion {
  readonly market: LegMarket;
  private readonly clock: Clock;
  private readonly toEnd: Float64Array;
  private readonly tables: { table: WalkTable; visitShare: number }[] = [];
  /** The nodes that have a toll or are required, and by node, its least times to them. */
  private readonly notable: number[];
  private readonly timesFrom: (Float64Array | undefined)[] = [];
  /** The tolls of the nodes that a completion could still visit. */
  private refund = 0;

  constructor(
    private readonly problem: Problem,
    private readonly prices: Prices,
  ) {
    this.market = new LegMarket(problem, prices.scale.mostWealth);
    this.market.transfer.set(prices.transfer);
    this.clock = new Clock(problem, prices.scale.legs);
    this.toEnd = timesToEnd(problem);
    this.notable = [...problem.required.keys()].filter(
      (node) => problem.required[node] || prices.tolls.visit[node] !== 0,
    );
  }

  get arcs(): Arcs {
    return this.tables[0].table.arcs;
  }

  /** Fills the tables, and yields the work of each step. It must run to its end first. */
  *prepare(): Generator<number> {
    const { problem, market, clock } = this;
    const { tolls } = this.prices;
    const arcs = yield* legalArcs(problem, clock, this.toEnd);
    for (const { visit, cash } of VARIATIONS.slice(
      0,
      problem.nodeCount <= MOST_NODES_WITH_VARIATIONS ? undefined : 1,
    )) {
      if (cash !== 1 && tolls.cashWorth[clock.total] === 1) continue;
      const varied = {
        ...tolls,
        visit: tolls.visit.map((toll) => toll * visit),
        cashWorth: tolls.cashWorth.map((worth) => worth ** cash),
      };
      const table = new WalkTable(problem, market, arcs, clock.total, varied);
      yield* table.fill();
      this.tables.push({ table, visitShare: visit });
    }
  }

  /** `shadow` must be read for the prefix, which has taken `time`. Returns early once the bound is down to `cutoff`. */
  bound(prefix: Route, time: number, shadow: ShadowPrices, arc: number, cutoff: number): number {
    const { problem, market, clock, arcs } = this;
    const from = prefix.nodes[prefix.last];
    const to = arcs.to[arc];
    const arrival = time + arcs.time[arc];
    const cash = shadow.wealth - arcs.cost[arc];
    const callsLeft = to === problem.end ? 0 : problem.maxCalls - prefix.last - 1;
    if (cash < 0 || callsLeft < 0 || arrival + this.toEnd[to] > problem.maxTime) return -Infinity;
    if (!this.surveyUnvisited(prefix, to, arrival, callsLeft)) return -Infinity;
    if (to === problem.end) return cash + market.gain(from, to, 1, shadow.delivery, cash) - problem.cash;

    const leftNow = clock.stepsLeft(time, prefix.last);
    const leftThen = clock.stepsLeft(arrival, prefix.last + 1);
    let least = Infinity;
    for (let index = 0; index < this.tables.length && least > cutoff; index++) {
      const { table, visitShare } = this.tables[index];
      const { cashWorth, perCall, perTime } = table.tolls;
      const refund =
        visitShare * this.refund + perCall * callsLeft + (perTime > 0 ? perTime * (problem.maxTime - arrival) : 0);
      const gain = market.gain(from, to, cashWorth[leftNow] / cashWorth[leftThen], shadow.delivery, cash);
      const leg = cashWorth[leftNow] * cash + cashWorth[leftThen] * gain;
      least = Math.min(least, withRoundingRoom(leg, table.onward(to, leftThen, from) + refund) - problem.cash);
    }
    return least;
  }

  /** Sums the tolls within reach. Returns false if the required nodes cannot all be visited any more. */
  private surveyUnvisited({ stopOf }: Route, node: number, time: number, callsLeft: number): boolean {
    const { required, maxTime } = this.problem;
    const { notable, toEnd } = this;
    const { visit } = this.prices.tolls;
    const timeTo = this.timesFrom[node] ?? this.measureFrom(node);
    let missing = 0;
    this.refund = 0;
    for (let index = 0; index < notable.length; index++) {
      const other = notable[index];
      if (other === node || stopOf[other] !== OFF_ROUTE) continue;
      const detour = timeTo[index] + toEnd[other];
      if (callsLeft > 0 && detour < Infinity && time + detour <= maxTime) this.refund += visit[other];
      else if (required[other]) return false;
      missing += required[other];
    }
    return missing <= callsLeft;
  }

  /** Least times, which may be over other nodes. Where they would take too long to find, 0 serves. */
  private measureFrom(node: number): Float64Array {
    const { problem } = this;
    const { legs } = problem;
    const needsPaths = !legs.isMetric && problem.nodeCount <= MOST_NODES_WITH_PATHS;
    const paths = needsPaths ? shortestPaths(problem, node, (from, to) => legs.time(from, to)).length : undefined;
    const times = Float64Array.from(this.notable, (other) =>
      legs.isMetric ? legs.time(node, other) : (paths?.[other] ?? 0),
    );
    this.timesFrom[node] = times;
    return times;
  }
}
