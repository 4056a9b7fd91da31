import { describe, expect, test } from "vitest";
import { generate } from "../../src/generate/generate.js";
import { check, solve, solveFleet } from "../../src/index.js";
import { replay } from "../../src/model/replay.js";
import { validateInstance } from "../../src/model/validate.js";
import { solveOn } from "../../src/solvers/entry/solve.js";
import { ContractsAsGoods } from "../../src/solvers/portfolio/contracts-as-goods.js";
import { Stretch } from "../../src/solvers/portfolio/stretch.js";
import { compile } from "../../src/solvers/problem/compile.js";
import { forSeeds, tinyFleet, tinyInstance } from "../support/arbitraries.js";
import { twoPorts } from "../support/instances.js";
import { bestOfList, listToTrade } from "../support/lists.js";
import { expectSameProfit, faultsOf, optimumOf } from "../support/oracles.js";
import { fleetResultOf, ONE_THREAD, provedScore, resultOf, trueResult } from "../support/solving.js";

const SEARCH = { solver: "search", iterations: 3000 };

test.each(["buy", "sell"])("with a list to %s, the search finds the best tour", (side) =>
  forSeeds(3, async (seed) => {
    const instance = listToTrade(side, seed, 11, 1.5);
    expectSameProfit((await resultOf(instance, SEARCH)).profit, bestOfList(instance));
  }),
);

test.each(["windows", "contracts"])("with %s under all rules, the search reaches the optimum", (rule) =>
  forSeeds(12, async (seed) => {
    const instance = tinyInstance(seed, { rules: "all", also: [rule] });
    expectSameProfit((await trueResult(instance, SEARCH)).profit, optimumOf(instance));
  }),
);

test("a fleet's search says nothing untrue, and mostly finds what is proved best", async () => {
  const found = [];
  await forSeeds(20, async (seed) => {
    const instance = tinyFleet(seed);
    const [result, proved] = [await fleetResultOf(instance, SEARCH), await fleetResultOf(instance)];
    expect(faultsOf(instance, result)).toEqual([]);
    if (proved.status === "optimal") found.push(result.profit >= proved.profit - 1e-6 * (1 + Math.abs(proved.profit)));
  });
  expect(found.filter(Boolean).length).toBeGreaterThan(0.8 * found.length);
});

test("two ships share out prizes that one has no time for", async () => {
  const prize = (name, x, y) => ({ name, x, y, market: { score: { ask: 0, supply: 10 } } });
  const ports = [
    { name: "home", x: 0, y: 0, market: { score: { bid: 1 } } },
    ...[1, 2, 3, 4, 5].flatMap((x) => [prize(`east ${x}`, x, 0), prize(`west ${x}`, -x, 0)]),
  ];
  const voyage = { capital: 0, capacity: 0, maxTime: 10 };
  const [goods, fleet] = [[{ name: "score", weight: 0 }], [{ name: "Anna" }, { name: "Berta" }]];
  expect((await solveFleet({ version: 1, voyage, travel: {}, goods, ports, fleet }, SEARCH)).profit).toBe(100);
});

describe("a long voyage", () => {
  const long = (settings) => {
    const instance = generate({ family: "spatial", ports: 8, goods: 4, seed: 3 });
    return { ...instance, voyage: { ...instance.voyage, maxTime: 4000, maxVisits: "*", ...settings } };
  };

  test("earns about what its best loop does in that time", async () => {
    const instance = long({ restock: true });
    const { rate } = await resultOf(
      { ...instance, voyage: { ...instance.voyage, maxStops: 8 } },
      { loop: true, iterations: 5000 },
    );
    const { profit, stops } = await solve(instance, { solver: "search", iterations: 20_000 });
    expect(stops.length).toBeGreaterThan(100);
    expect(profit).toBeGreaterThan(0.95 * rate * instance.voyage.maxTime);
  });

  test.each([{ restock: true }, { impact: 0.001 }, { maxVisits: 3, end: "*", salesTax: 0.05 }])(
    "with %j, any stretch holds the old plan, and a better one fits back in",
    async (settings) => {
      const instance = validateInstance(long({ ...settings, capital: 1e6, maxTime: 900, visitAll: true }));
      const plan = replay(instance, await resultOf(instance, { solver: "search", iterations: 30 }));
      const legs = plan.stops.length - 1;
      const gains = [];
      for (const first of [0, 2, legs - 5]) {
        const stretch = new Stretch(instance, compile(instance), plan, first, first + 5, true, false);
        expect(replay(stretch.instance, stretch.initial).violations).toEqual([]);
        expect(replay(instance, stretch.within(plan.stops, stretch.initial)).profit).toBeCloseTo(plan.profit, 6);
        const better = await solveOn(ONE_THREAD, stretch.instance, { ...SEARCH, initial: stretch.initial });
        const joined = replay(instance, stretch.within(plan.stops, better));
        if (joined.valid) gains.push(joined.profit - plan.profit);
      }
      expect(Math.max(...gains)).toBeGreaterThan(0);
    },
  );
});

test("contracts without times are worth the same as goods, under taxes too", async () => {
  const made = generate({ family: "spatial", ports: 5, goods: 2, contracts: 4, seed: 2 });
  const contracts = made.contracts.map(({ name, from, to, reward, weight }) => ({
    name,
    from,
    to,
    reward,
    weight,
    collateral: 90,
  }));
  const instance = validateInstance({
    ...made,
    contracts,
    voyage: { ...made.voyage, salesTax: 0.1, purchaseTax: 0.2 },
  });
  const part = new ContractsAsGoods(instance);
  const plan = part.restore(await resultOf(part.instance));
  expect(plan.stops.flatMap((stop) => stop.contracts)).not.toEqual([]);
  expect(check(instance, plan)).toMatchObject({ valid: true, profit: expect.closeTo(await provedScore(instance), 4) });
});

describe("the search's options", () => {
  const instance = generate({ family: "spatial", ports: 15, goods: 4, seed: 1 });
  const rebuilds = async (search) => {
    const { operators } = await solve(instance, { ...SEARCH, statistics: true, search });
    for (const { tried, accepted, improved } of operators)
      expect([tried >= accepted, accepted >= improved]).toEqual([true, true]);
    return operators.find(({ name }) => name === "ruin and recreate calls")?.tried ?? 0;
  };

  test("a parameter changes what the operators do", async () => {
    expect(await rebuilds({ exploration: { rebuildShare: 0.4 } })).toBeGreaterThan(20 + (await rebuilds({})));
  });

  test.each([
    [{ ruinSize: 0 }, "search.ruinSize"],
    [{ tour: { rebuildShare: 2 } }, "search.tour.rebuildShare"],
    [{ neighbors: 5 }, "neighbours"],
  ])("%j is refused", (search, words) => expect(solve(twoPorts(), { search })).rejects.toThrow(words));
});
