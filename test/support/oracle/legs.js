import { avoidedNames, holds } from "./rules.js";

const EARTH_KM = 6371.0088;
const NO_LEG = { time: Infinity, cost: Infinity };

export function distance(a, b) {
  if (a.lat === undefined) return Math.hypot(a.x - b.x, a.y - b.y, (a.z ?? 0) - (b.z ?? 0));
  const radians = (degrees) => (degrees * Math.PI) / 180;
  const haversine = (degrees) => Math.sin(radians(degrees) / 2) ** 2;
  const h = haversine(b.lat - a.lat) + Math.cos(radians(a.lat)) * Math.cos(radians(b.lat)) * haversine(b.lon - a.lon);
  return 2 * EARTH_KM * Math.asin(Math.sqrt(h));
}

/** Times that differ by rounding alone are equal, and then the cheaper way is better. */
function isBetter(way, other) {
  const isTie = Math.abs(way.time - other.time) <= 1e-14 * Math.min(way.time, other.time);
  return way.time < Infinity && (isTie ? way.cost < other.cost : way.time < other.time);
}

/** The best chain of links between all places, by Floyd and Warshall's method. Ports come first. */
function chains(instance, link) {
  const places = [...instance.ports, ...(instance.waypoints ?? [])];
  const ways = places.map((from) => places.map((to) => link(from, to)));
  for (const [via, { name }] of places.entries()) {
    if (avoidedNames(instance).includes(name)) continue;
    for (const row of ways) {
      for (const [to, onward] of ways[via].entries()) {
        const way = { time: row[via].time + onward.time, cost: row[via].cost + onward.cost };
        if (isBetter(way, row[to])) row[to] = way;
      }
    }
  }
  return ways;
}

function overLanes(instance) {
  return chains(instance, ({ name: a }, { name: b }) =>
    instance.travel.lanes
      .filter(({ from, to, oneWay }) => (from === a && to === b) || (!oneWay && from === b && to === a))
      .map(({ time, cost = 0 }) => ({ time, cost }))
      .reduce((best, way) => (isBetter(way, best) ? way : best), NO_LEG),
  );
}

function overJumps(instance) {
  const { jumpRange, jumpTime = 1, costPerJump = 0, maxJumps = Number.MAX_VALUE } = instance.travel;
  const jump = (a, b) => (holds(distance(a, b), jumpRange) ? { time: Math.sign(distance(a, b)), cost: 0 } : NO_LEG);
  return chains(instance, jump).map((row) =>
    row.map(({ time: jumps }) => (jumps > maxJumps ? NO_LEG : { time: jumps * jumpTime, cost: jumps * costPerJump })),
  );
}

/** The `time` and `cost` of the leg `[from][to]`, by port index; both are infinite where there is none. */
export function legsOf(instance) {
  const { ports, travel } = instance;
  if (travel.bySea) throw new Error("The oracle knows no sea routes.");
  if (travel.lanes) return overLanes(instance);
  if (travel.jumpRange !== undefined) return overJumps(instance);
  const { speed = 1, costPerDistance = 0, maxLeg = Infinity } = travel;
  const leg = (from, to) => {
    if (travel.time) {
      const [time, cost] = [travel.time[from][to], travel.cost ? travel.cost[from][to] : 0];
      return time === null || cost === null ? NO_LEG : { time, cost };
    }
    const length = distance(ports[from], ports[to]);
    return holds(length, maxLeg) ? { time: length / speed, cost: length * costPerDistance } : NO_LEG;
  };
  return ports.map((_, from) => ports.map((_, to) => leg(from, to)));
}
