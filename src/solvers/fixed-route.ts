import { TRADES } from "./kernel/kernel.js";
import { InputError } from "../model/input-error.js";
import { indexByName } from "../model/instance.js";
import { replay } from "../model/replay.js";
import { staysHome } from "../model/route-rules.js";
import { toRoute } from "./problem/plans.js";
import { unknownName } from "../model/wording.js";
import type { Run } from "./run/run.js";
import { stayingHome } from "./staying-home.js";
import { TradeSearch, withoutTrades } from "./trading/exact/trade-search.js";

/** Finds and proves the best trades on the caller's route. */
export async function solveFixedRoute(run: Run, ports: readonly string[]): Promise<void> {
  const { instance, initial } = run;
  const known = indexByName(instance.ports);
  const stranger = ports.find((port) => !known.has(port));
  if (stranger !== undefined) throw new InputError("route", unknownName("port", stranger, known.keys()));

  const { violations } = replay(instance, { stops: ports.map((port) => ({ port })) });
  const beyondTrading = violations.filter(({ rule }) => rule !== "cash" && rule !== "min-capital");
  if (beyondTrading.length > 0) {
    run.ruleOutVoyages(beyondTrading.map(({ message }) => message).join("; "));
    return;
  }
  if (staysHome(instance, ports)) {
    const plan = stayingHome(instance);
    run.offer(plan);
    run.boundVoyages(replay(instance, plan).profit);
    return;
  }

  if (initial?.stops.length === ports.length && initial.stops.every(({ port }, stop) => port === ports[stop]))
    run.offer(initial);
  const solution = withoutTrades(toRoute(instance, run.problem, ports));
  const search = new TradeSearch(run.threads.runner.kernel, TRADES, { solution, worthwhile: -Infinity });
  do {
    run.budget.charge(search.step());
    run.offerSolution(search.best);
    run.boundVoyages(search.bound);
    await run.pause();
  } while (!search.isDone && !run.shouldStop());
  if (search.bound === -Infinity)
    run.ruleOutVoyages("no trades on this route earn enough in time to pay for its legs and fees");
}
