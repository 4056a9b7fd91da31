import { describe, expect, test } from "vitest";
import { check, parseInstance } from "../../src/index.js";
import { momentText, spanText } from "../../src/report/hours.js";
import { resultPage } from "../../src/report/page/report.js";
import { shipColour } from "../../src/report/palette.js";
import { resultCsv } from "../../src/report/result-csv.js";
import { resultMarkdown, resultText, verdictText } from "../../src/report/text.js";
import { coastWith, teaStops } from "../support/markets.js";

const plansOf = (ships) => ({ ships: Object.entries(ships).map(([name, text]) => ({ name, stops: teaStops(text) })) });

/** The report of one ship's stops, or of several by name, as if a solver had found them. */
function reportOf(parts, plan) {
  const instance = parseInstance(coastWith(parts));
  const {
    violations,
    valid: _,
    ...figures
  } = check(instance, typeof plan === "string" ? { stops: teaStops(plan) } : plansOf(plan));
  expect(violations).toEqual([]);
  return {
    instance,
    result: { version: 1, status: "optimal", solver: "auto", seconds: 0, upperBound: null, ...figures },
  };
}
const textOf = (report) => resultText(report).replace(/ +/g, " ");
const wordsOf = async (report) =>
  (await resultPage(report)).replace(/<style>.*<\/style>/s, "").replace(/(\s|<[^>]*>)+/g, " ");
function recordsOf(report) {
  const [header, ...rows] = resultCsv(report)
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((title, column) => [title, row[column]])));
}

describe("with windows", () => {
  const late = { voyage: { startTime: 2 }, Wick: { windows: [{ from: 6.5, to: 10, every: 24 }], stay: 1, fee: 4 } };
  const report = reportOf({ ...late, travel: { costPerDistance: 1.5 } }, "Ayr+10 Wick-10 Ayr");

  test("each format shows the arrival, the window and the wait", async () => {
    expect(textOf(report)).toContain("Stop Port Arrive Open Wait Trade Cash Load Leave");
    expect(textOf(report)).toContain("1 Wick 4 6.50 to 10 2.50 sell 10 tea at 3 1,013 0 7.50");
    expect(recordsOf(report)[1]).toMatchObject({
      arrival: "4",
      waiting: "2.5",
      opens: "6.5",
      closes: "10",
      time: "7.5",
    });
    expect(await wordsOf(report)).toContain(
      "the leg costs 3, the port&#39;s fee is 4 arrive at 4, open 6.50 to 10, wait 2.50",
    );
    expect(await wordsOf(report)).toContain("waits for Wick, 4 to 6.50");
  });

  test("the rate counts from the start time", () => {
    expect(textOf(report)).toContain("Rate 1.33 per unit of time");
  });

  test("hours are told as times of day", () => {
    const { instance } = reportOf({ ...late, units: { time: "h" } }, "Ayr Ayr");
    const moments = [6.5, 23.999, 54.25, -2].map((moment) => momentText(instance, moment));
    expect(moments).toEqual(["06:30", "00:00+1", "06:15+2", "22:00-1"]);
    expect([0.642, 2, 14.68].map((span) => spanText(instance, span))).toEqual(["39 min", "2 h", "14 h 41 min"]);
  });
});

const mail = { name: "mail", from: "Ayr", to: "Wick", reward: 50, weight: 7, collateral: 30, unloadBy: 5, loadTime: 1 };
const coal = { name: "coal", from: "Oban", to: "Ayr", reward: 2 };

describe("with contracts", () => {
  const report = reportOf({ contracts: [mail, coal], Wick: { fee: 4 } }, "Ayr>mail+10 Wick-10<mail Ayr");

  test("a stop lists its sales, steps and purchases in their order, with the time to spare", async () => {
    expect(textOf(report)).toContain("load mail for Wick at 0; weight 7, collateral 30\n buy 10 tea at 1");
    expect(textOf(report)).toContain("sell 10 tea at 3\n unload mail at 3, 2 to spare; reward 50, 30 back");
    expect(await wordsOf(report)).toContain("sell 10 tea at 3 unload mail at 3, 2 to spare");
    expect(await wordsOf(report)).toContain("contracts: 7");
    expect(recordsOf(report).map(({ action }) => action)).toEqual(["load", "buy", "sell", "unload", ""]);
    expect(recordsOf(report)[3]).toMatchObject({ contract: "mail", begins: "3", spare: "2", reward: "50", good: "" });
  });

  test("the totals tell rewards from trade, and what is left is listed", () => {
    expect(textOf(report)).toContain(
      "Carried 1 of 2 contracts\nEarned 50 in rewards and 20 by trade, less 4 for travel and fees",
    );
    expect(textOf(report)).toMatch(/Contracts left\n.*\ncoal Oban Ayr 2 0$/);
  });

  test("of many that are left, the best paid are listed and the others summed", () => {
    const contracts = Array.from({ length: 33 }, (_, reward) => ({ ...coal, name: `c${reward}`, reward }));
    expect(textOf(reportOf({ contracts }, "Ayr Ayr"))).toMatch(/\nc3 Oban Ayr 3 0\n3 others 3$/);
  });
});

describe("a fleet", () => {
  const parts = {
    Ayr: { market: { tea: { asks: [{ price: 1, units: 10 }, { price: 2 }] } } },
    contracts: [{ ...mail, ships: { Berta: { reward: 60 } } }, coal],
    fleet: [{ name: "Anna" }, { name: "Berta", capacity: 50 }, { name: "<Clara>", start: "Oban" }],
  };
  const plans = { Anna: "Ayr+10 Wick-10 Ayr", Berta: "Ayr>mail+5 Wick-5<mail Ayr", "<Clara>": "Oban Oban" };
  const report = reportOf(parts, plans);

  test("has a line for each ship, and then its itinerary at the prices that the others have left", () => {
    const text = textOf(report);
    expect(text).toContain(
      "Anna 20 1,020 1 0 4 from Ayr\nBerta 65 1,065 1 1 5 from Ayr\n<Clara> 0 1,000 0 0 0 stays at Oban",
    );
    expect(text).toMatch(/\nAnna\n.*buy 10 tea at 1 .*\nBerta\n.*buy 5 tea at 2 .*reward 60.*Contracts left/s);
    expect(text).toContain("Profit 85 (by 2 of 3 ships)");
    expect(resultMarkdown(report)).toMatch(/^# Fleet.*## Ships.*## Berta/s);
    expect(recordsOf(report).find(({ ship, action }) => ship === "Berta" && action === "buy").price).toBe("2");
  });

  test("has a colour for each ship on the map and the timeline, and its names stay text", async () => {
    const page = await resultPage(report);
    for (const ship of [0, 1]) expect(page.split(`color="${shipColour(ship)}" data-ship="${ship}"`)).toHaveLength(3);
    expect(new Set(Array.from({ length: 100 }, (_, ship) => shipColour(ship))).size).toBe(100);
    expect(page).not.toContain("<Clara>");
    expect(await wordsOf(report)).toContain("Berta hold 50");
  });

  test("without plans has its reason in each format", async () => {
    const none = {
      ...report,
      result: { ...report.result, status: "infeasible", reason: "no way", profit: null, ships: [] },
    };
    for (const text of [textOf(none), await wordsOf(none)]) expect(text).toContain("No plan is possible: no way.");
    expect(recordsOf(none)).toEqual([]);
  });

  test("has each broken rule under its ship", () => {
    const verdict = check(
      coastWith({ ...parts, voyage: { via: ["Wick"] } }),
      plansOf({ ...plans, Anna: "Ayr Oban-1 Ayr", Berta: "Ayr Ayr" }),
    );
    expect(verdictText(verdict)).toMatch(
      /^The plans are invalid.*\n {2}Anna, stop 1 \(Oban\): sells 1.*\n {2}fleet: the fleet must visit/s,
    );
  });
});
