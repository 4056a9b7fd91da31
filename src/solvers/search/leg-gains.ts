import type { Problem } from "../../model/problem.js";

/** Beyond this the table of remembered gains would be too large, and a gain is computed each time. */
const MOST_TABLED_NODES = 2000;

/**
 * What a leg earns if the hold is filled greedily at one end and emptied at the other, whatever the cash.
 * It steers and filters the search, and never judges a plan. Where nodes have fixed prizes, a leg earns the next one.
 */
export class LegGains {
  /** Each gain plus one, so that 0 can mean "not computed yet". */
  private readonly table: Float32Array;
  private readonly askOfGood: Int32Array;
  private readonly margin: Float64Array;
  private readonly weight: Float64Array;
  private readonly units: Float64Array;

  constructor(
    private readonly problem: Problem,
    private readonly prizes: Float64Array | undefined,
  ) {
    const { nodeCount, goodCount } = problem;
    this.table = new Float32Array(!prizes && nodeCount <= MOST_TABLED_NODES ? nodeCount * nodeCount : 0);
    this.askOfGood = new Int32Array(goodCount).fill(-1);
    this.margin = new Float64Array(goodCount);
    this.weight = new Float64Array(goodCount);
    this.units = new Float64Array(goodCount);
  }

  of(from: number, to: number): number {
    const { table, prizes } = this;
    if (prizes) return prizes[to];
    if (table.length === 0) return this.compute(from, to);
    const at = from * this.problem.nodeCount + to;
    if (table[at] === 0) table[at] = this.compute(from, to) + 1;
    return table[at] - 1;
  }

  private compute(from: number, to: number): number {
    const { askOfGood, margin, weight, units } = this;
    const { market, capacity, cash } = this.problem;
    for (let ask = market.firstAsk[from]; ask < market.firstBid[from + 1]; ask++) askOfGood[market.good[ask]] = ask;
    let count = 0;
    for (let bid = market.firstBid[to]; bid < market.firstAsk[to]; bid++) {
      const ask = askOfGood[market.good[bid]];
      if (ask < 0 || market.node[ask] !== from || market.price[ask] >= market.price[bid]) continue;
      margin[count] = market.price[bid] - market.price[ask];
      weight[count] = market.weight[ask];
      const most = Math.min(market.limit[ask], market.limit[bid]);
      units[count++] = most < Infinity ? most : Math.max(0, cash) / (market.price[ask] || 1);
    }
    let gain = 0;
    for (let room = capacity; count > 0; ) {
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
}
