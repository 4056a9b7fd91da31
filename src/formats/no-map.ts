import type { Instance } from "../model/instance.js";

/** Beyond this, a matrix takes more memory than the prices. */
const MOST_PORTS_IN_MATRIX = 1000;

/** Travel in which every leg takes 1. Many ports are joined through one waypoint, half a leg from each. */
export function travelWithoutMap(ports: readonly string[]): Pick<Instance, "travel" | "waypoints"> {
  if (ports.length <= MOST_PORTS_IN_MATRIX)
    return { travel: { time: ports.map((_, from) => ports.map((_, to) => (from === to ? 0 : 1))) } };
  let hub = "(no map)";
  while (ports.includes(hub)) hub = `(${hub})`;
  return { travel: { lanes: ports.map((from) => ({ from, to: hub, time: 0.5 })) }, waypoints: [{ name: hub }] };
}
