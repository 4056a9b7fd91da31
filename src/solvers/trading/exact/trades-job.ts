import { TRADES } from "../../kernel/kernel.js";
import type { Find } from "../../search/candidates.js";
import type { Solution } from "../../problem/solution.js";
import type { KernelLink } from "../../kernel/kernel-link.js";
import type { Meter } from "../../threads/meter.js";
import { TradeSearch } from "./trade-search.js";

export interface PolishJob {
  /** Routes with their best trades so far. They share the time equally. */
  readonly finds: readonly Find[];
  /** The profit to beat. */
  readonly worthwhile: number;
  /** Whether only the best route counts, so that each find raises the profit to beat. */
  readonly wantsOne: boolean;
}

export interface Polished {
  readonly key: number;
  readonly solution: Solution;
  /** Whether more time would bring nothing worthwhile. */
  readonly isDone: boolean;
}

/** Gives routes their best whole-unit trades, as far as time allows. Given the same route again, it goes on with it. */
export class Polisher {
  private last: { key: number; search: TradeSearch } | undefined;

  constructor(private readonly kernel: KernelLink) {}

  /** Answers for as many of the routes as it gets to. */
  work({ finds, worthwhile, wantsOne }: PolishJob, meter: Meter): Polished[] {
    const answers: Polished[] = [];
    let toBeat = worthwhile;
    for (const { key, solution } of finds) {
      const began = meter.progress();
      if (began >= 1) break;
      const until = began + (1 - began) / (finds.length - answers.length);
      if (this.last?.key !== key || this.last.search.isDone)
        this.last = { key, search: new TradeSearch(this.kernel, TRADES, { solution, worthwhile: toBeat }) };
      const { search } = this.last;
      do meter.iterations += search.step();
      while (!search.isDone && meter.progress() < until);
      const best = search.best ?? solution;
      if (wantsOne) toBeat = Math.max(toBeat, best.profit);
      answers.push({ key, solution: best, isDone: search.isDone });
    }
    return answers;
  }
}
