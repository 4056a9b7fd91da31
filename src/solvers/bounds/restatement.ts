// Kernel file: it keeps to the dialect in docs/architecture.md.
import { bit, type Int } from "../../math/primitives.js";
import { Books, FLAT } from "../problem/books.js";
import type { Market } from "../problem/market.js";
import type { LegSource, Problem } from "../problem/problem.js";

/** The parts of a problem that a bound may restate. */
export interface Restatement {
  readonly legs: LegSource;
  readonly market: Market;
  readonly isCyclic: boolean;
  readonly mostStops: Int;
  /** By node. */
  readonly visitLimit: Int32Array;
  readonly required: Int32Array;
}

export function restated(problem: Problem, changes: Restatement): Problem {
  const { legs, market, isCyclic, mostStops, visitLimit, required } = changes;
  let requiredCount = 0;
  for (let node = 0; node < required.length; node++) requiredCount += required[node];
  return {
    nodeCount: visitLimit.length,
    legs,
    stay: problem.stay,
    hours: problem.hours,
    startTime: problem.startTime,
    market,
    contracts: problem.contracts,
    objective: problem.objective,
    isCyclic,
    start: problem.start,
    end: problem.end,
    mayStart: problem.mayStart,
    mayEnd: problem.mayEnd,
    cash: problem.cash,
    maxTime: problem.maxTime,
    maxCalls: problem.maxCalls,
    visitLimit,
    maxVisits: problem.maxVisits,
    mostStops,
    sharesStock: problem.sharesStock,
    allowsShortcuts: problem.allowsShortcuts,
    required,
    requiredCount,
    minProfit: problem.minProfit,
  };
}

/** An offer of one price that a market lacks. */
export interface AddedOffer {
  readonly node: Int;
  readonly isAsk: boolean;
  readonly good: Int;
  readonly price: number;
  readonly stock: number;
}

/** A market's terms by good. */
export interface GoodTerms {
  readonly mostAboard: Float64Array;
  readonly mostBought: Float64Array;
  readonly size: Float64Array;
}

/** A market with more offers, and perhaps more nodes and goods. Those of one side of a node keep their order. */
export function withOffers(market: Market, added: readonly AddedOffer[], nodeCount: Int, goods: GoodTerms): Market {
  const { books } = market;
  const length = market.good.length + added.length;
  const good = new Int32Array(length);
  const price = new Float64Array(length);
  const stock = new Float64Array(length);
  const entry = new Int32Array(books.hasAny ? length : 0).fill(FLAT);
  // By side, of which a node has two and the starting cargo is the last: its added offers, and then the place for the next.
  const next = new Int32Array(2 * nodeCount + 1);
  for (let index = 0; index < added.length; index++) next[2 * added[index].node + bit(added[index].isAsk)]++;
  const firstBid = new Int32Array(nodeCount + 1);
  const firstAsk = new Int32Array(nodeCount);
  for (let side = 0, offer = 0, at = 0; side < next.length; side++) {
    (side & 1 ? firstAsk : firstBid)[side >> 1] = at;
    for (
      const after = side + 1 < next.length ? afterSide(market, side) : market.good.length;
      offer < after;
      offer++, at++
    ) {
      good[at] = market.good[offer];
      price[at] = market.price[offer];
      stock[at] = market.stock[offer];
      if (books.hasAny) entry[at] = books.entry[offer];
    }
    const count = next[side];
    next[side] = at;
    at += count;
  }
  for (let index = 0; index < added.length; index++) {
    const offer = added[index];
    const at = next[2 * offer.node + bit(offer.isAsk)]++;
    good[at] = offer.good;
    price[at] = offer.price;
    stock[at] = offer.stock;
  }
  return {
    firstBid,
    firstAsk,
    firstCargo: firstBid[nodeCount],
    good,
    price,
    stock,
    books: new Books(entry, books.terms, price),
    goodCount: goods.mostAboard.length,
    mostAboard: goods.mostAboard,
    mostBought: goods.mostBought,
    capacity: market.capacity,
    room: market.room,
    size: goods.size,
  };
}

function afterSide(market: Market, side: Int): Int {
  const node = side >> 1;
  if (node >= market.firstAsk.length) return market.firstCargo;
  return side & 1 ? market.firstBid[node + 1] : market.firstAsk[node];
}
