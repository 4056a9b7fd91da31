import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { type Job, WaitingError, Worker } from "bullmq";
import { digestOf } from "../batch/job.js";
import { Lane } from "../batch/lane.js";
import { type Connection, safely } from "./connection.js";
import { instancesKey, KEEP_SECONDS, outcomesKey, PREFIX, QUEUE, type QueuedOrder, validateOrder } from "./protocol.js";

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
  { redis }: Connection,
  laneCount: number,
  signal: AbortSignal,
  say: (news: string) => void,
): Promise<void> {
  const lanes = Array.from({ length: laneCount }, () => new Lane());
  const idle = [...lanes];
  let held = { content: "", json: "" };

  /** Nothing if the batch has ended or Redis lost it. A batch that still wants the job sends it again. */
  async function instanceJson({ batch, content }: QueuedOrder): Promise<string | null> {
    const { json: known, content: knownContent } = held;
    if (knownContent === content) return (await redis.hexists(instancesKey(batch), content)) ? known : null;
    const json = await redis.hget(instancesKey(batch), content);
    if (json === null) return null;
    if (digestOf(json) !== content) throw new Error("the instance in Redis is damaged.");
    held = { content, json };
    return json;
  }

  async function solve(job: Job, token?: string): Promise<void> {
    const order = validateOrder(job.data, "job");
    const json = await instanceJson(order);
    if (json === null) return;
    const lane = idle.pop() as Lane;
    const outcome = signal.aborted ? undefined : await lane.solve(order, json);
    idle.push(lane);
    if (!outcome) {
      await job.moveToWait(token);
      throw new WaitingError();
    }
    const answer = JSON.stringify({ key: order.key, ...outcome });
    await redis.eval(ANSWER, 2, instancesKey(order.batch), outcomesKey(order.batch), answer, KEEP_SECONDS);
  }

  const worker = new Worker(QUEUE, solve, { connection: redis, prefix: PREFIX, concurrency: laneCount, ...LIVENESS });
  worker.on("failed", (_, error) => say(`a job was refused: ${safely(error.message, redis.options)}`));
  // The connection itself reports an outage, once.
  worker.on("error", (error) => error.name === "ReplyError" && say(safely(error.message, redis.options)));

  if (!signal.aborted) await once(signal, "abort");
  const closed = worker.close();
  for (const lane of lanes) lane.close();
  await Promise.race([closed, sleep(HAND_BACK_MS, undefined, { ref: false })]);
}
