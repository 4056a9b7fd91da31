import type { LegRelaxation } from "../bounds/leg-relaxation.js";
import { Books, FLAT } from "../problem/books.js";
import type { Problem } from "../problem/compiled.js";
import type { CoreProblem } from "../problem/problem.js";
import { Route } from "../problem/route.js";
import { HaulList } from "../trading/haul-list.js";
import { DualBound } from "../trading/lp/dual-bound.js";
import { RouteLp } from "../trading/lp/route-lp.js";

const NO_HAULS = new HaulList();

/**
 * Bounds what the first stops of a route can earn, cargo still on board included. The route is closed by a made-up node
 * that buys any cargo at the last stop's transfer prices. A loop also opens with it, to sell cargo at the first stop's.
 */
export class PrefixLp {
  readonly dual: DualBound;
  private readonly lp: RouteLp;
  private readonly closed: Route;
  private readonly mostCash: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly legs: LegRelaxation,
  ) {
    const extended = withTransferNode(problem, legs);
    this.closed = new Route(extended);
    this.mostCash = new Float64Array(extended.mostStops).fill(Infinity);
    this.lp = new RouteLp(extended, this.closed);
    this.lp.program.mostCash = this.mostCash;
    this.lp.pricing.openingStops = problem.isLoop ? 2 : 0;
    this.lp.pricing.closingStops = 2;
    this.dual = new DualBound(this.lp);
  }

  /** `mostCash` bounds, by stop, what can be spent there. A cold start takes no more pivots here than one from the parent's basis would. */
  solve({ nodes, last }: Route, mostCash: Float64Array): void {
    const { closed, lp } = this;
    const { nodeCount, isLoop, market } = this.problem;
    const { goods, transfer } = this.legs;
    const { price } = lp.program.problem.market;
    goods.forEach((good, index) => {
      price[market.firstCargo + index] = transfer[nodes[last] * market.goodCount + good];
      if (isLoop) price[market.firstCargo + goods.length + index] = transfer[nodes[0] * market.goodCount + good];
    });
    closed.clear();
    if (isLoop) closed.push(nodeCount);
    else this.mostCash.set(mostCash.subarray(0, last));
    for (let stop = 0; stop <= last; stop++) closed.push(nodes[stop]);
    closed.push(nodeCount);
    this.dual.read(lp.solve(closed, NO_HAULS), closed.last - 1);
  }
}

function withTransferNode(problem: Problem, { goods, most }: LegRelaxation): CoreProblem {
  const { market, nodeCount, legs, isLoop } = problem;
  const { firstCargo, books } = market;
  const added = isLoop ? [...goods, ...goods] : [...goods];
  const spliced = (list: Int32Array | Float64Array, entryOf: (good: number) => number): number[] => [
    ...list.subarray(0, firstCargo),
    ...added.map(entryOf),
    ...list.subarray(firstCargo),
  ];
  const price = Float64Array.from(spliced(market.price, () => 0));
  return {
    ...problem,
    isLoop: false,
    nodeCount: nodeCount + 1,
    mostStops: problem.mostStops + 2,
    visitLimit: Int32Array.from([...problem.visitLimit, 2]),
    required: Int32Array.from([...problem.required, 0]),
    legs: { time: () => 0, cost: (from, to) => (from === nodeCount || to === nodeCount ? 0 : legs.cost(from, to)) },
    market: {
      ...market,
      firstBid: Int32Array.from([...market.firstBid, firstCargo + added.length]),
      firstAsk: Int32Array.from([...market.firstAsk, firstCargo + goods.length]),
      firstCargo: firstCargo + added.length,
      good: Int32Array.from(spliced(market.good, (good) => good)),
      price,
      stock: Float64Array.from(spliced(market.stock, (good) => most[good])),
      books: new Books(
        books.hasAny ? Int32Array.from(spliced(books.entry, () => FLAT)) : books.entry,
        books.terms,
        price,
      ),
      mostBought: isLoop ? market.mostAboard : market.mostBought,
    },
  };
}
