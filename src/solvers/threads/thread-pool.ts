import type { SolverParameters } from "../interface/parameters.js";
import type { CompiledProblem } from "../problem/compiled.js";
import type { Budget } from "../runtime/budget.js";
import { type Batch, type BatchReply, type Job, type JobKind, JobRunner, type Reply } from "./job-runner.js";
import { type Platform, setupOf, type Thread } from "./platform.js";

/** From this size on, workers start at once. A smaller problem may be done before they are up, so it gets some time first. */
const NODES_WORTH_THREADS = 14;
const START_DELAY_MS = 120;
/** A tiny problem gets much longer, so that a slow or busy machine starts no thread for it either. */
const TINY_NODES = 8;
const TINY_START_DELAY_MS = 1000;

export type SingleRun = <Kind extends JobKind>(kind: Kind, job: Job<Kind>, ms: number) => Promise<Reply<Kind>>;

/** Shares rounds of jobs among this thread and its workers. Workers start only when a solver asks for them. */
export class ThreadPool {
  /** This thread's own. */
  readonly runner: JobRunner;
  private readonly started: Thread[] = [];
  private readonly ready: Thread[] = [];
  private readonly arrivals: Promise<void>[] = [];
  private lent: Thread | undefined;
  private failure: { error: unknown } | undefined;

  constructor(
    readonly ships: readonly CompiledProblem[],
    readonly parameters: SolverParameters,
    private readonly budget: Budget,
    private readonly platform: Platform,
  ) {
    this.runner = new JobRunner(ships, parameters);
  }

  /** The threads at work now. */
  get size(): number {
    return this.available.length + 1;
  }

  /** Whether a worker can do jobs beside the rounds of the others. A repeatable run cannot tell when it would be back. */
  get canLend(): boolean {
    return this.started.length > 0 && !this.budget.counted;
  }

  get isLending(): boolean {
    return this.lent !== undefined;
  }

  /** Takes a worker, always the same, out of the rounds while a task gives it jobs of its own. */
  async lend(task: (run: SingleRun) => Promise<unknown>): Promise<void> {
    const [worker] = this.started;
    await this.arrivals[0];
    this.lent = worker;
    await task(async (kind, job, ms) => {
      const slice = { ms, counted: false, deadline: this.budget.deadline };
      const { replies, iterations } = (await worker.ask({ kind, jobs: [job], slice })) as BatchReply<typeof kind>;
      this.budget.charge(iterations);
      return replies[0];
    });
    this.lent = undefined;
  }

  /** Against the clock, workers join as they come up. A repeatable run waits for them all. */
  async startIfWorthIt(): Promise<void> {
    const [{ nodeCount }] = this.ships;
    const delay = nodeCount >= NODES_WORTH_THREADS ? 0 : nodeCount > TINY_NODES ? START_DELAY_MS : TINY_START_DELAY_MS;
    if (this.budget.msUsed() < delay || this.budget.msLeft() === 0) return;
    const { arrivals } = this;
    while (this.platform.startThread && this.started.length + 1 < this.budget.threads) {
      const thread = this.platform.startThread();
      this.started.push(thread);
      arrivals.push(
        thread.ask(setupOf(this.ships, this.parameters)).then(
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
    const threads = Math.min(this.size, jobs.length);
    const batchOf = (thread: number): Batch<Kind> => {
      const share = jobs.filter((_, index) => index % threads === thread);
      return { kind, jobs: share, slice: { ms: ms / share.length, counted, deadline } };
    };
    const delegated = this.available
      .slice(0, Math.max(0, threads - 1))
      .map((worker, index) => worker.ask(batchOf(index + 1)));
    const own = this.runner.work(batchOf(0));
    const done = [own, ...((await Promise.all(delegated)) as BatchReply<Kind>[])];
    for (const { iterations } of done) this.budget.charge(iterations);
    return jobs.map((_, index) => done[index % threads].replies[Math.floor(index / threads)]);
  }

  /** The workers that are at hand for a round. */
  get available(): Thread[] {
    return this.ready.filter((worker) => worker !== this.lent);
  }

  close(): void {
    this.runner.close();
    for (const thread of this.started) thread.close();
  }
}
