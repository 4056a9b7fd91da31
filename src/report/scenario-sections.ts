import { type Contract, contractsOf, type Instance, type Units } from "../model/instance.js";
import { measured, titled } from "../model/units.js";
import { counted, figure, printable } from "../model/wording.js";
import type { RiskComparison } from "../scenarios/averse.js";
import type { Competition } from "../scenarios/compete.js";
import type { Policy } from "../scenarios/policies.js";
import type { Replanning, WayHome } from "../scenarios/replan.js";
import type { Simulation } from "../scenarios/simulate.js";
import type { Difference, Interval, Statistics } from "../scenarios/statistics.js";
import type { WhyNot } from "../scenarios/why-not.js";
import { left, right, routeText, type Section } from "./table.js";

export const POLICY_WORDS: Record<Policy, string> = {
  plan: "Keep to the plan",
  retrade: "Trade anew",
  replan: "Plan anew",
};

const OUTCOME_WORDS: Record<Competition["outcome"], string> = {
  equilibrium: "An equilibrium: it is proved that no merchant can do better by changing its plan alone.",
  settled: "Play settled: no merchant found a better plan, though that is not proved for all.",
  cycled: "Play cycled: the same plans came round again. These are the last round's.",
  unsettled: "Play had not settled. These are the last round's plans.",
};

/** Sampled figures have no use for cents. */
const rough = (value: number): string => figure(Math.abs(value) >= 1000 ? Math.round(value) : value);
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const giveOrTake = (value: number, [low, high]: Interval, sign = ""): string =>
  `${value > 0 ? sign : ""}${rough(value)} ± ${rough((high - low) / 2)}`;

const FIGURES: [string, (statistics: Statistics) => string][] = [
  ["Mean profit", ({ mean, meanInterval }) => giveOrTake(mean, meanInterval)],
  ["Mean of the worst tenth", ({ worstTenth, worstTenthInterval }) => giveOrTake(worstTenth, worstTenthInterval)],
  ["Standard deviation", ({ standardDeviation }) => rough(standardDeviation)],
  ...(["p5", "p25", "p50", "p75", "p95"] as const).map((key): (typeof FIGURES)[number] => [
    `${key.slice(1)}% of runs at or below`,
    ({ quantiles }) => rough(quantiles[key]),
  ]),
  ["Chance of a loss", ({ chanceOfLoss }) => percent(chanceOfLoss)],
  ["Chance of being late", ({ chanceLate }) => percent(chanceLate)],
  ["Chance of being stranded", ({ chanceStranded }) => percent(chanceStranded)],
];

function figuresSection(
  runs: number,
  columns: readonly { title: string; statistics: Statistics; gain?: Difference }[],
  units?: Units,
): Section {
  const gainRow = (label: string, field: "mean" | "worstTenth"): string[] => [
    label,
    ...columns.map(({ gain }) => (gain ? giveOrTake(gain[field], gain[`${field}Interval`], "+") : "")),
  ];
  return {
    title: `Over ${counted(runs, "sampled world")}, with 95% confidence intervals`,
    columns: [...left(titled("Figure", "money", units)), ...right(...columns.map(({ title }) => title))],
    rows: [
      ...FIGURES.map(([label, show]) => [label, ...columns.map(({ statistics }) => show(statistics))]),
      ...(columns.length > 1
        ? [gainRow("Gain in the mean", "mean"), gainRow("Gain in the worst tenth", "worstTenth")]
        : []),
    ],
  };
}

export function simulationSection({ runs, policies }: Simulation, units?: Units): Section {
  return figuresSection(
    runs,
    policies.map((statistics) => ({ title: POLICY_WORDS[statistics.policy], statistics, gain: statistics.gain })),
    units,
  );
}

export function riskSections({ runs, ordinary, averse, gain }: RiskComparison, units?: Units): Section[] {
  return [
    {
      title: "The ordinary plan",
      columns: [...right(titled("Profit", "money", units)), ...left("Route")],
      rows: [[figure(ordinary.profit), routeText(ordinary.stops)]],
    },
    figuresSection(
      runs,
      [
        { title: "Ordinary plan", statistics: ordinary },
        { title: "This plan", statistics: averse, gain },
      ],
      units,
    ),
  ];
}

export function histogramSection({ policy, histogram }: Simulation["policies"][number], units?: Units): Section {
  const tallest = Math.max(...histogram.map(({ runs }) => runs));
  return {
    title: `${titled("Profits", "money", units)}: ${POLICY_WORDS[policy].toLowerCase()}`,
    columns: [...right("From", "To", "Runs"), ...left("")],
    rows: histogram.map(({ from, to, runs }) => [
      rough(from),
      rough(to),
      figure(runs),
      "█".repeat(Math.ceil((40 * runs) / tallest)),
    ]),
  };
}

export function replanFacts(replanning: Replanning, instance: Instance): [string, string][] {
  const { carryOn, gain, news = [], aboard = [], wayHome } = replanning;
  const money = (value: number): string => measured(value, "money", instance.units);
  const endings = {
    home: carryOn.valid ? "" : ", but breaks a rule",
    late: ", but is late",
    stranded: ", and is stranded",
  };
  const onBoard = aboard.map((name) => {
    const { to, collateral } = contractsOf(instance).get(name) as Contract;
    return printable(`${name}, for ${to}${collateral ? `, against a collateral of ${money(collateral)}` : ""}`);
  });
  const lateness = ({ lateBy, fate }: WayHome): string => {
    if (lateBy > 0) return `is late by ${measured(lateBy, "time", instance.units)}`;
    return fate === "home" ? "is in time, but breaks a rule" : "is late for a window or a delivery";
  };
  const labelled = (label: string, lines: readonly string[]) =>
    lines.map((line, index): [string, string] => [index === 0 ? label : "", line]);
  return [
    ...labelled("News", news.length > 0 ? news : ["none"]),
    ...labelled("On board", onBoard),
    ["Before", `carrying on with the old plan earns ${money(carryOn.profit)}${endings[carryOn.fate]}`],
    ...labelled("Gain", gain === null ? [] : [money(gain)]),
    ...labelled("Way home", wayHome ? [`earns ${money(wayHome.profit)}, and ${lateness(wayHome)}`] : []),
  ];
}

export function subjectText({ port, good, contract }: WhyNot): string {
  return printable(port ?? good ?? contract ?? "");
}

export function whyNotFacts(answer: WhyNot, units?: Units): [string, string][] {
  const { profit, rate, loss, proved, stops, ships, reason } = answer;
  const question: [string, string] = ["Why not", `${subjectText(answer)}: ${reason}`];
  if (profit === null || loss === null) return [question];
  const show = (value: number): string => measured(value, typeof rate === "number" ? "rate" : "money", units);
  const change = figure(loss) === "0" ? "the same" : `${show(Math.abs(loss))} ${loss > 0 ? "less" : "more"}`;
  return [
    question,
    ["With it", `${show(rate ?? profit)}, which is ${change} (${proved ? "proved" : "the best found, not proved"})`],
    ...(ships
      ? []
      : [["Route", routeText(typeof rate === "number" ? [...stops, stops[0]] : stops)] as [string, string]]),
  ];
}

export function competitionSection({ merchants, outcome, rounds }: Competition, units?: Units): Section {
  const orDash = (value: number | null): string => (value === null ? "-" : figure(value));
  return {
    title: `${OUTCOME_WORDS[outcome]} (${counted(rounds, "round")})`,
    columns: [
      ...left("Merchant", "Strategy"),
      ...right(titled("Profit", "money", units), "Alone", "Loss"),
      ...left("Route"),
    ],
    rows: merchants.map(({ name, solver, profit, aloneProfit, loss, stops, fate }) => [
      printable(name),
      solver,
      ...[profit, aloneProfit, loss].map(orDash),
      routeText(stops) + (fate === "home" ? "" : ` (${fate})`),
    ]),
  };
}
