import { readFileSync } from "node:fs";
import Ajv from "ajv";
import { describe, expect, test } from "vitest";
import { formatJson } from "../../src/formats/json.js";
import { InputError, parseInstance, solve } from "../../src/index.js";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { edited, ROOT, twoPorts } from "../support/instances.js";

const set = (path, value) =>
  edited(twoPorts(), (instance) => {
    const keys = path.split(".");
    keys.slice(0, -1).reduce((part, key) => part[key], instance)[keys.at(-1)] = value;
  });

const endless = (voyage) =>
  edited(twoPorts(voyage), ({ goods, ports }) => {
    goods[0].weight = 0;
    ports[1].market.pepper = { ask: 0 };
  });

const paperForm = {
  tiempos: [
    [0, 2],
    [3, 0],
  ],
  costos: [
    [0, 4],
    [5, 0],
  ],
  precios_compra: [[9, 1]],
  precios_venta: [[10, 2]],
  oferta_max: [[6, 7]],
  pesos: [1.5],
  capacidad_bodega: 30,
  capital_inicial: 50,
  tiempo_maximo: 20,
  umbral_beneficio: 8,
  capital_minimo: 11,
};

describe("bad input is refused with its place and remedy", () => {
  test.each([
    [set("voyage.capital", "600"), 'voyage.capital: expected a number, found the text "600". Remove the quotes.'],
    [set("voyage.capacity", undefined), "voyage.capacity: is missing"],
    [
      set("ports.1.market.pepper.ask", -1),
      'ports[1].market.pepper.ask ("Lisbon"): expected a number of 0 or more, found -1',
    ],
    [set("voyage.maxTime", Infinity), "voyage.maxTime: expected a finite number"],
    [set("voyage.maxStops", 1.5), "voyage.maxStops: expected a whole number"],
    [set("travel.speed", 0), "travel.speed: expected a number above 0"],
    [set("travel", { time: [[0, 1], [1]] }), "travel.time[1]: has 1 entry. Give 2"],
    [set("travel", { time: [[0, 1]] }), "travel.time: has 1 row. Give 2"],
    [
      set("travel", {
        cost: [
          [0, 1],
          [1, 0],
        ],
      }),
      "travel.time: is missing",
    ],
    [
      set("travel.time", [
        [0, 1],
        [1, 0],
      ]),
      "travel.speed: applies to coordinates",
    ],
    [set("ports.1.name", "Amsterdam"), 'ports[1].name: "Amsterdam" is also the name of ports[0]'],
    [set("goods.1", { name: "pepper" }), 'goods[1].name: "pepper" is also the name of goods[0]'],
    [set("ports", []), "ports: is empty"],
    [set("ports.1.y", undefined), 'ports[1] ("Lisbon"): has no y'],
    [set("ports.1.lat", 3), 'ports[1] ("Lisbon"): mixes x and y with lat and lon'],
    [set("voyage.via", ["lisbon"]), 'voyage.via: unknown port "lisbon". Did you mean "Lisbon"?'],
    [set("ports.0.market.peper", {}), 'ports[0].market ("Amsterdam"): unknown good "peper". Did you mean "pepper"?'],
    [set("voyage.maxtime", 3), 'voyage: unknown field "maxtime". Did you mean "maxTime"?'],
    [set("voyage.avoid", ["Amsterdam"]), 'voyage.avoid: "Amsterdam" is the start'],
    [twoPorts({ via: ["Lisbon"], avoid: ["Lisbon"] }), 'voyage.avoid: "Lisbon" is a via port'],
    [twoPorts({ end: "Lisbon", avoid: ["Lisbon"] }), 'voyage.avoid: "Lisbon" is the end'],
    [set("voyage.cargo", { pepper: 21 }), "voyage.cargo: weighs 42, and the capacity is 40"],
    [endless(), 'goods[0] ("pepper"): profit is unbounded'],
    [{ version: 2, harbours: [] }, "version: is 2, and this release reads version 1"],
    [{ ...paperForm, oferta_max: [[6]] }, "oferta_max[0]: has 1 entry"],
    ["", "the input is empty"],
    ["[]", "expected an object"],
    ['{\n  "a": 1,\n}', "line 3, column 1: expected a name in double quotes"],
    ['{"a": NaN}', "line 1, column 7: numbers must be finite"],
    ['{"a": {"b": 1, "b": 2}}', 'line 1, column 16: "b" is given twice'],
    ["[".repeat(100_000), "nested too deeply"],
  ])("case %#", (source, message) => {
    expect(() => parseInstance(source)).toThrow(InputError);
    expect(() => parseInstance(source)).toThrow(message);
  });
});

test("an endless free good is legal where no voyage can reach it", () => {
  for (const voyage of [{ maxTime: 10 }, { maxStops: 0 }, { avoid: ["Lisbon"] }]) {
    expect(parseInstance(endless(voyage)).goods).toHaveLength(1);
  }
});

test("the paper's prices are named from the port's side", () => {
  expect(parseInstance(paperForm)).toEqual({
    version: 1,
    voyage: { capital: 50, capacity: 30, maxTime: 20, minCapital: 11, profitTarget: 8 },
    travel: { time: paperForm.tiempos, cost: paperForm.costos },
    goods: [{ name: "0", weight: 1.5 }],
    ports: [
      { name: "0", market: { 0: { ask: 10, bid: 9, supply: 6 } } },
      { name: "1", market: { 0: { ask: 2, bid: 1, supply: 7 } } },
    ],
  });
});

test("every usual encoding gives the same instance", () => {
  const instance = set("ports.1.name", "São Tomé €");
  const text = JSON.stringify(instance, null, 1).replaceAll("\n", "\r\n");
  const wide = (prefix) => Buffer.from(prefix + text, "utf16le");
  const legacy = Buffer.from(text.replace("€", "\x80"), "latin1");
  for (const bytes of [
    Buffer.from(`\ufeff${text}`),
    wide("\ufeff"),
    wide(""),
    wide("\ufeff").swap16(),
    wide("").swap16(),
    legacy,
  ]) {
    expect(parseInstance(bytes)).toEqual(instance);
  }
});

test("a bid above the ask earns one warning", () => {
  const warnings = [];
  parseInstance(set("ports.1.market.pepper.bid", 30), { onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringContaining('"Lisbon" bids 30 for "pepper" but asks only 25')]);
});

test.each(["__proto__", "constructor", 'a": "b'])("%s is a name like any other", async (name) => {
  const text = JSON.stringify(twoPorts()).replace(/"(pepper|Lisbon)"/g, JSON.stringify(name));
  const result = await solve(parseInstance(formatJson(parseInstance(text))), { iterations: 500 });
  expect(result.profit).toBe(365);
  expect(Object.entries(JSON.parse(formatJson(result)).stops[1].buy)).toEqual([[name, 15]]);
});

describe("the JSON Schema", () => {
  const schema = JSON.parse(readFileSync(`${ROOT}schema/instance.schema.json`, "utf8"));
  const accepts = new Ajv({ allowUnionTypes: true }).compile(schema);

  test("accepts what is written, which reads back the same", () =>
    forSeeds(200, async (seed) => {
      const written = formatJson(tinyInstance(seed));
      expect(accepts(JSON.parse(written))).toBe(true);
      expect(parseInstance(written)).toEqual(tinyInstance(seed));
    }));

  test("rejects wrong types, signs and fields", () => {
    for (const bad of [set("voyage.capital", "1"), set("ports.0.fee", -1), set("voyage.maxtime", 1)])
      expect(accepts(bad)).toBe(false);
  });
});
