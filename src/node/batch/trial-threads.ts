import { Worker } from "node:worker_threads";
import type { Outcome } from "../../study/job-line.js";
import { VERSION } from "../version.js";
import type { Dispatch, JobSpec } from "./job.js";

export function onThisMachine(concurrency: number): Dispatch {
  return async (jobs, signal) => {
    const pool = new TrialThreads();
    const close = (): void => pool.close();
    signal.addEventListener("abort", close);
    const work = async (): Promise<void> => {
      while (!signal.aborted) {
        const { done, value: job } = jobs.next();
        const outcome = done ? undefined : await pool.solve(job.spec, job.json);
        if (!outcome) return;
        job.record(outcome);
      }
    };
    await Promise.all(Array.from({ length: concurrency }, work)).finally(close);
  };
}

/** Solves each job off the main thread, with as many threads as it is given jobs at a time. */
export class TrialThreads {
  private readonly threads: JobThread[] = [];
  private readonly idle: JobThread[] = [];
  private isClosed = false;

  /** Gives nothing once the pool is closed. */
  async solve(spec: JobSpec, json: string): Promise<Outcome | undefined> {
    if (this.isClosed) return undefined;
    const thread = this.idle.pop() ?? this.addThread();
    const outcome = await thread.solve(spec, json);
    this.idle.push(thread);
    return outcome;
  }

  close(): void {
    this.isClosed = true;
    for (const thread of this.threads) thread.end(undefined);
  }

  private addThread(): JobThread {
    const thread = new JobThread();
    this.threads.push(thread);
    return thread;
  }
}

/** Solves one job at a time. If its worker dies, that job fails and the next gets a new one. */
class JobThread {
  private worker: Worker | undefined;
  private heldContent: string | undefined;
  private settle: (outcome: Outcome | undefined) => void = () => {};

  solve(spec: JobSpec, json: string): Promise<Outcome | undefined> {
    this.worker ??= this.start();
    this.worker.postMessage({ spec, json: this.heldContent === spec.content ? undefined : json });
    this.heldContent = spec.content;
    return new Promise((resolve) => {
      this.settle = resolve;
    });
  }

  end(outcome: Outcome | undefined): void {
    void this.worker?.terminate();
    this.worker = this.heldContent = undefined;
    this.settle(outcome);
  }

  private start(): Worker {
    const worker = new Worker(new URL("./job-worker.js", import.meta.url), { execArgv: [] });
    const fail = (cause: unknown): void => {
      if (this.worker === worker) this.end({ version: VERSION, error: `the solver's thread stopped: ${cause}` });
    };
    worker.on("message", (outcome) => this.settle(outcome));
    return worker.on("error", fail).on("exit", (code) => fail(`exit code ${code}`));
  }
}
