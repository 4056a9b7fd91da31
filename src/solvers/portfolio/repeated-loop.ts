import type { Instance } from "../../model/instance.js";
import type { LoggedStop, Plan, Stop } from "../../model/plan.js";
import type { Verdict } from "../../model/replay.js";
import type { LoopVerdict } from "../../model/replay-loop.js";
import { shareSailing } from "../../model/travel.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { ANY, endFrom } from "../problem/problem.js";
import { nextDeparture, routeTime } from "../route/clock.js";
import { toNodes } from "../route/plans.js";
import type { Part } from "./part.js";

/** A loop is sought for a voyage that can sail it at least so often, and has no more stops than this. */
const LEAST_LAPS = 3;
const MOST_STOPS = 20;
/** A stay this many times a leg's time makes a loop's rate its profit by the stop. */
const LONG_STAY = 1e4;

/** Instances whose best loops earn most for what a voyage runs out of: one for its time, and one for its stops. */
export function lapsToSeek(instance: Instance, { legs, maxCalls }: CompiledProblem): Part[] {
  const { maxTime, maxStops } = instance.voyage;
  const voyage = {
    ...instance.voyage,
    maxStops: Math.min(MOST_STOPS, Math.floor(maxCalls / LEAST_LAPS)),
    ...{ via: undefined, visitAll: undefined, startTime: undefined, minLapTime: undefined },
  };
  const legTime = legs.time(0, legs.nearest(0, 1, "from")[0] ?? 0);
  const stays = [
    maxTime === undefined ? [] : 0,
    maxStops === undefined && maxTime !== undefined ? [] : LONG_STAY * (Math.min(legTime, 1e9) || 1),
  ].flat();
  return stays.map((added) => {
    const ports = instance.ports.map(({ windows: _, stay = 0, ...port }) => ({ ...port, stay: stay + added }));
    const laps = {
      ...instance,
      ports,
      voyage: { ...voyage, maxTime: added > 0 ? undefined : (maxTime as number) / LEAST_LAPS },
    };
    shareSailing(laps, instance);
    return { instance: laps, isLoop: true };
  });
}

/**
 * A voyage that sails a loop for as long as it can. It follows a known plan until that has the capital for the loop, joins
 * the loop at the nearest stop, and leaves it in time for the end. Its trades may have to be mended.
 */
export function repeatedLoop(instance: Instance, problem: CompiledProblem, known: Verdict, loop: LoopVerdict): Plan {
  const { maxTime, maxCalls, mostStops, visitLimit, legs } = problem;
  const nodesOf = ({ stops }: Plan): number[] =>
    toNodes(
      instance,
      problem,
      stops.map(({ port }) => port),
    );
  const [opening, lap] = [nodesOf(known), nodesOf(loop)];
  const isRich = ({ cash }: LoggedStop): boolean => cash >= (loop.capitalNeeded ?? 0);
  const ready = instance.voyage.capital >= (loop.capitalNeeded ?? 0) ? 0 : known.stops.findIndex(isRich);
  const route = opening.slice(0, ready < 0 ? -1 : Math.min(ready + 1, opening.length - 1));
  const stops: Stop[] = known.stops.slice(0, route.length);
  const end = endFrom(problem, route[0]);
  const visits = new Int32Array(problem.nodeCount);
  for (const node of route) visits[node]++;

  let here = route[route.length - 1];
  let time = route.length > 1 ? routeTime(problem, route) + problem.stay[here] : routeTime(problem, route);
  const nearest = Math.min(...lap.map((node) => legs.time(here, node)));
  let place = lap.includes(here) ? lap.indexOf(here) + 1 : lap.findIndex((node) => legs.time(here, node) === nearest);
  for (let skipped = 0; stops.length <= Math.min(maxCalls, mostStops - 2) && skipped < lap.length; place++) {
    const node = lap[place % lap.length];
    const departure = nextDeparture(problem, here, node, time, false);
    const finish = end === ANY || end === node ? departure : nextDeparture(problem, node, end, departure, true);
    const isOpen = finish < Infinity && finish <= maxTime && visits[node] < visitLimit[node];
    skipped = isOpen ? 0 : skipped + 1;
    if (!isOpen) continue;
    stops.push(loop.stops[place % lap.length]);
    visits[node]++;
    [here, time] = [node, departure];
  }
  return { stops };
}
