import { type Problem, START } from "../../model/problem.js";
import type { Haul } from "../../model/solution.js";
import type { Route } from "../../trading/route.js";
import type { Tour } from "./tour.js";
import type { Trades, Valuer } from "./valuer.js";

/** Where each node is worth a fixed prize, the tour's running sums are the exact value, and nothing is left to compute. */
export class PrizeValuer implements Valuer {
  readonly iterationsPerTrial = 0.2;
  readonly debt = 0;
  private readonly bidFor: Int32Array;

  constructor(
    private readonly problem: Problem,
    private readonly tour: Tour,
    private readonly prizes: Float64Array,
  ) {
    const { market, end, goodCount } = problem;
    this.bidFor = new Int32Array(goodCount).fill(-1);
    for (let bid = market.firstBid[end]; bid < market.firstAsk[end]; bid++) this.bidFor[market.good[bid]] = bid;
  }

  start(): number {
    return this.prizes[START] + this.tour.gain;
  }

  trial(): number {
    return this.prizes[START] + this.tour.draftGain;
  }

  accept(): void {}

  reject(): void {}

  trades({ nodes, last }: Route): Trades {
    const { firstAsk, firstBid, firstCargo, count, good, limit } = this.problem.market;
    const hauls: Haul[] = [];
    const take = (first: number, after: number): void => {
      for (let ask = first; ask < after; ask++) {
        if (this.bidFor[good[ask]] >= 0) hauls.push({ ask, bid: this.bidFor[good[ask]], units: limit[ask] });
      }
    };
    take(firstCargo, count);
    for (let stop = 0; stop < last; stop++) take(firstAsk[nodes[stop]], firstBid[nodes[stop] + 1]);
    return { hauls, profit: this.start() };
  }
}
