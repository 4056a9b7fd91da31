import { type Instance, own, type Units, visitLimit } from "../model/instance.js";
import { firstLap } from "../model/replay-loop.js";
import { measured } from "../model/units.js";
import { distinctFigures, figure, printable } from "../model/wording.js";
import type { Solved, SolvedLoop } from "../solvers/interface/result.js";
import { isLoopResult, lapOf } from "../solvers/interface/result-kinds.js";
import { classicAnswer } from "./classic-answer.js";
import { lapTimeWithoutWaiting, tradeLines } from "./itinerary.js";
import type { Report } from "./report.js";
import { whyNotFacts } from "./scenario-sections.js";

/** A label and its text. */
type Fact = [string, string];

/** What the reader changes to allow more visits, and a longer search. */
interface Controls {
  readonly visits: string;
  readonly seconds?: string;
}

const FLAGS: Controls = { visits: "--max-visits", seconds: "--seconds" };
/** These end by themselves, so more time does not help them. */
const PAPER_HEURISTICS = ["greedy", "aco", "ga-beam"];

/** Why there is no plan, or why it is to stay home. */
export function remarkOn({ result, onRoute }: Report): string | undefined {
  if (result.profit !== null) return "note" in result && result.note ? `Stay home: ${result.note}.` : undefined;
  const kind = isLoopResult(result) ? "loop" : "plan";
  const impossible = onRoute
    ? "This route cannot be sailed"
    : kind === "loop"
      ? "There is no loop to sail"
      : "No plan is possible";
  return `${result.status === "infeasible" ? impossible : `No ${kind} was found`}: ${result.reason}.`;
}

/** The figures of a result. */
export function factsOf(report: Report, controls = FLAGS): Fact[] {
  const { instance, result, reducedFrom } = report;
  const facts: Fact[] = [];
  if (result.profit !== null) {
    if (isLoopResult(result)) facts.push(...lapFacts(instance, result));
    else if (reducedFrom) facts.push(...classicAnswer(reducedFrom, instance, result), profitFact(instance, result));
    else facts.push(profitFact(instance, result), ...rateFacts(instance, result));
    facts.push(...taxFacts(report));
  }
  facts.push(["Status", statusOf(report, controls)]);
  if ("target" in result && result.target) {
    facts.push(["Target", `${measured(instance.voyage.profitTarget ?? 0, "money", instance.units)}: ${result.target}`]);
  }
  facts.push(["Solver", `${printable(result.solver)}, ${result.seconds.toFixed(2)} s`]);
  return report.whyNot ? [...facts, ...whyNotFacts(report.whyNot, instance.units)] : facts;
}

function profitFact({ voyage, units }: Instance, { profit, finalCapital }: Solved): Fact {
  return [
    "Profit",
    `${measured(profit, "money", units)} (capital ${figure(voyage.capital)} → ${figure(finalCapital)})`,
  ];
}

function rateFacts({ units }: Instance, { profit, stops }: Solved): Fact[] {
  const { time } = stops[stops.length - 1];
  return time > 0 ? [["Rate", measured(profit / time, "rate", units)]] : [];
}

function taxFacts({ instance, result, firstStop }: Report): Fact[] {
  const trades = tradeLines(instance, result.stops, lapOf(result)).slice(firstStop).flat();
  const [onSales, onPurchases] = ["sell", "buy"].map((side) =>
    trades.reduce((sum, trade) => sum + (trade.side === side ? trade.tax : 0), 0),
  );
  if (onSales + onPurchases === 0) return [];
  const total = measured(onSales + onPurchases, "money", instance.units);
  const shares = `${figure(onSales)} on sales, ${figure(onPurchases)} on purchases`;
  return [["Taxes", `${total} (${shares}); prices are before tax, and the profit after it`]];
}

function lapFacts(instance: Instance, loop: SolvedLoop): Fact[] {
  const { units } = instance;
  const { rate, profit, time, cargo, capitalNeeded, stops } = loop;
  const wait = time - lapTimeWithoutWaiting(instance, stops);
  const waiting = figure(wait) === "0" ? "" : `, of which ${measured(wait, "time", units)} waiting for the markets`;
  const facts: Fact[] = [
    ["Rate", measured(rate, "rate", units)],
    ["Lap", `a profit of ${measured(profit, "money", units)} in a time of ${measured(time, "time", units)}${waiting}`],
  ];
  if (Object.keys(cargo).length > 0) facts.push(["Cargo", `${goodsText(cargo)}, kept on board from lap to lap`]);
  const capital =
    profit < 0 && figure(profit) !== "0"
      ? "no sum lasts, since each lap loses"
      : `${measured(Math.ceil(Number((100 * (capitalNeeded ?? 0)).toPrecision(14))) / 100, "money", units)} needed to start empty at ${printable(stops[0].port)}`;
  return [...facts, ["Capital", capital], ...firstLapFacts(loop)];
}

function firstLapFacts({ stops }: SolvedLoop): Fact[] {
  const opening = stops.find(({ buy }) => Object.keys(buy).length > 0);
  if (!opening) return [];
  const skipped = firstLap(stops).flatMap(({ port, sell }, index) => {
    const missing = Object.entries(stops[index].sell).map(([good, units]) => [good, units - (own(sell, good) ?? 0)]);
    const goods = goodsText(Object.fromEntries(missing));
    return goods === "" ? [] : `${goods} at ${printable(port)}`;
  });
  const buying = `buy as on every lap, beginning with ${goodsText(opening.buy)} at ${printable(opening.port)}`;
  return [
    ["First lap", skipped.length > 0 ? `${buying}; skip selling ${skipped.join(" and ")}, not yet on board` : buying],
  ];
}

function goodsText(unitsByGood: Readonly<Record<string, number>>): string {
  const held = Object.entries(unitsByGood).filter(([, units]) => units > 0);
  return held.map(([good, units]) => `${figure(units)} ${printable(good)}`).join(", ");
}

function statusOf({ instance, result, onRoute, reducedFrom }: Report, controls: Controls): string {
  if (result.status === "infeasible") return result.status;
  const canSearchLonger = controls.seconds && !PAPER_HEURISTICS.includes(result.solver);
  const advice = canSearchLonger ? `; ${controls.seconds} allows a longer search` : "";
  if (result.profit === null) return result.status + advice;
  if ("risk" in result && result.risk) return "feasible: the best worst tenth found, which is not proved";
  const status = statusText(result, onRoute, instance.units);
  if (result.status !== "optimal") return status + advice;
  const visits = visitLimit(instance.voyage);
  if (visits === Infinity || onRoute || reducedFrom) return status;
  const calls = visits === 1 ? "one call" : `at most ${figure(visits)} calls`;
  return `${status} with ${calls} per port (${controls.visits} allows more)`;
}

export function statusText(result: Solved | SolvedLoop, onRoute = false, units?: Units): string {
  const isLoop = isLoopResult(result);
  const kind = isLoop ? "loop" : "plan";
  if (result.status === "optimal")
    return `optimal: ${onRoute ? "no trades on this route earn" : `no ${kind} earns`} more`;
  const unproved = `feasible: this ${kind} may well be the best, but that is not proved`;
  if (result.upperBound === null) return unproved;
  const rivals = onRoute ? "no trades on this route" : `no ${kind}`;
  const bound = measured(result.upperBound, isLoop ? "rate" : "money", units);
  return `${unproved}; ${gapText(isLoop ? result.rate : result.profit, result.upperBound, rivals, bound)}`;
}

/** What is proved of the best possible. The percentage is rounded up, and left out where it would tell nothing. */
export function gapText(score: number, bound: number, rivals = "no plan", boundText = figure(bound)): string {
  const percent = Math.ceil((1e4 * (bound - score)) / score) / 100;
  const share = score > 0 && percent > 0 && percent < 1000 ? ` (${percent}% more)` : "";
  return `${rivals} can exceed ${boundText.replace(figure(bound), distinctFigures(score, bound)[1])}${share}`;
}
