import { once } from "node:events";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { InputError } from "../../model/input-error.js";
import { type Dispatch, digestOf, instanceMaker, type Job } from "../batch/job.js";
import { VERSION } from "../version.js";
import { audited } from "./audit.js";
import { Backoff } from "./backoff.js";
import { BatchStore } from "./batch-store.js";
import { type Connection, isOutOfMemory, isTemporary, safely } from "./connection.js";

/** Jobs in the queue beyond twice those being solved. The rest are not yet made, so memory stays flat. */
const BACKLOG = 128;
/** The queue is filled up once it is down to this share of its window. */
const REFILL_AT = 0.75;
const MS_BETWEEN_RECONCILIATIONS = 2000;
const CLEAN_UP_MS = 3000;

/** `resultsPath` names the batch, so that the same command finds again what a killed one left in the queue. */
export function onQueue(connection: Connection, resultsPath: string, say: (news: string) => void): Dispatch {
  return async (jobs, signal) => {
    const store = new BatchStore(connection.redis, digestOf(`${hostname()} ${resultsPath}`));
    const dispatcher = new Dispatcher(store, jobs, () =>
      say(`no worker is on the queue at ${connection.address}. Start one with dtp worker; the batch waits.`),
    );
    try {
      // While Redis is away its commands never settle, and the user must still be able to stop.
      const stopped = signal.aborted || once(signal, "abort");
      await Promise.race([dispatcher.run(new Backoff(connection, say, signal), signal), stopped]);
    } catch (error) {
      if ((error as Error).name !== "ReplyError") throw error;
      const reply = safely((error as Error).message, connection.redis.options);
      throw new InputError(connection.address, `Redis answers "${reply}". Mend that, and run the batch again.`);
    } finally {
      await Promise.race([dispatcher.withdraw().catch(() => {}), sleep(CLEAN_UP_MS, undefined, { ref: false })]);
    }
  };
}

/** Redis delivers at least once, or after a loss not at all. `pending` turns that into exactly once. */
class Dispatcher {
  private readonly pending = new Map<string, Job>();
  /** Jobs taken back from a full Redis. They go first. */
  private readonly deferred: Job[] = [];
  /** Answers to jobs that are not pending: those of a killed run, or deferred ones, whose turn may come. */
  private readonly early = new Map<string, unknown>();
  /** Jobs that were pending during a refusal. If one fails, the refusal may have cost it its lock, so it is sent again. */
  private readonly disturbed = new Set<string>();
  private readonly instanceFor = instanceMaker();
  /** The most jobs to have pending. */
  private window = BACKLOG;
  private hadWorkers = true;

  constructor(
    private readonly store: BatchStore,
    private readonly jobs: Iterator<Job>,
    private readonly onNoWorker: () => void,
  ) {}

  async run(backoff: Backoff, signal: AbortSignal): Promise<void> {
    let reconcilesAt = performance.now() + MS_BETWEEN_RECONCILIATIONS;
    let refusal: Error | undefined;
    while (!signal.aborted) {
      try {
        await this.collect();
        if (refusal && isOutOfMemory(refusal.message)) await this.freeMemory();
        if (refusal || performance.now() >= reconcilesAt) {
          await this.reconcile();
          reconcilesAt = performance.now() + MS_BETWEEN_RECONCILIATIONS;
        }
        if (this.pending.size < REFILL_AT * this.window) await this.refill();
        backoff.reset();
        refusal = undefined;
        if (this.pending.size === 0) return;
        this.receive(await this.store.nextAnswer());
      } catch (error) {
        refusal = error as Error;
        if (refusal.name !== "ReplyError" || !isTemporary(refusal.message)) throw error;
        for (const key of this.pending.keys()) this.disturbed.add(key);
        await backoff.wait(refusal);
      }
    }
  }

  /** A job that a worker holds cannot be removed. It ends by itself, and its outcome is dropped. */
  async withdraw(): Promise<void> {
    const keys = [...this.pending.keys()];
    this.pending.clear();
    await this.store.clear(keys);
  }

  private async refill(): Promise<void> {
    const taken: Job[] = [];
    while (this.pending.size < this.window) {
      const job: Job | undefined = this.deferred.shift() ?? this.jobs.next().value;
      if (!job) break;
      const { key } = job.spec;
      this.pending.set(key, job);
      if (this.early.has(key)) this.settle(key, this.early.get(key));
      else taken.push(job);
    }
    await this.store.keepInstancesOf(this.pending.values());
    await this.store.submit(taken);
  }

  /** Our own backlog may be what fills Redis, and workers could then never drain it. So the later half is taken back. */
  private async freeMemory(): Promise<void> {
    this.window = Math.max(1, Math.floor(this.pending.size / 2));
    const surplus = [...this.pending.values()].slice(this.window);
    await this.store.remove(surplus.map(({ spec }) => spec.key));
    for (const { spec } of surplus) this.pending.delete(spec.key);
    this.deferred.unshift(...surplus);
    await this.store.keepInstancesOf(this.pending.values());
  }

  private collect(): Promise<void> {
    return this.store.takeAnswers((text) => this.receive(text));
  }

  private receive(text: string | undefined): void {
    let answer: { key: string };
    try {
      answer = { ...JSON.parse(text ?? "") };
    } catch {
      // It names no job. Whichever it was is found lost, and sent again.
      return;
    }
    if (this.pending.has(answer.key)) this.settle(answer.key, answer);
    else this.early.set(answer.key, answer);
  }

  private settle(key: string, answer: unknown): void {
    const job = this.pending.get(key);
    for (const byKey of [this.pending, this.early, this.disturbed]) byKey.delete(key);
    job?.record(audited(answer, job.spec, () => this.instanceFor(job.spec, job.json)));
  }

  /** Finds the jobs that BullMQ gave up on or that Redis lost, and counts the workers. */
  private async reconcile(): Promise<void> {
    await this.store.renew();
    const { failed, lost } = await this.store.failedAndLost([...this.pending.keys()]);
    // A worker answers before it completes its job, so a job that is gone and still unanswered after this is lost.
    await this.collect();
    for (const [key, reason] of failed) {
      await this.store.remove([key]);
      if (this.disturbed.delete(key) || isTemporary(reason)) lost.push(key);
      else this.settle(key, { version: VERSION, error: `the workers could not do it: ${reason}` });
    }
    await this.store.submit(lost.flatMap((key) => this.pending.get(key) ?? []));

    const { active, hasWorkers } = await this.store.activity();
    // Doubling matters only after a full Redis has narrowed the window.
    this.window = Math.min(this.window < BACKLOG ? 2 * this.window : Infinity, BACKLOG + 2 * active);
    if (this.hadWorkers && !hasWorkers && this.pending.size > 0) this.onNoWorker();
    this.hadWorkers = hasWorkers;
  }
}
