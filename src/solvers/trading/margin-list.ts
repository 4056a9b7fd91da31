// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";

export const NO_ENTRY: Int = -1;
/** As the other end of an entry: it is an offer with units left, and no haul. */
export const UNUSED: Int = -1;

/**
 * One side of a load plan's margins, by good: the sources from which one more unit could come, or the sinks to which it could go.
 * A source is an ask with units left, or a haul that gives up its sale. A sink is a bid, or a haul that saves its purchase.
 * So that both sides read alike, a sink's cost is its price negated, and its place its stop negated.
 */
export class MarginList {
  /** By good. */
  readonly first: Int32Array;
  readonly leastCost: Float64Array;
  /** By entry. */
  next: Int32Array = new Int32Array(0);
  stop: Int32Array = new Int32Array(0);
  offer: Int32Array = new Int32Array(0);
  otherStop: Int32Array = new Int32Array(0);
  otherOffer: Int32Array = new Int32Array(0);
  cost: Float64Array = new Float64Array(0);
  units: Float64Array = new Float64Array(0);
  private count: Int = 0;

  /** `sign` is 1 for sources, and -1 for sinks. */
  constructor(
    goodCount: Int,
    readonly sign: Int,
  ) {
    this.first = new Int32Array(goodCount).fill(NO_ENTRY);
    this.leastCost = new Float64Array(goodCount).fill(Infinity);
  }

  clear(most: Int): void {
    this.first.fill(NO_ENTRY);
    this.leastCost.fill(Infinity);
    this.count = 0;
    if (most <= this.next.length) return;
    this.next = new Int32Array(2 * most);
    this.stop = new Int32Array(2 * most);
    this.offer = new Int32Array(2 * most);
    this.otherStop = new Int32Array(2 * most);
    this.otherOffer = new Int32Array(2 * most);
    this.cost = new Float64Array(2 * most);
    this.units = new Float64Array(2 * most);
  }

  add(good: Int, stop: Int, offer: Int, cost: number, units: number, otherStop: Int, otherOffer: Int): void {
    const entry = this.count++;
    this.next[entry] = this.first[good];
    this.first[good] = entry;
    this.stop[entry] = stop;
    this.offer[entry] = offer;
    this.otherStop[entry] = otherStop;
    this.otherOffer[entry] = otherOffer;
    this.cost[entry] = cost;
    this.units[entry] = units;
    if (cost < this.leastCost[good]) this.leastCost[good] = cost;
  }

  /** Whether an entry can serve a stop of the other side: a source lies before it, and a sink after. */
  serves(entry: Int, stop: number): boolean {
    return (stop - this.stop[entry]) * this.sign > 0;
  }

  /** The entry that costs least, but more than `above`, and serves a stop. */
  cheapest(good: Int, stop: number, above: number): Int {
    const { next, cost } = this;
    let best = NO_ENTRY;
    let least = Infinity;
    for (let entry = this.first[good]; entry !== NO_ENTRY; entry = next[entry]) {
      if (cost[entry] >= least || cost[entry] <= above || !this.serves(entry, stop)) continue;
      best = entry;
      least = cost[entry];
    }
    return best;
  }
}
