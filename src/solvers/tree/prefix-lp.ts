// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, grownInts } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";
import { type AddedOffer, restated, withOffers } from "../bounds/restatement.js";
import type { LegSource, Problem } from "../problem/problem.js";
import { Route } from "../route/route.js";
import { HaulList } from "../trading/haul-list.js";
import { DualBound } from "../trading/lp/dual-bound.js";
import { RouteLp } from "../trading/lp/route-lp.js";

/**
 * Bounds what the first stops of a route can earn, cargo still on board included. The route is closed by a made-up node
 * that buys any cargo at the last stop's transfer prices. A loop also opens with it, to sell cargo at the first stop's.
 */
export class PrefixLp {
  readonly dual: DualBound;
  /** By stop: the most that can be spent there. */
  readonly mostCash: Float64Array;
  private readonly lp: RouteLp;
  private readonly closed: Route;
  private readonly noHauls: HaulList = new HaulList();

  /** `most` is by good: the most units on board at once. */
  constructor(
    private readonly problem: Problem,
    private readonly transfer: Float64Array,
    most: Float64Array,
  ) {
    const extended = withTransferNode(problem, most);
    const closed = new Route(extended);
    const lp = new RouteLp(extended, closed);
    const mostCash = new Float64Array(extended.mostStops).fill(Infinity);
    lp.program.mostCash = mostCash;
    // Any prices give a true bound, so a long prefix is cut short rather than keep a deadline waiting.
    lp.workLimit = 3e7;
    lp.pricing.openingStops = problem.isCyclic ? 2 : 0;
    lp.pricing.closingStops = 2;
    this.closed = closed;
    this.lp = lp;
    this.mostCash = mostCash;
    this.dual = new DualBound(lp);
  }

  /** A cold start takes no more pivots here than one from the parent's basis would. */
  solve(route: Route): void {
    const { closed, lp, transfer } = this;
    const { nodes, last } = route;
    const { nodeCount, isCyclic } = this.problem;
    const { firstCargo, goodCount } = this.problem.market;
    const { price } = lp.program.problem.market;
    for (let good = 0; good < goodCount; good++) {
      price[firstCargo + good] = transfer[nodes[last] * goodCount + good];
      if (isCyclic) price[firstCargo + goodCount + good] = transfer[nodes[0] * goodCount + good];
    }
    closed.clear();
    if (isCyclic) closed.push(nodeCount);
    for (let stop = 0; stop <= last; stop++) closed.push(nodes[stop]);
    closed.push(nodeCount);
    this.dual.read(lp.solve(closed, this.noHauls), closed.last - 1);
  }
}

/** The legs to and from the made-up node are free. */
class TransferLegs implements LegSource {
  constructor(private readonly problem: Problem) {}

  time(_from: Int, _to: Int): number {
    return 0;
  }

  cost(from: Int, to: Int): number {
    return greater(from, to) === this.problem.nodeCount ? 0 : this.problem.legs.cost(from, to);
  }
}

/** The made-up node bids for every good, and on a loop asks for it too. Its offers come last, in the order of the goods. */
function withTransferNode(problem: Problem, most: Float64Array): Problem {
  const { nodeCount, market, isCyclic } = problem;
  const { mostAboard, size } = market;
  const offers: AddedOffer[] = [];
  for (let good = 0; good < most.length; good++) {
    offers.push({ node: nodeCount, isAsk: false, good, price: 0, stock: most[good] });
    if (isCyclic) offers.push({ node: nodeCount, isAsk: true, good, price: 0, stock: most[good] });
  }
  const mostBought = isCyclic ? mostAboard : market.mostBought;
  return restated(problem, {
    legs: new TransferLegs(problem),
    market: withOffers(market, offers, nodeCount + 1, { mostAboard, mostBought, size }),
    isCyclic: false,
    mostStops: problem.mostStops + 2,
    visitLimit: withOneMore(problem.visitLimit, 2),
    required: withOneMore(problem.required, 0),
  });
}

function withOneMore(list: Int32Array, last: Int): Int32Array {
  const longer = grownInts(list, list.length + 1);
  longer[list.length] = last;
  return longer;
}
