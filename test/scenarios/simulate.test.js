import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { check, parseInstance, simulate, solve, solveAverse } from "../../src/index.js";
import { POLICIES, sailWith } from "../../src/scenarios/policies.js";
import { indexedStops } from "../../src/scenarios/position.js";
import { SampledWorld } from "../../src/scenarios/sampled-world.js";
import { NominalWorld } from "../../src/scenarios/world.js";
import { singleThread } from "../../src/solvers/threads/single-thread.js";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { edited, ROOT, twoPorts } from "../support/instances.js";
import { bestPlan, expectSameProfit } from "../support/oracles.js";

const ROUGH = { volatility: 0.6, stormChance: 0.3, closureChance: 0.15, shortageChance: 0.3 };
/** What other prices, a storm or a stranding can break, as the instance sees it. */
const UP_TO_THE_WORLD = ["cash", "min-capital", "max-time", "via", "end", "stops"];
const spice = parseInstance(readFileSync(`${ROOT}test/promises/released/spice.json`));
const spicePlan = await solve(spice, { iterations: 5000 });
const pepperRun = await solve(twoPorts());

function forPlans(cases, property, also = []) {
  return forSeeds(cases, async (seed) => {
    const instance = tinyInstance(seed, { rules: seed % 3 ? "all" : [], also, mostPorts: 4 });
    const plan = bestPlan(instance);
    if (plan) await property(instance, { stops: plan.stops, profit: plan.profit }, seed);
  });
}

describe("simulate", () => {
  test("without uncertainty, every run earns the plan's profit, and no policy beats an optimum", () =>
    forPlans(
      60,
      async (instance, plan) => {
        const { quantiles, chanceNotHome, policies } = await simulate(instance, plan, { runs: 2, policies: POLICIES });
        expect(chanceNotHome).toBe(0);
        for (const profit of [quantiles.min, quantiles.max, ...policies.map(({ mean }) => mean)])
          expectSameProfit(profit, plan.profit);
      },
      "some",
    ));

  test("a storm makes a ship miss a window, or a deadline", async () => {
    // A leg of 25 days may take 37.5. A closed Lisbon sells nothing, and a late delivery is still paid.
    const options = { runs: 2000, uncertainty: { stormChance: 0.5 } };
    const closing = edited(twoPorts({ startTime: 100 }), ({ ports }) =>
      Object.assign(ports[1], { windows: [{ to: 130 }] }),
    );
    const shut = await simulate(closing, pepperRun, options);
    expect(shut).toMatchObject({ chanceStranded: 0, quantiles: { min: -160, max: 365 } });
    expect(shut.chanceLate).toBeCloseTo(0.5, 1);
    const contracts = [{ name: "wine", from: "Lisbon", to: "Amsterdam", reward: 50, loadBy: 30, unloadBy: 60 }];
    const stops = pepperRun.stops.map((stop, at) => ({
      ...stop,
      contracts: [[], [{ load: "wine" }], [{ unload: "wine" }]][at],
    }));
    const carrying = await simulate({ ...twoPorts(), contracts }, { stops }, options);
    expect(carrying.quantiles).toMatchObject({ min: 365, max: 415 });
    expect(carrying.chanceLate).toBeCloseTo(0.25, 1);
  });

  test("prices move from the start of the voyage, whatever the clock reads", async () => {
    const run = (voyage) => simulate(twoPorts(voyage), pepperRun, { runs: 20, uncertainty: { volatility: 0.3 } });
    expect((await run({ startTime: 500 })).mean).toBe((await run({})).mean);
  });

  test("a long voyage gets fewer runs, and an abort ends even the first", async () => {
    const instance = twoPorts({ maxVisits: "*", maxTime: 1e6, restock: true });
    const lap = pepperRun.stops.slice(1).map(({ port, sell, buy }) => ({ port, sell, buy }));
    const stops = [{ port: "Amsterdam" }, ...Array(500).fill(lap).flat()];
    const { runs, mean } = await simulate(instance, { stops });
    expect([runs, mean]).toEqual([500, 500 * 365]);
    const cut = await simulate(instance, { stops }, { policies: ["retrade"], signal: AbortSignal.abort() });
    expect(cut).toMatchObject({
      runs: 1,
      warnings: [expect.stringMatching(/1 of 10 worlds/), expect.stringMatching(/first world/)],
    });
  });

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

  test("a price shock moves a whole book, and a shortage thins it", async () => {
    const options = { runs: 200, uncertainty: { volatility: 0.4, shortageChance: 0.5 } };
    const inOrders = edited(twoPorts(), ({ ports }) => {
      ports[0].market.pepper = { bids: [{ price: 60, units: 4 }, { price: 60 }] };
      ports[1].market.pepper = { asks: [5, 7, 3].map((units) => ({ price: 25, units })) };
    });
    const [single, booked] = await Promise.all(
      [twoPorts(), inOrders].map((instance) => simulate(instance, pepperRun, options)),
    );
    expect(single.standardDeviation).toBeGreaterThan(100);
    expect(booked.mean).toBeCloseTo(single.mean, 8);
  });

  test("a dearer book is bought only as deep as the cash goes", async () => {
    // The plan needs all of its 490 for 15 units, so whenever prices rise it buys fewer.
    const instance = edited(twoPorts({ capital: 650 }), ({ ports }) => {
      ports[1].market.pepper = {
        asks: [
          { price: 48, units: 5 },
          { price: 25, units: 10 },
        ],
      };
    });
    const nominal = new NominalWorld(instance);
    const dearer = Object.assign(new NominalWorld(instance), {
      quote: (port, good) =>
        port === 1
          ? {
              asks: [
                { price: 60, units: 5 },
                { price: 30, units: 10 },
              ],
            }
          : nominal.quote(port, good),
    });
    const trader = await sailWith("plan", singleThread, nominal, dearer, indexedStops(nominal, pepperRun.stops));
    expect(trader.cash).toBe(650 - 160 - 10 * 30 - 3 * 60 + 13 * 60);
  });

  test("each crossing of a leg has its own storm", async () => {
    // Four legs of 25 days take 150 only if all four meet a storm.
    const stops = ["Amsterdam", "Lisbon", "Amsterdam", "Lisbon", "Amsterdam"].map((port) => ({ port }));
    const instance = twoPorts({ maxVisits: 2, maxTime: 150 });
    const { chanceLate } = await simulate(instance, { stops }, { runs: 4000, uncertainty: { stormChance: 0.5 } });
    expect(chanceLate).toBeCloseTo(1 / 16, 1.5);
  });

  test("names in the plan and the scenario match as in flags", async () => {
    const stops = [
      { port: "amsterdam" },
      { port: "LISB", buy: { Pepper: 15 } },
      { port: "Amsterdam", sell: { pep: 15 } },
    ];
    const run = (plan, goods) => simulate(twoPorts(), plan, { runs: 20, uncertainty: { goods } });
    expect(await run({ stops }, { PEPPER: 0.3 })).toEqual(await run(pepperRun, { pepper: 0.3 }));
  });

  test("an invalid plan and a loop are refused", async () => {
    await expect(simulate(twoPorts(), { stops: pepperRun.stops.slice(1), rate: 6 })).rejects.toThrow(/is a loop/);
    await expect(simulate(twoPorts({ capacity: 3 }), pepperRun)).rejects.toThrow(/plan: stop 1/);
  });
});

describe.each(POLICIES.slice(1))("the policy %s", (policy) => {
  test("keeps the limits on cash, hold, visits and ports in rough worlds", () =>
    forPlans(40, async (instance, plan, seed) => {
      const nominal = new NominalWorld(instance);
      const world = new SampledWorld(nominal, ROUGH, 10, seed, 0);
      const { log } = await sailWith(policy, singleThread, nominal, world, indexedStops(nominal, plan.stops));
      for (const { cash } of log) expect(cash).toBeGreaterThan(-1e-6);
      const broken = check(instance, { stops: log }).violations.map(({ rule }) => rule);
      expect(broken.filter((rule) => !UP_TO_THE_WORLD.includes(rule))).toEqual([]);
    }));

  test("decides the same until two worlds part", async () => {
    const nominal = new NominalWorld(spice);
    const stops = indexedStops(nominal, spicePlan.stops);
    let partings = 0;
    for (let run = 0; run < 8; run++) {
      const [past, future] = [1, 2].map((seed) => new SampledWorld(nominal, ROUGH, 170, seed, run));
      const { log } = await sailWith(policy, singleThread, nominal, past, stops);
      const known = log.slice(0, 1 + (run % 3));
      const now = known.at(-1).time;
      const seen = (port) => known.some((stop) => stop.port === spice.ports[port].name);
      const hasLeft = (port) => seen(port) && spice.ports[port].name !== known.at(-1).port;
      const spliced = {
        quote: (port, good, time) => (time <= now && seen(port) ? past : future).quote(port, good, time),
        report: (port, good, time) => (time <= now ? past : future).report(port, good, time),
        isOpen: (from, to) => (seen(from) ? past : future).isOpen(from, to),
        legTime: (from, to) => (hasLeft(from) ? past : future).legTime(from, to, 0),
      };
      const other = await sailWith(policy, singleThread, nominal, spliced, stops);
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
