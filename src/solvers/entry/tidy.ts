import { profitTolerance } from "../../math/tolerance.js";
import { own, type Voyage } from "../../model/instance.js";
import { isIdle, type Loop, type Stop } from "../../model/plan.js";
import { exact } from "../portfolio/portfolio.js";
import type { Run } from "../run/run.js";
import type { Judged } from "../run/solution-pool.js";

const ITERATIONS_PER_TIE = 3000;
const MOST_NODES_WITH_TIES = 12;
/** Where a run of idle calls cannot be dropped whole, parts of it up to this length are tried. */
const LONGEST_PART = 8;

/** Offers the pool's plans again without what earns nothing. The pool takes each that is valid and earns no less. */
export function tidyPlans(run: Run): void {
  for (let rank = 0; rank < run.pool.size; rank++) {
    for (let plan: Judged | undefined; plan !== run.pool.plans[rank]; ) {
      plan = run.pool.plans[rank];
      for (const variant of simplifications(plan, !run.options.route)) {
        run.offer(variant);
        if (run.pool.plans[rank] !== plan) break;
      }
    }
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
  const time = (): number => (run.best as Judged).stops.at(-1)?.time ?? 0;
  const hasTime = (): boolean => run.budget.msLeft() > 0;
  if (!run.best || !run.isProved || !mayTie(run, run.best)) return;
  while (hasTime() && calls() > (isLoop ? 2 : 0) && (await improves({ maxStops: calls() - 1 })));
  while (
    hasTime() &&
    !isLoop &&
    time() > 1e-6 &&
    (await improves({ maxStops: calls(), maxTime: time() * (1 - 1e-6) - 2e-9 }))
  );
}

/** Routes all but never tie where each leg has a cost of its own, or on a larger map where every call trades. */
function mayTie({ problem, instance: { travel } }: Run, { stops }: Judged): boolean {
  if (problem.isCyclic) return problem.maxVisits > 1;
  const hasOwnCosts = Boolean(travel.cost ?? travel.costPerDistance) && !problem.legs.inbound.leastCost.includes(0);
  return !hasOwnCosts && (problem.nodeCount <= MOST_NODES_WITH_TIES || stops.slice(1, -1).some(isIdle));
}

function* simplifications(plan: Judged, mayDropStops: boolean): Generator<Loop> {
  const stops: Stop[] = plan.stops.map(({ port, sell, buy }) => ({ port, sell, buy }));
  const cargo = "cargo" in plan ? plan.cargo : undefined;
  for (const [index, stop] of plan.stops.entries()) {
    for (const [good, sold] of Object.entries(stop.sell)) {
      const resold = Math.min(sold, own(stop.buy, good) ?? 0);
      if (resold > 0)
        yield {
          cargo,
          stops: stops.with(index, {
            port: stop.port,
            sell: less(stop.sell, good, resold),
            buy: less(stop.buy, good, resold),
          }),
        };
    }
    let length = 0;
    while (mayDropStops && index + length < stops.length && isIdle(stops[index + length])) length++;
    for (; length > 0; length = Math.min(length - 1, LONGEST_PART))
      yield { cargo, stops: stops.toSpliced(index, length) };
  }
}

function less(trades: Record<string, number>, good: string, units: number): Record<string, number> {
  const entries = Object.entries(trades).map(([name, count]) => [name, name === good ? count - units : count] as const);
  return Object.fromEntries(entries.filter(([, count]) => count > 0));
}
