import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { solve } from "../../dist/node.js";
import { scratch } from "../support/cli.js";
import { twoPorts } from "../support/instances.js";
import { linesOf, until } from "../support/processes.js";
import { answering, canTestQueues, clustersIn, slowJobsIn } from "./cluster.js";

const { folder, save } = scratch();
const cluster = clustersIn(folder);
const slow = slowJobsIn(save);
const easy = save("two.json", twoPorts());

const statistic = async (redis, name) => Number(new RegExp(`^${name}:(\\d+)`, "m").exec(await redis.info())[1]);
const isWaiting = ({ output }) => output.includes("Waiting until it takes writes");

describe.skipIf(!canTestQueues).concurrent("a Redis that refuses writes", () => {
  // At 1 each of these settings makes it refuse, and 0 lifts that.
  test.for(["maxmemory", "min-replicas-to-write"])("from the start is waited for: %s", async (setting, context) => {
    const { batch, worker, redis, expectEachOnce } = await cluster(context, `--${setting}`, "1");
    const run = batch(easy, "--seeds", "3");
    worker();
    await until(() => isWaiting(run));
    await redis.config("SET", setting, 0);
    expect(await run.ended).toBe(0);
    expect(run.output).toContain("Redis takes writes again");
    expectEachOnce(3);
  });

  test("in the middle of a job gets the answer later", async (context) => {
    const { batch, worker, redis, queue, expectEachOnce } = await cluster(context);
    const [run, only] = [batch(...slow(0.4, 3)), worker()];
    await until(() => queue.getActiveCount());
    await redis.config("SET", "maxmemory", 1);
    await until(() => isWaiting(run) && isWaiting(only));
    await redis.config("SET", "maxmemory", 0);
    expect(await run.ended).toBe(0);
    expect(only.output).not.toContain("a job was refused");
    expectEachOnce(3);
  });

  test("is asked seldom by a worker, which says so once and can still be stopped", async (context) => {
    const { worker, redis, queue } = await cluster(context);
    await queue.add("solve", {});
    await redis.config("SET", "maxmemory", 1);
    const only = worker();
    await until(() => isWaiting(only));
    const before = await statistic(redis, "total_commands_processed");
    await sleep(1000);
    // Asking again at once makes thousands in a second.
    expect((await statistic(redis, "total_commands_processed")) - before).toBeLessThan(200);
    expect(await only.kill("SIGTERM")).toBe(0);
    expect(only.output.match(/OOM/g)).toHaveLength(1);
  });

  test("because the batch's own inputs fill it gets fewer at a time", async (context) => {
    const { batch, worker, redis, out } = await cluster(context);
    const padded = (index) => ({ ...twoPorts({ capital: 600 + index }), description: "x".repeat(400_000) });
    const inputs = Array.from({ length: 16 }, (_, index) => save(`padded-${index}.json`, padded(index)));
    await redis.config("SET", "maxmemory", (await statistic(redis, "used_memory")) + 4e6);
    const run = batch(...inputs);
    await until(() => isWaiting(run));
    worker();
    expect(await run.ended).toBe(0);
    expect(linesOf(out).map(({ result }) => result.profit)).toEqual(inputs.map(() => 365));
  });

  test("is no job's final error, as any other failure is", async (context) => {
    const { batch, redis, out } = await cluster(context);
    const result = await solve(twoPorts());
    const failures = { 1: ["OOM command not allowed when used memory > 'maxmemory'."], 2: ["it is broken"] };
    const failing = answering(redis, ({ seed }) => {
      if (failures[seed].length > 0) throw new Error(failures[seed].pop());
      return result;
    });
    expect(await batch(easy, "--seeds", "2").ended).toBe(1);
    await failing.close();
    expect(linesOf(out)).toMatchObject([
      { settings: { seed: 2 }, error: "the workers could not do it: it is broken" },
      { settings: { seed: 1 }, result: { profit: 365 } },
    ]);
  });
});
