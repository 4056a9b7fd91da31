import { type Instance, indexByName } from "./instance.js";
import { NOWHERE } from "./legs.js";
import { ABOARD } from "./market.js";
import type { Plan } from "./plan.js";
import { type Problem, START } from "./problem.js";

/** Units bought under one offer and sold under another. */
export interface Haul {
  readonly ask: number;
  readonly bid: number;
  readonly units: number;
}

/** A plan in a problem's terms. */
export interface Solution {
  readonly route: readonly number[];
  readonly hauls: readonly Haul[];
  readonly profit: number;
}

export function toPlan(instance: Instance, { portOf, market }: Problem, { route, hauls }: Solution): Plan {
  const traded = new Map<number, number>();
  for (const { ask, bid, units } of hauls) {
    if (market.node[ask] !== ABOARD) traded.set(ask, (traded.get(ask) ?? 0) + units);
    traded.set(bid, (traded.get(bid) ?? 0) + units);
  }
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
    .map((node) => ({
      port: instance.ports[portOf[node]].name,
      sell: unitsByGood(market.firstBid[node], market.firstAsk[node]),
      buy: unitsByGood(market.firstAsk[node], market.firstBid[node + 1]),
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
