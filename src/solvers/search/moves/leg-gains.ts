import type { Int } from "../../../math/primitives.js";
import { LEG_COST, LEG_GAIN, type LegCache } from "../../kernel/leg-cache.js";
import type { CoreProblem } from "../../problem/problem.js";

/**
 * What a leg earns if the hold is filled greedily at one end and emptied at the other, whatever the cash.
 * It steers and filters the search, and never judges a plan. Where nodes have fixed prizes, a leg earns the next one.
 */
export class LegGains {
  private readonly askOfGood: Int32Array;
  private readonly margin: Float64Array;
  private readonly weight: Float64Array;
  private readonly units: Float64Array;

  constructor(
    private readonly problem: CoreProblem,
    private readonly legs: LegCache,
    private readonly prizes: Float64Array,
  ) {
    const { goodCount } = problem;
    this.askOfGood = new Int32Array(goodCount).fill(-1);
    this.margin = new Float64Array(goodCount);
    this.weight = new Float64Array(goodCount);
    this.units = new Float64Array(goodCount);
  }

  /** A leg's gain less its cost. */
  net(from: Int, to: Int): number {
    return this.netInSlot(this.legs.slotOf(from, to), from, to);
  }

  /** As `net`, for a caller who has looked the leg up. */
  netInSlot(slot: Int, from: Int, to: Int): number {
    const { slots } = this.legs;
    if (slots[slot + LEG_GAIN] < 0) slots[slot + LEG_GAIN] = this.compute(from, to);
    return slots[slot + LEG_GAIN] - slots[slot + LEG_COST];
  }

  private compute(from: Int, to: Int): number {
    if (this.prizes.length > 0) return this.prizes[to];
    const { margin, weight, units } = this;
    let gain: number = 0;
    let room = this.problem.capacity;
    for (let count = this.listLots(from, to); count > 0; ) {
      let best = 0;
      for (let index = 1; index < count; index++) {
        if (margin[index] * weight[best] > margin[best] * weight[index]) best = index;
      }
      const taken = weight[best] > 0 ? Math.min(units[best], Math.floor(room / weight[best])) : units[best];
      gain += taken * margin[best];
      room -= taken * weight[best];
      count--;
      margin[best] = margin[count];
      weight[best] = weight[count];
      units[best] = units[count];
    }
    return gain;
  }

  /** Lists the goods that gain on the leg, and returns how many there are. */
  private listLots(from: Int, to: Int): Int {
    const { askOfGood, margin, weight, units } = this;
    const { market, cash } = this.problem;
    for (let ask = market.firstAsk[from]; ask < market.firstBid[from + 1]; ask++) askOfGood[market.good[ask]] = ask;
    let count = 0;
    for (let bid = market.firstBid[to]; bid < market.firstAsk[to]; bid++) {
      const ask = askOfGood[market.good[bid]];
      if (ask < 0 || market.node[ask] !== from || market.price[ask] >= market.price[bid]) continue;
      const price = market.price[ask];
      const most = Math.min(market.limit[ask], market.limit[bid]);
      margin[count] = market.price[bid] - price;
      weight[count] = market.weight[ask];
      units[count++] = most < Infinity ? most : Math.max(0, cash) / (price > 0 ? price : 1);
    }
    return count;
  }
}
