import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { Queue, Worker } from "bullmq";
import { Redis } from "ioredis";
import { expect } from "vitest";
import { generate } from "../../dist/node.js";
import { outcomesKey, PREFIX, QUEUE } from "../../src/node/queue/protocol.js";
import { freePort, linesOf, onPath, startDtp, started, until } from "../support/processes.js";

const PASSWORD = "s3cret/pass";

export const canTestQueues = Boolean(onPath("redis-server") || process.env.CI);

/** Gives the arguments of jobs that take all of their seconds, since the search never proves this instance. */
export function slowJobsIn(save) {
  const input = save("slow.json", generate({ family: "spatial", ports: 20, goods: 5 }));
  return (seconds, seeds) => [input, "--solver", "search", "--seconds", seconds, "--seeds", seeds].map(String);
}

/** Gives a test a Redis of its own, and ways to start workers and a batch on it. All end with the test. */
export function clustersIn(folder) {
  return async ({ onTestFinished: atEnd }, ...redisFlags) => {
    const [port, dir] = [await freePort(), mkdtempSync(join(folder, "redis-"))];
    const url = `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`;
    const startRedis = async () => {
      const flags = ["--bind", "127.0.0.1", "--port", port, "--dir", dir, "--save", "", "--requirepass", PASSWORD];
      const server = started("redis-server", [...flags, ...redisFlags], { atEnd });
      await until(() => server.output.includes("Ready to accept"));
      return server;
    };
    const server = await startRedis();
    const redis = new Redis(url, { maxRetriesPerRequest: null }).on("error", () => {});
    atEnd(() => redis.disconnect());
    const queue = new Queue(QUEUE, { connection: redis, prefix: PREFIX }).on("error", () => {});
    const out = join(dir, "results.jsonl");
    return {
      ...{ url, server, startRedis, redis, queue, out },
      worker: () => startDtp(["worker", "--threads", "1"], { env: { DTP_QUEUE: url }, atEnd }),
      batch: (...args) => startDtp(["batch", ...args, "--queue", url, "--out", out], { atEnd }),
      expectEachOnce: (seeds) =>
        expect(
          linesOf(out)
            .map(({ settings, result }) => result && settings.seed)
            .toSorted((a, b) => a - b),
        ).toEqual(Array.from({ length: seeds }, (_, index) => index + 1)),
    };
  };
}

/** A worker that solves nothing, and answers with the result that it is given for a job's options. */
export function answering(redis, resultFor) {
  const answer = ({ data: { batch, key, options } }) =>
    redis.rpush(outcomesKey(batch), JSON.stringify({ key, version: "x", result: resultFor(options) }));
  return new Worker(QUEUE, answer, { connection: redis, prefix: PREFIX });
}
