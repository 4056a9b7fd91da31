import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job, WaitingError, Worker } from "bullmq";
import { digestOf } from "../batch/job.js";
import { TrialThreads } from "../batch/trial-threads.js";
import { Backoff } from "./backoff.js";
import { type Connection, isTemporary, safely } from "./connection.js";
import { instancesKey, KEEP_SECONDS, outcomesKey, PREFIX, QUEUE, type QueuedJob, validateJob } from "./protocol.js";

/** Far shorter than BullMQ's 30 s each, since solving is off the event loop and cannot hold up a lock's renewal. */
const LIVENESS = { lockDuration: 5000, stalledInterval: 2000, maxStalledCount: 3, runRetryDelay: 1000 };
const HAND_BACK_MS = 3000;

/** Answers only a batch that is still there, so that a late answer leaves no key behind. */
const ANSWER = `
if redis.call("EXISTS", KEYS[1]) == 0 then return end
redis.call("RPUSH", KEYS[2], ARGV[1])
redis.call("EXPIRE", KEYS[2], ARGV[2])`;

/** Solves the queue's jobs until `signal` aborts, and then hands back those under way. */
export async function work(
  connection: Connection,
  concurrency: number,
  signal: AbortSignal,
  say: (news: string) => void,
): Promise<void> {
  const { redis } = connection;
  const pool = new TrialThreads();
  const backoff = new Backoff(connection, say, signal);
  let held = { content: "", json: "" };

  /** Nothing if the batch has ended or Redis lost it. A batch that still wants the job sends it again. */
  async function instanceJson({ batch, content }: QueuedJob): Promise<string | null> {
    const { json: known, content: knownContent } = held;
    if (knownContent === content) return (await redis.hexists(instancesKey(batch), content)) ? known : null;
    const json = await redis.hget(instancesKey(batch), content);
    if (json === null) return null;
    if (digestOf(json) !== content) throw new Error("the instance in Redis is damaged.");
    held = { content, json };
    return json;
  }

  /** Keeps the answer until Redis takes it. False if the worker is stopped first. */
  async function deliver({ batch }: QueuedJob, answer: string): Promise<boolean> {
    do {
      try {
        await redis.eval(ANSWER, 2, instancesKey(batch), outcomesKey(batch), answer, KEEP_SECONDS);
        backoff.reset();
        return true;
      } catch (error) {
        if (!isTemporary((error as Error).message)) throw error;
        await backoff.wait(error as Error);
      }
    } while (!signal.aborted);
    return false;
  }

  async function solve(job: Job, token?: string): Promise<void> {
    const spec = validateJob(job.data, "job");
    const json = await instanceJson(spec);
    if (json === null) return;
    const outcome = await pool.solve(spec, json);
    if (outcome && (await deliver(spec, JSON.stringify({ key: spec.key, ...outcome })))) return;
    // If Redis refuses this too, the job's lock runs out, and it is handed on all the same.
    await job.moveToWait(token).catch(() => {});
    throw new WaitingError();
  }

  const worker = new Worker(QUEUE, solve, { connection: redis, prefix: PREFIX, concurrency, ...LIVENESS });
  worker.on("failed", (_, error) => say(`a job was refused: ${safely(error.message, redis.options)}`));
  // After a refusal BullMQ would ask again at once. An outage is for the connection to report.
  worker.on("error", async (error) => {
    if (error.name !== "ReplyError" || worker.isPaused()) return;
    await worker.pause(true);
    await backoff.wait(error);
    if (!signal.aborted) await worker.resume();
  });

  if (!signal.aborted) await once(signal, "abort");
  const closed = worker.close();
  pool.close();
  await Promise.race([closed, sleep(HAND_BACK_MS, undefined, { ref: false })]);
}
