import { describe, expect, test } from "vitest";
import { generate } from "../../src/generate/generate.js";
import { solve } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { DEFAULT_PARAMETERS } from "../../src/solvers/interface/parameters.js";
import { hasRegions } from "../../src/solvers/portfolio/regions.js";
import { forSeeds, scaled } from "../support/arbitraries.js";
import { routeOf } from "../support/instances.js";
import { expectSameProfit, optimumOf } from "../support/oracles.js";
import { ALL_KINDS, AS_IF_LARGE, problemOf, trueResult } from "../support/solving.js";

const search = (instance, iterations) => solve(instance, { solver: "search", iterations });

describe.each(ALL_KINDS)("on $kind under all rules", ({ loop, make }) => {
  const options = { solver: "search", iterations: 1500, loop };

  test("it reaches the optimum", () =>
    forSeeds(12, async (seed) => {
      const instance = make(seed);
      const { profit, rate } = await trueResult(instance, options);
      expectSameProfit(loop ? rate : profit, optimumOf(instance, { loop }));
    }));

  test("it says nothing untrue at any scale, with few neighbours to a port", () =>
    forSeeds(12, async (seed) => {
      await trueResult(scaled(make(seed + 1), seed), { ...options, iterations: 500, parameters: AS_IF_LARGE });
    }));
});

test.each([80, 300])("of %i ports, those on islands lie in regions and those on a plane do not", (ports) => {
  for (const seed of [1, 2, 3]) {
    const isGrouped = (map) =>
      hasRegions(
        problemOf(generate({ family: "spatial", ports, goods: 3, map, seed })),
        DEFAULT_PARAMETERS.search.regionGap,
      );
    expect(isGrouped("islands")).toBe(true);
    expect(isGrouped("plane")).toBe(false);
  }
});

/** Ports on a hidden ring, with a few more legs. */
function ring(size, extraLegs, voyage) {
  const random = new Random(size);
  const order = Array.from({ length: size }, (_, port) => [random.next(), port])
    .sort()
    .map(([, port]) => port);
  const time = order.map(() => order.map(() => (random.next() < extraLegs / size ? 1 + random.below(9) : null)));
  for (const [place, port] of order.entries()) time[port][order[(place + 1) % size]] = 1;
  const ports = order.map((_, index) => ({ name: `p${index}` }));
  return { version: 1, voyage: { capital: 0, capacity: 0, ...voyage }, travel: { time }, goods: [], ports };
}

test("finds the only way round a one-way ring", async () => {
  expect((await search(ring(60, 0, { via: ["p7", "p31"] }), 5000)).stops).toHaveLength(61);
});

test("visits every port of a sparse map", async () => {
  expect((await search(ring(40, 3, { visitAll: true }), 30_000)).stops).toHaveLength(41);
});

test("visits every port within a tight time", async () => {
  expect((await search(ring(30, 30, { visitAll: true, maxTime: 36 }), 30_000)).stops).toHaveLength(31);
});

test("reaches a minimum capital that few voyages do", async () => {
  const instance = generate({ family: "spatial", ports: 12, goods: 5, seed: 2 });
  const { finalCapital } = await search(instance, 20_000);
  instance.voyage.minCapital = finalCapital - 1;
  expect((await solve(instance, { solver: "search", iterations: 20_000, seed: 9 })).finalCapital).toBeGreaterThan(
    finalCapital - 1,
  );
});

test("carries cargo past a port that is only the way through", async () => {
  const time = [
    [0, 1, null],
    [null, 0, 1],
    [1, null, 0],
  ];
  const ports = [{ name: "a", market: { tea: { ask: 1 } } }, { name: "b" }, { name: "c", market: { tea: { bid: 3 } } }];
  const result = await search(
    { version: 1, voyage: { capital: 5, capacity: 9 }, travel: { time }, goods: [{ name: "tea" }], ports },
    500,
  );
  expect([result.profit, routeOf(result)]).toEqual([10, ["a", "b", "c", "a"]]);
});
