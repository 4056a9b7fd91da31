// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import type { Market } from "../problem/market.js";
import { ABOARD } from "../route/solution.js";
import type { HaulList } from "./haul-list.js";

/** What the ships of a fleet have traded of each offer. Their slippage in all does not depend on who comes first. */
export class SharedStock {
  /** By offer. It stays 0 where markets restock. */
  readonly taken: Float64Array;
  slippage: number = 0;

  constructor(
    private readonly market: Market,
    private readonly restocks: boolean,
  ) {
    this.taken = new Float64Array(market.good.length);
  }

  /** Counts hauls in, or with a `sign` of -1 out. */
  claim(hauls: HaulList, sign: number): void {
    const { ask, bid, from, to, units } = hauls;
    for (let at = 0; at < hauls.count && !this.restocks; at++) {
      if (from[at] !== ABOARD) this.draw(ask[at], sign * units[at]);
      if (to[at] > 0) this.draw(bid[at], sign * units[at]);
    }
  }

  private draw(offer: Int, units: number): void {
    const { taken } = this;
    const { books } = this.market;
    if (!books.isFlat(offer))
      this.slippage += books.slippage(offer, taken[offer] + units) - books.slippage(offer, taken[offer]);
    taken[offer] += units;
  }
}
