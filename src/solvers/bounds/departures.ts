import { extendPaths } from "../../math/shortest-paths.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { ANY, mayEndAt } from "../problem/problem.js";
import { latestArrival, nextDeparture, opening, stayAt } from "../route/clock.js";

/** By node: no route leaves it sooner. It is Infinity where none gets there. */
export function earliestDepartures(problem: CompiledProblem): Float64Array {
  const { start, mayStart, stay } = problem;
  const isStart = (node: number): boolean => (start === ANY ? mayStart[node] > 0 : node === start);
  const earliest = stay.map((_, node) => (isStart(node) ? opening(problem, node, 0) : Infinity));
  return spread(problem, earliest, isStart, (from, to) => nextDeparture(problem, from, to, earliest[from], false));
}

/** The same, for what is left of a route that leaves one node at some time. */
export function departuresAfter(problem: CompiledProblem, source: number, time: number): Float64Array {
  const earliest = problem.stay.map((_, node) => (node === source ? time : Infinity));
  const isSource = (node: number): boolean => node === source;
  return spread(problem, earliest, isSource, (from, to) => nextDeparture(problem, from, to, earliest[from], false));
}

/** By node: no route that leaves it later ends in time. It is -Infinity where none does. */
export function latestDepartures(problem: CompiledProblem): Float64Array {
  const { stay, legs, maxTime } = problem;
  const isEnd = (node: number): boolean => mayEndAt(problem, node);
  // Negated, a later departure is a shorter path.
  const negated = stay.map((_, node) => (isEnd(node) ? -maxTime : Infinity));
  const before = (to: number, from: number): number =>
    legs.time(from, to) === Infinity
      ? Infinity
      : legs.time(from, to) - latestArrival(problem, to, -negated[to] - stayAt(problem, to, isEnd(to)));
  return spread(problem, negated, isEnd, before).map((time) => -time);
}

/** Carries the times of the sources to all other nodes. Where no detour is quicker, one leg does. */
function spread(
  { legs }: CompiledProblem,
  times: Float64Array,
  isSource: (node: number) => boolean,
  timeVia: (from: number, to: number) => number,
): Float64Array {
  if (!legs.isMetric) return extendPaths(times, timeVia).length;
  const sources = [...times.keys()].filter(isSource);
  return times.map((time, to) =>
    isSource(to) ? time : sources.reduce((least, from) => Math.min(least, timeVia(from, to)), time),
  );
}
