// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import type { Books } from "./books.js";

/**
 * Every offer that some plan could gain by, in flat arrays. An offer is one side of a quote. A node's bids are
 * `firstBid[node]` up to `firstAsk[node]`, and its asks go on up to `firstBid[node + 1]`. After the last node comes the
 * starting cargo, from `firstCargo` on, as asks of price 0.
 */
export interface Market {
  readonly firstBid: Int32Array;
  readonly firstAsk: Int32Array;
  readonly firstCargo: Int;
  readonly good: Int32Array;
  /** Of the best order, after tax. */
  readonly price: Float64Array;
  /** The units on offer, as far as they can be of use. May be infinite for goods that take no room. */
  readonly stock: Float64Array;
  /** How prices worsen beyond the best order. */
  readonly books: Books;
  readonly goodCount: Int;
  /** By good: the most units worth having on board at once, and the most that one stop may buy. */
  readonly mostAboard: Float64Array;
  readonly mostBought: Float64Array;
  /** By resource of the hold, which are those of weight and volume that can bind: its limit, and what the starting cargo leaves. */
  readonly capacity: Float64Array;
  readonly room: Float64Array;
  /** By good and resource: what one unit takes. */
  readonly size: Float64Array;
}

/** How many units of a good, fractions included, fill an empty hold. */
export function unitsToFill(capacity: Float64Array, size: Float64Array, good: Int): number {
  let least = Infinity;
  for (let resource = 0; resource < capacity.length; resource++)
    least = Math.min(least, capacity[resource] / size[good * capacity.length + resource]);
  return least;
}
