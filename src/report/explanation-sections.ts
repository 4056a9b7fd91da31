import type { Units } from "../model/instance.js";
import { measured, type Quantity, titled } from "../model/units.js";
import { figure, priceFigures, printable } from "../model/wording.js";
import type { Limit } from "../scenarios/explain.js";
import type { CarriedContract, HaulProfit } from "../scenarios/hauls.js";
import type { FleetExplanation } from "../scenarios/ship-worth.js";
import { type Explanation, type Gain, whatIfsOf } from "../scenarios/what-if.js";
import type { Objective } from "./objective.js";
import { left, right, type Section } from "./table.js";

const LIMIT_WORDS: Record<Limit, string> = {
  cash: "too little cash",
  hold: "hold full",
  supply: "supply bought out",
  demand: "demand filled",
  maxUnits: "limit per purchase",
  time: "no time for a detour",
  window: "a detour would miss a window or deadline",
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
  windows: ["every port always open"],
  deadlines: ["no deadlines"],
};

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

export function explanationSections(
  explanation: Explanation | FleetExplanation,
  objective: Objective,
  units?: Units,
): Section[] {
  if ("ships" in explanation) return [shipWorthSection(explanation, units)];
  const { hauls, contracts = [] } = explanation;
  return [
    haulsSection(hauls, units),
    contractsSection(contracts, units),
    legsSection(explanation, units),
    whatIfSection(whatIfsOf(explanation), objective, units),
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

function contractsSection(contracts: readonly CarriedContract[], units?: Units): Section {
  const rows = contracts.map(({ name, from, to, reward, collateral, spare }) => [
    ...[name, from, to].map(printable),
    ...[reward, collateral].map(figure),
    spare === null ? "" : figure(spare),
  ]);
  const total = ["Total", "", "", figure(sum(contracts.map(({ reward }) => reward))), "", ""];
  return {
    title: "What the contracts earn",
    columns: [
      ...left("Contract", "Loaded at", "Unloaded at"),
      ...right(...["Reward", "Collateral"].map((title) => titled(title, "money", units))),
      ...right(titled("Time to spare", "time", units)),
    ],
    stops: [...contracts.map(({ fromStop, toStop }) => [fromStop, toStop]), []],
    rows: rows.length > 0 ? [...rows, total] : [],
  };
}

function legsSection({ legs, hauls, contracts = [] }: Explanation, units?: Units): Section {
  const rows = legs.map(({ from, to, cost, binds, full, waiting }) => {
    const limits = binds.map((limit) => LIMIT_WORDS[limit] + (limit === "hold" ? ` by ${full.join(" and ")}` : ""));
    if (waiting) limits.push(`a wait of ${measured(waiting, "time", units)} at its end`);
    return [printable(from), printable(to), figure(cost), limits.join(", ") || "nothing but the prices"];
  });
  const [gains, costs] = [sum(hauls.map(({ profit }) => profit)), sum(legs.map(({ cost }) => cost))];
  const rewards = sum(contracts.map(({ reward }) => reward));
  const income = `gains of ${figure(gains)}${contracts.length > 0 ? ` and rewards of ${figure(rewards)}` : ""}`;
  const balance = `${income} less this leave a profit of ${figure(gains + rewards - costs)}`;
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

function whatIfSection(whatIfs: readonly WhatIfRow[], { score, quantity }: Objective, units?: Units): Section {
  return {
    title: "What more would earn",
    columns: [
      ...left("If you had"),
      ...right("New limit", titled(`${score} then`, quantity, units), titled("Gain", quantity, units)),
      ...left("The gain is"),
    ],
    rows: whatIfs.map((whatIf) => {
      const { setting, value, profit, rate } = whatIf;
      const [words, measure] = SETTING_WORDS[setting];
      const limit = value === undefined ? "" : measure ? measured(value, measure, units) : figure(value);
      return [words, limit, isBlank(whatIf) ? "" : figure(rate ?? profit), gainText(whatIf), certaintyOf(whatIf)];
    }),
  };
}

function isBlank({ gain, proved, mostGain }: Gain): boolean {
  return !proved && figure(gain) === "0" && figure(mostGain ?? Infinity) !== "0";
}

/** A what-if that ran out of time before it found any gain has no figure. */
export function gainText(whatIf: Gain): string {
  return isBlank(whatIf) ? "none found in time" : figure(whatIf.gain);
}

function certaintyOf({ proved, mostGain = null }: Gain): string {
  if (proved) return "proved";
  return mostGain === null ? "not proved" : `not proved; at most ${figure(mostGain)}`;
}

export function shipWorthSection({ ships }: FleetExplanation, units?: Units): Section {
  const money = ["It earns", "The others alone", "Loss"].map((title) => titled(title, "money", units));
  return {
    title: "What the fleet would lose without each ship",
    columns: [...left("Ship"), ...right(...money), ...left("The loss is")],
    rows: ships.map(({ name, profit, profitWithout, loss, proved }) => {
      const [exact, rough] =
        loss === null
          ? ["the others cannot do what is required", "unknown: no plans for the others were found in time"]
          : ["proved", "rough: more time may change it"];
      const figures = [profit, profitWithout, loss].map((value) => (value === null ? "-" : figure(value)));
      return [printable(name), ...figures, proved ? exact : rough];
    }),
  };
}
