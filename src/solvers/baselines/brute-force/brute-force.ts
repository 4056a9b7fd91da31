// The paper's Algorithms 1 and 2: every order of ports, and on it every sale and purchase. It reads the instance itself,
// and uses neither the compiled problem nor any bound.
import type { Instance } from "../../../model/instance.js";
import { refuseRules } from "../../../model/refusals.js";
import type { Run } from "../../run/run.js";
import { planOf } from "../plan-of-trades.js";
import { allRoutes } from "./all-routes.js";
import { TradeEnumeration, type Work } from "./all-trades.js";

const STEPS_PER_ITERATION = 20;
const STEPS_BETWEEN_PAUSES = 16 * STEPS_PER_ITERATION;

export async function bruteForce(instance: Instance, run: Run): Promise<void> {
  refuseRules(instance, ["contracts"], "brute-force", "Use auto or exact.");
  const mostSteps = STEPS_PER_ITERATION * (run.iterations ?? Infinity);
  let steps = 0;
  for (const _ of offerAll(instance, run)) {
    if (++steps >= mostSteps) return;
    if (steps % STEPS_BETWEEN_PAUSES !== 0) continue;
    if (run.shouldStop()) return;
    await run.pause();
  }
  run.boundRest(-Infinity);
}

function* offerAll(instance: Instance, run: Run): Work {
  const { pool } = run;
  const isLoop = run.goal.isCyclic;
  for (const route of allRoutes(instance, isLoop)) {
    yield;
    if (!route) continue;
    const enumeration = new TradeEnumeration(instance, route, isLoop);
    const offerBest = (): void => {
      const { profit, trades } = enumeration.best;
      const score = isLoop ? profit / Math.max(route.time, instance.voyage.minLapTime ?? 0) : profit;
      // Of equal plans the pool keeps the tidier.
      const isTooLow = score < pool.threshold - 1e-9 * Math.abs(score);
      if (profit > -Infinity && !isTooLow) run.offer(planOf(instance, route.ports, trades, isLoop));
    };
    try {
      yield* enumeration.all();
    } finally {
      // A run that is stopped halfway through a route keeps the best trades so far.
      offerBest();
    }
  }
}
