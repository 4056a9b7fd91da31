import { expect, test } from "vitest";
import { generate } from "../../src/generate/generate.js";
import { check, solve } from "../../src/index.js";
import { forSeeds, someRoute, tinyInstance } from "../support/arbitraries.js";
import { twoPorts } from "../support/instances.js";
import { expectSameProfit, routeByExhaustion, routeByHighs } from "../support/oracles.js";

async function expectRouteOptimum(instance, route, oracle) {
  const result = await solve(instance, { route, seconds: 100 });
  expectSameProfit(result.profit, oracle(instance, route));
  expect(result.status).toBe(result.profit === null ? "infeasible" : "optimal");
  if (result.profit !== null) expect(check(instance, result).violations).toEqual([]);
}

test("equals exhaustive search", () =>
  forSeeds(1500, (seed) => {
    const instance = tinyInstance(seed);
    return expectRouteOptimum(instance, someRoute(instance, seed), routeByExhaustion);
  }));

test("equals HiGHS, with more stops and units", () =>
  forSeeds(200, (seed) => {
    const instance = tinyInstance(seed, { mostPorts: 8, mostGoods: 5, scale: 6 });
    return expectRouteOptimum(instance, someRoute(instance, seed), routeByHighs);
  }));

test.each(["uniform", "spatial", "lumpy"])("equals HiGHS on a %s market", (family) =>
  forSeeds(6, (seed) => {
    const instance = generate({ family, ports: 9, goods: 6, seed });
    instance.voyage.maxTime = undefined;
    return expectRouteOptimum(instance, someRoute(instance, seed), routeByHighs);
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
