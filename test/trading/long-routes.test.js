import { expect, test } from "vitest";
import { generate } from "../../src/generate/generate.js";
import { check } from "../../src/index.js";
import { DEFAULT_PARAMETERS } from "../../src/solvers/interface/parameters.js";
import { withoutTrades } from "../../src/solvers/route/solution.js";
import { TRADES } from "../../src/solvers/runtime/task.js";
import { JobRunner } from "../../src/solvers/threads/job-runner.js";
import { TradeSearch } from "../../src/solvers/trading/exact/trade-search.js";
import { edited, twoPorts } from "../support/instances.js";
import { problemOf, resultOf } from "../support/solving.js";

const REPEATING = { maxTime: undefined, maxVisits: "*", maxStops: 10_000, restock: true, end: "*" };
const rounds = (ports, stops) => Array.from({ length: stops }, (_, stop) => ports[stop % ports.length]);
const shuttle = (stops) => rounds(["Amsterdam", "Lisbon"], stops);

function market(voyage = {}) {
  const instance = generate({ family: "spatial", ports: 7, goods: 6, seed: 3 });
  Object.assign(instance.voyage, REPEATING, { capital: 30_000 }, voyage);
  return { instance, ports: instance.ports.map(({ name }) => name) };
}

test("a route that repeats one voyage earns its profit each time, and a shorter one is proved to", async () => {
  const instance = twoPorts(REPEATING);
  expect(await resultOf(instance, { route: shuttle(8001), iterations: 20_000 })).toMatchObject({ profit: 4000 * 365 });
  expect(await resultOf(instance, { route: shuttle(401) })).toMatchObject({ status: "optimal", profit: 200 * 365 });
});

test("its first trades are within 5% of the bound that more work gives", async () => {
  const { instance, ports } = market();
  const [first, later] = await Promise.all(
    [150, 20_000].map((iterations) => resultOf(instance, { route: rounds(ports, 150), iterations })),
  );
  expect(first.profit).toBeGreaterThan(0.95 * later.upperBound);
  expect(later.profit).toBeGreaterThan(first.profit);
});

test.each([
  ["shared stock", { restock: false, capital: 1e6 }],
  ["shared books", { restock: false, impact: 0.02, capital: 1e6 }],
  ["books", { impact: 0.02 }],
  ["little cash and cargo to sell", { capital: 8000, cargo: { g0: 5 } }],
])("with %s, its trades are valid and gain", async (_, voyage) => {
  const { instance, ports } = market(voyage);
  const route = rounds(ports, 130);
  const result = await resultOf(instance, { route, iterations: 3000 });
  expect(check(instance, result).violations).toEqual([]);
  expect(result.profit).toBeGreaterThan(check(instance, { stops: route.map((port) => ({ port })) }).profit);
});

test("it carries every contract that has room on some leg", async () => {
  const instance = edited(twoPorts(REPEATING), (draft) => {
    const terms = { from: "Amsterdam", to: "Lisbon", weight: 30, reward: 10 };
    draft.contracts = Array.from({ length: 200 }, (_, index) => ({ ...terms, name: `c${index}`, required: index < 3 }));
  });
  expect(await resultOf(instance, { route: shuttle(301), iterations: 5000 })).toMatchObject({
    profit: 150 * (365 + 10),
  });
});

test("no step of its search counts for more than a few milliseconds", () => {
  const problem = problemOf(market().instance);
  const job = { solution: withoutTrades(rounds([0, 1, 2, 3, 4, 5, 6], 300)), threshold: -Infinity };
  const search = new TradeSearch(new JobRunner([problem], DEFAULT_PARAMETERS).kernel, TRADES, job);
  const steps = [];
  while (search.bound === Infinity) steps.push(search.step());
  expect(Math.max(...steps)).toBeLessThan(400);
  expect(steps.reduce((sum, iterations) => sum + iterations)).toBeGreaterThan(4000);
});
