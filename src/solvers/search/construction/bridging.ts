import type { Random } from "../../../math/random.js";
import { shortestPaths } from "../../../math/shortest-paths.js";
import type { CompiledProblem } from "../../problem/compiled.js";
import { MOST_SEARCHED_NODES } from "../../problem/legs.js";
import { legDuration } from "../../route/clock.js";
import { type Solution, withoutTrades } from "../../route/solution.js";

/**
 * Replaces missing legs by paths over nodes with visits to spare: the quickest, or if that has too many stops, the fewest.
 * It begins at a random leg, and asks before each search whether it may go on.
 */
export function bridged(
  problem: CompiledProblem,
  solution: Solution,
  random: Random,
  maySearch: () => boolean,
): Solution {
  const { legs, maxCalls, mostStops, visitLimit, maxTime, nodeCount } = problem;
  const { route } = solution;
  const visits = new Int32Array(nodeCount);
  for (const node of route[0] === route.at(-1) ? route.slice(1) : route) visits[node]++;
  let spareStops = Math.min(maxCalls + 2, mostStops) - route.length;
  const pathBetween = (first: number, last: number, hopTime: number): number[] | undefined => {
    const legLength = (from: number, to: number): number =>
      to !== last && visits[to] >= visitLimit[to] ? Infinity : legDuration(problem, from, to, false) + hopTime;
    const { length, previous } = shortestPaths(nodeCount, first, legLength, last);
    if (length[last] === Infinity) return undefined;
    const path: number[] = [];
    for (let node = previous[last]; node !== first; node = previous[node]) path.unshift(node);
    return path.length <= spareStops ? path : undefined;
  };
  const paths = route.map((): number[] => []);
  const offset = random.below(route.length);
  for (let turn = 0; turn < route.length - 1 && nodeCount <= MOST_SEARCHED_NODES; turn++) {
    const leg = (offset + turn) % (route.length - 1);
    const [from, to] = [route[leg], route[leg + 1]];
    if (from === to || legs.time(from, to) <= Math.min(maxTime, Number.MAX_VALUE)) continue;
    if (!maySearch()) break;
    paths[leg] = pathBetween(from, to, 0) ?? pathBetween(from, to, 1e9) ?? [];
    spareStops -= paths[leg].length;
    for (const node of paths[leg]) visits[node]++;
  }
  const newStop = [0];
  for (const { length } of paths) newStop.push(newStop[newStop.length - 1] + 1 + length);
  const handlings = solution.handlings.map(({ stop, step }) => ({ stop: newStop[stop], step }));
  return withoutTrades(
    route.flatMap((node, stop) => [node, ...paths[stop]]),
    handlings,
  );
}
