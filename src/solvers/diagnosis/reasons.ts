import { visitLimit } from "../../model/instance.js";
import { distinctFigures, figure, printable, quoted } from "../../model/wording.js";
import { routeCost } from "../problem/problem.js";
import { isTimed } from "../route/clock.js";
import type { Run } from "../run/run.js";
import { Access } from "./access.js";
import { whyNoTrade } from "./blocked-trades.js";

const MOST_NAMED_STOPS = 6;

/** For a finished run without a plan. */
export function whyNoPlan(run: Run): string {
  if (run.obstacle) return run.obstacle;
  const hasMinimum = Boolean(run.instance.voyage.minCapital);
  if (!run.isProved) {
    const remedy = "More computing time may find a plan";
    if (hasMinimum && run.solution)
      return `the best voyage found ends with ${tooLittle(run, run.solution.profit)}. ${remedy}`;
    return `no voyage that keeps all the rules was found in time. ${remedy}`;
  }
  const shortfall = whyBelowMinCapital(run);
  if (shortfall) return shortfall;
  if (run.conflicts.length > 0) return conflictInWords(run.conflicts);
  if (hasMinimum && run.upperBound > -Infinity) return `no plan ends with more than ${tooLittle(run, run.upperBound)}`;
  return "no plan keeps all the rules at once";
}

export function conflictInWords(rules: readonly string[]): string {
  return `the rules conflict. There would be a plan without ${anyOf(rules)}`;
}

/** For a run that has proved that there is no plan: the reason, if `minCapital` is plainly out of reach. */
export function whyBelowMinCapital(run: Run): string | undefined {
  const { capital, cargo = {}, minCapital } = run.instance.voyage;
  if (!minCapital) return undefined;
  const needsGain = minCapital > capital && Object.keys(cargo).length === 0;
  const noTrade = needsGain && whyNothingPays(run);
  if (noTrade) return `minCapital is ${figure(minCapital)}, more than the capital, and ${noTrade}`;
  return run.solution && `no voyage earns enough: the best one found ends with ${tooLittle(run, run.solution.profit)}`;
}

/** For a finished run without a loop that gains. */
export function whyNoLoop(run: Run): string {
  if (run.obstacle) return run.obstacle;
  const noTrade = whyNoTrade(run.instance, run.problem);
  if (noTrade) return `no loop gains, since ${noTrade}`;
  if (!run.isProved) return "no loop that gains was found in time";
  if (run.conflicts.length > 0) return `no loop gains. One would without ${anyOf(run.conflicts)}`;
  return `no loop gains${whatLimitsTrade(run)}`;
}

/** For a finished run whose best plan is to stay home. */
export function whyStayHome(run: Run): string {
  const { instance, problem, solution } = run;
  if (run.obstacle) return `no voyage is allowed: ${run.obstacle}`;
  const noGain = whyNothingPays(run);
  if (noGain) return noGain;
  const verdict = run.isProved ? "no voyage earns more" : "no voyage that earns more was found";
  if (!solution || solution.hauls.length + solution.handlings.length === 0) return `${verdict}${whatLimitsTrade(run)}`;
  const route = solution.route.map((node) => printable(instance.ports[problem.portOf[node]].name));
  const cost = routeCost(problem, solution.route);
  const way = route.length > MOST_NAMED_STOPS ? `${route.length} stops` : route.join(" → ");
  const means = [solution.hauls.length > 0 ? "trading" : [], solution.handlings.length > 0 ? "contracts" : []].flat();
  const outlay = cost > 0 ? ` and pays ${figure(cost)} for legs and fees` : "";
  const rival = run.bestScore > 0 ? `, and the starting cargo fetches ${figure(run.bestScore)} at home` : "";
  return `${verdict}. The best one found (${way}) gains ${figure(solution.profit + cost)} by ${means.join(" and ")}${outlay}${rival}`;
}

/** Why no trade gains and no contract can be carried, if both are so. */
function whyNothingPays({ instance, problem }: Run): string | undefined {
  const { goods, contracts = [] } = instance;
  const noTrade = whyNoTrade(instance, problem);
  if (!noTrade || contracts.length === 0) return noTrade;
  const access = new Access(instance, problem);
  if (!contracts.every((_, index) => access.whyNotCarried(index))) return undefined;
  const best = contracts.reduce((most, { reward }, index) => (reward > contracts[most].reward ? index : most), 0);
  const noContract = `contract can be carried. ${quoted(contracts[best].name)} would pay, but ${access.whyNotCarried(best)}`;
  return goods.length > 0 ? `${noTrade}. And no ${noContract}` : `no ${noContract}`;
}

function tooLittle({ instance: { voyage } }: Run, profit: number): string {
  const [ends, least] = distinctFigures(voyage.capital + profit, voyage.minCapital ?? 0);
  return `${ends}, and minCapital is ${least}`;
}

function anyOf(rules: readonly string[]): string {
  return rules.join(", or without ");
}

/** Where no single hindrance is to blame, as the end of a sentence. Legs that are free are no reason. */
function whatLimitsTrade({ instance: { voyage }, problem, isProved }: Run): string {
  if (problem.legs.inbound.mostCost > 0) return ", once its legs and fees are paid";
  if (!isProved || problem.contracts.count > 0) return "";
  const limits = (["maxTime", "maxStops"] as const).flatMap((rule) =>
    voyage[rule] === undefined ? [] : `${rule} at ${figure(voyage[rule])}`,
  );
  if (isTimed(problem)) limits.push("the ports' windows");
  if (!problem.legs.isMetric && visitLimit(voyage) === 1) limits.push("one call at each port");
  return `: no route leads from a seller to a buyer who pays more${limits.length > 0 ? `, with ${limits.join(" and ")}` : ""}`;
}
