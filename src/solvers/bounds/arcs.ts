import { START } from "../problem/problem.js";
import type { Problem } from "../problem/compile.js";
import type { Clock } from "./time-grid.js";

/** Legs in flat arrays. A node's arcs are `first[node]` up to `first[node + 1]`, those with the fewest steps first. */
export interface Arcs {
  readonly first: Int32Array;
  readonly to: Int32Array;
  readonly steps: Int32Array;
  readonly time: Float64Array;
  readonly cost: Float64Array;
}

/** The legs that could be on a route that is back in time. */
export function legalArcs(problem: Problem, clock: Clock, toEnd: Float64Array): Generator<number, Arcs> {
  return arcsOf(problem, clock, (from, to) => problem.legs.time(from, to) + toEnd[to] <= problem.maxTime);
}

/** The legs that `accepts` takes and that fit the clock. It yields its work now and then, so that the caller can pause. */
export function* arcsOf(
  problem: Problem,
  clock: Clock,
  accepts: (from: number, to: number) => boolean,
): Generator<number, Arcs> {
  const { legs, nodeCount, end } = problem;
  const first = new Int32Array(nodeCount + 1);
  const keys: Int32Array[] = [];
  const found = new Int32Array(nodeCount);
  for (let from = START; from <= end; from++) {
    let count = 0;
    for (let to = START + 1; to <= end; to++) {
      const time = accepts(from, to) ? legs.time(from, to) : Infinity;
      const steps = to === end ? clock.lastSteps(time) : clock.steps(time);
      if (time < Infinity && steps <= clock.total) found[count++] = steps * nodeCount + to;
    }
    first[from + 1] = first[from] + count;
    keys.push(found.slice(0, count).sort());
    if (from % 64 === 63) yield 640 * nodeCount;
  }
  const count = first[nodeCount];
  const arcs = {
    first,
    to: new Int32Array(count),
    steps: new Int32Array(count),
    time: new Float64Array(count),
    cost: new Float64Array(count),
  };
  for (let from = START; from < end; from++) {
    keys[from].forEach((key, index) => {
      const arc = first[from] + index;
      arcs.to[arc] = key % nodeCount;
      arcs.steps[arc] = key / nodeCount;
      arcs.time[arc] = legs.time(from, arcs.to[arc]);
      arcs.cost[arc] = legs.cost(from, arcs.to[arc]);
    });
  }
  return arcs;
}
