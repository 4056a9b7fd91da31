import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { instanceSchema } from "../../scripts/schema.js";
import { formatJson } from "../../src/formats/json.js";
import { parseInstance } from "../../src/index.js";
import { instanceWith } from "../../src/model/validate.js";
import { forSeeds, tinyFleet, tinyInstance } from "../support/arbitraries.js";
import { edited, ROOT } from "../support/instances.js";
import { teaCoast } from "../support/markets.js";

const schema = JSON.parse(readFileSync(`${ROOT}schema/instance.schema.json`, "utf8"));
const schemaAccepts = new Ajv({ allowUnionTypes: true }).compile(schema);

test.each([
  [{ ask: 1, asks: [] }, {}, 'ports[0].market.tea ("Ayr"): has both ask and asks'],
  [{ demand: 1, bids: [{ price: 1 }] }, {}, "has both demand and bids"],
  [{ asks: [{ price: -1 }] }, {}, 'asks[0].price ("Ayr"): expected a number of 0 or more'],
  [{ bids: [{ price: 1, units: -2 }] }, {}, 'bids[0].units ("Ayr"): expected a whole number of 0 or more'],
  [{ bids: [{ units: 2 }] }, {}, 'bids[0].price ("Ayr"): is missing'],
  [{ ask: 1, impact: 1 }, {}, 'impact ("Ayr"): expected a share from 0 to below 1'],
  [{}, { lot: 0 }, "voyage.lot: expected a whole number of 1 or more"],
  [
    {},
    { salesTax: 7 },
    "voyage.salesTax: expected a share from 0 to below 1 (100%), found 7. If you mean 7%, write 0.07.",
  ],
  [{}, { purchaseTax: -0.1 }, "voyage.purchaseTax: expected a share of 0 or more"],
  [{}, { maxVisits: 0 }, "voyage.maxVisits: expected a whole number of 1 or more"],
  [{}, { maxVisits: "any" }, 'voyage.maxVisits: expected a whole number, or "*"'],
])("the reader and the schema refuse the quote %j with the voyage %j", (Ayr, voyage, message) => {
  expect(() => parseInstance(teaCoast({ Ayr }, voyage))).toThrow(message);
  expect(schemaAccepts(teaCoast({ Ayr }, voyage))).toBe(false);
});

test.each([
  [{ start: "*", within: 3 }, 'voyage.within: is measured from the start, which is "*"'],
  [{ maxVisits: "*" }, 'voyage.maxVisits: is "*", so a voyage could go on for ever'],
  [{ cargo: { tea: 3 }, maxVolume: 5 }, "voyage.cargo: has a volume of 6, and maxVolume is 5"],
])("the settings %j do not go together", (voyage, message) => {
  expect(() => parseInstance(teaCoast({}, voyage, { volume: 2 }))).toThrow(message);
});

// `npm run schema` writes the file anew.
test("the schema is what the validation and the types say", async () => {
  const text = `${formatJson(JSON.parse(JSON.stringify(instanceSchema(instanceWith().schema))))}\n`;
  await expect(text).toMatchFileSnapshot(`${ROOT}schema/instance.schema.json`);
});

test("the schema accepts every rule", () =>
  forSeeds(100, (seed) => {
    expect(schemaAccepts(tinyInstance(seed, { rules: "all", also: "some" }))).toBe(true);
    expect(schemaAccepts(tinyFleet(seed))).toBe(true);
  }));

test.each([
  [{ contracts: [{ name: "mail", from: "Ayr", to: "Oban" }] }],
  [{ fleet: [{ name: "Anna", via: [] }] }],
  [{ ports: [{ name: "Ayr", windows: [{ to: 1, every: 0 }] }] }],
  [{ voyage: { capital: 1 } }],
])("the schema refuses %j", (parts) => {
  expect(schemaAccepts({ ...teaCoast({}), ...parts })).toBe(false);
});

test.each([
  [{ speed: 2, maxLeg: 9 }, { jumpRange: 3 }, { jumpRange: 3 }],
  [{ jumpRange: 3, maxJumps: 2 }, { speed: 2 }, { speed: 2 }],
  [{ jumpRange: 3, maxJumps: 2 }, { jumpTime: 5 }, { jumpRange: 3, maxJumps: 2, jumpTime: 5 }],
  [{ bySea: true, closedPassages: ["suez"], speed: 2 }, { bySea: false }, { bySea: false, speed: 2 }],
])("travel %j with the settings %j is %j", (travel, overrides, expected) => {
  expect(parseInstance({ ...teaCoast({}), travel }, { overrides }).travel).toEqual(expected);
});

describe("a weightless good", () => {
  const free = { Oban: { ask: 0 }, Wick: { bid: 2 } };
  const priced = { Oban: { ask: 1 }, Wick: { bid: 2 } };
  const atOban = { Oban: { ask: 0, bid: 2 } };
  const isUnbounded = (instance, loop) => {
    try {
      return !parseInstance(instance, { loop });
    } catch (error) {
      if (!error.message.includes("profit is unbounded")) throw error;
      return true;
    }
  };

  test.each([
    ["free and endless", free, {}, true, true],
    ["priced, so that only cash limits it", priced, {}, false, true],
    ["priced, with the gain taxed away", priced, { salesTax: 0.5 }, false, false],
    ["under an impact", free, { impact: 0.01 }, false, false],
    [
      "sold to a last, endless order",
      { ...free, Wick: { bids: [{ price: 9, units: 1 }, { price: 1 }] } },
      {},
      true,
      true,
    ],
    ["free only at first", { ...free, Oban: { asks: [{ price: 0, units: 5 }, { price: 3 }] } }, {}, false, false],
    ["limited by its volume", free, { maxVolume: 50 }, false, false],
    ["limited by maxUnits", free, { maxUnits: 50 }, false, false],
    ["with its buyer avoided", free, { avoid: ["Wick"] }, false, false],
    ["with its buyer too far", free, { within: 1 }, false, false],
    ["out of a voyage's time", free, { maxTime: 3 }, false, true],
    ["within the time from another start", free, { maxTime: 3, start: "*" }, true, true],
    ["out of stops", free, { maxStops: 1 }, false, false],
    ["bought back by its seller", atOban, {}, false, true],
    ["bought back by its seller on a second visit", atOban, { maxVisits: 2 }, true, true],
    ["bought back by its seller at home", atOban, { start: "Oban" }, true, true],
  ])("%s", (_, quotes, voyage, forVoyages, forLoops) => {
    const instance = teaCoast(quotes, voyage, { weight: 0, volume: 1 });
    const [ayr, oban, wick] = [0, 1, 2].map((from) => [0, 1, 2].map((to) => Math.abs(from - to)));
    for (const travel of [{}, { time: [ayr, oban, wick] }]) {
      expect([false, true].map((loop) => isUnbounded({ ...instance, travel }, loop))).toEqual([forVoyages, forLoops]);
    }
  });

  test("is followed over detours", () => {
    const ring = {
      time: [
        [0, 1, null],
        [null, 0, 1],
        [1, null, 0],
      ],
    };
    const onRing = (voyage) => ({
      ...teaCoast({ Ayr: { ask: 0 }, Wick: { bid: 2 } }, voyage, { weight: 0 }),
      travel: ring,
    });
    expect([{ maxStops: 2 }, { maxStops: 1 }].map((voyage) => isUnbounded(onRing(voyage)))).toEqual([true, false]);
  });
});

test("time does not limit a haul that can be repeated in no time", () => {
  const sameHarbour = (voyage, quote, wick = {}) =>
    edited(
      teaCoast({ Oban: { ask: 1, ...quote }, Wick: { bid: 2 } }, { maxVisits: "*", maxTime: 9, ...voyage }),
      ({ ports }) => Object.assign(ports[2], { x: 1, ...wick }),
    );
  for (const endless of [sameHarbour({}, {}), sameHarbour({ restock: true }, { supply: 5 })]) {
    expect(() => parseInstance(endless)).toThrow('from "Oban" to "Wick" again and again in no time');
  }
  for (const limited of [
    sameHarbour({}, { supply: 5 }),
    sameHarbour({}, {}, { stay: 1 }),
    sameHarbour({ maxTime: 1 }, {}),
  ]) {
    expect(parseInstance(limited).voyage.maxVisits).toBe("*");
  }
});

test.each([
  [
    { asks: [{ price: 9 }, { price: 4.001, units: 1 }], bids: [{ price: 4.002 }] },
    {},
    'bids 4.002 for "tea" but asks only 4.001',
  ],
  [{}, { purchaseTax: 5 }, "a purchaseTax of 5 adds 500% to the price. If you mean 5%, write 0.05."],
  [{}, { maxVolume: 5 }, "maxVolume limits nothing"],
  [{}, { lot: 5 }, "lot has no effect"],
  [{}, { restock: true }, "restock has no effect"],
])("the quote %j with the voyage %j earns a warning", (Ayr, voyage, message) => {
  const warnings = [];
  parseInstance(teaCoast({ Ayr }, voyage), { onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual([expect.stringContaining(message)]);
});

test("an impact earns a warning only if it applies to no price", () => {
  const warningsWith = (Wick) => {
    const warnings = [];
    const data = teaCoast({ Ayr: { asks: [{ price: 4 }] }, Wick }, { impact: 0.1 });
    parseInstance(data, { onWarning: (warning) => warnings.push(warning) });
    return warnings;
  };
  expect(warningsWith({ bid: 9, impact: 0.2 })).toEqual([expect.stringContaining("impact has no effect")]);
  expect(warningsWith({ bid: 9 })).toEqual([]);
});
