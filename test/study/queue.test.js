import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { Queue, Worker } from "bullmq";
import { Redis } from "ioredis";
import { describe, expect, onTestFinished, test } from "vitest";
import { solve } from "../../src/index.js";
import { outcomesKey, PREFIX, QUEUE } from "../../src/node/queue/protocol.js";
import { dtp, scratch } from "../support/cli.js";
import { twoPorts } from "../support/instances.js";
import { freePort, linesOf, onPath, startDtp, started, until } from "../support/processes.js";

const PASSWORD = "s3cret/pass";
const { folder, save } = scratch();
const easy = save("two.json", twoPorts());
/** The search never proves this one, so a job takes all of its --seconds. */
const slow = (seconds, seeds) =>
  ["examples/spice.json", "--solver", "search", "--seconds", seconds, "--seeds", seeds].map(String);

async function cluster(...redisFlags) {
  const [port, dir] = [await freePort(), mkdtempSync(join(folder, "redis-"))];
  const url = `redis://:${encodeURIComponent(PASSWORD)}@127.0.0.1:${port}`;
  const startRedis = async () => {
    const flags = ["--bind", "127.0.0.1", "--port", port, "--dir", dir, "--save", "", "--requirepass", PASSWORD];
    const server = started("redis-server", [...flags, ...redisFlags]);
    await until(() => server.output.includes("Ready to accept"));
    return server;
  };
  const server = await startRedis();
  const redis = new Redis(url, { maxRetriesPerRequest: null }).on("error", () => {});
  onTestFinished(() => redis.disconnect());
  const queue = new Queue(QUEUE, { connection: redis, prefix: PREFIX }).on("error", () => {});
  const out = join(dir, "results.jsonl");
  return {
    ...{ url, server, startRedis, redis, queue, out },
    worker: () => startDtp(["worker", "--threads", "1"], { DTP_QUEUE: url }),
    batch: (...args) => startDtp(["batch", ...args, "--queue", url, "--out", out]),
    expectEachOnce: (seeds) =>
      expect(
        linesOf(out)
          .map(({ settings, result }) => result && settings.seed)
          .toSorted((a, b) => a - b),
      ).toEqual(Array.from({ length: seeds }, (_, index) => index + 1)),
  };
}

describe.skipIf(!onPath("redis-server") && !process.env.CI)("a queue", () => {
  test("gives the plans of a local batch, says when it has no worker, and leaves no key or password", async () => {
    const { batch, worker, out, redis } = await cluster();
    const args = [
      "examples/spice.json",
      easy,
      "--solver",
      "search,aco",
      "--seeds",
      "2",
      "--iterations",
      "60",
      "--sweep",
      "capacity=20,50",
    ];
    const run = batch(...args);
    await until(() => run.output.includes("no worker"));
    expect(await redis.hlen((await redis.keys("dtp:batch:*"))[0])).toBe(2);
    const workers = [worker(), worker()];
    expect(await run.ended).toBe(0);
    const local = join(folder, "local.jsonl");
    dtp(["batch", ...args, "--out", local]);
    const plans = (file) => new Map(linesOf(file).map(({ key, result }) => [key, result.stops]));
    expect(plans(out).size).toBe(16);
    expect(plans(out)).toEqual(plans(local));
    await until(async () => (await redis.keys("*")).every((key) => /^dtp:jobs:[a-z-]+$/.test(key)));
    for (const { output } of [run, ...workers]) expect(output).not.toContain("s3cret");
  });

  test("hands on the job of a killed worker", async () => {
    const { batch, worker, queue, expectEachOnce } = await cluster();
    const [run, doomed] = [batch(...slow(0.7, 3)), worker()];
    await until(() => queue.getActiveCount());
    await doomed.kill();
    worker();
    expect(await run.ended).toBe(0);
    expectEachOnce(3);
  });

  test("gets a job back at SIGTERM, and is cleared at Ctrl-C", async () => {
    const { batch, worker, queue, redis } = await cluster();
    const [run, leaving] = [batch(...slow(600, 1)), worker()];
    await until(() => queue.getActiveCount());
    expect(await leaving.kill("SIGTERM")).toBe(0);
    expect(await queue.getJobCounts("active", "waiting")).toMatchObject({ active: 0, waiting: 1 });
    expect(await run.kill("SIGINT")).toBe(1);
    expect([await queue.count(), await redis.keys("dtp:batch:*")]).toEqual([0, []]);
  });

  test("keeps what workers finish while their batch is dead", async () => {
    const { batch, worker, queue, out, expectEachOnce } = await cluster();
    const [run, only] = [batch(...slow(0.2, 8)), worker()];
    await until(() => linesOf(out).length > 0);
    await run.kill();
    await until(async () => (await queue.getJobCountByTypes("waiting", "active")) === 0);
    await only.kill();
    const resumed = batch(...slow(0.2, 8));
    // The kill may fall between taking an answer and writing it.
    await Promise.race([resumed.ended, until(() => resumed.output.includes("no worker") || linesOf(out).length === 8)]);
    expect(linesOf(out).length).toBeGreaterThanOrEqual(7);
    worker();
    expect(await resumed.ended).toBe(0);
    expectEachOnce(8);
  });

  test.each(["yes", "no"])("outlives a restart of Redis with appendonly %s", async (persists) => {
    const { batch, worker, server, startRedis, out, expectEachOnce } = await cluster("--appendonly", persists);
    const run = batch(...slow(0.2, 8));
    worker();
    await until(() => linesOf(out).length > 0);
    await server.kill();
    await until(() => run.output.includes("out of reach"));
    await startRedis();
    expect(await run.ended).toBe(0);
    expectEachOnce(8);
  });

  test("records no plan that fails its replay", async () => {
    const { batch, redis, out } = await cluster();
    const honest = await solve(twoPorts());
    const answers = [
      honest,
      { ...honest, profit: 366 },
      await solve(twoPorts({ capital: 100, cargo: { pepper: 5 } })),
      "nonsense",
    ];
    const answer = ({ data }) =>
      redis.rpush(
        outcomesKey(data.batch),
        JSON.stringify({ key: data.key, version: "x", result: answers[data.options.seed - 1] }),
      );
    const faulty = new Worker(QUEUE, answer, { connection: redis, prefix: PREFIX });
    expect(await batch(easy, "--seeds", "4").ended).toBe(1);
    await faulty.close();
    const refusal = { error: expect.stringContaining("was refused") };
    expect(linesOf(out)).toMatchObject([{ result: { profit: 365 } }, refusal, refusal, refusal]);
  });

  test("has its jobs checked by the worker, which runs no module", async () => {
    const { worker, queue } = await cluster();
    const digest = "a".repeat(32);
    await queue.add("solve", {
      batch: digest,
      key: digest,
      content: digest,
      overrides: {},
      solver: "file:///x.js",
      options: {},
    });
    await queue.add("solve", null);
    const run = worker();
    await until(async () => (await queue.getFailedCount()) === 2);
    await until(() => run.output.includes("job.solver"));
    expect(await run.kill("SIGTERM")).toBe(0);
  });

  test("that is unreachable, locked or mistyped is said so, without the password", async () => {
    const { url } = await cluster();
    for (const [args, message] of [
      [["--queue", `redis://:s3cret@127.0.0.1:${await freePort()}`], /cannot be reached/],
      [["--queue", url.replace("pass@", "wrong@")], /refuses the user or password/],
      [["--queue", decodeURIComponent(url)], /not a Redis URL/],
      [[`--queu=${url}`], /unknown option/],
      [[url], /goes after --queue/],
    ]) {
      const run = dtp(["batch", easy, "--out", join(folder, "unused.jsonl"), ...args]);
      expect(run).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
      expect(run.stderr).not.toContain("s3cret");
    }
  });
});
