// Kernel file: it keeps to the dialect in docs/architecture.md.
// All of the solver's arithmetic of time. Times are counted from the voyage's start, and Infinity means "too late".
import type { Int } from "../../math/primitives.js";
import { slackFor } from "../../math/tolerance.js";
import { scoreDivisor } from "../problem/objective.js";
import type { Problem } from "../problem/problem.js";
import { type Handling, NO_HANDLINGS, type Solution } from "./solution.js";

const WINDOW_TERMS: Int = 3;
const CLOSES: Int = 1;
const PERIOD: Int = 2;

/** Whether anything has a window, so that a route's time is more than a sum. */
export function isTimed(problem: Problem): boolean {
  const { earliest, latest } = problem.contracts;
  for (let step = 0; step < latest.length; step++)
    if (latest[step] < Infinity || earliest[step] > problem.startTime) return true;
  return problem.hours.firstWindow.length > 0;
}

/** When a stop begins: the first moment from its arrival on at which its node is open. */
export function opening(problem: Problem, node: Int, arrival: number): number {
  const { firstWindow, windows } = problem.hours;
  if (firstWindow.length === 0) return arrival;
  const clock = problem.startTime + arrival;
  const passed = clock - slackFor(clock);
  let first = Infinity;
  for (let at = WINDOW_TERMS * firstWindow[node]; at < WINDOW_TERMS * firstWindow[node + 1]; at += WINDOW_TERMS) {
    const closes = windows[at + CLOSES];
    const period = windows[at + PERIOD];
    if (period === 0 && closes < passed) continue;
    const opens = windows[at] + (period > 0 ? period * Math.ceil((passed - closes) / period) : 0);
    if (opens < first) first = opens;
  }
  return first > clock ? first - problem.startTime : arrival;
}

/** The latest arrival at a node from which a stop begins by `begin`; -Infinity if there is none. */
export function latestArrival(problem: Problem, node: Int, begin: number): number {
  const { firstWindow, windows } = problem.hours;
  if (firstWindow.length === 0) return begin;
  const clock = problem.startTime + begin;
  let last = -Infinity;
  for (let at = WINDOW_TERMS * firstWindow[node]; at < WINDOW_TERMS * firstWindow[node + 1]; at += WINDOW_TERMS) {
    const opens = windows[at];
    const period = windows[at + PERIOD];
    if (period === 0 && opens > clock) continue;
    const closes = windows[at + CLOSES] + (period > 0 ? period * Math.floor((clock - opens) / period) : 0);
    if (closes > last) last = closes;
  }
  if (last > -Infinity) last += slackFor(last);
  return last < clock ? last - problem.startTime : begin;
}

/** When a contract's step begins, for a ship that is ready for it at some time, be that too late or not. */
export function stepBegin(problem: Problem, step: Int, ready: number): number {
  const earliest = problem.contracts.earliest[step] - problem.startTime;
  return Math.max(earliest, ready);
}

/** When it is done. */
export function stepEnd(problem: Problem, step: Int, ready: number): number {
  const { contracts, startTime } = problem;
  const begin = stepBegin(problem, step, ready);
  return begin > contracts.latest[step] - startTime ? Infinity : begin + contracts.duration[step];
}

/** The latest that a ship may be ready for a step, to be done with it by `end`; -Infinity if it cannot. */
export function latestReady(problem: Problem, step: Int, end: number): number {
  const { contracts, startTime } = problem;
  const begin = Math.min(contracts.latest[step] - startTime, end - contracts.duration[step]);
  return begin < contracts.earliest[step] - startTime ? -Infinity : begin;
}

/** A voyage's last stop has no stay. */
export function stayAt(problem: Problem, node: Int, isLast: boolean): number {
  return isLast && !problem.isCyclic ? 0 : problem.stay[node];
}

/** When a ship that leaves `from` at some time gets to `to`. */
export function arrivalAt(problem: Problem, from: Int, to: Int, time: number): number {
  return time + problem.legs.time(from, to);
}

/** When a ship leaves a port of call whose contracts it is done with at some time. */
export function departureFrom(problem: Problem, node: Int, time: number): number {
  return time + problem.stay[node];
}

/** What the clock of the windows reads at some time. */
export function readingAt(problem: Problem, time: number): number {
  return problem.startTime + time;
}

/** When a ship that leaves `from` at some time leaves `to`, if it handles no contract there. */
export function nextDeparture(problem: Problem, from: Int, to: Int, time: number, isLast: boolean): number {
  return opening(problem, to, time + problem.legs.time(from, to)) + stayAt(problem, to, isLast);
}

/** The least time that a leg adds to the clock: with its stay, and without waiting. */
export function legDuration(problem: Problem, from: Int, to: Int, isLast: boolean): number {
  return problem.legs.time(from, to) + stayAt(problem, to, isLast);
}

/** The least that a ship waits for a node to open when it comes from another; Infinity if it is always too late. */
export function leastWait(problem: Problem, from: Int, to: Int): number {
  if (problem.hours.firstWindow.length === 0) return 0;
  const passage = problem.stay[from] + problem.legs.time(from, to);
  if (opening(problem, to, opening(problem, from, 0) + problem.legs.time(from, to)) === Infinity) return Infinity;
  return Math.max(0, opening(problem, to, 0) - passage - latestArrival(problem, from, problem.maxTime));
}

/** When a route ends, with the contracts that are handled on it. */
export function timeWith(problem: Problem, route: readonly Int[], handlings: readonly Handling[]): number {
  let time = opening(problem, route[0], 0);
  for (let stop = 0, next = 0; stop < route.length; stop++) {
    if (stop > 0) time = opening(problem, route[stop], time + problem.legs.time(route[stop - 1], route[stop]));
    while (next < handlings.length && handlings[next].stop === stop)
      time = stepEnd(problem, handlings[next++].step, time);
    if (stop > 0) time += stayAt(problem, route[stop], stop === route.length - 1);
  }
  return time;
}

/** When a route ends that handles no contract. */
export function routeTime(problem: Problem, route: readonly Int[]): number {
  return timeWith(problem, route, NO_HANDLINGS);
}

/** Whether every leg of a route exists, every window is met, and it ends in time. */
export function isInTime(problem: Problem, route: readonly Int[]): boolean {
  const time = routeTime(problem, route);
  return time < Infinity && time <= problem.maxTime;
}

/** What a solution's profit is divided by to give its score. */
export function divisorOf(problem: Problem, solution: Solution): number {
  const { objective } = problem;
  return objective.isRate ? scoreDivisor(objective, routeTime(problem, solution.route)) : 1;
}

export function scoreOfSolution(problem: Problem, solution: Solution): number {
  return solution.profit / divisorOf(problem, solution);
}
