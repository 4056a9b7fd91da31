import { profitTolerance, slackFor } from "../../math/tolerance.js";
import { own, type Voyage } from "../../model/instance.js";
import { type FleetPlan, isIdle, type LoggedShip, type LoggedStop, type Loop, type Stop } from "../../model/plan.js";
import type { FleetVerdict } from "../../model/replay-fleet.js";
import type { FleetRun } from "../fleet/fleet-run.js";
import { exact } from "../portfolio/portfolio.js";
import type { Run } from "../run/run.js";
import type { Judged } from "../run/solution-pool.js";

type Logged = Judged | LoggedShip;

const ITERATIONS_PER_TIE = 3000;
const MOST_NODES_WITH_TIES = 12;
/** Where a run of idle calls cannot be dropped whole, parts of it up to this length are tried. */
const LONGEST_PART = 8;
/** Once time is up, this many more stops are replayed: enough for any plan but a long one. */
const STOPS_AFTER_THE_LIMIT = 10_000;

/** Offers the pool's plans again without what earns nothing. The pool takes each that is valid and earns no less. */
export async function tidyPlans(run: Run): Promise<void> {
  const { pool, budget, options } = run;
  let stopsLeft = STOPS_AFTER_THE_LIMIT;
  const improves = async (rank: number, variants: Iterable<Loop>): Promise<boolean> => {
    const plan = pool.plans[rank];
    for (const variant of variants) {
      if (budget.msLeft() === 0) stopsLeft -= variant.stops.length;
      if (stopsLeft < 0) return false;
      run.offer(variant);
      budget.charge(variant.stops.length);
      if (run.isPauseDue) await run.pause();
      if (pool.plans[rank] !== plan) return true;
    }
    return false;
  };
  for (let rank = 0; rank < pool.plans.length; rank++) {
    await improves(rank, withoutAnyResale(pool.plans[rank]));
    for (let before: Judged | undefined; before !== pool.plans[rank]; ) {
      before = pool.plans[rank];
      for (let stop = 0; stop < (pool.plans[rank]?.stops.length ?? 0); stop++)
        while (await improves(rank, simplifications(pool.plans[rank], stop, !options.route)));
    }
  }
}

/** The same for a fleet's best plans. A ship's stop may be idle, and still be needed by the fleet. */
export async function tidyFleet(run: FleetRun): Promise<void> {
  let stopsLeft = STOPS_AFTER_THE_LIMIT;
  const improves = (ship: number, stop: number): boolean => {
    const before = run.best as FleetVerdict;
    const ships: FleetPlan["ships"] = before.ships;
    for (const { stops } of simplifications(before.ships[ship], stop, true)) {
      if (run.budget.msLeft() === 0) stopsLeft -= ships.reduce((sum, plan) => sum + plan.stops.length, 0);
      if (stopsLeft < 0) return false;
      run.offer({ ships: ships.with(ship, { name: ships[ship].name, stops }) });
      if (run.best !== before) return true;
    }
    return false;
  };
  for (const ship of run.ships.keys()) {
    for (let stop = 0; stop < (run.best?.ships[ship].stops.length ?? 0); stop++) while (improves(ship, stop));
    await run.pause();
  }
}

/**
 * After a proof, looks for as good a plan with fewer stops, and then for a quicker one, by solving again under a lower
 * limit.
 */
export async function breakTies(run: Run): Promise<void> {
  const { instance } = run;
  const isLoop = run.goal.isCyclic;
  const improves = async (limits: Partial<Voyage>): Promise<boolean> => {
    const before = run.best as Judged;
    const minCapital = isLoop
      ? undefined
      : Math.max(0, instance.voyage.capital + before.profit - profitTolerance(before.profit));
    const tighter = { ...instance, voyage: { ...instance.voyage, ...limits, minCapital } };
    const found = await run.withSubRun(tighter, ITERATIONS_PER_TIE, async (subRun) => {
      subRun.boundRoutes(subRun.quickBound.score);
      if (!subRun.shouldStop()) await exact(subRun);
      return subRun.best;
    });
    if (found) run.offer(found);
    return run.best !== before;
  };
  const calls = (): number => (run.best as Judged).stops.length - (isLoop ? 0 : 2);
  const { startTime = 0 } = instance.voyage;
  const lessTime = (): number => {
    const clock = (run.best as Judged).stops.at(-1)?.time ?? startTime;
    return (clock - startTime) * (1 - 1e-6) - 2 * slackFor(clock);
  };
  const hasTime = (): boolean => run.budget.msLeft() > 0;
  if (!run.best || !run.isProved || !mayTie(run, run.best)) return;
  while (hasTime() && calls() > (isLoop ? 2 : 0) && (await improves({ maxStops: calls() - 1 })));
  while (hasTime() && !isLoop && lessTime() > 1e-6 && (await improves({ maxStops: calls(), maxTime: lessTime() })));
}

/** Routes all but never tie where each leg has a cost of its own, or on a larger map where every call trades. */
function mayTie({ problem, instance: { travel } }: Run, { stops }: Judged): boolean {
  if (problem.isCyclic) return problem.maxVisits > 1;
  const hasOwnCosts = Boolean(travel.cost ?? travel.costPerDistance) && !problem.legs.inbound.leastCost.includes(0);
  return !hasOwnCosts && (problem.nodeCount <= MOST_NODES_WITH_TIES || stops.slice(1, -1).some(isIdle));
}

/** All at once, since a long plan has no time for one after another. */
function* withoutAnyResale(plan: Judged): Generator<Loop> {
  if (plan.stops.some((stop) => resoldAt(stop).length > 0))
    yield withStops(
      plan,
      plan.stops.map((stop) => resoldAt(stop).reduce(withoutResale, stop)),
    );
}

function* simplifications(plan: Logged | undefined, index: number, mayDropStops: boolean): Generator<Loop> {
  if (!plan?.stops[index]) return;
  const { stops } = plan;
  for (const good of resoldAt(stops[index]))
    yield withStops(plan, stops.with(index, withoutResale(stops[index], good)));
  let length = 0;
  while (mayDropStops && index + length < stops.length && isIdle(stops[index + length])) length++;
  for (; length > 0; length = Math.min(length - 1, LONGEST_PART)) yield withStops(plan, stops.toSpliced(index, length));
}

function withStops(plan: Logged, stops: readonly Stop[]): Loop {
  return { stops, cargo: "cargo" in plan ? plan.cargo : undefined };
}

/** The goods that a stop sells and buys back. */
function resoldAt({ sell, buy }: LoggedStop): string[] {
  return Object.keys(sell).filter((good) => sell[good] > 0 && (own(buy, good) ?? 0) > 0);
}

function withoutResale(stop: LoggedStop, good: string): LoggedStop {
  const units = Math.min(stop.sell[good], stop.buy[good]);
  return { ...stop, sell: less(stop.sell, good, units), buy: less(stop.buy, good, units) };
}

function less(trades: Record<string, number>, good: string, units: number): Record<string, number> {
  const entries = Object.entries(trades).map(([name, count]) => [name, name === good ? count - units : count] as const);
  return Object.fromEntries(entries.filter(([, count]) => count > 0));
}
