import type { Travel } from "../instance.js";
import { nearestByScan, type Sailing } from "./sailing.js";

type Matrix = NonNullable<Travel["time"]>;

export function matrixSailing(times: Matrix, costs: Matrix | undefined): Sailing {
  const exists = (from: number, to: number): boolean => times[from][to] !== null && costs?.[from][to] !== null;
  const time = (from: number, to: number): number => (exists(from, to) ? (times[from][to] as number) : Infinity);
  return {
    isMetric: false,
    time,
    cost: (from, to) => (exists(from, to) ? (costs?.[from][to] ?? 0) : Infinity),
    leastTime: time,
    through: () => [],
    nearest: nearestByScan(times.length, time),
  };
}
