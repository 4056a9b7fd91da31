import { type Solution, withoutTrades } from "../../route/solution.js";
import type { KernelCaller } from "../../runtime/kernel-caller.js";
import { TRADES } from "../../runtime/task.js";
import { crossTradesJob, crossTradesReply, type TradesJob } from "../trades-task.js";

const QUICK_STEPS_PER_STOP = 20;

/** A search for a route's best whole-unit trades, and if asked its contracts. The caller takes it step by step, and can leave it at any time. */
export class TradeSearch {
  /** The best trades found, if any pay for the legs. */
  best: Solution | undefined;
  /** No trades on the route earn more than this, give or take the profit tolerance. */
  bound = Infinity;
  isDone = false;
  private job: TradesJob | undefined;

  /** A kernel holds one search of each `kind` at a time. */
  constructor(
    private readonly kernel: KernelCaller,
    private readonly kind: number,
    job: Omit<TradesJob, "choosesContracts"> & Partial<TradesJob>,
  ) {
    this.job = { choosesContracts: false, ...job };
    if (job.solution.profit > -Infinity) this.best = job.solution;
  }

  /** Returns the iterations that it took. */
  step(): number {
    const reply = this.kernel.run(this.kind, (wire, job) => job && crossTradesJob(wire, job), this.job);
    const { iterations, isDone, bound, better } = reply.read(crossTradesReply);
    this.job = undefined;
    this.best = better[0] ?? this.best;
    this.bound = Math.min(this.bound, bound);
    this.isDone = isDone;
    return iterations;
  }
}

/** Good trades and contracts on a route: the first that a search finds, if it finds any soon. */
export function quickTrades(kernel: KernelCaller, route: readonly number[]): Solution | undefined {
  const job = { solution: withoutTrades(route), threshold: -Infinity, choosesContracts: true };
  const search = new TradeSearch(kernel, TRADES, job);
  for (let steps = 0; !search.best && !search.isDone && steps < QUICK_STEPS_PER_STOP * route.length; steps++)
    search.step();
  return search.best;
}
