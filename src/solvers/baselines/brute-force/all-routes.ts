import { within } from "../../../math/tolerance.js";
import type { Instance } from "../../../model/instance.js";
import { sailingOf } from "../../../model/travel.js";
import { opening } from "../../../model/windows.js";
import { routeLimitsOf } from "../route-limits.js";

/** A voyage's ports, or a lap's with its first port again at the end. */
export interface ListedRoute {
  readonly ports: readonly number[];
  /** By stop: the cost of the leg there and the port's fee. Staying home has none. */
  readonly dues: readonly number[];
  /** When the last port is left, on the clock of the windows. */
  readonly time: number;
}

/**
 * Every route that keeps the rules on ports and time, those with fewer stops first. Between them it yields `undefined`
 * for each partial route, so that the caller can stop at any time.
 */
export function* allRoutes(instance: Instance, isLoop: boolean): Generator<ListedRoute | undefined> {
  const { open, required, firsts, lasts, isRoundTrip, mostCalls, mostVisits } = routeLimitsOf(instance, isLoop);
  const { maxTime = Infinity } = instance.voyage;
  const startTime = isLoop ? 0 : (instance.voyage.startTime ?? 0);
  const sailing = sailingOf(instance);
  const mayEndAt = new Set(lasts);
  const endsFor = (first: number): readonly number[] => (isRoundTrip ? [first] : lasts);
  const missedBy = (ports: readonly number[]): number => required.filter((port) => !ports.includes(port)).length;

  function longer(route: ListedRoute, port: number, isLast: boolean): ListedRoute | undefined {
    const [first, here] = [route.ports[0], route.ports[route.ports.length - 1]];
    const visits = route.ports.filter((other) => other === port).length + Number(!isLast || port !== first);
    // A lap that may begin anywhere begins at its lowest port.
    if (port === here || visits > mostVisits(port) || (isLoop && firsts.length > 1 && port < first)) return undefined;
    const { fee = 0, stay = 0 } = instance.ports[port];
    const time = opening(instance.ports[port], route.time + sailing.time(here, port)) + (isLast && !isLoop ? 0 : stay);
    if (time === Infinity || !within(time - startTime, maxTime, time)) return undefined;
    return { ports: [...route.ports, port], dues: [...route.dues, sailing.cost(here, port) + fee], time };
  }

  let mayGoFurther = true;
  function* completions(route: ListedRoute, callsLeft: number): Generator<ListedRoute | undefined> {
    const isLast = callsLeft === 0;
    const isTooShort = missedBy(route.ports) > callsLeft + Number(!isRoundTrip);
    mayGoFurther ||= isLast || isTooShort;
    if (isTooShort) return;
    for (const port of isLast ? endsFor(route.ports[0]) : open) {
      const next = longer(route, port, isLast);
      yield next && isLast && missedBy(next.ports) === 0 ? next : undefined;
      if (next && !isLast) yield* completions(next, callsLeft - 1);
    }
  }

  for (const port of isLoop ? [] : firsts) {
    if (mayEndAt.has(port) && missedBy([port]) === 0) yield { ports: [port, port], dues: [0], time: startTime };
  }
  for (let calls = 0; calls <= mostCalls && mayGoFurther; calls++) {
    mayGoFurther = false;
    for (const port of firsts)
      yield* completions({ ports: [port], dues: [0], time: opening(instance.ports[port], startTime) }, calls);
  }
}
