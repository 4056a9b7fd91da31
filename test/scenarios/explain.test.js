import { expect, test } from "vitest";
import { bestLoop, check, explain, parseInstance, solve } from "../../src/index.js";
import { replayLoop } from "../../src/model/replay-loop.js";
import { suspectPrices } from "../../src/model/warnings.js";
import { gainText } from "../../src/report/explanation-sections.js";
import { limitsOf } from "../../src/scenarios/explain.js";
import { contractsCarried, haulsOf } from "../../src/scenarios/hauls.js";
import { forSeeds, someRoute, tinyInstance, tinyLoop } from "../support/arbitraries.js";
import { edited, twoPorts } from "../support/instances.js";
import { bestPlan, replayed } from "../support/oracles.js";

const limit = { iterations: 1e6 };

const total = (items, field) => items.reduce((sum, item) => sum + item[field], 0);

test("the hauls and rewards less the legs' costs are the profit, under all rules", () =>
  forSeeds(120, async (seed) => {
    const instance = tinyInstance(seed, { rules: "all", also: "some", mostPorts: 4 });
    const plan = bestPlan(instance);
    if (!plan) return;
    const { stops } = check(instance, { stops: plan.stops });
    const income = total(haulsOf(instance, stops), "profit") + total(contractsCarried(instance, stops), "reward");
    expect(income - total(limitsOf(instance, stops), "cost")).toBeCloseTo(plan.profit, 6);
  }));

test("so they are on a lap, with cargo carried into the next", () =>
  forSeeds(60, async (seed) => {
    const instance = tinyLoop(seed);
    const loop = bestPlan(instance, { loop: true });
    if (!loop) return;
    const lap = replayLoop(instance, loop);
    const [hauls, legs] = [haulsOf(instance, lap.stops, lap), limitsOf(instance, lap.stops, lap)];
    expect(total(hauls, "profit") - total(legs, "cost")).toBeCloseTo(loop.profit, 6);
    const carried = hauls.filter(({ fromStop, toStop }) => fromStop >= toStop);
    expect(total(carried, "units")).toBe(Object.values(lap.cargo).reduce((sum, units) => sum + units, 0));
  }));

test("a haul tells where the next unit stops paying, after tax and after all calls at the port", () => {
  const instance = edited(twoPorts({ capacity: 20, maxVisits: 2, maxTime: 110, salesTax: 0.1 }), ({ ports }) => {
    ports[1].market.pepper = { asks: [{ price: 25, units: 12 }, { price: 40, units: 3 }, { price: 56 }] };
  });
  const trip = (pepper) => [
    { port: "Lisbon", buy: { pepper } },
    { port: "Amsterdam", sell: { pepper } },
  ];
  const { stops } = check(instance, { stops: [{ port: "Amsterdam" }, ...trip(10), ...trip(5)] });
  const nextUnit = { cost: 56, revenue: 54 };
  expect(haulsOf(instance, stops)).toMatchObject([
    { fromStop: 1, toStop: 2, cost: 250, revenue: 540, nextUnit },
    { fromStop: 3, toStop: 4, cost: 2 * 25 + 3 * 40, revenue: 270, nextUnit },
  ]);
  expect(limitsOf(instance, stops).flatMap(({ binds }) => binds)).toEqual([]);
});

test.each([
  [{ capacity: 20, maxVolume: 45 }, ["weight"]],
  [{ capacity: 40, maxVolume: 31 }, ["volume"]],
  [{ capacity: 20, maxVolume: 30 }, ["weight", "volume"]],
])("with %j the hold is full by %j", async (voyage, full) => {
  const instance = edited(twoPorts(voyage), ({ goods }) => Object.assign(goods[0], { volume: 3 }));
  expect(limitsOf(instance, (await solve(instance, limit)).stops)[1]).toMatchObject({ binds: ["hold"], full });
});

test("one more visit buys a second load, and a tenth more volume one more sack", async () => {
  const instance = edited(twoPorts({ maxVolume: 10, maxTime: 110, restock: true }), ({ goods }) =>
    Object.assign(goods[0], { volume: 1 }),
  );
  expect(await explain(instance, await solve(instance, limit), limit)).toMatchObject({
    moreVisits: { value: 2, profit: 380, gain: 190, proved: true },
    moreVolume: { value: 11, profit: 225, gain: 35, proved: true },
  });
});

test("a loop's what-ifs gain in rate, and ask for no capital", async () => {
  const instance = twoPorts({ capacity: 20 });
  const { whatIf, legs } = await explain(instance, await bestLoop(instance, limit), limit);
  expect(legs).toHaveLength(2);
  expect(whatIf.map(({ setting }) => setting)).toEqual(["capacity", "maxTime"]);
  expect(whatIf[0].gain).toBeCloseTo(35 / 53, 9);
});

test.each([
  [twoPorts(), ["supply"]],
  [twoPorts({ capacity: 20 }), ["hold"]],
  [twoPorts({ capital: 400 }), ["cash"]],
  [twoPorts({ maxUnits: 9 }), ["maxUnits"]],
  [edited(twoPorts(), ({ ports }) => Object.assign(ports[0].market.pepper, { demand: 9 })), ["demand"]],
  [edited(twoPorts(), ({ ports }) => ports.push({ name: "Far", x: 900, y: 0 })), ["supply", "time"]],
])("case %# names what binds on the way home", async (instance, binds) => {
  expect(limitsOf(instance, (await solve(instance, limit)).stops)[1].binds).toEqual(binds);
});

test("a tenth more hold buys one more sack, and nothing else helps", async () => {
  const instance = twoPorts({ capacity: 20 });
  expect((await explain(instance, await solve(instance, limit), limit)).whatIf).toEqual([
    { setting: "capital", value: 660, profit: 190, gain: 0, proved: true },
    { setting: "capacity", value: 22, profit: 225, gain: 35, proved: true },
    { setting: "maxTime", value: 110, profit: 190, gain: 0, proved: true },
  ]);
});

test("time or a window bars a leg's detours just where the oracle finds that none fits", () =>
  forSeeds(80, (seed) => {
    const instance = tinyInstance(seed, { rules: ["revisits"], also: ["windows"], mostPorts: 4 });
    const route = someRoute(instance, seed);
    const { stops, violations } = check(instance, { stops: route.map((port) => ({ port })) });
    if (violations.length > 0) return;
    const bare = edited(instance, ({ voyage, ports }) => {
      Object.assign(voyage, { capital: 1e6, minCapital: 0, maxStops: 99 });
      for (const port of ports) port.market = {};
    });
    const timeless = edited(bare, ({ voyage, ports }) => {
      voyage.maxTime = undefined;
      for (const port of ports) port.windows = undefined;
    });
    for (const [leg, { binds }] of limitsOf(instance, stops).entries()) {
      const hasDetour = (rules) =>
        rules.ports.some(({ name }) => {
          const longer = route.toSpliced(leg + 1, 0, name).map((port) => ({ port }));
          return !replayed(rules, { stops: longer }).broken;
        });
      expect(binds.includes("time") || binds.includes("window")).toBe(hasDetour(timeless) && !hasDetour(bare));
    }
  }));

test("it shows the wait for a window, and what ports that are always open would earn", async () => {
  // Porto's pepper is cheaper, but it closes before a ship can be there.
  const instance = edited(twoPorts({ startTime: 5 }), ({ ports }) => {
    ports[1].windows = [{ from: 40 }];
    ports.push({ name: "Porto", x: 30, y: 40, windows: [{ to: 20 }], market: { pepper: { ask: 5, supply: 20 } } });
  });
  const { legs, alwaysOpen } = await explain(instance, await solve(instance, limit), limit);
  expect(legs[0]).toMatchObject({ waiting: 10, binds: ["window"] });
  expect(alwaysOpen).toEqual({ profit: 950, gain: 585, proved: true });
});

test("it lists the contracts carried, blames the hold for one left, and prices the deadlines", async () => {
  const terms = { from: "Amsterdam", to: "Lisbon", weight: 25 };
  const instance = {
    ...twoPorts(),
    contracts: [
      { name: "wine", ...terms, reward: 50, collateral: 70, unloadBy: 30 },
      { name: "wool", ...terms, reward: 40 },
      { name: "mail", ...terms, reward: 9, weight: 0, unloadBy: 3 },
    ],
  };
  const { contracts, legs, noDeadlines } = await explain(instance, await solve(instance, limit), limit);
  expect(contracts).toMatchObject([{ name: "wine", fromStop: 0, toStop: 1, reward: 50, collateral: 70, spare: 5 }]);
  expect(legs[0].binds).toEqual(["hold"]);
  expect(noDeadlines).toEqual({ profit: 424, gain: 9, proved: true });
});

test("a what-if that had no time says so, and shows no gain of 0", async () => {
  const instance = twoPorts({ capacity: 20 });
  const { whatIf } = await explain(instance, await solve(instance, limit), { signal: AbortSignal.abort() });
  expect(whatIf[1]).toMatchObject({ setting: "capacity", proved: false, mostGain: null });
  expect(gainText(whatIf[1])).toBe("none found in time");
});

const market = (bids) =>
  edited(twoPorts(), ({ ports }) =>
    ports.push(...bids.map((bid, index) => ({ name: `p${index}`, x: index, y: 1, market: { pepper: { bid } } }))),
  );

test("a far-off price is flagged only if the plan relies on it", async () => {
  const flagged = async (instance) => suspectPrices(instance, (await solve(instance, limit)).stops);
  expect(await flagged(market([55, 58, 610]))).toEqual([expect.stringContaining('sells "pepper" at "p2" for 610')]);
  expect(await flagged(market([55, 58, 6]))).toEqual([]);
});

test("ports out of reach and names that look alike get one warning each", () => {
  const warningsOn = (names, travel) => {
    const warnings = [];
    const instance = edited(twoPorts(), ({ ports }) => ports.push(...names.map((name) => ({ name, x: 900, y: 0 }))));
    parseInstance(instance, { overrides: travel, onWarning: (line) => warnings.push(line) });
    return warnings;
  };
  const many = Array.from({ length: 40 }, (_, index) => `Harbour ${index}`);
  expect(warningsOn([...many, "Pier A", "Pier B"])).toEqual([]);
  expect(warningsOn(many, { maxLeg: 60 })).toEqual([expect.stringMatching(/no voyage can reach.*and 35 more/)]);
  expect(warningsOn(["Amsterdan", "Libson"])).toEqual([
    expect.stringContaining('"Amsterdam" and "Amsterdan", "Lisbon" and "Libson"'),
  ]);
});
