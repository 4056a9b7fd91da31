import { expect, test } from "vitest";
import { check, compete, InputError, solve } from "../../src/index.js";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { routeOf, twoPorts } from "../support/instances.js";
import { expectSameProfit } from "../support/oracles.js";

test("a lone merchant earns what solve does", () =>
  forSeeds(200, async (seed) => {
    const instance = tinyInstance(seed);
    const { profit } = await solve(instance, { solver: "exact" });
    const { outcome, merchants } = await compete(instance, { merchants: 1 });
    expectSameProfit(merchants[0].aloneProfit, profit);
    if (profit !== null) expectSameProfit(merchants[0].profit, profit);
    expect(outcome).toBe("equilibrium");
  }));

test("merchants together never exceed a supply or demand, and each keeps the rules", () =>
  forSeeds(200, async (seed) => {
    const instance = tinyInstance(seed, { mostPorts: 4 });
    const rivals = [{}, { capital: 40 }, { start: instance.ports.at(-1).name, solver: "greedy" }];
    const game = await compete(instance, { merchants: rivals, rounds: 3, seed }).catch((error) => {
      // A start may be avoided, or greedy may refuse a rule.
      if (!(error instanceof InputError)) throw error;
      return compete(instance, { merchants: 2, rounds: 3, seed });
    });
    for (const { name, market } of instance.ports) {
      for (const [good, { supply = Infinity, demand = Infinity }] of Object.entries(market)) {
        const total = (side, callsOf) =>
          game.merchants
            .flatMap(({ stops }) => callsOf(stops.filter(({ port }) => port === name)))
            .reduce((sum, stop) => sum + (stop[side][good] ?? 0), 0);
        expect(total("buy", (calls) => calls)).toBeLessThanOrEqual(supply);
        // Home's demand holds once on leaving and once on return, as it does for a trader alone.
        expect(total("sell", (calls) => calls.slice(0, 1))).toBeLessThanOrEqual(demand);
        expect(total("sell", (calls) => calls.slice(-1))).toBeLessThanOrEqual(demand);
      }
    }
    const { fate, stops } = game.merchants[0];
    const rules = check(instance, { stops }).violations.map(({ rule }) => rule);
    if (fate === "home" && game.merchants[0].aloneProfit !== null)
      expect(rules.filter((rule) => rule !== "min-capital")).toEqual([]);
  }));

test("a game of two comes out as worked on paper", async () => {
  // Rich has 10 units at 1 and Poor 10 at 4; both homes pay 10, and each leg costs 5. Alone, either merchant fetches Rich's
  // for 80. Near gets there first, so Far would lose 10 by following, and turns to Poor for 50.
  const port = (name, market) => ({ name, market: { tea: market } });
  const time = [
    [0, null, 1, 1],
    [null, 0, 2, 2],
    [1, 2, 0, null],
    [1, 2, null, 0],
  ];
  const instance = {
    voyage: { capital: 100, capacity: 10, maxStops: 1 },
    goods: [{ name: "tea" }],
    travel: { time, cost: time.map((row) => row.map(() => 5)) },
    ports: [
      port("Near", { bid: 10 }),
      port("Far", { bid: 10 }),
      port("Rich", { ask: 1, supply: 10 }),
      port("Poor", { ask: 4, supply: 10 }),
    ],
  };
  const game = await compete(instance, { merchants: [{ start: "Far" }, { start: "Near" }] });
  expect(game.outcome).toBe("equilibrium");
  expect(game.merchants.map(routeOf)).toEqual([
    ["Far", "Poor", "Far"],
    ["Near", "Rich", "Near"],
  ]);
  expect(game.merchants).toMatchObject([
    { profit: 50, aloneProfit: 80, loss: 30 },
    { profit: 80, loss: 0 },
  ]);
  const rough = await compete(instance, { merchants: [{ start: "Far", solver: "greedy" }, { start: "Near" }] });
  expect(rough.outcome).toBe("settled");
});

test("a tie goes by lot, which favours nobody", async () => {
  const wins = [0, 0];
  for (let seed = 1; seed <= 60; seed++) {
    const profits = (await compete(twoPorts(), { merchants: 2, seed })).merchants.map(({ profit }) => profit);
    expect(profits.toSorted()).toEqual([0, 365]);
    wins[profits.indexOf(365)]++;
  }
  expect(Math.min(...wins)).toBeGreaterThan(18);
});
