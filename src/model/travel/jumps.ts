import { avoidedPlaces, type Instance } from "../instance.js";
import { distinctPositions } from "./geometry.js";
import { JumpGraph } from "./jump-graph.js";
import { JumpSearch } from "./jump-search.js";
import { cachedPaths } from "./path-cache.js";
import type { Sailing } from "./sailing.js";

/** Legs as the fewest jumps. All places at one position are one node, which can be passed unless all are avoided. */
export function jumpSailing(instance: Instance, range: number): Sailing {
  const { ports, waypoints = [], travel } = instance;
  const { jumpTime = 1, costPerJump = 0, maxJumps = Infinity } = travel;
  const places = [...ports, ...waypoints];
  const { positions, positionOf: nodeOf } = distinctPositions(places);
  const portsAt: number[][] = [];
  ports.forEach((_, port) => {
    portsAt[nodeOf[port]] ??= [];
    portsAt[nodeOf[port]].push(port);
  });
  // A waypoint's name is taken before a port's, as a system's would be before its stations'.
  const avoided = avoidedPlaces(instance);
  const names = positions.map(() => "");
  for (const [offset, list] of [[ports.length, waypoints] as const, [0, ports] as const]) {
    list.forEach(({ name }, place) => {
      if (!avoided.has(name)) names[nodeOf[offset + place]] ||= name;
    });
  }

  const graph = new JumpGraph(positions, range);
  const search = new JumpSearch(graph, names.map(Boolean), portsAt.length, maxJumps);
  const jumpsBetween = cachedPaths(search);
  const times = (rate: number, jumps: number): number =>
    jumps < Infinity && jumps <= maxJumps ? jumps * rate : Infinity;
  return {
    isMetric: maxJumps === Infinity,
    time: (from, to) => times(jumpTime, jumpsBetween(nodeOf[from], nodeOf[to])),
    cost: (from, to) => times(costPerJump, jumpsBetween(nodeOf[from], nodeOf[to])),
    leastTime: (from, to) => times(jumpTime, graph.leastJumps(graph.distance(nodeOf[from], nodeOf[to]))),
    through: (from, to) => search.passed(nodeOf[from], nodeOf[to]).map((node) => names[node]),
    nearest(port, count) {
      const source = nodeOf[port];
      const portsOf = (nodes: readonly number[]): number[] =>
        nodes.flatMap((node) => portsAt[node] ?? []).filter((other) => other !== port);
      // With a long range the first level holds much of the map, and the ports next door are enough.
      const nextDoor = maxJumps > 0 ? portsOf([source, ...graph.nearestNeighbours(source, 4 * count)]) : [];
      if (nextDoor.length >= count) return nextDoor.slice(0, count);
      let found: number[] = [];
      search.spread(source, (level) => {
        const byDistance = level
          .filter((node) => node < portsAt.length)
          .sort((a, b) => graph.distance(source, a) - graph.distance(source, b));
        found = found.concat(portsOf(byDistance));
        return found.length >= count;
      });
      return found.slice(0, count);
    },
  };
}
