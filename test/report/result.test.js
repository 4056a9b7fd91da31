import { describe, expect, test } from "vitest";
import { check, explain, parseInstance } from "../../src/index.js";
import { resultCsv } from "../../src/report/result-csv.js";
import { resultText } from "../../src/report/text.js";
import { edited } from "../support/instances.js";
import { teaCoast, teaStops } from "../support/markets.js";

/** The report of given stops, as if a solver had found them. */
function reportOf(data, stops, { status = "optimal", upperBound = null, ...claims } = {}) {
  const instance = parseInstance(data);
  const { violations, valid: _, ...figures } = check(instance, { stops: teaStops(stops), ...claims });
  expect(violations).toEqual([]);
  return { instance, result: { version: 1, status, solver: "auto", seconds: 0, upperBound, ...figures } };
}
const textOf = (...given) => resultText(reportOf(...given)).replace(/ +/g, " ");
const csvOf = (...given) => resultCsv(reportOf(...given)).split("\n");
const plain = { Ayr: { ask: 10 }, Wick: { bid: 15 } };
const haul = "Ayr+8 Wick-8 Ayr";

describe("the status", () => {
  test("names the limit on visits under which a plan is optimal", () => {
    expect(textOf(teaCoast(plain), haul)).toContain(
      "no plan earns more with one call per port (--max-visits allows more)",
    );
    expect(textOf(teaCoast(plain, { maxVisits: 3 }), haul)).toContain(
      "no plan earns more with at most 3 calls per port (--max-visits allows more)",
    );
    const unlimited = teaCoast(plain, { maxVisits: "*", maxStops: 4 });
    expect(textOf(unlimited, haul)).toContain("optimal: no plan earns more\n");
  });

  test("suggests more time only where that can help", () => {
    const { instance, result } = reportOf(teaCoast(plain), haul);
    const none = { profit: null, reason: "time ran out", stops: [] };
    const suggests = (changes) => resultText({ instance, result: { ...result, ...changes } }).includes("--seconds");
    expect([{ status: "feasible" }, { status: "unknown", ...none }].map(suggests)).toEqual([true, true]);
    const settled = [{}, { status: "infeasible", ...none }, { status: "feasible", solver: "greedy" }];
    expect(settled.map(suggests)).toEqual([false, false, false]);
  });

  test.each([
    [79, "no plan can exceed 79 (97.5% more);"],
    [40.001, "no plan can exceed 40.001 (0.01% more);"],
    [4000, "no plan can exceed 4,000;"],
  ])("of an unproved plan says what none can exceed: %s", (upperBound, words) => {
    const text = textOf(teaCoast(plain), haul, { status: "feasible", upperBound });
    expect(text).toContain(`this plan may well be the best, but that is not proved; ${words}`);
  });
});

test("books, taxes and volume show in text and CSV", () => {
  const quotes = { Ayr: { asks: [{ price: 10, units: 6 }, { price: 14 }] }, Wick: { bid: 40, impact: 0.5, lot: 4 } };
  const instance = teaCoast(quotes, { salesTax: 0.25, purchaseTax: 0.5 }, { volume: 3 });
  const text = textOf(instance, haul);
  expect(text).toContain("Cash Load Volume Clock");
  expect(text).toContain("buy 8 tea at 11 on average, up to 14 868 8 24 0");
  expect(text).toContain("sell 8 tea at 30 on average, down to 20");
  expect(text).toContain("Taxes 104 (60 on sales, 44 on purchases)");
  expect(csvOf(instance, haul).slice(0, 2)).toEqual([
    "plan,stop,port,action,good,units,price,cash,load,time,volume,worst price,tax",
    "1,0,Ayr,buy,tea,8,11,868,8,0,24,14,44",
  ]);
});

test("prices that differ print differently, and CSV keeps every digit", () => {
  const instance = teaCoast({ Ayr: { ask: 7.00000012 }, Wick: { bid: 7.00000034 } }, { capital: 98765432109876.5 });
  expect(textOf(instance, haul)).toMatch(/at 7\.0000001 .*at 7\.0000003 /s);
  expect(csvOf(instance, "Ayr Wick Ayr")[1]).toBe("1,0,Ayr,,,,,98765432109876.5,0,0");
});

test("units label the figures, and cannot drive a terminal", () => {
  const text = textOf({ ...teaCoast(plain), units: { money: "cr", weight: "t\x1b", time: "days" } }, haul);
  expect(text).toContain("Cash (cr) Load (t\\u001b) Clock (days)");
  expect(text).toContain("Profit 40 cr (capital 1,000 → 1,040)\nRate 10 cr per day\n");
});

test("the places passed show before their stop", () => {
  const instance = { ...teaCoast(plain), travel: { jumpRange: 1 } };
  expect(textOf(instance, haul)).toContain("\n through Oban\n 1 Wick sell");
  expect(csvOf(instance, haul)[2]).toMatch(/^1,1,Wick,.*,Oban$/);
});

test.each([
  [
    {
      time: [
        [0, 1, null],
        [1, 0, 1],
        [1, 1, 0],
      ],
    },
    {},
    "on the way to Wick (there is no direct leg)",
  ],
  [
    {
      time: [
        [0, 1, 5],
        [1, 0, 1],
        [1, 1, 0],
      ],
    },
    {},
    "on the way to Wick (quicker than the direct leg)",
  ],
  [
    {
      time: [
        [0, 1, 1],
        [1, 0, 1],
        [1, 1, 0],
      ],
      cost: [
        [0, 1, 9],
        [1, 0, 1],
        [1, 1, 0],
      ],
    },
    {},
    "on the way to Wick (cheaper than the direct leg)",
  ],
  [{}, { via: ["Oban"] }, "a required call"],
  [{}, {}, "-"],
])("an empty call says why it is made: %#", (travel, voyage, reason) => {
  expect(textOf({ ...teaCoast(plain, voyage), travel }, "Ayr+8 Oban Wick-8 Ayr")).toContain(`1 Oban ${reason} `);
});

test("a loop shows its lap, its capital and its first lap", () => {
  const instance = edited(teaCoast(plain, { minLapTime: 5 }), ({ ports }) =>
    Object.assign(ports[0].market.tea, { ask: 10.001 }),
  );
  const text = textOf(instance, "Wick-8 Ayr+8", { rate: null, cargo: { tea: 8 } });
  expect(text.split("\n").slice(1, 10)).toEqual([
    " 0 Wick sell 8 tea at 15 120 0 0",
    " 1 Ayr buy 8 tea at 10.001 39.99 8 2",
    " Wick the next lap begins 39.99 8 4",
    "",
    "Rate 8 per unit of time",
    "Lap a profit of 39.99 in a time of 5, of which 1 waiting for the markets",
    "Cargo 8 tea, kept on board from lap to lap",
    "Capital 80.01 needed to start empty at Wick",
    "First lap buy as on every lap, beginning with 8 tea at Ayr; skip selling 8 tea at Wick, not yet on board",
  ]);
});

test("the explanation has totals, names the limit of the hold, and says where a unit stops paying", async () => {
  const quotes = { Ayr: { ask: 10 }, Wick: { bids: [{ price: 15, units: 8 }, { price: 9 }] } };
  const textWith = async (maxVolume, stops) => {
    const report = reportOf(
      { ...teaCoast(quotes, { maxVolume }, { volume: 2 }), travel: { costPerDistance: 1 } },
      stops,
    );
    const explanation = await explain(report.instance, report.result, { signal: AbortSignal.abort() });
    return resultText({ ...report, explanation }).replace(/ +/g, " ");
  };
  const roomy = await textWith(99, haul);
  expect(roomy).toContain("tea Ayr Wick 8 80 120 40 does not pay: 10 to buy, 9 on sale\nTotal 8 80 120 40\n");
  expect(roomy).toContain("Total 4 gains of 40 less this leave a profit of 36");
  expect(await textWith(10, "Ayr+5 Wick-5 Ayr")).toContain("Ayr Wick 2 hold full by volume");
});
