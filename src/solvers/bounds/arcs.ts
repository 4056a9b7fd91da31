import type { Problem } from "../problem/compiled.js";
import { ANY, endFrom, legDuration } from "../problem/problem.js";
import { callLimits } from "./call-limits.js";
import type { TimeGrid } from "./time-grid.js";

/**
 * Legs in flat arrays. A node's legs to calls are `first[node]` up to `firstFinal[node]`, those with the fewest steps
 * first. Its legs to a last stop go on up to `first[node + 1]`.
 */
export interface Arcs {
  readonly first: Int32Array;
  readonly firstFinal: Int32Array;
  readonly to: Int32Array;
  readonly steps: Int32Array;
  /** With the stay, if there is one. */
  readonly time: Float64Array;
  readonly cost: Float64Array;
}

/** The legs that could be on a route that ends in time, and that `accepts` takes. It yields its work now and then, so that the caller can pause. */
export function* arcsOf(
  problem: Problem,
  grid: TimeGrid,
  accepts = (_from: number, _to: number) => true,
): Generator<number, Arcs> {
  const { legs, nodeCount, start, maxTime } = problem;
  const end = endFrom(problem, start);
  const [limits, none] = [callLimits(problem), new Float64Array(nodeCount)];
  const toEnd = end === ANY ? none : legs.timesTo(end);
  const [first, firstFinal] = [new Int32Array(nodeCount + 1), new Int32Array(nodeCount)];
  const keys: Float64Array[] = [];
  const found = new Float64Array(2 * nodeCount);
  for (let from = 0; from < nodeCount; from++) {
    const isLeft = limits[from] > 0 || from === start || start === ANY;
    let count = 0;
    for (let to = 0; isLeft && to < nodeCount; to++) {
      const time = limits[to] > 0 && accepts(from, to) ? legDuration(problem, from, to, false) : Infinity;
      if (time + toEnd[to] < Infinity && time + toEnd[to] <= maxTime)
        found[count++] = grid.steps(time) * nodeCount + to;
    }
    found.subarray(0, count).sort();
    firstFinal[from] = first[from] + count;
    for (let to = Math.max(0, end); isLeft && to < (end === ANY ? nodeCount : end + 1); to++) {
      const time = legDuration(problem, from, to, true);
      if (time < Infinity && time <= maxTime) found[count++] = grid.lastSteps(time) * nodeCount + to;
    }
    first[from + 1] = first[from] + count;
    keys.push(found.slice(0, count));
    if (from % 64 === 63) yield 640 * nodeCount;
  }
  const count = first[nodeCount];
  const [to, steps, time, cost] = [
    new Int32Array(count),
    new Int32Array(count),
    new Float64Array(count),
    new Float64Array(count),
  ];
  keys.forEach((list, from) => {
    for (let index = 0, arc = first[from]; index < list.length; index++, arc++) {
      to[arc] = list[index] % nodeCount;
      steps[arc] = list[index] / nodeCount;
      time[arc] = legDuration(problem, from, to[arc], arc >= firstFinal[from]);
      cost[arc] = legs.cost(from, to[arc]);
    }
  });
  return { first, firstFinal, to, steps, time, cost };
}
