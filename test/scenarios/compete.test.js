import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { check, compete, InputError, parseInstance } from "../../src/index.js";
import { payoffsOf } from "../../src/scenarios/joint-play.js";
import { NominalWorld } from "../../src/scenarios/world.js";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { edited, ROOT, routeOf, twoPorts } from "../support/instances.js";
import { Routes } from "../support/oracle/routes.js";
import { bookOf } from "../support/oracle/rules.js";
import { bestOnRoute, expectSameProfit, optimumOf } from "../support/oracles.js";

test("a lone merchant earns what solve does", () =>
  forSeeds(40, async (seed) => {
    const instance = tinyInstance(seed, { rules: "all", also: seed % 2 ? ["windows", "regions"] : [], mostPorts: 4 });
    const profit = optimumOf(instance);
    const { outcome, merchants } = await compete(instance, { merchants: 1 });
    expectSameProfit(merchants[0].aloneProfit, profit);
    if (profit !== null) expectSameProfit(merchants[0].profit, profit);
    expect(outcome).toBe("equilibrium");
  }));

test("merchants together never exceed a supply or demand, and each keeps the rules", () =>
  forSeeds(30, async (seed) => {
    const instance = tinyInstance(seed, { rules: "all", mostPorts: 3 });
    const rivals = [{}, { capital: 40 }, { start: instance.ports.at(-1).name, solver: "greedy" }];
    const game = await compete(instance, { merchants: rivals, rounds: 3, seed }).catch((error) => {
      // A start may be avoided, or greedy may refuse a rule.
      if (!(error instanceof InputError)) throw error;
      return compete(instance, { merchants: 2, rounds: 3, seed });
    });
    for (const port of instance.voyage.restock ? [] : instance.ports) {
      for (const good of Object.keys(port.market)) {
        // What a merchant sells at its first stop counts against that stop alone.
        const total = (side, firstStop) =>
          game.merchants
            .flatMap(({ stops }) => stops.slice(firstStop).filter((stop) => stop.port === port.name))
            .reduce((sum, stop) => sum + (stop[side][good] ?? 0), 0);
        expect(total("buy", 0)).toBeLessThanOrEqual(bookOf(instance, port, good, "buy").depth);
        expect(total("sell", 1)).toBeLessThanOrEqual(bookOf(instance, port, good, "sell").depth);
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

test("a tie is broken at random, which favours nobody", async () => {
  const wins = [0, 0];
  for (let seed = 1; seed <= 60; seed++) {
    const profits = (await compete(twoPorts(), { merchants: 2, seed })).merchants.map(({ profit }) => profit);
    expect(profits.toSorted()).toEqual([0, 365]);
    wins[profits.indexOf(365)]++;
  }
  expect(Math.min(...wins)).toBeGreaterThan(18);
});

test("who begins first trades first, on each merchant's own clock", async () => {
  const profitsOf = async (instance) =>
    (await compete(instance, { merchants: [{ startTime: 4 }, {}] })).merchants.map(({ profit }) => profit);
  expect(await profitsOf(twoPorts())).toEqual([0, 365]);
  const closing = edited(twoPorts(), ({ ports }) => Object.assign(ports[1], { windows: [{ from: 28, to: 30 }] }));
  const game = await compete(closing, { merchants: [{ startTime: 6 }, {}] });
  expect(game.merchants).toMatchObject([{ aloneProfit: 0 }, { profit: 365, stops: [{}, { waiting: 3 }, {}] }]);
});

test("contracts are refused by name, with the command for one owner's ships", async () => {
  const contracts = [{ name: "wine", from: "Lisbon", to: "Amsterdam", reward: 50 }];
  await expect(compete({ ...twoPorts(), contracts }, { merchants: 2 })).rejects.toThrow(/no contracts.*dtp fleet/);
});

test("nobody is said to lose less than nothing, however short the search", async () => {
  const instance = parseInstance(readFileSync(`${ROOT}examples/spice.json`), { overrides: { restock: true } });
  const { merchants } = await compete(instance, { merchants: 2, iterations: 20, threads: 1 });
  expect(merchants.map(({ loss }) => loss)).toEqual([0, 0]);
});

test("the first to arrive takes the best orders, unless the ports restock", async () => {
  // Each carries 10 for 160 in legs and fees. The second finds the asks at 30 and the bids at 55.
  const instance = edited(twoPorts({ capacity: 20 }), ({ ports }) => {
    ports[0].market.pepper = { bids: [{ price: 55 }, { price: 60, units: 10 }] };
    ports[1].market.pepper = { asks: [{ price: 30 }, { price: 25, units: 10 }] };
    ports[1].stay = 0;
  });
  const profitsOf = async (voyage) => {
    const game = await compete(
      { ...instance, voyage: { ...instance.voyage, ...voyage } },
      { merchants: [{ start: "amsterdam" }, { via: ["LISBON"] }] },
    );
    return game.merchants.map(({ profit }) => profit);
  };
  const [first, second] = await profitsOf({});
  expect(first + second).toBe(10 * (60 + 55 - 25 - 30) - 2 * 160);
  expect(await profitsOf({ restock: true })).toEqual([190, 190]);
});

test("no plan of a merchant's own beats a response that is called proved", () =>
  forSeeds(15, async (seed) => {
    const instance = tinyInstance(seed, {
      rules: ["revisits", seed % 2 ? "books" : "impact"],
      mostPorts: 3,
      mostGoods: 2,
    });
    const { merchants } = await compete(instance, { merchants: 2, seed });
    const nominal = new NominalWorld(instance);
    const strategies = merchants.map(({ stops }) => ({ nominal, stops }));
    for (const [me, { proved, profit }] of merchants.entries()) {
      for (const route of proved ? new Routes(instance, false).all() : []) {
        const plan = bestOnRoute(
          instance,
          route.map((port) => instance.ports[port].name),
        );
        const other = plan && payoffsOf(strategies.with(me, { nominal, stops: plan.stops }), seed)[me];
        if (other && check(instance, { stops: other.stops }).valid) expect(other.profit).toBeLessThan(profit + 1e-5);
      }
    }
  }));
