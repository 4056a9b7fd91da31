import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { check, parseInstance, simulate, solve, solveAverse } from "../../src/index.js";
import { POLICIES, sailWith } from "../../src/scenarios/policies.js";
import { SampledWorld } from "../../src/scenarios/sampled-world.js";
import { ordersOf } from "../../src/scenarios/ship.js";
import { Chart } from "../../src/scenarios/world.js";
import { singleThread } from "../../src/solvers/threads/single-thread.js";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { edited, ROOT, twoPorts } from "../support/instances.js";
import { expectSameProfit } from "../support/oracles.js";

const ROUGH = { volatility: 0.6, stormChance: 0.3, closureChance: 0.15, shortageChance: 0.3 };
const spice = parseInstance(readFileSync(`${ROOT}examples/spice.json`));
const spicePlan = await solve(spice, { iterations: 5000 });
const pepperRun = await solve(twoPorts());

function forPlans(cases, property) {
  return forSeeds(cases, async (seed) => {
    const instance = tinyInstance(seed);
    const plan = await solve(instance, { solver: "exact" });
    if (plan.profit !== null) await property(instance, plan, seed);
  });
}

describe("simulate", () => {
  test("without uncertainty, every run earns the plan's profit, and no policy beats an optimum", () =>
    forPlans(400, async (instance, plan) => {
      const { quantiles, chanceNotHome, policies } = await simulate(instance, plan, { runs: 2, policies: POLICIES });
      expect([quantiles.min, quantiles.max, chanceNotHome]).toEqual([plan.profit, plan.profit, 0]);
      for (const { mean } of policies) expectSameProfit(mean, plan.profit);
    }));

  test("the mean and spread of a two-port voyage are those of the closed form", async () => {
    // 15 pepper are bought at 25 after 25 of the 53 days, and sold at 60 on the last; cash never binds.
    const [volatility, correlation, bought, runs] = [0.3, 0.6, 25 / 53, 40_000];
    const [cost, revenue] = [15 * 25, 15 * 60];
    const covariance = (time) => Math.expm1(volatility ** 2 * time);
    const deviation = Math.sqrt(
      revenue ** 2 * covariance(1) +
        cost ** 2 * covariance(bought) -
        2 * revenue * cost * covariance(correlation * bought),
    );
    const found = await simulate(
      twoPorts({ capital: 1e5 }),
      { stops: pepperRun.stops },
      { runs, uncertainty: { volatility, correlation } },
    );
    expect(Math.abs(found.mean - 365)).toBeLessThan((3 * deviation) / Math.sqrt(runs));
    expect(found.standardDeviation / deviation).toBeCloseTo(1, 1.5);
    expect(found.meanInterval[1] - found.mean).toBeCloseTo((1.96 * deviation) / Math.sqrt(runs), 1);
    expect(found.histogram.reduce((sum, bin) => sum + bin.runs, 0)).toBe(runs);
  });

  test("storms and closures give the chances worked out by hand", async () => {
    // Each leg of 25 days may take 37.5, and only two storms miss a limit of 70.
    const stormy = await simulate(twoPorts({ maxTime: 70 }), pepperRun, { uncertainty: { stormChance: 0.5 } });
    expect(stormy.chanceLate).toBeCloseTo(0.25, 1.5);
    // A trader who cannot leave is at home; one who cannot return is stranded.
    const shut = await simulate(twoPorts(), pepperRun, { uncertainty: { closureChance: 0.5 } });
    expect(shut.chanceStranded).toBeCloseTo(0.25, 1.5);
  });

  test("a seed repeats its worlds, whichever policies meet them", async () => {
    const options = { runs: 12, uncertainty: ROUGH, seed: 5 };
    const alone = await simulate(spice, spicePlan, options);
    const beside = await simulate(spice, spicePlan, { ...options, policies: ["retrade", "plan"] });
    expect(beside.policies[1]).toMatchObject(alone.policies[0]);
    expect((await simulate(spice, spicePlan, { ...options, seed: 6 })).mean).not.toBe(alone.mean);
  });

  test("an invalid plan is refused", async () => {
    await expect(simulate(twoPorts({ capacity: 3 }), pepperRun)).rejects.toThrow(/plan: stop 1/);
  });
});

describe.each(POLICIES.slice(1))("the policy %s", (policy) => {
  test("keeps cash and hold within their limits in rough worlds", () =>
    forPlans(300, async (instance, plan, seed) => {
      const chart = new Chart(instance);
      const world = new SampledWorld(chart, ROUGH, 10, seed, 0);
      const { log } = await sailWith(policy, singleThread, chart, world, ordersOf(chart, plan.stops));
      for (const { cash, load } of log) {
        expect(cash).toBeGreaterThan(-1e-6);
        expect(load).toBeLessThan(instance.voyage.capacity + 1e-6);
      }
      const calls = log.slice(0, -1).map(({ port }) => port);
      expect(new Set(calls).size).toBe(calls.length);
    }));

  test("decides the same until two worlds part", async () => {
    const chart = new Chart(spice);
    const orders = ordersOf(chart, spicePlan.stops);
    let partings = 0;
    for (let run = 0; run < 8; run++) {
      const [past, future] = [1, 2].map((seed) => new SampledWorld(chart, ROUGH, 170, seed, run));
      const { log } = await sailWith(policy, singleThread, chart, past, orders);
      const known = log.slice(0, 1 + (run % 3));
      const now = known.at(-1).time;
      const seen = (port) => known.some((stop) => stop.port === spice.ports[port].name);
      const hasLeft = (port) => seen(port) && spice.ports[port].name !== known.at(-1).port;
      const spliced = {
        quote: (port, good, time) => (time <= now && seen(port) ? past : future).quote(port, good, time),
        report: (port, good, time) => (time <= now ? past : future).report(port, good, time),
        isOpen: (from, to) => (seen(from) ? past : future).isOpen(from, to),
        legTime: (from, to) => (hasLeft(from) ? past : future).legTime(from, to),
      };
      const other = await sailWith(policy, singleThread, chart, spliced, orders);
      expect(other.log.slice(0, known.length)).toEqual(known);
      if (other.cash !== log.at(-1).cash) partings++;
    }
    expect(partings).toBeGreaterThan(4);
  });
});

test("the averse plan takes the steady good, and claims no optimality", async () => {
  const instance = edited(twoPorts({ capacity: 30 }), ({ goods, ports }) => {
    goods.push({ name: "salt", weight: 2 });
    ports[0].market.salt = { bid: 55 };
    ports[1].market.salt = { ask: 25 };
  });
  const result = await solveAverse(instance, { uncertainty: { goods: { pepper: 0.8 } } });
  expect(result).toMatchObject({ status: "feasible", profit: 290, risk: { ordinary: { profit: 365 } } });
  expect(result.stops[1].buy).toEqual({ salt: 15 });
  expect(result.risk.gain.worstTenthInterval[0]).toBeGreaterThan(0);
  expect(check(instance, result).valid).toBe(true);
});
