import { describe, expect, test } from "vitest";
import { generate } from "../../src/generate/generate.js";
import { solve } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { solveOn } from "../../src/solvers/entry/solve.js";
import { forSeeds, scaled, tinyInstance } from "../support/arbitraries.js";
import { edited, twoPorts } from "../support/instances.js";
import { expectSameProfit, optimumByHighs } from "../support/oracles.js";
import { ALL_KINDS, AS_IF_LARGE, isProved, PROOF_ALONE, resultOf, trueResult } from "../support/solving.js";
import { tightened } from "../support/tight.js";

const METHODS = [
  { method: "auto", options: { solver: "auto" } },
  { method: "the proof alone", options: { solver: PROOF_ALONE } },
  { method: "the proof as on a large map", options: { solver: PROOF_ALONE, parameters: AS_IF_LARGE } },
];

describe.each(ALL_KINDS)("of $kind under all rules", ({ loop, make }) => {
  describe.each(METHODS.map((method, offset) => ({ ...method, offset })))("$method", ({ options, offset }) => {
    test("proves the best, even with no time, stop or cash to spare", () =>
      forSeeds(24, async (seed) => {
        const instance = make(seed + offset);
        const variant = seed % 2 ? tightened(instance, { loop }) : instance;
        expect(await trueResult(variant, { ...options, loop })).toSatisfy(isProved);
      }));

    test.each(["together", "mixed"])("says nothing untrue when scaled %s, and proves nine in ten", async (kind) => {
      const results = [];
      await forSeeds(10, async (seed) => {
        const instance = scaled(make(seed + offset + 30), seed, kind);
        results.push(await trueResult(instance, { ...options, loop, iterations: 10_000 }));
      });
      expect(results.filter(isProved).length).toBeGreaterThanOrEqual(0.9 * results.length);
    });
  });

  test("exact says nothing untrue when it is stopped early", () =>
    forSeeds(24, async (seed) => {
      await trueResult(make(seed + 9), { solver: "exact", loop, iterations: 1 + (seed % 150) });
    }));
});

test("with more ports and units, the proof agrees with HiGHS", () =>
  forSeeds(8, async (seed) => {
    const instance = tinyInstance(seed, { mostPorts: 7, mostGoods: 4, scale: 4 });
    expectSameProfit((await resultOf(instance, { solver: PROOF_ALONE })).profit, optimumByHighs(instance));
  }));

test("dominance keeps the optimum where the order of calls does not matter", () =>
  forSeeds(8, async (seed) => {
    const random = new Random(seed);
    const matrix = (most) =>
      Array.from({ length: 7 }, () => Array.from({ length: 7 }, () => (random.below(8) ? random.below(most) : null)));
    const ports = Array.from({ length: 7 }, (_, index) => ({
      name: `p${index}`,
      market: { pearl: index === 0 ? { bid: 9 } : { ask: random.below(9), supply: random.below(2) } },
    }));
    const voyage = { capital: 500, capacity: 0, maxTime: 25, visitAll: seed % 3 === 0 };
    const instance = {
      version: 1,
      voyage,
      travel: { time: matrix(9), cost: matrix(5) },
      goods: [{ name: "pearl", weight: 0 }],
      ports,
    };
    expect(await trueResult(instance, { solver: PROOF_ALONE })).toSatisfy(isProved);
  }));

test("threads that share the tree prove what one does", async () => {
  const { solve: solveWithThreads } = await import("../../dist/node.js");
  const instance = generate({ family: "spatial", ports: 31, goods: 3, seed: 7 });
  instance.voyage.maxStops = 4;
  const [alone, shared] = await Promise.all(
    [1, 3].map((threads) => solveWithThreads(instance, { solver: "exact", iterations: 1e8, threads })),
  );
  expect([alone.status, shared.status]).toEqual(["optimal", "optimal"]);
  expectSameProfit(shared.profit, alone.profit);
});

test("against the clock, a worker tightens the bound beside the search and then takes its part of the tree", async () => {
  const { solve: solveWithThreads } = await import("../../dist/node.js");
  const instance = generate({ family: "spatial", ports: 40, goods: 3, seed: 7 });
  instance.voyage.maxStops = 3;
  const [alone, shared] = await Promise.all(
    [1, 3].map((threads) => solveWithThreads(instance, { seconds: 100, threads })),
  );
  expect([alone.status, shared.status]).toEqual(["optimal", "optimal"]);
  expectSameProfit(shared.profit, alone.profit);
});

test("the bound on a map of 300 ports is soon below twice the profit", async () => {
  const { profit, upperBound } = await solve(generate({ family: "spatial", ports: 300, goods: 10 }), {
    iterations: 50_000,
  });
  expect(upperBound).toBeLessThan(2 * profit);
});

test("a merchant with too little cash to get going is shown to do best at home", async () => {
  const instance = generate({ family: "spatial", ports: 100, goods: 10 });
  instance.voyage.capital = 100;
  expect(await solve(instance, { iterations: 100_000 })).toMatchObject({ status: "optimal", profit: 0 });
});

test("a gap ends the solve early, with a true bound that near", async () => {
  const instance = generate({ family: "spatial", ports: 16, goods: 6, seed: 4 });
  const near = await solve(instance, { gap: 25, iterations: 1e8 });
  const searched = await solve(instance, { solver: "search", iterations: 10_000 });
  expect(near.status).toBe("feasible");
  expect(near.upperBound).toBeGreaterThanOrEqual(searched.profit);
  expect(near.upperBound).toBeLessThanOrEqual(1.25 * near.profit);
});

test("a thousand ports have a bound from the first moment", async () => {
  const { profit, upperBound } = await solve(generate({ family: "spatial", ports: 1000, goods: 5 }), { iterations: 1 });
  expect(upperBound).toBeGreaterThan(profit);
});

test("a tiny instance starts no thread", async () => {
  const startThread = () => expect.unreachable("a thread was started");
  const platform = { threads: 4, startThread, pause: async () => {} };
  expect((await solveOn(platform, generate({ family: "lumpy", ports: 6, goods: 3 }), { iterations: 1e8 })).status).toBe(
    "optimal",
  );
});

describe("an infeasible instance names its cause", () => {
  const triangle = edited(twoPorts({ maxTime: 70, visitAll: true }), ({ ports }) =>
    ports.push({ name: "Bergen", x: -30, y: -40 }),
  );
  test.each([
    [triangle, "There would be a plan without maxTime, or without visitAll"],
    [twoPorts({ minCapital: 966 }), "minCapital is 966"],
    [twoPorts({ capital: 100, via: ["Lisbon"] }), "without via, or without the limit on capital"],
  ])("case %#", async (instance, reason) => {
    expect(await solve(instance, { iterations: 1e6 })).toMatchObject({
      status: "infeasible",
      reason: expect.stringContaining(reason),
    });
  });
});

test("a target that is neither met nor ruled out is missed", async () => {
  const instance = generate({ family: "spatial", ports: 40, goods: 8 });
  const first = await solve(instance, { iterations: 50 });
  instance.voyage.profitTarget = first.profit + 1;
  expect(await solve(instance, { iterations: 50 })).toMatchObject({ target: "missed", stops: first.stops });
});
