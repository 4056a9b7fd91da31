// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, grownInts } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";
import { Books, FLAT } from "../problem/books.js";
import type { Market } from "../problem/market.js";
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

function withTransferNode(problem: Problem, most: Float64Array): Problem {
  const { nodeCount, stay, start, end, cash, maxTime, hours, startTime, contracts, objective, mayStart, mayEnd } =
    problem;
  const { maxCalls, maxVisits, sharesStock, requiredCount } = problem;
  return {
    nodeCount: nodeCount + 1,
    legs: new TransferLegs(problem),
    stay,
    market: withTransferOffers(problem.market, most, problem.isCyclic),
    isCyclic: false,
    start,
    end,
    cash,
    maxTime,
    objective,
    hours,
    startTime,
    contracts,
    mayStart,
    mayEnd,
    maxCalls,
    visitLimit: withOneMore(problem.visitLimit, 2),
    maxVisits,
    mostStops: problem.mostStops + 2,
    sharesStock,
    required: withOneMore(problem.required, 0),
    requiredCount,
  };
}

/** A bid for every good, and on a loop an ask too, go between the nodes' offers and the starting cargo. */
function withTransferOffers(market: Market, most: Float64Array, isCyclic: boolean): Market {
  const { firstCargo, goodCount, mostAboard, capacity, room, size, books } = market;
  const added = isCyclic ? 2 * goodCount : goodCount;
  const length = market.good.length + added;
  const good = new Int32Array(length);
  const price = new Float64Array(length);
  const stock = new Float64Array(length);
  const entry = new Int32Array(books.hasAny ? length : 0).fill(FLAT);
  for (let offer = 0; offer < market.good.length; offer++) {
    const moved = offer < firstCargo ? offer : offer + added;
    good[moved] = market.good[offer];
    price[moved] = market.price[offer];
    stock[moved] = market.stock[offer];
    if (books.hasAny) entry[moved] = books.entry[offer];
  }
  for (let index = 0; index < added; index++) {
    good[firstCargo + index] = index % goodCount;
    stock[firstCargo + index] = most[index % goodCount];
  }
  return {
    firstBid: withOneMore(market.firstBid, firstCargo + added),
    firstAsk: withOneMore(market.firstAsk, firstCargo + goodCount),
    firstCargo: firstCargo + added,
    good,
    price,
    stock,
    books: new Books(entry, books.terms, price),
    goodCount,
    mostAboard,
    mostBought: isCyclic ? mostAboard : market.mostBought,
    capacity,
    room,
    size,
  };
}

function withOneMore(list: Int32Array, last: Int): Int32Array {
  const longer = grownInts(list, list.length + 1);
  longer[list.length] = last;
  return longer;
}
