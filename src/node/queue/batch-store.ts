import { Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { Job } from "../batch/job.js";
import { instancesKey, KEEP_SECONDS, outcomesKey, PREFIX, QUEUE, type QueuedJob } from "./protocol.js";

const WAIT_SECONDS = 0.5;

/** One batch's jobs, instances and answers in Redis. */
export class BatchStore {
  private readonly queue: Queue<QueuedJob>;
  private readonly instances: string;
  private readonly outcomes: string;
  /** The digests of the instances that this run has put there. */
  private readonly stored = new Set<string>();
  private isCleared = false;

  constructor(
    private readonly redis: Redis,
    private readonly batch: string,
  ) {
    const options = { connection: redis, prefix: PREFIX, streams: { events: { maxLen: 100 } } };
    // The connection reports outages, and a refused command rejects where it was made.
    this.queue = new Queue<QueuedJob>(QUEUE, options).on("error", () => {});
    this.instances = instancesKey(batch);
    this.outcomes = outcomesKey(batch);
  }

  async submit(jobs: readonly Job[]): Promise<void> {
    if (jobs.length === 0) return;
    await this.renew();
    for (const [content, json] of new Map(jobs.map(({ spec, json }) => [spec.content, json]))) {
      this.stored.add(content);
      if (!(await this.redis.hexists(this.instances, content)) && !this.isCleared)
        await this.redis.hset(this.instances, content, json);
    }
    if (this.isCleared) return;
    await this.queue.addBulk(
      jobs.map(({ spec }) => ({
        name: "solve",
        data: { ...spec, batch: this.batch },
        // No retries: a solver's error would come again, and BullMQ hands on a dead worker's job regardless.
        opts: { jobId: this.idOf(spec.key), removeOnComplete: true, removeOnFail: { age: KEEP_SECONDS } },
      })),
    );
  }

  /** Puts off the keys' expiry. As a write that takes memory, it also shows whether Redis is refusing the workers' own. */
  async renew(): Promise<void> {
    if (this.isCleared) return;
    await Promise.all([
      this.redis.hset(this.instances, "renewed", Date.now()),
      this.redis.expire(this.instances, KEEP_SECONDS),
    ]);
  }

  /** Deletes the other instances. */
  async keepInstancesOf(jobs: Iterable<Job>): Promise<void> {
    const unused = new Set(this.stored);
    for (const { spec } of jobs) unused.delete(spec.content);
    if (unused.size > 0) await this.redis.hdel(this.instances, ...unused);
    for (const content of unused) this.stored.delete(content);
  }

  /** Waits a moment for it. */
  async nextAnswer(): Promise<string | undefined> {
    return (await this.redis.blpop(this.outcomes, WAIT_SECONDS))?.[1];
  }

  /** They leave Redis only once `receive` has had them. */
  async takeAnswers(receive: (answer: string) => void): Promise<void> {
    const answers = await this.redis.lrange(this.outcomes, 0, -1);
    for (const answer of answers) receive(answer);
    if (answers.length > 0) await this.redis.ltrim(this.outcomes, answers.length, -1);
  }

  /** Of these jobs: those that BullMQ has given up on, with the reason, and those that it does not have. */
  async failedAndLost(keys: readonly string[]): Promise<{ failed: Map<string, string>; lost: string[] }> {
    const states = await Promise.all(keys.map((key) => this.queue.getJobState(this.idOf(key))));
    const failed = new Map<string, string>();
    for (const key of keys.filter((_, index) => states[index] === "failed"))
      failed.set(key, (await this.queue.getJob(this.idOf(key)))?.failedReason ?? "");
    return { failed, lost: keys.filter((_, index) => states[index] === "unknown") };
  }

  /** Of all batches on the queue. */
  async activity(): Promise<{ active: number; hasWorkers: boolean }> {
    const active = await this.queue.getActiveCount();
    const database = String(this.redis.options.db);
    // The list of clients spans all databases, and some servers withhold it.
    const workers = await this.queue.getWorkers().catch(() => undefined);
    return { active, hasWorkers: workers?.some(({ db = database }) => db === database) ?? active > 0 };
  }

  /** A job that a worker holds stays. */
  async remove(keys: readonly string[]): Promise<void> {
    await Promise.all(keys.map((key) => this.queue.remove(this.idOf(key))));
  }

  /** Removes these jobs and the batch's own keys. Nothing is written after it. */
  async clear(keys: readonly string[]): Promise<void> {
    this.isCleared = true;
    await Promise.all([this.remove(keys), this.redis.del(this.instances, this.outcomes)]);
    await this.queue.close();
  }

  /** BullMQ ignores a job whose id it has. An id may not be a number, nor hold a colon. */
  private idOf(key: string): string {
    return `${this.batch}-${key}`;
  }
}
