import type { CompiledProblem } from "../../problem/compiled.js";
import { divisorOf } from "../../route/clock.js";
import type { ScoredRoute } from "../../route/elite-routes.js";
import type { Solution } from "../../route/solution.js";
import type { KernelCaller } from "../../runtime/kernel-caller.js";
import type { Meter } from "../../runtime/meter.js";
import { TRADES } from "../../runtime/task.js";
import { TradeSearch } from "./trade-search.js";

export interface TradesBatchJob {
  /** Routes with their best trades so far. They share the time equally. */
  readonly candidates: readonly ScoredRoute[];
  /** The score to beat. */
  readonly threshold: number;
  /** Whether only the best route counts, so that each find raises the score to beat. */
  readonly wantsOne: boolean;
}

export interface Traded {
  readonly key: number;
  readonly solution: Solution;
  /** Whether more time would bring nothing above the threshold. */
  readonly isDone: boolean;
}

/** Gives routes their best whole-unit trades, as far as time allows. Given the same route again, it goes on with it. */
export class ExactTrades {
  private last: { key: number; search: TradeSearch } | undefined;

  constructor(
    private readonly problem: CompiledProblem,
    private readonly kernel: KernelCaller,
  ) {}

  /** Answers for as many of the routes as it gets to. */
  work({ candidates, threshold, wantsOne }: TradesBatchJob, meter: Meter): Traded[] {
    const answers: Traded[] = [];
    let toBeat = threshold;
    for (const { key, solution } of candidates) {
      const began = meter.progress();
      if (began >= 1) break;
      const until = began + (1 - began) / (candidates.length - answers.length);
      const divisor = divisorOf(this.problem, solution);
      if (this.last?.key !== key || this.last.search.isDone)
        this.last = { key, search: new TradeSearch(this.kernel, TRADES, { solution, threshold: toBeat * divisor }) };
      const { search } = this.last;
      do meter.iterations += search.step();
      while (!search.isDone && meter.progress() < until);
      const best = search.best ?? solution;
      if (wantsOne) toBeat = Math.max(toBeat, best.profit / divisor);
      answers.push({ key, solution: best, isDone: search.isDone });
    }
    return answers;
  }
}
