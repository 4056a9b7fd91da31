import { ANYWHERE, endOf, type Instance, type Port, requiredPorts, startOf, type Travel } from "../model/instance.js";
import { sailingOf } from "../model/travel.js";
import type { Position } from "./ship.js";

/** A leg's time and cost as they now are; `null` for no leg. */
export type LegChange = (from: string, to: string, time: number, cost: number) => readonly [number, number] | null;

/** The instance with only some of its ports. Its legs become matrices if `change` is given, or were so already. */
export function withPorts(instance: Instance, keeps: (port: Port) => boolean, change?: LegChange): Instance {
  const kept = [...instance.ports.keys()].filter((port) => keeps(instance.ports[port]));
  const ports = kept.map((port) => instance.ports[port]);
  const names = new Set(ports.map(({ name }) => name));
  const voyage = {
    ...instance.voyage,
    start: startOf(instance),
    avoid: instance.voyage.avoid?.filter((name) => names.has(name)),
  };
  if (!change && !instance.travel.time) return { ...instance, voyage, ports };

  const sailing = sailingOf(instance);
  const travel: Required<Pick<Travel, "time" | "cost">> = { time: kept.map(() => []), cost: kept.map(() => []) };
  for (const [row, from] of kept.entries()) {
    for (const [column, to] of kept.entries()) {
      const [time, cost] = [sailing.time(from, to), sailing.cost(from, to)];
      const leg = change ? change(ports[row].name, ports[column].name, time, cost) : [time, cost];
      const exists = leg !== null && leg[0] < Infinity;
      travel.time[row].push(exists ? leg[0] : null);
      travel.cost[row].push(exists ? leg[1] : null);
    }
  }
  return { ...instance, voyage, travel, ports };
}

/** The time at which a trader in this position can sail on. */
export function departureOf({ ports }: Instance, { visited, clock }: Position): number {
  return clock + (visited.length > 1 ? (ports.find(({ name }) => name === visited.at(-1))?.stay ?? 0) : 0);
}

/**
 * What is left of a voyage, as an instance that starts at the present port. It keeps the end and the deadline, and has
 * lost the ports already called at. `isOpen` can rule out legs, and is asked only about those from the present port.
 */
export function restOfVoyage(instance: Instance, position: Position, isOpen?: (to: string) => boolean): Instance {
  const { visited, cash, cargo } = position;
  const [home, here, end] = [visited[0], visited[visited.length - 1], endOf(instance)];
  const { maxTime, maxStops, profitTarget: _, visitAll: __, ...settings } = instance.voyage;
  const timeLeft = maxTime === undefined ? undefined : maxTime - departureOf(instance, position);
  const callsLeft = maxStops === undefined ? undefined : maxStops - (visited.length - 1);
  const isUnderWay = visited.length > 1;
  const mustEndHere = (callsLeft ?? 0) < 0 || (timeLeft ?? 0) < -1e-9 * Math.max(1, maxTime ?? 0);

  // An open voyage may end at home but not call there, and cannot come back to where it is now.
  const isOpenEnded = isUnderWay && end === ANYWHERE;
  const change: LegChange = (from, to, time, cost) => {
    const isBarred =
      mustEndHere || (isOpenEnded && (to === here || from === home)) || (from === here && isOpen?.(to) === false);
    return isBarred ? null : [time, cost];
  };
  const keeps = ({ name }: Port): boolean =>
    name === here || name === end || (name === home && end === ANYWHERE) || !visited.includes(name);
  const rest = withPorts(instance, keeps, isOpenEnded || mustEndHere || isOpen ? change : undefined);
  const voyage = {
    ...settings,
    capital: Math.max(0, cash),
    cargo,
    start: here,
    end,
    avoid: rest.voyage.avoid,
    via: [...requiredPorts(instance)].filter((name) => !visited.includes(name)),
    maxTime: timeLeft === undefined ? undefined : Math.max(0, timeLeft),
    maxStops: callsLeft === undefined ? undefined : Math.max(0, callsLeft),
  };
  return { ...rest, voyage };
}
