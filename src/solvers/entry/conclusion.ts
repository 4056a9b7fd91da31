import { profitTolerance } from "../../math/tolerance.js";
import { InputError } from "../../model/input-error.js";
import type { Verdict } from "../../model/replay.js";
import type { LoopVerdict } from "../../model/replay-loop.js";
import { staysHome } from "../../model/route-rules.js";
import { whyNoLoop, whyNoPlan, whyStayHome } from "../diagnosis/reasons.js";
import type { FleetRun } from "../fleet/fleet-run.js";
import type { FleetResult, Lap, LoopResult, Result } from "../interface/result.js";
import type { Run } from "../run/run.js";
import { ACCEPTED, COUNTS, IMPROVED, OPERATORS, TRIED } from "../search/operators/operators.js";
import { withCheapestStart } from "./lap-start.js";

/** What a finished run may claim about voyages. */
export function concludeVoyage(run: Run, solver: string): Result {
  const [best, ...others] = run.pool.plans as Verdict[];
  if (best) refuseUncountable(best.profit, best);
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
  const begun = (lap: LoopVerdict) => (run.options.route ? lap : withCheapestStart(run.instance, lap));
  const [best, ...others] = (run.pool.plans as LoopVerdict[]).map(begun).map(figuresOfLap);
  if (best) refuseUncountable(best.profit, best);
  if (!best) {
    const figures = { rate: null, profit: null, time: null, cargo: {}, capitalNeeded: null, upperBound: null };
    const reason = whyNoLoop(run);
    return { version: 1, status: failureOf(run), solver, reason, ...figures, ...accountOf(run), stops: [] };
  }
  const { stops, ...figures } = best;
  const alternatives = others.map((lap) => ({ ...lap, proved: run.settles(run.openBound, lap.rate) }));
  const top = run.options.top !== undefined && { alternatives };
  const upperBound = run.publicBound();
  return { version: 1, status: successOf(run), solver, ...figures, upperBound, ...accountOf(run), stops, ...top };
}

/** What a finished run may claim about a fleet. `why` says why it has no plans, or why all its ships stay home. */
export function concludeFleet(run: FleetRun, why: string | undefined): FleetResult {
  const { best, options } = run;
  const { solver = "auto" } = options;
  const common = { ...accountOf(run), ...targetOf(run) };
  if (!best) {
    const figures = { profit: null, upperBound: null };
    return { version: 1, status: failureOf(run), solver, reason: why as string, ...figures, ...common, ships: [] };
  }
  const { profit, ships } = best;
  refuseUncountable(profit, ...ships);
  const figures = { profit, upperBound: run.publicBound() };
  return { version: 1, status: successOf(run), solver, ...figures, ...common, ...(why && { note: why }), ships };
}

function figuresOfLap({ rate, profit, time, cargo, capitalNeeded, stops }: LoopVerdict): Lap {
  return { rate, profit, time, cargo, capitalNeeded, stops };
}

function successOf(run: Run | FleetRun): "optimal" | "feasible" {
  return run.isProved ? "optimal" : "feasible";
}

function failureOf(run: Run | FleetRun): "infeasible" | "unknown" {
  return run.isProved ? "infeasible" : "unknown";
}

function accountOf(run: Run | FleetRun): Pick<Result, "seconds" | "warnings" | "operators"> {
  const { budget, warnings, options, operatorCounts } = run;
  const operators = OPERATORS.map(({ name }, operator) => {
    const [tried, accepted, improved] = [TRIED, ACCEPTED, IMPROVED].map(
      (count) => operatorCounts[COUNTS * operator + count],
    );
    return { name, tried, accepted, improved };
  });
  return {
    seconds: Math.round(budget.seconds * 1e6) / 1e6,
    ...(warnings.length > 0 && { warnings }),
    ...(options.statistics && { operators: operators.filter(({ tried }) => tried > 0) }),
  };
}

function targetOf(run: Run | FleetRun): Pick<Result, "target"> {
  const target = run.instance.voyage.profitTarget;
  if (target === undefined) return {};
  const least = target - 1e-3 * profitTolerance(target);
  if (run.bestScore >= least) return { target: "met" };
  const isBeyond = run.best ? (run.publicBound() ?? Infinity) < least : run.isProved || run.upperBound < least;
  return { target: isBeyond ? "unreachable" : "missed" };
}

/** A double holds about 16 digits, and a profit is promised to 6 of them. */
function refuseUncountable(profit: number, ...plans: Pick<Verdict, "stops">[]): void {
  const stops = plans.flatMap((plan) => plan.stops);
  const units = stops.flatMap(({ buy }) => Object.values(buy)).reduce((most, count) => Math.max(most, count), 0);
  if (units > Number.MAX_SAFE_INTEGER) {
    throw new InputError(
      "",
      `a plan would buy ${units} units at once, and whole units count only up to 2^53 (9e15). Use larger units, or set maxUnits.`,
    );
  }
  const swing = plans
    .flatMap((plan) => plan.stops.map(({ cash }, stop) => Math.abs(cash - (plan.stops[stop - 1]?.cash ?? cash))))
    .reduce((sum, change) => sum + change, 0);
  if (swing * Number.EPSILON <= profitTolerance(profit) || !Number.isFinite(swing)) return;
  throw new InputError(
    "",
    `a plan would turn over ${swing} for a profit of ${profit}. Sums above 4e9 times the profit cannot be counted to a millionth of it. Leave out the dearest goods or legs.`,
  );
}
