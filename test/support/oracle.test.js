import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { forSeeds, scaled, someLap, tinyFleet, tinyInstance, tinyLoop } from "./arbitraries.js";
import { hasShared, sharedCases, twoPorts } from "./instances.js";
import {
  bestFleetPlan,
  bestPlan,
  expectSameProfit,
  faultsOf,
  optimumByHighs,
  optimumOf,
  replayed,
  replayedFleet,
  routeByExhaustion,
  routeByHighs,
} from "./oracles.js";

test("the oracle imports nothing from outside its folder but HiGHS", () => {
  const folder = new URL("oracle/", import.meta.url);
  const sources = readdirSync(folder).map((file) => readFileSync(new URL(file, folder), "utf8"));
  const imported = [...sources.join("\n").matchAll(/ from "(.*)";/g)].map(([, path]) => path);
  expect(imported.filter((path) => !path.startsWith("./"))).toEqual(["highs"]);
});

function optimumOfAnySize(instance, options) {
  if (instance.fleet) return optimumByHighs(instance);
  try {
    return optimumOf(instance, options);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return optimumByHighs(instance, options);
  }
}

test.skipIf(!hasShared).each(["visits", "books", "maps", "loop", "windows", "contracts", "fleets"])(
  "it agrees with the published %s cases",
  (name) => {
    const loop = name === "loop";
    for (const { instance, best } of sharedCases(name).slice(0, Number(process.env.CASES ?? 5))) {
      const score = best && (loop ? best.rate : best.profit);
      if (best) expectSameProfit((instance.fleet ? replayedFleet : replayed)(instance, best, { loop }).score, score);
      expectSameProfit(optimumOfAnySize(instance, { loop }), loop && score <= 0 ? null : score);
    }
  },
);

test.each([
  ["voyages", false, (seed) => tinyInstance(seed, { rules: "all", also: "some" })],
  ["loops", true, tinyLoop],
])("its best %s replay to their score at any scale", (_, loop, make) =>
  forSeeds(100, (seed) => {
    const instance = scaled(make(seed), seed);
    const best = bestPlan(instance, { loop });
    if (best) expect(replayed(instance, best, { loop })).toMatchObject({ score: best.score });
  }),
);

test("its two ways to value a lap agree", () =>
  forSeeds(40, (seed) => {
    const instance = tinyLoop(seed);
    const lap = someLap(instance, seed);
    expectSameProfit(routeByExhaustion(instance, lap, { loop: true }), routeByHighs(instance, lap, { loop: true }));
  }));

test("its best fleets replay to their profit, which HiGHS finds too", () =>
  forSeeds(15, (seed) => {
    const instance = tinyFleet(seed, { mostGoods: 1 });
    const best = bestFleetPlan(instance);
    if (best) expectSameProfit(replayedFleet(instance, best).profit, best.profit);
    expectSameProfit(best?.profit ?? null, optimumByHighs(instance));
  }));

test("its two ways to value voyages with contracts agree", () =>
  forSeeds(10, (seed) => {
    const instance = tinyInstance(seed, { rules: "all", also: ["contracts", "some"], mostPorts: 3 });
    expectSameProfit(optimumOf(instance), optimumByHighs(instance));
  }));

test("a fleet of one earns what the ship does", () =>
  forSeeds(40, (seed) => {
    const instance = tinyInstance(seed, { rules: "all", also: "some", mostPorts: 4 });
    expectSameProfit(optimumOf({ ...instance, fleet: [{ name: "Anna" }] }), optimumOf(instance));
  }));

test("it names each kind of untrue result", () => {
  const kindsOf = (result) => faultsOf(twoPorts(), result).map((fault) => fault.split(":")[0]);
  const best = { ...bestPlan(twoPorts()), status: "optimal", upperBound: 365 };
  const home = { profit: 0, stops: [{ port: "Amsterdam" }, { port: "Amsterdam" }] };
  expect(kindsOf(best)).toEqual([]);
  expect(kindsOf({ ...best, profit: 366 })).toEqual(["invalid"]);
  expect(kindsOf({ ...best, stops: best.stops.slice(1) })).toEqual(["invalid"]);
  expect(kindsOf({ ...home, status: "optimal", upperBound: 0 })).toEqual(["optimal", "bound"]);
  expect(kindsOf({ status: "infeasible", profit: null, upperBound: null })).toEqual(["infeasible"]);
});
