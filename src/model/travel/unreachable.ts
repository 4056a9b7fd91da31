import { type Instance, indexByName, startOf } from "../instance.js";
import { sailingOf } from "../travel.js";
import { listed, quoted } from "../wording.js";

export function unreachablePorts(instance: Instance): string[] {
  const { ports, travel, voyage } = instance;
  if (!travel.time && travel.maxLeg === undefined) return [];
  const sailing = sailingOf(instance);
  const index = indexByName(ports);
  const start = index.get(startOf(instance)) as number;
  const avoided = new Set(voyage.avoid);
  const unreachedFrom = (origin: number, leg: (from: number, to: number) => number): number[] => {
    let unreached = [...index.values()].filter((port) => port !== origin && !avoided.has(ports[port].name));
    for (const reached = [origin]; reached.length > 0 && unreached.length > 0; ) {
      const from = reached.pop() as number;
      unreached = unreached.filter((to) => leg(from, to) === Infinity || !reached.push(to));
    }
    return unreached;
  };
  const end = voyage.end === undefined ? start : index.get(voyage.end);
  const noWayThere = unreachedFrom(start, sailing.time);
  const noWayOn = end === undefined ? [] : unreachedFrom(end, (to, from) => sailing.time(from, to));
  const cutOff = [...new Set([...noWayThere, ...noWayOn])].map((port) => quoted(ports[port].name));
  const advice = travel.time ? "Legs are one-way: is one missing?" : "Is maxLeg too short, or a coordinate wrong?";
  return cutOff.length === 0 ? [] : [`no voyage can reach and leave ${listed(cutOff)}. ${advice}`];
}
