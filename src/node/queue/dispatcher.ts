import { once } from "node:events";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import { InputError } from "../../model/input-error.js";
import { type Dispatch, digestOf, instanceMaker, type Job } from "../batch/job.js";
import { VERSION } from "../version.js";
import { audited } from "./audit.js";
import { type Connection, safely } from "./connection.js";
import { instancesKey, KEEP_SECONDS, outcomesKey, PREFIX, QUEUE, type QueuedOrder } from "./protocol.js";

/** Jobs in the queue beyond twice those being solved. The rest are not yet made, so memory stays flat. */
const BACKLOG = 128;
const WAIT_SECONDS = 0.5;
const MS_BETWEEN_ROLL_CALLS = 2000;
const CLEAN_UP_MS = 3000;

/** `resultsPath` names the batch, so that the same command finds again what a killed one left in the queue. */
export function onQueue(connection: Connection, resultsPath: string, say: (news: string) => void): Dispatch {
  return async (jobs, signal) => {
    const dispatcher = new Dispatcher(connection, digestOf(`${hostname()} ${resultsPath}`), say);
    try {
      // While Redis is away its commands never settle, and the user must still be able to stop.
      await Promise.race([dispatcher.run(jobs, signal), once(signal, "abort")]);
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
  private readonly queue: Queue<QueuedOrder>;
  private readonly pending = new Map<string, Job>();
  /** Answers to jobs that are not pending: those of a killed run, whose turn may come. */
  private readonly early = new Map<string, unknown>();
  private readonly instanceFor = instanceMaker();
  private room = BACKLOG;
  private hadWorkers = true;
  private isWithdrawn = false;

  constructor(
    private readonly connection: Connection,
    private readonly batch: string,
    private readonly say: (news: string) => void,
  ) {
    const options = { connection: connection.redis, prefix: PREFIX, streams: { events: { maxLen: 100 } } };
    // The connection reports outages, and a refused command rejects where it was made.
    this.queue = new Queue<QueuedOrder>(QUEUE, options).on("error", () => {});
  }

  async run(jobs: Iterator<Job>, signal: AbortSignal): Promise<void> {
    await this.collect();
    let lastRollCall = performance.now();
    while (!signal.aborted) {
      if (this.pending.size < this.room - BACKLOG / 4) await this.submit(this.take(jobs));
      if (this.pending.size === 0) return;
      const first = await this.connection.redis.blpop(outcomesKey(this.batch), WAIT_SECONDS);
      if (first) this.receive(first[1]);
      await this.collect();
      if (performance.now() - lastRollCall < MS_BETWEEN_ROLL_CALLS) continue;
      await this.callRoll();
      lastRollCall = performance.now();
    }
  }

  /** A job that a worker holds cannot be removed. It ends by itself, and its outcome is dropped. */
  async withdraw(): Promise<void> {
    this.isWithdrawn = true;
    const keys = [...this.pending.keys()];
    this.pending.clear();
    await Promise.all(keys.map((key) => this.queue.remove(this.idOf(key))));
    await this.connection.redis.del(instancesKey(this.batch), outcomesKey(this.batch));
    await this.queue.close();
  }

  /** BullMQ ignores a job whose id it has. An id may not be a number, nor hold a colon. */
  private idOf(key: string): string {
    return `${this.batch}-${key}`;
  }

  private take(jobs: Iterator<Job>): Job[] {
    const taken: Job[] = [];
    while (this.pending.size < this.room) {
      const { done, value: job } = jobs.next();
      if (done) break;
      const { key } = job.order;
      this.pending.set(key, job);
      if (this.early.has(key)) this.settle(key, this.early.get(key));
      else taken.push(job);
    }
    return taken;
  }

  private async submit(jobs: readonly Job[]): Promise<void> {
    const { redis } = this.connection;
    const instances = instancesKey(this.batch);
    for (const [content, json] of new Map(jobs.map(({ order, json }) => [order.content, json]))) {
      if (!(await redis.hexists(instances, content)) && !this.isWithdrawn) await redis.hset(instances, content, json);
    }
    if (jobs.length === 0 || this.isWithdrawn) return;
    await redis.expire(instances, KEEP_SECONDS);
    await this.queue.addBulk(
      jobs.map(({ order }) => ({
        name: "solve",
        data: { ...order, batch: this.batch },
        // No retries: a solver's error would come again, and BullMQ hands on a dead worker's job regardless.
        opts: { jobId: this.idOf(order.key), removeOnComplete: true, removeOnFail: { age: KEEP_SECONDS } },
      })),
    );
  }

  private async collect(): Promise<void> {
    const { redis } = this.connection;
    const answers = await redis.lrange(outcomesKey(this.batch), 0, -1);
    for (const answer of answers) this.receive(answer);
    if (answers.length > 0) await redis.ltrim(outcomesKey(this.batch), answers.length, -1);
  }

  private receive(text: string): void {
    let answer: { key: string };
    try {
      answer = { ...JSON.parse(text) };
    } catch {
      // It names no job. The roll call sends that job again.
      return;
    }
    if (this.pending.has(answer.key)) this.settle(answer.key, answer);
    else this.early.set(answer.key, answer);
  }

  private settle(key: string, answer: unknown): void {
    const job = this.pending.get(key);
    this.pending.delete(key);
    this.early.delete(key);
    job?.record(audited(answer, () => this.instanceFor(job.order, job.json)));
  }

  /** Finds the jobs that BullMQ gave up on or that Redis lost, and counts the workers. */
  private async callRoll(): Promise<void> {
    const keys = [...this.pending.keys()];
    const states = await Promise.all(keys.map((key) => this.queue.getJobState(this.idOf(key))));
    // A worker answers before it completes its job, so a job that is gone and still unanswered after this is lost.
    await this.collect();
    for (const key of keys.filter((_, index) => states[index] === "failed")) {
      const reason = (await this.queue.getJob(this.idOf(key)))?.failedReason;
      this.settle(key, { version: VERSION, error: `the workers could not do it: ${reason}` });
      await this.queue.remove(this.idOf(key));
    }
    await this.submit(keys.flatMap((key, index) => (states[index] === "unknown" && this.pending.get(key)) || []));
    await this.connection.redis.expire(instancesKey(this.batch), KEEP_SECONDS);

    const active = await this.queue.getActiveCount();
    this.room = BACKLOG + 2 * active;
    const hasWorkers = await this.hasWorkers(active);
    if (this.hadWorkers && !hasWorkers && this.pending.size > 0)
      this.say(`no worker is on the queue at ${this.connection.address}. Start one with dtp worker; the batch waits.`);
    this.hadWorkers = hasWorkers;
  }

  private async hasWorkers(active: number): Promise<boolean> {
    const database = String(this.connection.redis.options.db);
    // The list of clients spans all databases, and some servers withhold it.
    const workers = await this.queue.getWorkers().catch(() => undefined);
    return workers?.some(({ db = database }) => db === database) ?? active > 0;
  }
}
