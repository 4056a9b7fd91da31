import type { Solution } from "../../route/solution.js";
import type { KernelCaller } from "../../runtime/kernel-caller.js";
import { putTradesJob, type TradesJob, takeTradesReply } from "./core-algorithm.js";

/** A search for a route's best whole-unit trades. The caller takes it step by step, and can leave it at any time. */
export class TradeSearch {
  /** The best trades found, if any pay for the legs. */
  best: Solution | undefined;
  /** No trades on the route earn more than this, give or take the profit tolerance. */
  bound = Infinity;
  isDone = false;
  private job: TradesJob | null;

  /** A kernel holds one search of each `kind` at a time. */
  constructor(
    private readonly kernel: KernelCaller,
    private readonly kind: number,
    job: TradesJob,
  ) {
    this.job = job;
    if (job.solution.profit > -Infinity) this.best = job.solution;
  }

  /** Returns the iterations that it took. */
  step(): number {
    const { iterations, isDone, bound, better } = takeTradesReply(this.kernel.run(this.kind, putTradesJob, this.job));
    this.job = null;
    this.best = better ?? this.best;
    this.bound = Math.min(this.bound, bound);
    this.isDone = isDone;
    return iterations;
  }
}
