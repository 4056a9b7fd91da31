// Each bound's own value, held against the oracle. In a solve, a good plan found early could hide one that is too low.
import { beforeAll, describe, expect, test } from "vitest";
import { Random } from "../../src/math/random.js";
import { quickBound } from "../../src/solvers/bounds/quick-bound.js";
import { relaxationNumbers, relaxationOf } from "../../src/solvers/bounds/relaxation-of.js";
import { DEFAULT_PARAMETERS } from "../../src/solvers/interface/parameters.js";
import { scoreOfSolution } from "../../src/solvers/route/clock.js";
import { JobRunner } from "../../src/solvers/threads/job-runner.js";
import { rootsOf } from "../../src/solvers/tree/branch-and-bound.js";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { bestPlan, expectSameProfit } from "../support/oracles.js";
import { AS_IF_LARGE, justBelow, KINDS, problemOf } from "../support/solving.js";
import { tightened } from "../support/tight.js";

/** Does one job on a thread of its own, in so many counted milliseconds. */
function replyTo(problem, parameters, kind, job, ms) {
  const runner = new JobRunner([problem], parameters);
  const { replies } = runner.work({ kind, jobs: [job], slice: { ms, counted: true, deadline: Infinity } });
  runner.close();
  return replies[0];
}

/** The best plan that the tree finds when it seeks only what beats `cutoff`. */
function bestInTree(problem, parameters, dual, cutoff) {
  const job = { dual, cutoff, handover: rootsOf(problem), wantsOne: true, mostOpen: parameters.tree.mostOpen };
  const { solutions } = replyTo(problem, parameters, "branch", job, 1000);
  return Math.max(...solutions.map((solution) => scoreOfSolution(problem, solution)));
}

/** Each port has a consignment for each other one, as in container shipping. */
function consignments(seed) {
  const random = new Random(seed);
  const ports = Array.from({ length: 4 }, (_, at) => ({
    name: `p${at}`,
    x: random.below(9),
    y: random.below(9),
    market: {},
  }));
  const goods = [];
  for (const seller of ports.slice(1)) {
    for (const buyer of ports.slice(1).filter((port) => port !== seller)) {
      const name = `${seller.name} to ${buyer.name}`;
      goods.push({ name });
      seller.market[name] = { ask: 1, supply: 1 };
      buyer.market[name] = { bid: 5 + random.below(30) };
    }
  }
  const voyage = { capital: 30 + random.below(20), capacity: 2 + random.below(3), ...(seed % 3 === 0 && { end: "*" }) };
  return { version: 1, voyage, travel: { costPerDistance: 1 }, goods, ports };
}

/** The same as contracts, of which some begin or end where the voyage does. */
function couriers(seed) {
  const random = new Random(seed);
  const ports = Array.from({ length: 4 }, (_, at) => ({ name: `p${at}`, x: random.below(9), y: random.below(9) }));
  const there = [1, 2].map((at) => ({ from: `p${at}`, to: `p${at + 1}` }));
  const contracts = [...there, ...there.map(({ from, to }) => ({ from: to, to: from }))].map((ends, at) => ({
    ...ends,
    name: `c${at}`,
    reward: 5 + random.below(30),
    weight: 1,
  }));
  const voyage = { capital: 50, capacity: 2, end: ["p0", "p3", "*"][seed % 3] };
  return { version: 1, voyage, travel: { costPerDistance: 1 }, goods: [], ports, contracts };
}

/** Goods that home pays well for, or that are on board from the start, and that the other ports have a few units of. */
function shoppingList(seed) {
  const random = new Random(seed);
  const isToSell = seed % 3 === 0;
  const goods = ["tea", "wool"].map((name) => ({ name }));
  const byGood = (make) => Object.fromEntries(goods.map(({ name }) => [name, make()]));
  const quote = (price, units) => (isToSell ? { bid: 50 + price, demand: units } : { ask: price, supply: units });
  const ports = Array.from({ length: 5 }, (_, at) => ({
    name: `p${at}`,
    x: random.below(9),
    y: random.below(9),
    market: byGood(() => (at > 0 ? quote(random.below(9), random.below(3)) : isToSell ? {} : { bid: 50, demand: 2 })),
  }));
  const voyage = { capital: 1000, capacity: 4, ...(isToSell && { cargo: byGood(() => 2) }) };
  return { version: 1, voyage, travel: { costPerDistance: 1 }, goods, ports };
}

const SHAPES = [
  ...KINDS,
  ...[["regions"], ["windows", "startTime"], ["contracts", "some"]].map((also) => ({
    kind: also[0],
    make: (seed, size) => tinyInstance(seed, { rules: "all", also, ...size }),
    seeds: 40,
  })),
  ...[consignments, couriers, shoppingList].map((make) => ({ kind: make.name, make, seeds: 30 })),
];

describe.each(SHAPES)("on $kind", ({ loop = false, make, seeds = 100 }) => {
  const cases = [];

  beforeAll(() =>
    forSeeds(seeds, (seed) => {
      const loose = make(seed, { mostPorts: 4 });
      const instance = seed % 2 ? tightened(loose, { loop }) : loose;
      const best = bestPlan(instance, { loop });
      // Bounds do not cover staying home.
      const sails = new Set(best?.stops.map(({ port }) => port)).size > 1;
      if (sails) cases.push({ problem: problemOf(instance, loop), best, seed });
    }),
  );

  test("the quick bound covers the best score, and the cash that it brings", () => {
    expect(cases).not.toHaveLength(0);
    for (const { problem, best } of cases) {
      const { score, wealth } = quickBound(problem);
      expect(score).toBeGreaterThan(justBelow(best.score));
      if (problem.cash < Infinity) expect(wealth).toBeGreaterThan(justBelow(problem.cash + best.profit));
    }
  });

  test.each([
    ["small", DEFAULT_PARAMETERS],
    ["large", AS_IF_LARGE],
  ])(
    "as on a %s map, the Lagrangian bound covers the best score, and the tree finds it from just below",
    (_, parameters) => {
      for (const { problem, best, seed } of cases) {
        const cutoff = justBelow(best.score);
        // Time is counted in steps only where a good route seems to have calls to spare.
        const legs = 1 + (seed % 3);
        const relaxation = relaxationNumbers(relaxationOf(problem, legs, quickBound(problem).wealth, parameters.bound));
        const job = { ...parameters.bound, relaxation, legs, time: 0, legTurnover: 10, seed, cutoff };
        const { bound, multipliers } = replyTo(problem, parameters, "dual", job, seed % 4 ? 2 : 0.1);
        expect(bound).toBeGreaterThan(cutoff);
        expect(bound).toBeLessThan(Infinity);
        expectSameProfit(bestInTree(problem, parameters, { relaxation, multipliers }, cutoff), best.score);
      }
    },
  );
});

test.each([
  ["buy", { home: { bid: 1000, demand: 1 }, away: { ask: 1, supply: 1 } }, {}],
  ["sell", { home: {}, away: { bid: 999, demand: 1 } }, { cargo: { tea: 1 } }],
])("the first bound on a list to %s counts the way to the nearest market and back", (_, { home, away }, cargo) => {
  const ports = Array.from({ length: 30 }, (_, x) => ({
    name: `p${x}`,
    x,
    y: 0,
    market: { tea: x === 0 ? home : x < 20 ? {} : away },
  }));
  const voyage = { capital: 1000, capacity: 1, ...cargo };
  const problem = problemOf({ version: 1, voyage, travel: { costPerDistance: 1 }, goods: [{ name: "tea" }], ports });
  const parameters = DEFAULT_PARAMETERS;
  const relaxation = relaxationNumbers(relaxationOf(problem, 2, Infinity, parameters.bound));
  const job = { ...parameters.bound, relaxation, legs: 2, time: 0, legTurnover: 500, seed: 1, cutoff: 0 };
  expect(replyTo(problem, parameters, "dual", job, 1).bound).toBeCloseTo(999 - 40, 5);
});
