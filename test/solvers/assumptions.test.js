import { afterEach, describe, expect, test } from "vitest";
import { applies, FEATURES, HOLDS_UNDER } from "../../src/solvers/problem/assumptions.js";
import { edited } from "../support/instances.js";
import { coastWith, teaCoast } from "../support/markets.js";
import { problemOf, resultOf } from "../support/solving.js";

const NARROW = ["twoCycleElimination", "dominance", "fixedPrizes", "precedence"];

const coast = (voyage) => teaCoast({ Ayr: { ask: 1 }, Oban: { bid: 2 }, Wick: { ask: 3 } }, voyage);
const withBulkyGood = edited(coast({ maxVolume: 10 }), ({ goods }) => goods.push({ name: "wool", volume: 5 }));
const mail = { name: "mail", from: "Ayr", to: "Wick", reward: 5 };

test.each([
  ["a plain voyage", problemOf(coast()), []],
  ["a loop", problemOf(coast(), true), ["dominance", "fixedPrizes", "precedence"]],
  ["a free start", problemOf(coast({ start: "*" })), ["dominance", "fixedPrizes", "precedence"]],
  ["a free end", problemOf(coast({ end: "*" })), ["fixedPrizes"]],
  ["revisits", problemOf(coast({ maxVisits: 2 })), NARROW],
  ["a required port", problemOf(coast({ via: ["Wick"] })), []],
  ["prices that move", problemOf(coast({ impact: 0.01 })), ["fixedPrizes"]],
  ["a volume", problemOf(withBulkyGood), []],
  ["a window", problemOf(coastWith({ Wick: { windows: [{ to: 5 }] } })), []],
  ["a contract", problemOf(coastWith({ contracts: [mail] })), ["dominance", "fixedPrizes"]],
])("%s switches off just what does not hold under it", (_, problem, off) => {
  expect(NARROW.filter((technique) => !applies(technique, problem))).toEqual(off);
});

describe("a feature that nothing lists", () => {
  const addFeature = () => Object.assign(FEATURES, { spoilage: () => true });
  afterEach(() => delete FEATURES.spoilage);

  test("switches off every technique", () => {
    addFeature();
    expect(Object.keys(HOLDS_UNDER).filter((technique) => applies(technique, problemOf(coast())))).toEqual([]);
  });

  test("keeps the offers that cannot gain, the limit on cash, and the general paths", () => {
    const outline = ({ market, cash, allowsShortcuts }) => [[...market.price], cash < Infinity, allowsShortcuts];
    expect(outline(problemOf(coast()))).toEqual([[1, 2], false, true]);
    addFeature();
    expect(outline(problemOf(coast()))).toEqual([[1, 2, 3], true, false]);
  });

  test.each([
    ["auto", { solver: "auto" }],
    ["exact", { solver: "exact" }],
    ["a fixed route", { route: ["Ayr", "Oban", "Ayr"] }],
  ])("leaves %s its plan, but no bound", async (_, options) => {
    const solved = () => resultOf(coast(), { ...options, iterations: 2000 });
    expect(await solved()).toMatchObject({ status: "optimal", profit: 100, upperBound: 100 });
    addFeature();
    expect(await solved()).toMatchObject({ status: "feasible", profit: 100, upperBound: null });
  });

  test.each([
    ["a port out of reach", coast({ via: ["Wick"], maxTime: 1 }), {}],
    ["too little to earn", coast({ minCapital: 5000 }), {}],
    ["a route that takes too long", coast({ maxTime: 1 }), { route: ["Ayr", "Oban", "Ayr"] }],
  ])("proves nothing from %s", async (_, instance, options) => {
    const solved = () => resultOf(instance, { ...options, iterations: 2000 });
    expect((await solved()).status).toBe("infeasible");
    addFeature();
    expect((await solved()).status).toBe("unknown");
  });
});
