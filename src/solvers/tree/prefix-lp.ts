import type { CoreProblem } from "../problem/problem.js";
import { Route } from "../problem/route.js";
import { RouteLp } from "../trading/lp/route-lp.js";
import { ShadowPrices } from "../trading/lp/dual-bound.js";
import type { Problem } from "../problem/compile.js";
import { affordable, type LegMarket } from "../bounds/leg-relaxation.js";

/**
 * Bounds what the first stops of a route can earn, cargo still on board included. The route is closed by two made-up
 * stops: its last node's dock, which buys any cargo at the transfer prices, and a sink.
 */
export class PrefixLp {
  readonly prices: ShadowPrices;
  private readonly lp: RouteLp;
  private readonly closed: Route;

  constructor(
    private readonly problem: Problem,
    market: LegMarket,
  ) {
    const docked = withDocks(problem, market);
    this.lp = new RouteLp(docked, 3);
    this.closed = new Route(docked);
    this.prices = new ShadowPrices(this.lp.program);
  }

  /**
   * Returns false if the prefix's legs cannot be paid for. `mostCash` bounds, by stop, what can be spent there, which rules
   * out fractions of dear goods. A cold start takes no more pivots here than one from the parent's basis would.
   */
  solve({ nodes, last }: Route, mostCash: Float64Array): boolean {
    const { closed, lp } = this;
    const { nodeCount, market } = this.problem;
    const { limit } = lp.program.problem.market;
    closed.clear();
    for (let stop = 0; stop <= last; stop++) {
      closed.push(nodes[stop]);
      for (let ask = market.firstAsk[nodes[stop]]; stop < last && ask < market.firstBid[nodes[stop] + 1]; ask++) {
        limit[ask] = affordable(market.limit[ask], market.price[ask], mostCash[stop]);
      }
    }
    closed.push(nodeCount + nodes[last]);
    closed.push(2 * nodeCount);
    if (lp.solveAfresh(closed) === -Infinity && lp.settled) return false;
    this.prices.read(closed, last);
    return true;
  }
}

function withDocks(problem: Problem, legMarket: LegMarket): CoreProblem {
  const { market, nodeCount, goodCount, legs, end } = problem;
  const docks = {
    node: [] as number[],
    good: [] as number[],
    price: [] as number[],
    weight: [] as number[],
    limit: [] as number[],
  };
  const firstBid = new Int32Array(2 * nodeCount + 2);
  const firstAsk = new Int32Array(2 * nodeCount + 1);
  firstBid.set(market.firstBid);
  firstAsk.set(market.firstAsk);
  for (let node = 0; node <= nodeCount; node++) {
    for (const good of node < end ? legMarket.goods : []) {
      docks.node.push(nodeCount + node);
      docks.good.push(good);
      docks.price.push(legMarket.transfer[node * goodCount + good]);
      docks.weight.push(legMarket.weight[good]);
      docks.limit.push(legMarket.weight[good] > 0 ? Infinity : legMarket.most[good]);
    }
    firstAsk[nodeCount + node] = market.firstCargo + docks.node.length;
    firstBid[nodeCount + node + 1] = market.firstCargo + docks.node.length;
  }
  const spliced = <List extends Int32Array | Float64Array>(list: List, added: number[]): List => {
    const longer = new (list.constructor as new (length: number) => List)(list.length + added.length);
    longer.set(list.subarray(0, market.firstCargo));
    longer.set(added, market.firstCargo);
    longer.set(list.subarray(market.firstCargo), market.firstCargo + added.length);
    return longer;
  };
  return {
    ...problem,
    nodeCount: 2 * nodeCount + 1,
    legs: { time: () => 0, cost: (from, to) => (to >= nodeCount ? 0 : legs.cost(from, to)) },
    market: {
      count: market.count + docks.node.length,
      firstBid,
      firstAsk,
      firstCargo: market.firstCargo + docks.node.length,
      node: spliced(market.node, docks.node),
      good: spliced(market.good, docks.good),
      price: spliced(market.price, docks.price),
      weight: spliced(market.weight, docks.weight),
      limit: spliced(market.limit, docks.limit),
    },
  };
}
