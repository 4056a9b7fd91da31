import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { solve as solveWithThreads } from "../../dist/node.js";
import { generate } from "../../src/generate/generate.js";
import { InputError, parseInstance, solve } from "../../src/index.js";
import { edited, hasShared, routeOf, SHARED, twoPorts, twoPortsWith } from "../support/instances.js";

const medium = generate({ family: "spatial", ports: 60, goods: 10 });

test.each([1, 2, 3])("the same seed and iteration limit give the same plan on %i threads", async (threads) => {
  const run = (seed) => solveWithThreads(medium, { iterations: 20_000, seed, threads });
  expect((await run(5)).stops).toEqual((await run(5)).stops);
});

test("the seed matters", async () => {
  const results = await Promise.all([1, 2, 3, 4].map((seed) => solve(medium, { iterations: 300, seed })));
  expect(new Set(results.map(({ profit }) => profit)).size).toBeGreaterThan(1);
});

test("the result is no worse than a valid initial plan, and an invalid one does no harm", async () => {
  const initial = await solve(medium, { iterations: 20_000 });
  expect((await solve(medium, { initial, iterations: 1 })).profit).toBeGreaterThanOrEqual(initial.profit);
  const poorer = edited(medium, ({ voyage }) => Object.assign(voyage, { capital: 1500, maxStops: 4 }));
  expect((await solve(poorer, { initial, iterations: 5000 })).profit).toBeGreaterThan(0);
});

test.each(["auto", "search", "exact", "brute-force"])("an abort ends %s with its best plan", async (solver) => {
  const controller = new AbortController();
  const seen = [];
  const onProgress = ({ profit }) => {
    seen.push(profit);
    if (seen.length === 2) setTimeout(() => controller.abort());
  };
  const result = await solveWithThreads(medium, { solver, seconds: 1000, signal: controller.signal, onProgress });
  expect(result).toMatchObject({ status: "feasible", profit: seen.at(-1) });
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
});

test("the caller's instance is left alone", async () => {
  const instance = twoPorts();
  await solve(instance, { iterations: 100 });
  expect(instance).toEqual(twoPorts());
});

test.each([
  { seconds: 0 },
  { threads: 1.5 },
  { second: 1 },
  { solver: "serach" },
  { route: ["Atlantis"] },
  { initial: {} },
])("%o is refused", (options) => expect(solve(twoPorts(), options)).rejects.toThrow(InputError));

describe("a solver of the user's own", () => {
  const buying = (pepper) => ({
    stops: [{ port: "Amsterdam" }, { port: "Lisbon", buy: { pepper } }, { port: "Amsterdam", sell: { pepper } }],
  });

  test("has its plans judged by the replay", async () => {
    const answers = [];
    const solver = {
      name: "mine",
      solve: (_, context) => void answers.push(context.offer(buying(10)), context.offer(buying(99))),
    };
    expect(await solve(twoPorts(), { solver })).toMatchObject({
      solver: "mine",
      status: "feasible",
      profit: 190,
    });
    expect(answers).toEqual([190, null]);
  });

  const inContext = async (instance, ask) => {
    const answers = [];
    await solve(instance, { solver: { name: "mine", solve: (_, context) => void answers.push(ask(context)) } });
    return answers[0];
  };

  test("learns why a plan was refused", async () => {
    const rulesAfter = (context, plan) => [context.offer(plan), context.violations.map(({ rule }) => rule)];
    expect(
      await inContext(twoPorts(), (context) => [16, 10].map((units) => rulesAfter(context, buying(units)))),
    ).toEqual([
      [null, ["supply"]],
      [190, []],
    ]);
  });

  test("is told a leg's time and cost", async () => {
    const legs = (context) => [context.leg("Amsterdam", "Lisbon"), context.leg("Lisbon", "Lisbon")];
    expect(await inContext(twoPorts(), legs)).toEqual([{ time: 25, cost: 75 }, null]);
    await expect(inContext(twoPorts(), (context) => context.leg("Lisbon", "Lisbo"))).rejects.toThrow("unknown port");
  });

  test("gets trades and contracts for a route, unless that breaks a rule", async () => {
    const profits = (route) => (context) => {
      const plan = context.trade(route);
      return plan && [plan.profit, context.offer(plan)];
    };
    const outAndBack = profits(["Amsterdam", "Lisbon", "Amsterdam"]);
    expect(await inContext(twoPortsWith("contracts"), outAndBack)).toEqual([372, 372]);
    expect(await inContext(twoPorts(), profits(["Amsterdam", "Amsterdam"]))).toEqual([0, 0]);
    expect(await inContext(twoPorts(), profits(["Lisbon", "Amsterdam"]))).toBeNull();
  });
});

describe("it says why", () => {
  test.each([
    [{ maxTime: 50 }, "takes at least 53, and maxTime is 50"],
    [{ maxStops: 0 }, "more ports of call than maxStops allows"],
    [{ capital: 80 }, "costs 85 with its fee, and the trader has 80"],
    [{ capacity: 1 }, "no good that fits the hold"],
    [{ capacity: 2 }, "once its legs and fees are paid"],
    [{ capital: 200 }, "gains 35 by trading and pays 160 for legs and fees"],
  ])("the trader stays home with %o", async (voyage, note) => {
    const result = await solve(twoPorts(voyage), { iterations: 500 });
    expect(routeOf(result)).toEqual(["Amsterdam", "Amsterdam"]);
    expect(result.note).toContain(note);
  });

  test("there is no plan", async () => {
    expect(await solve(twoPorts({ via: ["Lisbon"], maxTime: 50 }))).toMatchObject({
      status: "infeasible",
      reason: expect.stringContaining("maxTime is 50"),
      profit: null,
      finalCapital: null,
      upperBound: null,
      stops: [],
    });
  });
});

test.each([
  [365, "met"],
  [366, "unreachable"],
])("a target of %i is %s", async (profitTarget, target) => {
  expect((await solve(twoPorts({ profitTarget }), { solver: "brute-force" })).target).toBe(target);
});

test.skipIf(!hasShared)("brute force finds the paper's 417", async () => {
  const instance = parseInstance(readFileSync(`${SHARED}bench/paper/tiny.json`), { overrides: { visitAll: true } });
  expect(await solve(instance, { solver: "brute-force", seconds: 100 })).toMatchObject({
    status: "optimal",
    finalCapital: 417,
  });
});
