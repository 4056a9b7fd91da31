import { bestFleetPlan } from "./fleet-optimum.js";
import { bestOnRoute, bestPlan, routeOptima, tradingPorts } from "./optimum.js";
import { replayed, replayedFleet } from "./replay.js";

const exceeds = (a, b) => a - b > 1e-6 * Math.max(1, Math.abs(b));
const differs = (a, b) => exceeds(a, b) || exceeds(b, a);

function optimumFor(instance, result, { loop, route }) {
  if (result.ships) return bestFleetPlan(instance);
  return route ? bestOnRoute(instance, route, { loop }) : bestPlan(instance, { loop });
}

/**
 * All that is untrue in a solver's result, as sentences that begin with their kind: `invalid`, `optimal`, `infeasible`,
 * `bound` or `top`. The options `loop`, `route` and `top` say what was asked, and a fleet's result has `ships`. A result
 * need not be proved to be true. `best` is the optimum, where that is known already.
 */
export function faultsOf(instance, result, options = {}) {
  const { loop = false, route, top = 1, best = optimumFor(instance, result, options) } = options;
  const replay = result.ships ? replayedFleet : replayed;
  const scoreOf = (plan) => (loop ? plan.rate : plan.profit);
  const plans = scoreOf(result) === null ? [] : [result, ...(result.alternatives ?? [])];
  const faults = [];
  for (const plan of plans) {
    const { broken, score, ships = [] } = replay(instance, plan, { loop });
    if (broken) faults.push(`invalid: ${broken}`);
    else if (differs(score, scoreOf(plan))) faults.push(`invalid: claims ${scoreOf(plan)} and earns ${score}`);
    else if (ships.some(({ profit }, ship) => differs(profit, plan.ships[ship].profit))) {
      faults.push("invalid: a ship claims another profit than it earns");
    } else if (exceeds(score, best?.score ?? (loop ? 0 : -Number.MAX_VALUE))) {
      faults.push(`oracle: a valid plan earns ${score}, above the oracle's ${best?.score}`);
    }
  }
  if (best === null) return faults;
  // A lap that gains by rounding alone need not count as gaining.
  if (result.status === "infeasible" && (!loop || route || best.profit > 1e-9)) {
    faults.push(`infeasible: ${best.score} is possible`);
  }
  if (result.status === "optimal" && exceeds(best.score, scoreOf(result))) {
    faults.push(`optimal: ${scoreOf(result)}, but ${best.score} is possible`);
  }
  if (result.upperBound !== null && exceeds(best.score, result.upperBound)) {
    faults.push(`bound: ${result.upperBound}, but ${best.score} is possible`);
  }
  if (top > 1 && plans.length > 0) faults.push(...rankingFaults(instance, plans, scoreOf, loop));
  return faults;
}

/** A proved alternative is beaten only by routes that can trade at the same ports as a plan ranked above it. */
function rankingFaults(instance, plans, scoreOf, loop) {
  const sets = plans.map(tradingPorts);
  if (new Set(sets).size < sets.length) return [`top: two plans trade at the same ports, among ${sets.join("; ")}`];
  const optima = routeOptima(instance, { loop });
  return plans.flatMap((plan, rank) => {
    const rival = plan.proved && bestOutside(optima, sets.slice(0, rank));
    const isBeaten = rival && exceeds(rival.score, scoreOf(plan));
    return isBeaten ? [`top: plan ${rank + 1} earns ${scoreOf(plan)}, but ${rival.route} earns ${rival.score}`] : [];
  });
}

const bestOutside = (optima, sets) => optima.find((optimum) => !optimum.sets.some((set) => sets.includes(set)));

/** A route that a list of plans leaves out: where a finished solver gives fewer than `top` plans, there is none. */
export function missedAlternative(instance, plans, { loop = false } = {}) {
  const optima = routeOptima(instance, { loop }).filter(({ score }) => !loop || score > 1e-9);
  return bestOutside(optima, plans.map(tradingPorts));
}
