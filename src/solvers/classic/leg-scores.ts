import type { Problem } from "../problem/compile.js";

/** The paper's measure of a leg: its cost and its time, each as a share of the largest there is. */
export function combinedScore({ legs, nodeCount }: Problem): (from: number, to: number) => number {
  let [mostCost, mostTime] = [0, 0];
  for (let from = 0; from < nodeCount; from++) {
    for (let to = 0; to < nodeCount; to++) {
      const time = legs.time(from, to);
      if (time === Infinity) continue;
      mostTime = Math.max(mostTime, time);
      mostCost = Math.max(mostCost, legs.cost(from, to));
    }
  }
  return (from, to) => legs.cost(from, to) / (mostCost || 1) + legs.time(from, to) / (mostTime || 1);
}
