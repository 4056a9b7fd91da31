import type { Instance } from "../../instance.js";
import { foldName } from "../../names.js";
import { cartesian, distanceAmong } from "../geometry.js";
import { KdTree } from "../kd-tree.js";
import { cachedPaths } from "../path-cache.js";
import type { Sailing } from "../sailing.js";
import { atRates } from "../straight.js";
import type { Passage } from "./passages.js";
import { SeaRoutes } from "./routes.js";
import type { LatLon } from "./sphere.js";

/** The chart's ways graze every headland, and ships keep further off. Published distances are about this much longer. */
const SEA_ROOM = 1.01;

/** Each call of the library works on a copy of its instance, so the last map's ways are kept for the next call. */
let lastMap: { key: string; routes: SeaRoutes; metres: (from: number, to: number) => number } | undefined;

/** Legs as the shortest ways over water. */
export function seaSailing({ ports, travel }: Instance): Sailing {
  const positions = ports.map(({ lat = 0, lon = 0 }): LatLon => [lat, lon]);
  const closed = (travel.closedPassages ?? []).map(foldName) as Passage[];
  const key = JSON.stringify([closed, positions]);
  if (lastMap?.key !== key) {
    const routes = new SeaRoutes(positions, closed);
    lastMap = { key, routes, metres: cachedPaths(routes) };
  }
  const { routes, metres } = lastMap;
  const { time, cost } = atRates(travel, (from, to) => (SEA_ROOM * metres(from, to)) / 1000);
  const leastTime = atRates(travel, distanceAmong(ports)).time;
  let tree: KdTree | undefined;
  return {
    // The chart leaves out small headlands, so a way by a third port can be a trifle shorter.
    isMetric: false,
    time,
    cost,
    leastTime,
    through: () => [],
    turns: (from, to) => (time(from, to) < Infinity ? routes.turns(from, to).map(([lat, lon]) => ({ lat, lon })) : []),
    nearest(port, count) {
      tree ??= new KdTree(cartesian(ports));
      // Ports that are further as the crow flies are tried until none of them can be nearer by sea.
      for (let tried = 2 * count; ; tried *= 2) {
        const candidates = tree.nearest(port, tried);
        const found = candidates
          .filter((other) => time(port, other) < Infinity)
          .sort((a, b) => time(port, a) - time(port, b))
          .slice(0, count);
        const longest = found.length < count ? Infinity : time(port, found[count - 1]);
        if (candidates.length < tried || leastTime(port, candidates[tried - 1]) >= longest) return found;
      }
    },
  };
}
