import { expect, test } from "vitest";
import { explain, parseInstance, solve } from "../../src/index.js";
import { suspectPrices } from "../../src/model/warnings.js";
import { haulsOf, limitsOf } from "../../src/scenarios/explain.js";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { edited, twoPorts } from "../support/instances.js";

const limit = { iterations: 1e6 };

test("the hauls less the legs' costs are the profit", () =>
  forSeeds(200, async (seed) => {
    const instance = tinyInstance(seed);
    const { profit, stops } = await solve(instance, limit);
    if (profit === null) return;
    const total = (items, field) => items.reduce((sum, item) => sum + item[field], 0);
    expect(total(haulsOf(instance, stops), "profit") - total(limitsOf(instance, stops), "cost")).toBeCloseTo(profit, 6);
  }));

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
