import { type Instance, portIndexOf, requiredPorts } from "../../model/instance.js";
import { replay } from "../../model/replay.js";
import { replayLoop } from "../../model/replay-loop.js";
import { sailingOf } from "../../model/travel.js";
import { lapOf } from "../../solvers/interface/result-kinds.js";
import { haulsOf } from "../hauls.js";
import type { AnySolved } from "../solved.js";

/** The leg of a route on which a call at a port adds the least time, and that time. A loop's route ends with its first port. */
export function cheapestInsertion(instance: Instance, route: readonly string[], port: string) {
  const [sailing, index] = [sailingOf(instance), portIndexOf(instance)];
  const time = (from: string, to: string): number =>
    from === to ? 0 : sailing.time(index.get(from) as number, index.get(to) as number);
  let best = { leg: 0, detour: Infinity };
  for (let leg = 0; leg + 1 < route.length; leg++) {
    const [from, to] = [route[leg], route[leg + 1]];
    const detour = time(from, port) + time(port, to) - time(from, to);
    if (detour < best.detour) best = { leg, detour };
  }
  return best;
}

export function withCall(instance: Instance, route: readonly string[], port: string): string[] {
  return route.toSpliced(cheapestInsertion(instance, route, port).leg + 1, 0, port);
}

/** The limit on stops or time that a route exceeds, if any. */
export function limitExceeded(instance: Instance, route: readonly string[], isLoop: boolean): string | undefined {
  const stops = route.slice(0, isLoop ? -1 : undefined).map((port) => ({ port }));
  const rules = (isLoop ? replayLoop : replay)(instance, { stops }).violations.map(({ rule }) => rule);
  return rules.includes("max-stops") ? "maxStops" : rules.includes("max-time") ? "maxTime" : undefined;
}

/** Drops the calls that earn the least in the best plan, until the route is within its limits. */
export function shortened(instance: Instance, best: AnySolved, longer: readonly string[], kept: readonly string[]) {
  const needed = new Set([...requiredPorts(instance), ...kept]);
  const hauls = haulsOf(instance, best.stops, lapOf(best));
  const earnings = (port: string): number =>
    hauls.reduce((sum, { from, to, profit }) => sum + (from === port || to === port ? profit : 0), 0);
  let route = longer;
  while (limitExceeded(instance, route, lapOf(best) !== undefined)) {
    const spare = [...route.keys()].slice(1, -1).filter((stop) => !needed.has(route[stop]));
    if (spare.length === 0) break;
    const poorest = spare.reduce((a, b) => (earnings(route[b]) < earnings(route[a]) ? b : a));
    route = route.toSpliced(poorest, route[poorest - 1] === route[poorest + 1] && route.length > 3 ? 2 : 1);
  }
  return route;
}
