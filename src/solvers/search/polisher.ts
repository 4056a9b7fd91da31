import type { Solution } from "../../kernel/solution.js";
import type { Problem } from "../../model/problem.js";
import { BestTrades, type TradeSearch } from "../../trading/best-trades.js";
import type { Meter } from "../crew/meter.js";

export interface PolishJob {
  /** Routes with their best trades so far, the most promising first. */
  readonly solutions: readonly Solution[];
  /** The profit to beat. */
  readonly worthwhile: number;
  /** Whether only the best route counts, so that each find raises the profit to beat. */
  readonly wantsOne: boolean;
}

/** Gives routes their best whole-unit trades, as far as time allows. */
export class Polisher {
  private readonly trades: BestTrades;

  constructor(problem: Problem) {
    this.trades = new BestTrades(problem);
  }

  /** Answers for as many of the routes as it gets to. */
  work({ solutions, worthwhile, wantsOne }: PolishJob, meter: Meter): TradeSearch[] {
    const searches: TradeSearch[] = [];
    let toBeat = worthwhile;
    for (const solution of solutions) {
      const began = meter.progress();
      if (began >= 1) break;
      const until = searches.length === solutions.length - 1 ? 1 : began + 0.4 * (1 - began);
      const found: TradeSearch = { best: solution, bound: Infinity };
      meter.iterations += solution.route.length;
      for (const iterations of this.trades.search(solution.route, found, toBeat)) {
        meter.iterations += iterations;
        if (meter.progress() >= until) break;
      }
      if (wantsOne) toBeat = Math.max(toBeat, found.best?.profit ?? toBeat);
      searches.push(found);
    }
    return searches;
  }
}
