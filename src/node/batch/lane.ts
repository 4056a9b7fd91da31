import { Worker } from "node:worker_threads";
import type { Outcome } from "../../study/job-line.js";
import { VERSION } from "../version.js";
import type { Dispatch, Order } from "./job.js";

/** A thread that solves one order at a time. If it dies, that order fails and the next gets a new thread. */
export class Lane {
  private thread: Worker | undefined;
  private heldContent: string | undefined;
  private settle: (outcome: Outcome | undefined) => void = () => {};

  /** Gives nothing if the lane is closed meanwhile. */
  solve(order: Order, json: string): Promise<Outcome | undefined> {
    this.thread ??= this.start();
    this.thread.postMessage({ order, json: this.heldContent === order.content ? undefined : json });
    this.heldContent = order.content;
    return new Promise((resolve) => {
      this.settle = resolve;
    });
  }

  close(): void {
    this.end(undefined);
  }

  private start(): Worker {
    const thread = new Worker(new URL("./lane-thread.js", import.meta.url), { execArgv: [] });
    const fail = (cause: unknown): void => {
      if (this.thread === thread) this.end({ version: VERSION, error: `the solver's thread stopped: ${cause}` });
    };
    thread.on("message", (outcome) => this.settle(outcome));
    return thread.on("error", fail).on("exit", (code) => fail(`exit code ${code}`));
  }

  private end(outcome: Outcome | undefined): void {
    void this.thread?.terminate();
    this.thread = this.heldContent = undefined;
    this.settle(outcome);
  }
}

export function onThisMachine(laneCount: number): Dispatch {
  return async (jobs, signal) => {
    const lanes = Array.from({ length: laneCount }, () => new Lane());
    const closeAll = (): void => {
      for (const lane of lanes) lane.close();
    };
    signal.addEventListener("abort", closeAll);
    const work = async (lane: Lane): Promise<void> => {
      while (!signal.aborted) {
        const { done, value: job } = jobs.next();
        const outcome = done ? undefined : await lane.solve(job.order, job.json);
        if (!outcome) return;
        job.record(outcome);
      }
    };
    await Promise.all(lanes.map(work)).finally(closeAll);
  };
}
