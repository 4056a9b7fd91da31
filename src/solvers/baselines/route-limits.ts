import { allowedPorts } from "../../model/haul-reach.js";
import { type Instance, own, portIndexOf, requiredPorts, visitLimit } from "../../model/instance.js";
import { endPorts, startPorts } from "../../model/places.js";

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
  const { maxStops = Infinity } = voyage;
  const open = allowedPorts(instance);
  const required = [...requiredPorts(instance)].map((name) => portIndexOf(instance).get(name) as number);
  // Where a lap begins changes nothing, so it may as well begin at a port that it must have.
  const starts = isLoop ? (required.length > 0 ? required.slice(0, 1) : open) : startPorts(instance);
  const ends = isLoop ? undefined : endPorts(instance);
  const isOpen = new Set(open);
  const [firsts, lasts] = [starts, ends ?? starts].map((some) => some.filter((port) => isOpen.has(port)));
  const isRoundTrip = !ends || (starts.length === 1 && ends.length === 1 && starts[0] === ends[0]);
  return {
    open,
    required,
    firsts,
    lasts,
    isRoundTrip,
    mostCalls: maxStops - Number(isLoop),
    mostVisits: (port) => visitLimit(voyage, ports[port]),
  };
}

/** By good: the units on board at the start of a voyage. A loop has none. */
export function startingCargo({ goods, voyage }: Instance, isLoop: boolean): number[] {
  return goods.map(({ name }) => (isLoop ? 0 : (own(voyage.cargo, name) ?? 0)));
}
