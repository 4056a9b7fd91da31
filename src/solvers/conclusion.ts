import { profitTolerance } from "../kernel/tolerance.js";
import { routeCost } from "../model/problem.js";
import { staysHome } from "../model/route-rules.js";
import { toPlan } from "../model/solution.js";
import { distinctFigures, figure, printable } from "../model/wording.js";
import type { Result, Solved } from "./result.js";
import type { Run } from "./run.js";

/** What a finished run may claim, and in which words. */
export function conclude(run: Run, solver: string): Result {
  const { best, instance } = run;
  if (best && run.upperBound < best.profit - profitTolerance(best.profit)) {
    throw new Error(
      `The solver "${solver}" claimed a bound of ${run.upperBound}, but a valid plan earns ${best.profit}.`,
    );
  }
  const common = { seconds: Math.round(run.budget.seconds * 1e6) / 1e6, ...targetOf(run) };
  if (!best) {
    const status = run.isProved ? "infeasible" : "unknown";
    const figures = { profit: null, finalCapital: null, upperBound: null };
    return { version: 1, status, solver, reason: whyNoPlan(run), ...figures, ...common, stops: [] };
  }
  const { profit, finalCapital, stops } = best;
  const status = run.isProved ? "optimal" : "feasible";
  const choseHome =
    !run.options.route &&
    staysHome(
      instance,
      stops.map(({ port }) => port),
    );
  const note = choseHome && { note: whyStayHome(run) };
  return {
    version: 1,
    status,
    solver,
    profit,
    finalCapital,
    upperBound: run.publicBound(),
    ...common,
    ...note,
    stops,
    ...alternativesOf(run),
  };
}

function alternativesOf(run: Run): Pick<Solved, "alternatives"> {
  if (run.options.top === undefined) return {};
  const runnersUp = run.podium.plans.slice(1);
  return {
    alternatives: runnersUp.map(({ profit, finalCapital, stops }) => ({
      profit,
      finalCapital,
      proved: run.settles(run.openBound, profit),
      stops,
    })),
  };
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
  if (run.isProved && run.culprits.length > 0)
    return `the rules conflict. There would be a plan without ${run.culprits.join(", or without ")}`;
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
