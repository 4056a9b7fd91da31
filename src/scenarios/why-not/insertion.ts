import { type Instance, portIndexOf } from "../../model/instance.js";
import { sailingOf } from "../../model/travel.js";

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
