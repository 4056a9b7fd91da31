import { within } from "../kernel/tolerance.js";
import type { Instance, Port } from "./instance.js";

const EARTH_RADIUS_KM = 6371.0088;
const RADIANS_PER_DEGREE = Math.PI / 180;

/** The legs between ports, by port index, before fees and stays. A missing leg has infinite time and cost. */
export interface Sailing {
  time(from: number, to: number): number;
  cost(from: number, to: number): number;
}

export function sailingOf({ travel, ports }: Instance): Sailing {
  const { time, cost, speed = 1, costPerDistance = 0, maxLeg = Infinity } = travel;
  if (time) {
    const exists = (from: number, to: number): boolean => time[from][to] !== null && cost?.[from][to] !== null;
    return {
      time: (from, to) => (exists(from, to) ? (time[from][to] as number) : Infinity),
      cost: (from, to) => (exists(from, to) ? (cost?.[from][to] ?? 0) : Infinity),
    };
  }
  const distance = ports[0].lat === undefined ? straightLine(ports) : greatCircle(ports);
  const atRate = (from: number, to: number, factor: number, divisor: number): number => {
    const length = distance(from, to);
    return within(length, maxLeg, maxLeg) ? (length * factor) / divisor : Infinity;
  };
  return {
    time: (from, to) => atRate(from, to, 1, speed),
    cost: (from, to) => atRate(from, to, costPerDistance, 1),
  };
}

type Distance = (from: number, to: number) => number;

function straightLine(ports: readonly Port[]): Distance {
  const [x, y, z] = (["x", "y", "z"] as const).map((axis) => Float64Array.from(ports, (port) => port[axis] ?? 0));
  return (from, to) => {
    const dx = x[from] - x[to];
    const dy = y[from] - y[to];
    const dz = z[from] - z[to];
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  };
}

function greatCircle(ports: readonly Port[]): Distance {
  const lat = Float64Array.from(ports, (port) => (port.lat ?? 0) * RADIANS_PER_DEGREE);
  const lon = Float64Array.from(ports, (port) => port.lon ?? 0);
  const cosLat = lat.map(Math.cos);
  return (from, to) => {
    const north = Math.sin((lat[to] - lat[from]) / 2);
    const east = Math.sin(((lon[to] - lon[from]) * RADIANS_PER_DEGREE) / 2);
    const haversine = north * north + cosLat[from] * cosLat[to] * east * east;
    return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, haversine)));
  };
}
