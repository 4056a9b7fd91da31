import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { generate, solve } from "../../dist/node.js";
import { dtpHere, scratch } from "../support/cli.js";
import { twoPorts } from "../support/instances.js";
import { freePort, linesOf, startDtp, until } from "../support/processes.js";
import { answering, canTestQueues, clustersIn, slowJobsIn } from "./cluster.js";

const { folder, save } = scratch();
const cluster = clustersIn(folder);
const slow = slowJobsIn(save);
const easy = save("two.json", twoPorts());

describe.skipIf(!canTestQueues).concurrent("a queue", () => {
  test("gives the plans of a local batch, says when it has no worker, and leaves no key or password", async (context) => {
    const { batch, worker, out, redis } = await cluster(context);
    const args = [
      save("eight.json", generate({ family: "spatial", ports: 8, goods: 3 })),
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
    const stored = await redis.hvals((await redis.keys("dtp:batch:*"))[0]);
    expect(stored.filter((text) => text.includes("ports"))).toHaveLength(2);
    const workers = [worker(), worker()];
    expect(await run.ended).toBe(0);
    const local = join(folder, "local.jsonl");
    await startDtp(["batch", ...args, "--out", local], { atEnd: context.onTestFinished }).ended;
    const plans = (file) => new Map(linesOf(file).map(({ key, result }) => [key, result.stops]));
    expect(plans(out).size).toBe(16);
    expect(plans(out)).toEqual(plans(local));
    await until(async () => (await redis.keys("*")).every((key) => /^dtp:jobs:[a-z-]+$/.test(key)));
    for (const { output } of [run, ...workers]) expect(output).not.toContain("s3cret");
  });

  test("takes fleets", async (context) => {
    const { batch, worker, out } = await cluster(context);
    worker();
    expect(await batch(easy, "--ships", "2", "--iterations", "500").ended).toBe(0);
    expect(linesOf(out)).toMatchObject([{ result: { profit: 365, ships: [{ name: "Ship 1" }, { name: "Ship 2" }] } }]);
  });

  test("hands on the job of a killed worker", async (context) => {
    const { batch, worker, queue, expectEachOnce } = await cluster(context);
    const [run, doomed] = [batch(...slow(0.7, 1)), worker()];
    await until(() => queue.getActiveCount());
    await doomed.kill();
    worker();
    expect(await run.ended).toBe(0);
    expectEachOnce(1);
  });

  test("gets a job back from a worker at SIGTERM, and is cleared by a batch at that or Ctrl-C", async (context) => {
    const { batch, worker, queue, redis, out } = await cluster(context);
    const expectClearedAt = async (signal, run) => {
      expect(await run.kill(signal)).toBe(1);
      expect([await queue.count(), await redis.keys("dtp:batch:*"), existsSync(`${out}.lock`)]).toEqual([0, [], false]);
    };
    const [first, leaving] = [batch(...slow(600, 1)), worker()];
    await until(() => queue.getActiveCount());
    expect(await leaving.kill("SIGTERM")).toBe(0);
    expect(await queue.getJobCounts("active", "waiting")).toMatchObject({ active: 0, waiting: 1 });
    await expectClearedAt("SIGINT", first);
    const second = batch(easy);
    await until(() => queue.count());
    await expectClearedAt("SIGTERM", second);
  });

  test("keeps what workers finish while their batch is dead", async (context) => {
    const { batch, worker, queue, out, expectEachOnce } = await cluster(context);
    const [run, only] = [batch(...slow(0.1, 8)), worker()];
    await until(() => linesOf(out).length > 0);
    await run.kill();
    await until(async () => (await queue.getJobCountByTypes("waiting", "active")) === 0);
    await only.kill();
    const resumed = batch(...slow(0.1, 8));
    // The kill may fall between taking an answer and writing it.
    await Promise.race([resumed.ended, until(() => resumed.output.includes("no worker") || linesOf(out).length === 8)]);
    expect(linesOf(out).length).toBeGreaterThanOrEqual(7);
    worker();
    expect(await resumed.ended).toBe(0);
    expectEachOnce(8);
  });

  test.for(["yes", "no"])("outlives a restart of Redis with appendonly %s", async (persists, context) => {
    const { batch, worker, server, startRedis, out, expectEachOnce } = await cluster(context, "--appendonly", persists);
    const run = batch(...slow(0.1, 8));
    worker();
    await until(() => linesOf(out).length > 0);
    await server.kill();
    await until(() => run.output.includes("out of reach"));
    await startRedis();
    expect(await run.ended).toBe(0);
    expectEachOnce(8);
  });

  test("records no plan that fails its replay", async (context) => {
    const { batch, redis, out } = await cluster(context);
    const honest = await solve(twoPorts());
    const answers = [
      honest,
      { ...honest, profit: 366 },
      await solve(twoPorts({ capital: 100, cargo: { pepper: 5 } })),
      "nonsense",
    ];
    const faulty = answering(redis, ({ seed }) => answers[seed - 1]);
    expect(await batch(easy, "--seeds", "4").ended).toBe(1);
    await faulty.close();
    const refusal = { error: expect.stringContaining("was refused") };
    expect(linesOf(out)).toMatchObject([{ result: { profit: 365 } }, refusal, refusal, refusal]);
  });

  test("takes loops, and replays them too", async (context) => {
    const { batch, worker, redis, out } = await cluster(context);
    const args = [easy, "--loop", "--solver", "brute-force"];
    const honest = worker();
    expect(await batch(...args).ended).toBe(0);
    await honest.kill();
    const [{ result }] = linesOf(out);
    expect(result.rate).toBeCloseTo(365 / 53, 9);

    const answers = [{ ...result, rate: 7 }, { ...result, cargo: { pepper: 99 } }, await solve(twoPorts())];
    const faulty = answering(redis, ({ seed }) => answers[seed - 2]);
    expect(await batch(...args, "--seeds", "4").ended).toBe(1);
    await faulty.close();
    const refusal = { error: expect.stringContaining("was refused") };
    expect(linesOf(out).slice(1)).toMatchObject([refusal, refusal, refusal]);
  });

  test("has its jobs checked by the worker, which runs no module", async (context) => {
    const { worker, queue } = await cluster(context);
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

  test("that is unreachable, locked or mistyped is said so, without the password", async (context) => {
    const { url } = await cluster(context);
    for (const [args, message] of [
      [["--queue", `redis://:s3cret@127.0.0.1:${await freePort()}`], /cannot be reached/],
      [["--queue", url.replace("pass@", "wrong@")], /refuses the user or password/],
      [["--queue", decodeURIComponent(url)], /not a Redis URL/],
      [[`--queu=${url}`], /unknown option/],
      [[url], /goes after --queue/],
    ]) {
      const run = await dtpHere(["batch", easy, "--out", join(folder, "unused.jsonl"), ...args]);
      expect(run).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
      expect(run.stderr).not.toContain("s3cret");
    }
  });
});
