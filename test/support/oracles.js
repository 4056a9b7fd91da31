// Independent answers, which share no code with `src`.
import { expect } from "vitest";
import { bestFleetPlan } from "./oracle/fleet-optimum.js";
import { bestOnRoute, bestPlan } from "./oracle/optimum.js";

export { optimumByHighs, routeByHighs } from "./oracle/by-highs.js";
export { faultsOf, missedAlternative } from "./oracle/faults.js";
export { bestFleetPlan } from "./oracle/fleet-optimum.js";
export { bestByTradingPorts, bestOnRoute, bestPlan, tradingPorts } from "./oracle/optimum.js";
export { replayed, replayedFleet } from "./oracle/replay.js";

export function expectSameProfit(actual, expected) {
  if (actual === null || expected === null) expect(actual).toBe(expected);
  else expect(Math.abs(actual - expected)).toBeLessThanOrEqual(1e-6 * Math.max(1, Math.abs(expected)));
}

/** The best profit of a ship or a fleet, or with `{ loop: true }` the best rate, or null. */
export const optimumOf = (instance, options) =>
  (instance.fleet ? bestFleetPlan(instance) : bestPlan(instance, options))?.score ?? null;

/** The same on one route. */
export const routeByExhaustion = (instance, route, options) => bestOnRoute(instance, route, options)?.score ?? null;
