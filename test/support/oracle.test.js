import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { forSeeds, scaled, someLap, tinyInstance, tinyLoop } from "./arbitraries.js";
import { hasShared, SHARED, twoPorts } from "./instances.js";
import {
  bestPlan,
  expectSameProfit,
  faultsOf,
  optimumByHighs,
  optimumOf,
  replayed,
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
  try {
    return optimumOf(instance, options);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return optimumByHighs(instance, options);
  }
}

test.skipIf(!hasShared).each(["visits", "books", "maps", "loop"])("it agrees with the published %s cases", (name) => {
  const loop = name === "loop";
  const lines = readFileSync(`${SHARED}cases/${name}.jsonl`, "utf8").trim().split("\n");
  for (const line of lines.slice(0, Number(process.env.CASES ?? 5))) {
    const { instance, best } = JSON.parse(line);
    const score = best && (loop ? best.rate : best.profit);
    if (best) expectSameProfit(replayed(instance, best, { loop }).score, score);
    expectSameProfit(optimumOfAnySize(instance, { loop }), loop && score <= 0 ? null : score);
  }
});

test.each([
  ["voyages", false, (seed) => tinyInstance(seed, { rules: "all" })],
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
