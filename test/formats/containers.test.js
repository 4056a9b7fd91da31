// Gzip, streams of JSON and workbooks: what lies round the cells.
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { read, workbook } from "../support/tables.js";

const rowsOf = (text) => text.split("\n").map((line) => line.split(","));
const records = Array.from({ length: 6000 }, (_, row) => ({
  port: `é"}{\\${row >> 2}`,
  good: `g${row % 4}`,
  price: row + 1,
  x: row >> 2,
  y: 0,
}));
const pricesIn = ({ instance }) => instance.ports.flatMap(({ market }) => Object.values(market).map(({ ask }) => ask));
const PRICES = records.map(({ price }) => price);

describe("gzip", () => {
  const csv = ["port,good,price,x,y", ...records.map(({ good, price, x }) => `é${x},${good},${price},${x},0`)].join(
    "\n",
  );

  test.each([
    { "a.csv.gz": gzipSync(csv) },
    { "a.json.gz": gzipSync(JSON.stringify(records)) },
    {
      "market.csv.gz": Buffer.concat([gzipSync(csv.slice(0, 5000)), gzipSync(csv.slice(5000))]),
      voyage: "setting,value",
    },
  ])("is unpacked as it is read: %#", async (files) => expect(pricesIn(await read(files))).toEqual(PRICES));

  test("that is cut short is refused", () =>
    expect(read({ "a.csv.gz": gzipSync(csv).subarray(0, 9000) })).rejects.toThrow("cut short"));

  test("has the limit on rows applied to what it holds", () =>
    expect(
      read({ "a.csv.gz": gzipSync(`port,good,price\n${"a,b,1\n".repeat(5_000_100)}`, { level: 1 }) }),
    ).rejects.toThrow("the limit is 5,000,000"));
});

describe("JSON records", () => {
  test.each([JSON.stringify(records, null, 1), records.map((record) => JSON.stringify(record)).join("\n")])(
    "lose nothing at the seams of the pieces: %#",
    async (text) => expect(pricesIn(await read({ "a.json": text }))).toEqual(PRICES),
  );

  const point = (name, tea) => ({
    type: "Feature",
    geometry: { type: "Point", coordinates: [tea, 0] },
    properties: { name, tea, rum: 7 },
  });
  test.each([
    [
      {
        columns: ["port", "good", "price"],
        data: [
          ["A", "tea", 1],
          ["B", "tea", 2],
        ],
      },
      {},
    ],
    [{ A: { tea: 1, rum: 7 }, B: { tea: 2 } }, { rows: "ports" }],
    [{ type: "FeatureCollection", features: [point("A", 1), point("B", 2)] }, {}],
  ])("may be rows, stand under their names, or be GeoJSON: %#", async (data, options) =>
    expect((await read({ "a.json": JSON.stringify(data) }, options)).markets).toMatchObject({
      A: { tea: { ask: 1 } },
      B: { tea: { bid: 2 } },
    }),
  );

  test.each([
    ['[{"a":1},\n {"a":2,}]', "line 2, column 9: expected a name"],
    ['[{"a":1}\n {"a":2}]', "line 2, column 2: expected a comma"],
    ['[{"a":1},\n {"a":2}', "cut short"],
    ['[{"a":1},\n {"a":2,"a":3}]', 'line 2, column 9: "a" is given twice'],
    ['[{"a":1}, 7]', "expected a record"],
  ])("have their faults placed: %s", (text, message) => expect(read({ "a.json": text })).rejects.toThrow(message));

  test.each([
    ["[", "{},", "{}]"],
    ["", "{}\n", "{}"],
    ['{"data":[', "{},", "{}]}"],
  ])("are refused by a count, if there are too many: %s%s", (start, record, end) =>
    expect(read({ "a.json": start + record.repeat(5_000_000) + end })).rejects.toThrow(
      "the limit is 5,000,000 records",
    ),
  );
});

describe("a workbook", () => {
  const market = { rows: rowsOf("port,good,price\nA,tea,1\nB,tea,2") };
  const withLeg = (time, cost = 0) => ({
    market,
    legs: {
      rows: [
        ["from", "to", "time", "cost"],
        ["A", "B", time, cost],
      ],
    },
  });

  test("has a formula's 0 believed only if it was calculated", async () => {
    const sheets = withLeg(1, { formula: "C2*8", value: 0 });
    expect((await read(workbook(sheets))).instance.travel.cost[0][1]).toBe(0);
    await expect(read(workbook(sheets, "", true))).rejects.toThrow(
      /row 2, column "cost": is a formula.*save it again\.$/,
    );
  });

  test.each([18, 19, 20, 21, 32, 33, 34, 35, 45, 46, 47, 55, 56, 75, 76, 78, 79, 80])(
    "has a time under the built-in format %i",
    async (id) => expect((await read(workbook(withLeg([0.0625, id])))).instance.travel.time[0][1]).toBe(1.5),
  );

  test("has a hidden sheet of prices left out, and a hidden map used, each with a word", async () => {
    const [old, legs] = [rowsOf("port,good,price\nC,tea,9"), withLeg(3).legs.rows];
    const { instance, said } = await read(
      workbook({ May: market, April: { rows: old, state: "veryHidden" }, legs: { rows: legs, state: "hidden" } }),
    );
    expect(instance.travel.time).toEqual([
      [0, 3],
      [null, 0],
    ]);
    expect(said).toMatch(/left out the hidden sheet "April".*hidden sheet "legs" is used/s);
  });
});
