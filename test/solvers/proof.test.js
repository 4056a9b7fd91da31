import { describe, expect, test } from "vitest";
import { generate } from "../../src/generate/generate.js";
import { check, solve } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { Proof } from "../../src/solvers/tree/proof.js";
import { Allowance } from "../../src/solvers/run/allowance.js";
import { solveOn } from "../../src/solvers/solve.js";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { edited, twoPorts } from "../support/instances.js";
import { expectSameProfit, optimumOf } from "../support/oracles.js";

/** The proof without any search, so that it has to find the optimum itself, in turns of a few iterations. */
function proofAlone({ mostOpen, turnMs = 0.2 } = {}) {
  const run = async (_, context) => {
    const proof = new Proof(context, mostOpen);
    for (let ms = turnMs; !context.shouldStop() && proof.canUse(Infinity); ms *= 1.5)
      await proof.advance(new Allowance(context, ms));
  };
  return { name: "proof", solve: run };
}

/** Solves, and checks every bound on the way against the optimum. */
async function expectProved(instance, optimum, options) {
  const floor = optimum === null ? -Infinity : optimum - 1e-7 * Math.max(1, Math.abs(optimum));
  const solver = typeof options.solver === "object" ? watched(options.solver, floor) : options.solver;
  const result = await solve(instance, { iterations: 1e8, ...options, solver });
  expectSameProfit(result.profit, optimum);
  expect(result.status).toBe(optimum === null ? "infeasible" : "optimal");
  if (optimum !== null) expect(check(instance, result).violations).toEqual([]);
}

function watched(solver, floor) {
  const run = (instance, context) => {
    const bound = context.bound.bind(context);
    expect(context.upperBound).toBeGreaterThanOrEqual(floor);
    context.bound = (profit) => {
      expect(profit).toBeGreaterThanOrEqual(floor);
      bound(profit);
    };
    return solver.solve(instance, context);
  };
  return { name: solver.name, solve: run };
}

test("exact, milp and brute force agree, and no bound at any early stop is below the optimum", () =>
  forSeeds(250, async (seed) => {
    const instance = tinyInstance(seed);
    const optimum = await optimumOf(instance);
    await expectProved(instance, optimum, { solver: proofAlone({ mostOpen: seed % 2 ? 2 : undefined }) });
    await expectProved(instance, optimum, { solver: seed % 4 ? "exact" : "auto" });
    await expectProved(instance, optimum, { solver: "milp" });
    const early = await solve(instance, { solver: "exact", iterations: 1 + (seed % 150) });
    if (optimum === null) expect(early.profit).toBeNull();
    else if (early.profit === null) expect(early.status).toBe("unknown");
    else expect(early.upperBound).toBeGreaterThanOrEqual(optimum - 1e-7 * Math.max(1, Math.abs(optimum)));
  }));

test("with more ports and units, the proof agrees with milp", () =>
  forSeeds(40, async (seed) => {
    const instance = tinyInstance(seed, { mostPorts: 7, mostGoods: 4, scale: 4 });
    const { profit } = await solve(instance, { solver: "milp", seconds: 100 });
    await expectProved(instance, profit, { solver: proofAlone({ turnMs: 5 }) });
  }));

test("dominance keeps the optimum where the order of calls does not matter", () =>
  forSeeds(30, async (seed) => {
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
    await expectProved(instance, await optimumOf(instance), { solver: proofAlone() });
  }));

test.each(["uniform", "spatial", "lumpy"])(
  "threads that share the tree prove what one does, on a %s market",
  async (family) => {
    const { solve: solveWithThreads } = await import("../../dist/node.js");
    const instance = generate({ family, ports: 31, goods: 4, seed: 7 });
    instance.voyage.maxStops = 4;
    const [alone, shared] = await Promise.all(
      [1, 3].map((threads) => solveWithThreads(instance, { solver: "exact", iterations: 1e8, threads })),
    );
    expect([alone.status, shared.status]).toEqual(["optimal", "optimal"]);
    expectSameProfit(shared.profit, alone.profit);
  },
);

test("a gap ends the solve early, with a true bound that near", async () => {
  const instance = generate({ family: "spatial", ports: 16, goods: 6, seed: 4 });
  const [near, best] = await Promise.all([25, 0].map((gap) => solve(instance, { gap, iterations: 1e8 })));
  expect([near.status, best.status]).toEqual(["feasible", "optimal"]);
  expect(near.upperBound).toBeGreaterThanOrEqual(best.profit);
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
