import { expect, test } from "vitest";
import { applies } from "../../src/solvers/problem/assumptions.js";
import { edited } from "../support/instances.js";
import { teaCoast } from "../support/markets.js";
import { problemOf } from "../support/solving.js";

const TECHNIQUES = [
  "quickBound",
  "lagrangianBound",
  "twoCycleElimination",
  "dominance",
  "fixedPrizes",
  "beamSearch",
  "precedence",
];

const coast = (voyage) => teaCoast({ Ayr: { ask: 1 }, Oban: { bid: 2 } }, voyage);
const withBulkyGood = edited(coast({ maxVolume: 10 }), ({ goods }) => goods.push({ name: "wool", volume: 5 }));

test.each([
  ["a plain voyage", problemOf(coast()), []],
  ["a loop", problemOf(coast(), true), ["dominance", "fixedPrizes", "beamSearch", "precedence"]],
  ["a free start", problemOf(coast({ start: "*" })), ["dominance", "fixedPrizes", "precedence"]],
  ["a free end", problemOf(coast({ end: "*" })), ["fixedPrizes"]],
  ["revisits", problemOf(coast({ maxVisits: 2 })), ["twoCycleElimination", "dominance", "fixedPrizes", "precedence"]],
  ["a required port", problemOf(coast({ via: ["Wick"] })), ["beamSearch"]],
  ["prices that move", problemOf(coast({ impact: 0.01 })), ["fixedPrizes"]],
  ["a volume", problemOf(withBulkyGood), []],
])("%s switches off just what does not hold under it", (_, problem, off) => {
  expect(TECHNIQUES.filter((technique) => !applies(technique, problem))).toEqual(off);
});
