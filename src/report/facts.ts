import { type Instance, own, type Units, visitLimit } from "../model/instance.js";
import { firstLap } from "../model/replay-loop.js";
import { measured } from "../model/units.js";
import { counted, distinctFigures, figure, printable } from "../model/wording.js";
import type { Solved, SolvedFleet, SolvedLoop } from "../solvers/interface/result.js";
import { isLoopResult, lapOf } from "../solvers/interface/result-kinds.js";
import { scoreOf } from "../study/trial.js";
import { classicAnswer } from "./classic-answer.js";
import { contractsLeft } from "./contracts.js";
import { isBusy, type ShipVoyage, shipVoyages, staysAtHome } from "./fleet.js";
import { stepLines } from "./hours.js";
import { lapTimeWithoutWaiting, legTo, tradeLines } from "./itinerary.js";
import { objectiveOf } from "./objective.js";
import { type AnyReport, allStops, type Controls } from "./report.js";
import { whyNotFacts } from "./scenario-sections.js";

/** A label and its text. */
type Fact = [string, string];

const FLAGS: Controls = { visits: "--max-visits", seconds: "--seconds" };
/** These end by themselves, so more time does not help them. */
const PAPER_HEURISTICS = ["greedy", "aco", "ga-beam"];

/** Why there is no plan, or why it is to stay home. */
export function remarkOn({ result, onRoute }: AnyReport): string | undefined {
  if (result.profit !== null) return "note" in result && result.note ? `Stay home: ${result.note}.` : undefined;
  const { noun, impossible } = objectiveOf(result);
  const proved = onRoute ? "This route cannot be sailed" : impossible;
  return `${result.status === "infeasible" ? proved : `No ${noun} was found`}: ${result.reason}.`;
}

/** The figures of a result. */
export function factsOf(report: AnyReport, controls = report.controls ?? FLAGS): Fact[] {
  const { instance, result, reducedFrom } = report;
  const facts: Fact[] = [];
  if (result.profit !== null) {
    if (isLoopResult(result)) facts.push(...lapFacts(instance, result));
    else if (reducedFrom) facts.push(...classicAnswer(reducedFrom, instance, result), profitFact(instance, result));
    else facts.push(profitFact(instance, result), ...rateFacts(instance, result));
    const voyages = voyagesOf(report);
    facts.push(...contractFacts(report, voyages), ...taxFacts(report, voyages));
  }
  facts.push(["Status", statusOf(report, controls)]);
  if ("target" in result && result.target) {
    facts.push(["Target", `${measured(instance.voyage.profitTarget ?? 0, "money", instance.units)}: ${result.target}`]);
  }
  facts.push(["Solver", `${printable(result.solver)}, ${result.seconds.toFixed(2)} s`]);
  return report.whyNot ? [...facts, ...whyNotFacts(report.whyNot, instance.units)] : facts;
}

function profitFact({ voyage, units }: Instance, result: Solved | SolvedFleet): Fact {
  const source =
    "ships" in result
      ? `by ${figure(result.ships.filter(isBusy).length)} of ${counted(result.ships.length, "ship")}`
      : `capital ${figure(voyage.capital)} → ${figure(result.finalCapital)}`;
  return ["Profit", `${measured(result.profit, "money", units)} (${source})`];
}

function rateFacts({ voyage, units }: Instance, result: Solved | SolvedFleet): Fact[] {
  const time = "ships" in result ? 0 : result.stops[result.stops.length - 1].time - (voyage.startTime ?? 0);
  return time > 0 ? [["Rate", measured(result.profit / time, "rate", units)]] : [];
}

type Voyage = Pick<ShipVoyage, "instance" | "stops" | "trades">;

function voyagesOf({ instance, result }: AnyReport): Voyage[] {
  if ("ships" in result) return shipVoyages(instance, result.ships);
  return [{ instance, stops: result.stops, trades: tradeLines(instance, result.stops, lapOf(result)) }];
}

/** Tells rewards from trade. A voyage under way may have had other prices and cash, so its sums are left out. */
function contractFacts({ instance, result, firstStop, reducedFrom }: AnyReport, voyages: readonly Voyage[]): Fact[] {
  const { contracts = [], units } = instance;
  if (contracts.length === 0) return [];
  const carried = contracts.length - contractsLeft(instance, allStops(result)).length;
  const share: Fact = ["Carried", `${figure(carried)} of ${counted(contracts.length, "contract")}`];
  if (firstStop !== undefined || reducedFrom) return [share];
  let [rewards, gains, costs] = [0, 0, 0];
  for (const { instance, stops, trades } of voyages) {
    for (const { action, contract } of stops.flatMap((stop) => stepLines(instance, stop)))
      if (action === "unload") rewards += contract.reward;
    for (const { side, amount } of trades.flat()) gains += side === "sell" ? amount : -amount;
    for (const { cost, fee } of stops.slice(1).map((_, leg) => legTo(instance, stops, leg + 1))) costs += cost + fee;
  }
  const money = (amount: number): string => measured(amount, "money", units);
  const trade = instance.goods.length > 0 ? ` and ${money(gains)} by trade` : "";
  return [share, ["Earned", `${money(rewards)} in rewards${trade}, less ${money(costs)} for travel and fees`]];
}

function taxFacts({ instance, firstStop }: AnyReport, voyages: readonly Voyage[]): Fact[] {
  const trades = voyages.flatMap((voyage) => voyage.trades.slice(firstStop).flat());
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

function statusOf({ instance, result, onRoute, reducedFrom }: AnyReport, controls: Controls): string {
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

export function statusText(result: Solved | SolvedLoop | SolvedFleet, onRoute = false, units?: Units): string {
  const { noun, quantity } = objectiveOf(result);
  if (result.status === "optimal")
    return `optimal: ${onRoute ? "no trades on this route earn" : `no ${noun} earns`} more`;
  const isAtHome = ("ships" in result ? result.ships : [result]).every(({ stops }) => staysAtHome(stops));
  const unproved = isAtHome
    ? "feasible: no voyage that earns more than staying home was found in time"
    : `feasible: this ${noun} may well be the best, but that is not proved`;
  if (result.upperBound === null) return unproved;
  const rivals = onRoute ? "no trades on this route" : `no ${noun}`;
  const bound = measured(result.upperBound, quantity, units);
  return `${unproved}; ${gapText(scoreOf(result), result.upperBound, rivals, bound)}`;
}

/** What is proved of the best possible. The percentage is rounded up, and left out where it would tell nothing. */
export function gapText(score: number, bound: number, rivals = "no plan", boundText = figure(bound)): string {
  const percent = Math.ceil((1e4 * (bound - score)) / score) / 100;
  const share = score > 0 && percent > 0 && percent < 1000 ? ` (${percent}% more)` : "";
  return `${rivals} can exceed ${boundText.replace(figure(bound), distinctFigures(score, bound)[1])}${share}`;
}
