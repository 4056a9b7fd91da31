import { describe, expect, test } from "vitest";
import { generate } from "../../src/generate/generate.js";
import { check, solve } from "../../src/index.js";
import { forSeeds, scaled, someLap, someRoute, tinyInstance } from "../support/arbitraries.js";
import { twoPorts } from "../support/instances.js";
import { expectSameProfit, routeByHighs } from "../support/oracles.js";
import { isProved, KINDS, trueResult } from "../support/solving.js";

async function expectRouteOptimum(instance, route) {
  const result = await solve(instance, { route, seconds: 100 });
  expectSameProfit(result.profit, routeByHighs(instance, route));
  expect(result.status).toBe(result.profit === null ? "infeasible" : "optimal");
  if (result.profit !== null) expect(check(instance, result).violations).toEqual([]);
}

describe.each(KINDS)("on $kind under all rules", ({ loop, make }) => {
  const resultOnSomeRoute = (instance, seed) =>
    trueResult(instance, { loop, route: (loop ? someLap : someRoute)(instance, seed), iterations: 10_000 });

  test("it proves the best trades", () =>
    forSeeds(200, async (seed) => {
      expect(await resultOnSomeRoute(make(seed), seed)).toSatisfy(isProved);
    }));

  test("it says nothing untrue at any scale, and proves nine in ten", async () => {
    const results = [];
    await forSeeds(100, async (seed) => {
      results.push(await resultOnSomeRoute(scaled(make(seed + 1), seed), seed));
    });
    expect(results.filter(isProved).length).toBeGreaterThanOrEqual(0.9 * results.length);
  });
});

test("equals HiGHS, with more stops and units", () =>
  forSeeds(25, (seed) => {
    const instance = tinyInstance(seed, { mostPorts: 8, mostGoods: 5, scale: 6 });
    return expectRouteOptimum(instance, someRoute(instance, seed));
  }));

test.each(["uniform", "spatial", "lumpy"])("equals HiGHS on a %s market", (family) =>
  forSeeds(2, (seed) => {
    const instance = generate({ family, ports: 9, goods: 6, seed });
    instance.voyage.maxTime = undefined;
    return expectRouteOptimum(instance, someRoute(instance, seed));
  }),
);

test("stopped before the proof, it says feasible and gives a true bound", async () => {
  const instance = generate({ family: "spatial", ports: 14, goods: 10, seed: 3 });
  Object.assign(instance.voyage, { maxTime: undefined, capital: 20_000 });
  const route = [...instance.ports.map(({ name }) => name), "p0"];
  const early = await solve(instance, { route, iterations: 1 });
  const optimum = routeByHighs(instance, route);
  expect(early.status).toBe("feasible");
  expect(early.profit).toBeLessThanOrEqual(optimum + 1e-6);
  expect(early.upperBound).toBeGreaterThanOrEqual(optimum);
});

test("a route is sailed even at a loss, and one that breaks a rule is infeasible", async () => {
  const route = ["Amsterdam", "Lisbon", "Amsterdam"];
  expect(await solve(twoPorts({ capacity: 2 }), { route })).toMatchObject({ status: "optimal", profit: -125 });
  expect(await solve(twoPorts({ maxTime: 50 }), { route })).toMatchObject({
    status: "infeasible",
    reason: expect.stringContaining("takes 53, and the limit is 50"),
  });
});

test("the best load may need the least gainful of many goods", async () => {
  const wares = [
    ...Array.from({ length: 120 }, (_, index) => ({ name: `bale ${index}`, weight: 10, bid: 101 })),
    { name: "crate", weight: 13, bid: 128 },
    { name: "cask", weight: 8, bid: 79 },
  ];
  const market = (quote) => Object.fromEntries(wares.map((ware) => [ware.name, quote(ware)]));
  const instance = {
    version: 1,
    voyage: { capital: 1000, capacity: 101, end: "fair" },
    travel: {},
    goods: wares.map(({ name, weight }) => ({ name, weight })),
    ports: [
      { name: "yard", x: 0, y: 0, market: market(() => ({ ask: 1, supply: 1 })) },
      { name: "fair", x: 1, y: 0, market: market(({ bid }) => ({ bid })) },
    ],
  };
  expect(await solve(instance, { route: ["yard", "fair"], iterations: 1e6 })).toMatchObject({
    status: "optimal",
    profit: 8 * 100 + 127 + 78,
  });
});
