import { profitTolerance } from "../../math/tolerance.js";
import { routeCost } from "../problem/compile.js";
import type { Verdict } from "../../model/replay.js";
import type { LoopVerdict } from "../../model/replay-loop.js";
import { staysHome } from "../../model/route-rules.js";
import { toPlan } from "../problem/plans.js";
import { distinctFigures, figure, printable } from "../../model/wording.js";
import type { Lap, LoopResult, Result } from "../result.js";
import type { Run } from "./run.js";

/** What a finished run may claim about voyages. */
export function concludeVoyage(run: Run, solver: string): Result {
  const [best, ...others] = run.pool.plans as Verdict[];
  const common = { ...accountOf(run), ...targetOf(run) };
  if (!best) {
    const figures = { profit: null, finalCapital: null, upperBound: null };
    return { version: 1, status: failureOf(run), solver, reason: whyNoPlan(run), ...figures, ...common, stops: [] };
  }
  const { profit, finalCapital, stops } = best;
  const route = stops.map(({ port }) => port);
  const note = !run.options.route && staysHome(run.instance, route) && { note: whyStayHome(run) };
  const alternatives = others.map(({ profit, finalCapital, stops }) => ({
    profit,
    finalCapital,
    proved: run.settles(run.openBound, profit),
    stops,
  }));
  const figures = { profit, finalCapital, upperBound: run.publicBound() };
  const top = run.options.top !== undefined && { alternatives };
  return { version: 1, status: successOf(run), solver, ...figures, ...common, ...note, stops, ...top };
}

/** What a finished run may claim about loops. */
export function concludeLoop(run: Run, solver: string): LoopResult {
  const [best, ...others] = (run.pool.plans as LoopVerdict[]).map(lapOf);
  if (!best) {
    const figures = { rate: null, profit: null, time: null, cargo: {}, capitalNeeded: null, upperBound: null };
    const reason = run.obstacle ?? (run.isProved ? "no loop gains" : "no loop that gains was found in time");
    return { version: 1, status: failureOf(run), solver, reason, ...figures, ...accountOf(run), stops: [] };
  }
  const { stops, ...figures } = best;
  const alternatives = others.map((lap) => ({ ...lap, proved: run.settles(run.openBound, lap.rate) }));
  const top = run.options.top !== undefined && { alternatives };
  const upperBound = run.publicBound();
  return { version: 1, status: successOf(run), solver, ...figures, upperBound, ...accountOf(run), stops, ...top };
}

function lapOf({ rate, profit, time, cargo, capitalNeeded, stops }: LoopVerdict): Lap {
  return { rate, profit, time, cargo, capitalNeeded, stops };
}

function successOf(run: Run): "optimal" | "feasible" {
  return run.isProved ? "optimal" : "feasible";
}

function failureOf(run: Run): "infeasible" | "unknown" {
  return run.isProved ? "infeasible" : "unknown";
}

function accountOf({ budget, warnings }: Run): Pick<Result, "seconds" | "warnings"> {
  return { seconds: Math.round(budget.seconds * 1e6) / 1e6, ...(warnings.length > 0 && { warnings }) };
}

function targetOf(run: Run): Pick<Result, "target"> {
  const target = run.instance.voyage.profitTarget;
  if (target === undefined) return {};
  const least = target - 1e-3 * profitTolerance(target);
  if (run.bestProfit >= least) return { target: "met" };
  const isBeyond = run.best ? (run.publicBound() ?? Infinity) < least : run.isProved || run.upperBound < least;
  return { target: isBeyond ? "unreachable" : "missed" };
}

function whyNoPlan(run: Run): string {
  const { capital, minCapital = 0 } = run.instance.voyage;
  const tooLittle = (most: number): string => {
    const [ends, least] = distinctFigures(capital + most, minCapital);
    return `${ends}, and minCapital is ${least}`;
  };
  if (run.obstacle) return run.obstacle;
  if (run.isProved && run.solution)
    return `no voyage earns enough: the best one found ends with ${tooLittle(run.solution.profit)}`;
  if (run.isProved && run.conflicts.length > 0)
    return `the rules conflict. There would be a plan without ${run.conflicts.join(", or without ")}`;
  if (run.isProved && run.upperBound > -Infinity && minCapital > 0)
    return `no plan ends with more than ${tooLittle(run.upperBound)}`;
  if (run.isProved) return "no plan keeps all the rules at once";
  const remedy = "More computing time may find a plan";
  if (run.solution) return `the best voyage found ends with ${tooLittle(run.solution.profit)}. ${remedy}`;
  return `no voyage that keeps all the rules was found in time. ${remedy}`;
}

function whyStayHome(run: Run): string {
  const { instance, problem, solution } = run;
  const { market } = problem;
  if (run.obstacle) return `no voyage is allowed: ${run.obstacle}`;
  if (market.count === 0) return "no good that fits the hold can be bought at one port and sold for more at another";
  const verdict = run.isProved ? "no voyage earns more" : "no voyage that earns more was found";
  if (!solution) return `${verdict}, once its legs and fees are paid`;
  const route = toPlan(instance, problem, solution).stops.map(({ port }) => printable(port));
  const cost = routeCost(problem, solution.route);
  const way = route.length > 6 ? `${route.length} stops` : route.join(" → ");
  return `${verdict}. The best one found (${way}) gains ${figure(solution.profit + cost)} by trading and pays ${figure(cost)} for legs and fees`;
}
