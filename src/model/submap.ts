import { allowedPorts } from "./haul-reach.js";
import { InputError } from "./input-error.js";
import { avoidedPlaces, type Instance, type Port, portIndexOf, type Travel, type Voyage } from "./instance.js";
import { MOST_MATRIX_PORTS } from "./limits.js";
import { sailingOf } from "./travel.js";
import { figure } from "./wording.js";

/** Up to this many ports, copying known sea distances is quicker than finding them again. */
const MOST_PORTS_TO_COPY_BY_SEA = 300;

export type Leg = readonly [time: number, cost: number];
export const NO_LEG: Leg = [Infinity, Infinity];

export type LegChange = (from: string, to: string, leg: Leg) => Leg;

/** A port of the instance, or a dummy that has the legs of the port that it is `beside`. */
export type MapPort = Port & { beside?: string };

/** The ports at which `avoid` and `within` allow a stop. */
export function usablePorts(instance: Instance): Port[] {
  return allowedPorts(instance).map((port) => instance.ports[port]);
}

/** A name for a dummy that is not taken. */
export function dummyName(taken: ReadonlyMap<string, unknown>, wanted: string): string {
  return taken.has(wanted) ? dummyName(taken, `${wanted}'`) : wanted;
}

/**
 * Another voyage on the same map, with stops only at the given ports, which must be allowed ones. Lanes and jumps still
 * pass the others, and contracts that need another port are dropped. With a `change`, the legs become matrices.
 */
export function submap(instance: Instance, kept: readonly MapPort[], settings: Voyage, change?: LegChange): Instance {
  const { time, bySea, lanes, jumpRange } = instance.travel;
  const ports = kept.map(({ beside: _, ...port }) => port);
  const names = new Set(ports.map(({ name }) => name));
  const contracts = instance.contracts?.filter(({ from, to }) => names.has(from) && names.has(to));
  const part = { ...instance, ports, contracts, voyage: { ...settings, within: undefined, avoid: undefined } };
  if (change || time || (bySea && kept.length <= MOST_PORTS_TO_COPY_BY_SEA))
    return { ...part, travel: legMatrices(instance, kept, change), waypoints: undefined };
  if (!lanes && jumpRange === undefined) return part;
  const waypoints = [...(instance.waypoints ?? []), ...instance.ports.filter(({ name }) => !names.has(name))];
  return { ...part, voyage: { ...part.voyage, avoid: [...avoidedPlaces(instance)] }, waypoints };
}

function legMatrices(instance: Instance, ports: readonly MapPort[], change: LegChange = (_, __, leg) => leg): Travel {
  if (ports.length > MOST_MATRIX_PORTS + 1) {
    const cause =
      "Changed legs, windows, contracts, an open end or a return to the present port need a table of all legs";
    const limit = `which holds ${figure(MOST_MATRIX_PORTS)} ports, and ${figure(ports.length)} are allowed`;
    throw new InputError("within", `${cause}, ${limit}. Narrow the map with within.`);
  }
  const sailing = sailingOf(instance);
  const indexes = ports.map(({ name, beside = name }) => portIndexOf(instance).get(beside) as number);
  const [time, cost] = [0, 1].map(() => ports.map((): (number | null)[] => []));
  for (const [row, from] of indexes.entries()) {
    for (const [column, to] of indexes.entries()) {
      const listed: Leg = from === to ? NO_LEG : [sailing.time(from, to), sailing.cost(from, to)];
      const leg = row === column ? [0, 0] : change(ports[row].name, ports[column].name, listed);
      time[row].push(leg[0] < Infinity ? leg[0] : null);
      cost[row].push(leg[0] < Infinity ? leg[1] : null);
    }
  }
  return { time, cost };
}
