import type { Units } from "../model/instance.js";
import { measured, type Quantity, titled } from "../model/units.js";
import { figure, priceFigures, printable } from "../model/wording.js";
import type { LegLimits, Limit } from "../scenarios/explain.js";
import type { HaulProfit } from "../scenarios/hauls.js";
import { type Explanation, whatIfsOf } from "../scenarios/what-if.js";
import { left, right, type Section } from "./table.js";

const LIMIT_WORDS: Record<Limit, string> = {
  cash: "too little cash",
  hold: "hold full",
  supply: "supply bought out",
  demand: "demand filled",
  maxUnits: "limit per purchase",
  time: "no time for a detour",
  stops: "no stops left",
};

type WhatIfRow = ReturnType<typeof whatIfsOf>[number];

const SETTING_WORDS: Record<WhatIfRow["setting"], [string, Quantity?]> = {
  capital: ["10% more capital", "money"],
  capacity: ["10% more hold", "weight"],
  maxVolume: ["10% more volume", "volume"],
  maxTime: ["10% more time", "time"],
  maxStops: ["one more stop"],
  maxVisits: ["one more visit per port"],
};

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export function explanationSections(explanation: Explanation, isLoop: boolean, units?: Units): Section[] {
  const { hauls, legs } = explanation;
  return [
    haulsSection(hauls, units),
    legsSection(legs, hauls, units),
    whatIfSection(whatIfsOf(explanation), isLoop, units),
  ];
}

function haulsSection(hauls: readonly HaulProfit[], units?: Units): Section {
  const amounts = ["units", "cost", "revenue", "profit"] as const;
  const rows = hauls.map((haul) => [
    printable(haul.good),
    printable(haul.from ?? "(on board)"),
    printable(haul.to) + ((haul.fromStop ?? 0) >= haul.toStop && haul.from !== null ? " (next lap)" : ""),
    ...amounts.map((amount) => figure(haul[amount])),
    nextUnitText(haul),
  ]);
  const total = ["Total", "", "", ...amounts.map((amount) => figure(sum(hauls.map((haul) => haul[amount])))), ""];
  return {
    title: "Where the profit comes from",
    columns: [
      ...left("Good", "Bought at", "Sold at"),
      ...right("Units", ...["Paid", "Received", "Gain"].map((title) => titled(title, "money", units))),
      ...left("One more unit"),
    ],
    stops: [...hauls.map(({ fromStop, toStop }) => [fromStop ?? 0, toStop]), []],
    rows: rows.length > 0 ? [...rows, total] : [],
  };
}

function nextUnitText({ from, nextUnit: { cost, revenue } }: HaulProfit): string {
  if (revenue === null) return "finds no buyer";
  if (cost === null) return from === null ? `would fetch ${figure(revenue)}` : "is not for sale";
  const show = priceFigures([cost, revenue]);
  return revenue > cost
    ? `would gain ${figure(revenue - cost)}`
    : `does not pay: ${show(cost)} to buy, ${show(revenue)} on sale`;
}

function legsSection(legs: readonly LegLimits[], hauls: readonly HaulProfit[], units?: Units): Section {
  const rows = legs.map(({ from, to, cost, binds, full }) => [
    printable(from),
    printable(to),
    figure(cost),
    binds.map((limit) => LIMIT_WORDS[limit] + (limit === "hold" ? ` by ${full.join(" and ")}` : "")).join(", ") ||
      "nothing but the prices",
  ]);
  const [gains, costs] = [sum(hauls.map(({ profit }) => profit)), sum(legs.map(({ cost }) => cost))];
  const balance = `gains of ${figure(gains)} less this leave a profit of ${figure(gains - costs)}`;
  return {
    title: "What each leg costs, and what limits it",
    columns: [
      ...left("From", "To"),
      ...right(titled("Travel and fee", "money", units)),
      ...left("What keeps it from earning more"),
    ],
    stops: [...legs.map((_, leg) => [leg]), []],
    rows: rows.length > 0 ? [...rows, ["Total", "", figure(costs), balance]] : [],
  };
}

function whatIfSection(whatIfs: readonly WhatIfRow[], isLoop: boolean, units?: Units): Section {
  const [score, quantity] = isLoop ? (["Rate", "rate"] as const) : (["Profit", "money"] as const);
  return {
    title: "What more would earn",
    columns: [
      ...left("If you had"),
      ...right("New limit", titled(`${score} then`, quantity, units), titled("Gain", quantity, units)),
      ...left("The gain is"),
    ],
    rows: whatIfs.map(({ setting, value, profit, rate, gain, proved }) => {
      const [words, measure] = SETTING_WORDS[setting];
      const limit = measure ? measured(value, measure, units) : figure(value);
      return [words, limit, figure(rate ?? profit), figure(gain), proved ? "proved" : "not proved"];
    }),
  };
}
