import type { Instance } from "../../model/instance.js";
import type { LoggedStop, Plan, Stop } from "../../model/plan.js";
import type { Verdict } from "../../model/replay.js";
import type { LoopVerdict } from "../../model/replay-loop.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { ANY, endFrom } from "../problem/problem.js";
import { nextDeparture, routeTime } from "../route/clock.js";
import { toNodes } from "../route/plans.js";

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
