// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import { type Market, unitsToFill } from "../../problem/market.js";
import type { Problem } from "../../problem/problem.js";
import type { LegWorth } from "../../route/links.js";

/** On books, goods take turns: each first goes this far down, as a share of its margin on each side, and then further. */
const FIRST_DEPTH = 0.15;
const LAST_DEPTH = 0.5;
const NO_OFFER: Int = -1;

/** What a leg earns if the hold is filled greedily at one end and emptied at the other, whatever the cash. It steers the search, and never judges a plan. */
export class LegGains implements LegWorth {
  private readonly market: Market;
  /** By good: its ask at the node that was last left, and the share of the hold that a unit takes. */
  private readonly askOf: Int32Array;
  private readonly share: Float64Array;
  private origin: Int = NO_OFFER;
  /** The bids that gain, the best for its room first, with that gain and the units taken. */
  private readonly bids: Int32Array;
  private readonly appeal: Float64Array;
  private readonly units: Float64Array;
  private room: number = 0;

  constructor(private readonly problem: Problem) {
    const { market } = problem;
    const { goodCount, capacity, size } = market;
    const share = new Float64Array(goodCount);
    for (let good = 0; good < goodCount; good++) share[good] = 1 / unitsToFill(capacity, size, good) || 0;
    this.market = market;
    this.share = share;
    this.askOf = new Int32Array(goodCount).fill(NO_OFFER);
    this.bids = new Int32Array(goodCount);
    this.appeal = new Float64Array(goodCount);
    this.units = new Float64Array(goodCount);
  }

  worthOf(from: Int, to: Int): number {
    const { askOf, share, bids, appeal, units } = this;
    const { firstBid, firstAsk, good, price, books } = this.market;
    if (from !== this.origin) this.leave(from);
    let count = 0;
    for (let bid = firstBid[to]; bid < firstAsk[to]; bid++) {
      const ask = askOf[good[bid]];
      if (ask === NO_OFFER || price[bid] <= price[ask]) continue;
      const gain = (price[bid] - price[ask]) / (share[good[bid]] + 1e-100);
      units[count] = 0;
      let rank = count++;
      for (; rank > 0 && appeal[rank - 1] < gain; rank--) {
        appeal[rank] = appeal[rank - 1];
        bids[rank] = bids[rank - 1];
      }
      appeal[rank] = gain;
      bids[rank] = bid;
    }
    this.room = 1;
    return (books.hasAny ? this.fill(count, FIRST_DEPTH) : 0) + this.fill(count, LAST_DEPTH);
  }

  private leave(node: Int): void {
    const { askOf, origin } = this;
    const { firstBid, firstAsk, good } = this.market;
    if (origin !== NO_OFFER)
      for (let ask = firstAsk[origin]; ask < firstBid[origin + 1]; ask++) askOf[good[ask]] = NO_OFFER;
    for (let ask = firstAsk[node]; ask < firstBid[node + 1]; ask++) askOf[good[ask]] = ask;
    this.origin = node;
  }

  /** Returns what the added units earn. */
  private fill(count: Int, depth: number): number {
    const { askOf, share, bids, units } = this;
    const { good, price, mostBought } = this.market;
    let total: number = 0;
    for (let rank = 0; rank < count; rank++) {
      const bid = bids[rank];
      const ask = askOf[good[bid]];
      const margin = price[bid] - price[ask];
      const before = units[rank];
      if (share[good[bid]] > this.room) continue;
      const offered = Math.min(this.unitsWithin(ask, depth * margin), this.unitsWithin(bid, depth * margin));
      let after = Math.min(
        Math.min(offered, mostBought[good[bid]]),
        before + Math.floor(this.room / (share[good[bid]] + 1e-100)),
      );
      // Nothing but cash limits an endless good that takes no room.
      if (after > 1e50) after = Math.max(0, this.problem.cash) / price[ask];
      total += (after - before) * margin - this.slippage(ask, before, after) - this.slippage(bid, before, after);
      this.room -= (after - before) * share[good[bid]];
      units[rank] = after;
    }
    return total < 1e100 ? total : 0;
  }

  /* inline */ private unitsWithin(offer: Int, slip: number): number {
    const { books, stock } = this.market;
    return books.isFlat(offer) ? stock[offer] : Math.min(stock[offer], books.unitsWithin(offer, slip));
  }

  /* inline */ private slippage(offer: Int, before: number, after: number): number {
    const { books } = this.market;
    return books.isFlat(offer) ? 0 : books.slippage(offer, after) - books.slippage(offer, before);
  }
}
