import { allowedPorts } from "../../model/haul-reach.js";
import { ANYWHERE, type Instance, own, portIndexOf, requiredPorts, startOf, visitLimit } from "../../model/instance.js";

/** Where a route may go, by port index, for the solvers that read the instance itself. A lap is taken as a round trip. */
export interface RouteLimits {
  /** The ports that are neither avoided nor too far from the start. */
  readonly open: readonly number[];
  readonly required: readonly number[];
  readonly firsts: readonly number[];
  readonly lasts: readonly number[];
  /** Whether the last port has to be the first. */
  readonly isRoundTrip: boolean;
  /** The most stops between the first and the last. */
  readonly mostCalls: number;
  mostVisits(port: number): number;
}

export function routeLimitsOf(instance: Instance, isLoop: boolean): RouteLimits {
  const { ports, voyage } = instance;
  const { end, maxStops = Infinity } = voyage;
  const indexOf = (name: string): number => portIndexOf(instance).get(name) as number;
  const open = allowedPorts(instance);
  const named = (name: string): number[] => open.filter((port) => name === ANYWHERE || ports[port].name === name);
  const required = [...requiredPorts(instance)].map(indexOf);

  const isRoundTrip = isLoop || end === undefined || (end !== ANYWHERE && end === startOf(instance));
  // Where a lap begins changes nothing, so it may as well begin at a port that it must have.
  const lapStart = required.length > 0 ? ports[required[0]].name : ANYWHERE;
  const firsts = named(isLoop ? lapStart : startOf(instance));
  return {
    open,
    required,
    firsts,
    lasts: isRoundTrip ? firsts : named(end as string),
    isRoundTrip,
    mostCalls: maxStops - Number(isLoop),
    mostVisits: (port) => visitLimit(voyage, ports[port]),
  };
}

/** By good: the units on board at the start of a voyage. A loop has none. */
export function startingCargo({ goods, voyage }: Instance, isLoop: boolean): number[] {
  return goods.map(({ name }) => (isLoop ? 0 : (own(voyage.cargo, name) ?? 0)));
}
