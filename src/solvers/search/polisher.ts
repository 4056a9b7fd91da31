import { TRADES } from "../../kernel/kernel.js";
import type { Solution } from "../../kernel/solution.js";
import type { KernelLink } from "../crew/kernel-link.js";
import type { Meter } from "../crew/meter.js";
import { type KnownTrades, TradeSearch } from "../crew/trade-search.js";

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
  constructor(private readonly kernel: KernelLink) {}

  /** Answers for as many of the routes as it gets to. */
  work({ solutions, worthwhile, wantsOne }: PolishJob, meter: Meter): KnownTrades[] {
    const searches: KnownTrades[] = [];
    let toBeat = worthwhile;
    for (const solution of solutions) {
      const began = meter.progress();
      if (began >= 1) break;
      const until = searches.length === solutions.length - 1 ? 1 : began + 0.4 * (1 - began);
      const search = new TradeSearch(this.kernel, TRADES, { solution, worthwhile: toBeat });
      do meter.iterations += search.step();
      while (!search.isDone && meter.progress() < until);
      if (wantsOne) toBeat = Math.max(toBeat, search.best?.profit ?? toBeat);
      searches.push({ best: search.best, bound: search.bound });
    }
    return searches;
  }
}
