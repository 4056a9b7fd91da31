import { describe, expect, test } from "vitest";
import { validateFleetInstance } from "../../src/model/validate.js";
import { boundByShips } from "../../src/solvers/fleet/bound.js";
import { FleetRun } from "../../src/solvers/fleet/fleet-run.js";
import { pooledBound } from "../../src/solvers/fleet/pooled-bound.js";
import { FleetProof } from "../../src/solvers/fleet/proof.js";
import { FEATURES } from "../../src/solvers/problem/assumptions.js";
import { Allowance } from "../../src/solvers/run/allowance.js";
import { forSeeds, tinyFleet } from "../support/arbitraries.js";
import { fetching, PAIR, pepperRun } from "../support/fleets.js";
import { edited, hasShared, sharedCases } from "../support/instances.js";
import { bestFleetPlan, expectSameProfit, faultsOf } from "../support/oracles.js";
import { fleetResultOf, isProved, ONE_THREAD } from "../support/solving.js";

const runOf = (instance) => new FleetRun(validateFleetInstance(instance), { iterations: 200_000 }, ONE_THREAD);

/** Without any search, and in turns of a few iterations. */
async function proofAlone(instance) {
  const run = runOf(instance);
  const proof = new FleetProof(run);
  while (!proof.isOver && !run.shouldStop()) await proof.work(new Allowance(run, 0.2));
  return run;
}

async function shipsBound(instance) {
  const run = runOf(instance);
  await boundByShips(run, new Allowance(run, 20));
  return run.openBound;
}

test("on tiny fleets the proof finds the oracle's optimum by itself, and no bound is below it", async () => {
  const counts = { cases: 0, proved: 0 };
  await forSeeds(80, async (seed) => {
    const instance = tinyFleet(seed, { mostPorts: 3 });
    const optimum = bestFleetPlan(instance)?.profit ?? -Infinity;
    const run = await proofAlone(instance);
    for (const bound of [run.upperBound, pooledBound(run.instance), await shipsBound(instance)])
      expect(bound + 1e-6).toBeGreaterThanOrEqual(optimum);
    counts.cases++;
    if (!run.isProved) return;
    counts.proved++;
    if (optimum > -Infinity) expectSameProfit(run.bestScore, optimum);
    else expect(run.best).toBeUndefined();
  });
  expect(counts.proved).toBeGreaterThan(0.95 * counts.cases);
});

test("nothing in a tiny fleet's result is untrue", () =>
  forSeeds(40, async (seed) => {
    const instance = tinyFleet(seed, { mostPorts: 3 });
    const result = await fleetResultOf(instance);
    expect(faultsOf(instance, result)).toEqual([]);
    expect(result.reason ?? result.note ?? "").not.toMatch(/Infinity|undefined|NaN/);
  }));

test.skipIf(!hasShared)("the shared cases are proved", async () => {
  for (const { instance, best } of sharedCases("fleets")) {
    const result = await fleetResultOf(instance);
    expect(isProved(result)).toBe(true);
    if (best) expectSameProfit(result.profit, best.profit);
  }
});

describe("on a shared book", () => {
  const purchases = ({ best }) => best.ships.map(({ stops }) => stops[1].buy.pepper ?? 0);

  test("a poor ship that comes first gets the cheap orders", async () => {
    const run = await proofAlone(pepperRun([{ name: "Anna", capital: 100 }, { name: "Berta" }]));
    expect([run.isProved, run.bestScore, purchases(run)]).toEqual([true, 700, [10, 10]]);
  });

  test("a poor ship that comes second pays what the first has left", async () => {
    const run = await proofAlone(pepperRun([{ name: "Berta" }, { name: "Anna", capital: 100 }]));
    expect([run.isProved, run.bestScore, purchases(run)]).toEqual([true, 540, [10, 2]]);
  });

  test("a rich ship makes a detour to let a poor one come first", async () => {
    const instance = edited(pepperRun([{ name: "Berta" }, { name: "Anna", capital: 100 }]), ({ ports }) =>
      ports.push({ name: "Texel", x: 0, y: 1 }),
    );
    const { isProved, best } = await proofAlone(instance);
    expect([isProved, best.profit, best.ships[0].stops[1].port]).toEqual([true, 700, "Texel"]);
  });
});

test("contracts alone are proved on a map too large to list its routes", async () => {
  const ports = Array.from({ length: 40 }, (_, x) => ({ name: `p${x}`, x, y: x * x }));
  const contracts = [3, 7, 11].map((at) => ({
    name: `c${at}`,
    from: `p${at}`,
    to: `p${at + 1}`,
    reward: at,
    weight: 1,
  }));
  const voyage = { capital: 0, capacity: 1, end: "*", maxStops: 2, maxVisits: "*" };
  const run = await proofAlone({ version: 1, voyage, travel: {}, goods: [], ports, contracts, fleet: PAIR });
  expect([run.isProved, run.bestScore]).toEqual([true, 18]);
});

test("a large trading fleet is given up within a few iterations", async () => {
  const ports = Array.from({ length: 30 }, (_, x) => ({
    name: `p${x}`,
    x,
    y: 0,
    market: { pepper: { ask: x, bid: x } },
  }));
  const run = await proofAlone({ ...pepperRun(), ports });
  expect([run.isProved, run.budget.iterations < 100]).toEqual([false, true]);
});

test("the bounds count shared stock once, and each ship's hold", async () => {
  const [few, many] = [1, 5].map((count) => pepperRun(Array.from({ length: count }, (_, at) => ({ name: `${at}` }))));
  expectSameProfit(pooledBound(validateFleetInstance(many)), 10 * 50 + 10 * 20);
  expectSameProfit(await shipsBound(many), 5 * 500);
  expectSameProfit(await shipsBound(few), 500);
});

test("a rule that the proof does not know leaves a fleet its plans, but no proof", async () => {
  FEATURES.spoilage = () => true;
  const initial = { ships: [fetching("Anna", 10), fetching("Berta", 10)] };
  const result = await fleetResultOf(pepperRun(), { initial, iterations: 2000 }).finally(
    () => delete FEATURES.spoilage,
  );
  expect(result).toMatchObject({ status: "feasible", profit: 700, upperBound: null });
});

describe("the reason for no plans", () => {
  const tea = (terms) => ({ name: "tea", from: "Lisbon", to: "Amsterdam", reward: 5, required: true, ...terms });
  const withTexel = (instance) => edited(instance, ({ ports }) => ports.push({ name: "Texel", x: 0, y: 1 }));

  test.each([
    [
      pepperRun([{ name: "Anna" }, { name: "Berta", end: "Lisbon", maxTime: 4 }]),
      'the ship "Berta" has no plan even alone: the quickest voyage from "Amsterdam" to "Lisbon" takes at least 5',
    ],
    [
      pepperRun([{ name: "Anna" }, { name: "Berta", minCapital: 2000 }]),
      'the ship "Berta" has no plan even alone: the rules conflict. There would be a plan without minCapital',
    ],
    [
      edited(pepperRun(PAIR, { via: ["Lisbon"] }), ({ ports }) => Object.assign(ports[1], { windows: [{ to: 4 }] })),
      'no ship can stop there: "Lisbon" is reached at 5 at the earliest, and its window (0 to 4) is over',
    ],
    [
      { ...pepperRun(), contracts: [tea({ weight: 11, ships: { Anna: {} } })] },
      'no ship can carry it: for "Anna", its weight is 11, and the hold has room for 10; for "Berta", it is not among',
    ],
    [
      withTexel(pepperRun([{ name: "Anna" }, { name: "Berta", maxTime: 0 }], { visitAll: true, maxStops: 1 })),
      "There would be a plan without maxTime, or without maxStops, or without visitAll",
    ],
  ])("%#", async (instance, reason) => {
    expect(await fleetResultOf(instance)).toMatchObject({
      status: "infeasible",
      reason: expect.stringContaining(reason),
    });
  });
});

test("a fleet that stays home is told why", async () => {
  const { note } = await fleetResultOf(pepperRun(PAIR, { capital: 9 }));
  expect(note).toContain("cannot afford it: a unit costs 10, and the cash is 9");
});

test("an idle call is left out of a ship's plan, unless the fleet needs it", async () => {
  const instance = (voyage) =>
    edited(pepperRun(PAIR, voyage), ({ ports }) => ports.push({ name: "Texel", x: 0, y: 1 }));
  const anna = edited(fetching("Anna", 10), ({ stops }) => stops.splice(1, 0, { port: "Texel" }));
  const options = { initial: { ships: [anna, fetching("Berta", 10)] }, signal: AbortSignal.abort() };
  const stopCount = async (voyage) => (await fleetResultOf(instance(voyage), options)).ships[0].stops.length;
  expect([await stopCount({}), await stopCount({ via: ["Texel"] })]).toEqual([3, 4]);
});
