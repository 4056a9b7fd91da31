import { ABOARD, START } from "./problem.js";
import type { Haul, Solution } from "./solution.js";
import { type Instance, indexByName } from "../../model/instance.js";
import { NOWHERE } from "./legs.js";
import type { Plan } from "../../model/plan.js";
import { type Problem, routeCost } from "./compile.js";

/** By offer: the units that hauls trade under it. */
export function tradedUnits({ market }: Problem, hauls: readonly Haul[]): Map<number, number> {
  const traded = new Map<number, number>();
  for (const { ask, bid, units } of hauls) {
    if (market.node[ask] !== ABOARD) traded.set(ask, (traded.get(ask) ?? 0) + units);
    traded.set(bid, (traded.get(bid) ?? 0) + units);
  }
  return traded;
}

export function toPlan(instance: Instance, problem: Problem, { route, hauls }: Solution): Plan {
  return planOfTrades(instance, problem, route, tradedUnits(problem, hauls));
}

export function planOfTrades(
  instance: Instance,
  { portOf, market }: Problem,
  route: readonly number[],
  traded: ReadonlyMap<number, number>,
): Plan {
  const unitsByGood = (first: number, after: number): Record<string, number> => {
    const entries: [string, number][] = [];
    for (let offer = first; offer < after; offer++) {
      const units = traded.get(offer);
      if (units) entries.push([instance.goods[market.good[offer]].name, units]);
    }
    return Object.fromEntries(entries);
  };
  const stops = route
    .filter((node) => portOf[node] !== NOWHERE)
    .map((node, stop, { length }) => ({
      port: instance.ports[portOf[node]].name,
      sell: unitsByGood(market.firstBid[node], market.firstAsk[node]),
      // A model of an open voyage may buy at its last stop where that costs nothing.
      buy: stop === length - 1 ? {} : unitsByGood(market.firstAsk[node], market.firstBid[node + 1]),
    }));
  return { stops };
}

/** The route through the named ports, less any that a route of this problem cannot include or has included. */
export function toRoute(instance: Instance, { portOf, end }: Problem, ports: readonly string[]): number[] {
  const portIndex = indexByName(instance.ports);
  const nodeOf = new Map(Array.from(portOf.subarray(1, end), (port, index) => [port, index + 1]));
  const calls = ports.slice(1).flatMap((name) => nodeOf.get(portIndex.get(name) ?? NOWHERE) ?? []);
  return [START, ...new Set(calls), end];
}

/** The money that changes hands on an average leg: the scale of a move's gain or loss. */
export function stakeOf(problem: Problem, { route, profit }: Solution): number {
  const cost = routeCost(problem, route);
  return Math.max(profit + cost, cost) / (route.length - 1);
}
