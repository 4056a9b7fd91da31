import { InputError } from "../../model/input-error.js";
import { portIndexOf } from "../../model/instance.js";
import { replay } from "../../model/replay.js";
import { replayLoop } from "../../model/replay-loop.js";
import { staysHome } from "../../model/route-rules.js";
import { unknownName } from "../../model/wording.js";
import { applies } from "../problem/assumptions.js";
import { scoreDivisor } from "../problem/objective.js";
import { stayingHome } from "../problem/staying-home.js";
import { routeTime } from "../route/clock.js";
import { toNodes } from "../route/plans.js";
import { withoutTrades } from "../route/solution.js";
import type { Run } from "../run/run.js";
import { TRADES } from "../runtime/task.js";
import { TradeSearch } from "../trading/exact/trade-search.js";

/** Trades can mend these rules, or need not keep them. */
const UP_TO_TRADES = ["cash", "min-capital", "lap-time"];

/** Finds and proves the best trades on the caller's route. A lap may repeat its first port at the end. */
export async function solveFixedRoute(run: Run, given: readonly string[]): Promise<void> {
  const { instance, initial } = run;
  const isLoop = run.goal.isCyclic;
  const known = portIndexOf(instance);
  const stranger = given.find((port) => !known.has(port));
  if (stranger !== undefined) throw new InputError("route", unknownName("port", stranger, known.keys()));
  const ports = isLoop && given.length > 2 && given[0] === given.at(-1) ? given.slice(0, -1) : given;
  const { violations } = (isLoop ? replayLoop : replay)(instance, { stops: ports.map((port) => ({ port })) });
  const beyondTrading = violations.filter(({ rule }) => !UP_TO_TRADES.includes(rule));
  if (beyondTrading.length > 0) return run.ruleOutVoyages(beyondTrading.map(({ message }) => message).join("; "));
  if (!isLoop && staysHome(instance, ports)) {
    run.offer(stayingHome({ ...instance, voyage: { ...instance.voyage, start: ports[0] } }));
    return run.boundRest(-Infinity);
  }
  if (initial?.stops.length === ports.length && initial.stops.every(({ port }, stop) => port === ports[stop]))
    run.offer(initial);
  const route = toNodes(instance, run.problem, ports);
  const divisor = scoreDivisor(run.problem.objective, routeTime(run.problem, route));
  const search = new TradeSearch(run.threads.runner.kernel, TRADES, {
    solution: withoutTrades(route),
    threshold: -Infinity,
  });
  do {
    run.budget.charge(search.step());
    run.offerSolution(search.best);
    if (applies("fixedRouteBound", run.problem)) run.boundRoutes(search.bound / divisor);
    await run.pause();
  } while (!search.isDone && !run.shouldStop());
  if (run.openBound === -Infinity)
    run.ruleOutVoyages("no trades on this route earn enough in time to pay for its legs and fees");
  if (!run.best && violations.some(({ rule }) => rule === "lap-time"))
    run.ruleOutVoyages("the lap takes no time, so it has no rate");
}
