import type { Instance } from "../../model/instance.js";
import type { Problem } from "../problem/compile.js";
import type { Budget } from "../run/budget.js";
import { type Batch, type BatchReply, type Job, type JobKind, JobRunner, type Reply } from "./job-runner.js";
import { briefing, type Platform, type Thread } from "./platform.js";

/** From this size on, helpers start at once. A smaller problem may be done before they are up, so it gets some time first. */
const NODES_WORTH_THREADS = 25;
const PATIENCE_MS = 120;
/** A tiny problem gets much longer, so that a slow or busy machine starts no thread for it either. */
const TINY_NODES = 8;
const TINY_PATIENCE_MS = 1000;

/** Shares rounds of jobs among this thread and its helpers. Helpers start only when a solver asks for them. */
export class ThreadPool {
  /** This thread's own. */
  readonly runner: JobRunner;
  private readonly started: Thread[] = [];
  private readonly ready: Thread[] = [];
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly instance: Instance,
    private readonly problem: Problem,
    private readonly budget: Budget,
    private readonly platform: Platform,
  ) {
    this.runner = new JobRunner(problem);
  }

  /** The threads at work now. */
  get size(): number {
    return this.ready.length + 1;
  }

  /** Against the clock, helpers join as they come up. A repeatable run waits for them all. */
  async startIfWorthIt(): Promise<void> {
    const { nodeCount } = this.problem;
    const patience = nodeCount >= NODES_WORTH_THREADS ? 0 : nodeCount > TINY_NODES ? PATIENCE_MS : TINY_PATIENCE_MS;
    if (this.budget.msUsed() < patience || this.budget.msLeft() === 0) return;
    const arrivals: Promise<void>[] = [];
    while (this.platform.startThread && this.started.length + 1 < this.budget.threads) {
      const thread = this.platform.startThread();
      this.started.push(thread);
      arrivals.push(
        thread.ask(briefing(this.instance, this.problem)).then(
          () => void this.ready.push(thread),
          (error) => {
            this.failure = { error };
          },
        ),
      );
    }
    if (this.budget.counted) await Promise.all(arrivals);
  }

  /** Does the jobs in about `ms`, with equal shares on each thread, and returns their replies in order. Job `i` is always done by thread `i` modulo the size. */
  async run<Kind extends JobKind>(kind: Kind, jobs: readonly Job<Kind>[], ms: number): Promise<Reply<Kind>[]> {
    if (this.failure) throw this.failure.error;
    const { counted, deadline } = this.budget;
    const lanes = Math.min(this.size, jobs.length);
    const batchOf = (lane: number): Batch<Kind> => {
      const share = jobs.filter((_, index) => index % lanes === lane);
      return { kind, jobs: share, slice: { ms: ms / share.length, counted, deadline } };
    };
    const helping = this.ready.slice(0, Math.max(0, lanes - 1)).map((thread, index) => thread.ask(batchOf(index + 1)));
    const own = this.runner.work(batchOf(0));
    const done = [own, ...((await Promise.all(helping)) as BatchReply<Kind>[])];
    for (const { iterations } of done) this.budget.charge(iterations);
    return jobs.map((_, index) => done[index % lanes].replies[Math.floor(index / lanes)]);
  }

  dismiss(): void {
    this.runner.close();
    for (const thread of this.started) thread.close();
  }
}
