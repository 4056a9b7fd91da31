import type { Contract, Instance } from "../../model/instance.js";
import type { Stop } from "../../model/plan.js";
import { replay } from "../../model/replay.js";
import { quoted } from "../../model/wording.js";
import { applies } from "../problem/assumptions.js";
import { scoreDivisor } from "../problem/objective.js";
import { routeTime } from "../route/clock.js";
import { toNodes } from "../route/plans.js";
import { withoutTrades } from "../route/solution.js";
import { GivenRoute, isBeyondTrades } from "../run/given-route.js";
import type { Run } from "../run/run.js";
import { TRADES } from "../runtime/task.js";
import { LONG_ROUTE } from "../trading/exact/route-search.js";
import { TradeSearch } from "../trading/exact/trade-search.js";

const MOST_WAYS_TRIED = 16;

/** Finds and proves the best trades and contracts on the caller's route. */
export async function solveFixedRoute(run: Run, given: readonly string[]): Promise<void> {
  const { instance, initial } = run;
  const { ports, violations, obstacles, homePlan } = new GivenRoute(instance, run.goal, given);
  if (obstacles.length > 0) return run.ruleOutVoyages(obstacles.map(({ message }) => message).join("; "));
  if (homePlan) {
    run.offer(homePlan);
    return run.boundRest(-Infinity);
  }
  if (initial?.stops.length === ports.length && initial.stops.every(({ port }, stop) => port === ports[stop]))
    run.offer(initial);
  const route = toNodes(instance, run.problem, ports);
  const divisor = scoreDivisor(run.problem.objective, routeTime(run.problem, route));
  const search = new TradeSearch(run.threads.runner.kernel, TRADES, {
    solution: withoutTrades(route),
    threshold: -Infinity,
    choosesContracts: true,
  });
  let [offered, offerAt] = [search.best, run.budget.iterations + route.length - 1];
  for (let isOver = false; !isOver; ) {
    run.budget.charge(search.step());
    if (applies("fixedRouteBound", run.problem)) run.boundRoutes(search.bound / divisor);
    if (run.isPauseDue) await run.pause();
    isOver = search.isDone || run.shouldStop();
    // An offer is replayed, which on a long route takes as long as many steps.
    if (search.best === offered || (run.budget.iterations < offerAt && !isOver)) continue;
    [offered, offerAt] = [search.best, run.budget.iterations + route.length];
    run.offerSolution(offered);
  }
  if (!search.isDone && route.length > LONG_ROUTE) run.boundRoutes(run.quickBound.score);
  if (run.openBound === -Infinity) run.ruleOutVoyages(whyNoPlanOn(instance, ports));
  if (!run.best && violations.some(({ rule }) => rule === "lap-time"))
    run.ruleOutVoyages("the lap takes no time, so it has no rate");
}

function whyNoPlanOn(instance: Instance, ports: readonly string[]): string {
  const required = instance.contracts?.filter(({ required }) => required) ?? [];
  if (required.length === 0) return "no trades on this route earn enough in time to pay for its legs and fees";
  const obstacles = required.flatMap((contract) => obstacleToCarrying(instance, ports, contract) ?? []);
  if (obstacles.length > 0) return obstacles.join("; ");
  const names = required.map(({ name }) => quoted(name)).join(", ");
  return `the time, the hold and the cash do not suffice to sail this route and carry all that is required: ${names}`;
}

/** What keeps a contract from being carried on a route even alone, if its ports leave few ways to do it. */
function obstacleToCarrying(instance: Instance, ports: readonly string[], contract: Contract): string | undefined {
  const { name, from, to } = contract;
  const stopsAt = (port: string): number[] => ports.flatMap((other, stop) => (other === port ? [stop] : []));
  const [loadings, unloadings] = [stopsAt(from), stopsAt(to)];
  if (!(loadings[0] < (unloadings.at(-1) ?? 0)))
    return `${quoted(name)} is required, and the route does not lead from ${quoted(from)} to ${quoted(to)}`;
  if (loadings.length * unloadings.length > MOST_WAYS_TRIED) return undefined;
  const breaches = loadings.flatMap((loading) =>
    unloadings
      .filter((unloading) => unloading > loading)
      .map((unloading) => {
        const stops = ports
          .map((port): Stop => ({ port }))
          .with(loading, { port: from, contracts: [{ load: name }] })
          .with(unloading, { port: to, contracts: [{ unload: name }] });
        const empty = { ...instance, voyage: { ...instance.voyage, cargo: undefined } };
        return replay(empty, { stops }).violations.find(isBeyondTrades);
      }),
  );
  return breaches.every(Boolean)
    ? `${quoted(name)} is required, and cannot be carried: ${breaches[0]?.message}`
    : undefined;
}
