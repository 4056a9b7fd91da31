import { type Instance, visitLimit } from "../model/instance.js";
import type { LoggedStop } from "../model/plan.js";
import { shareSailing } from "../model/travel.js";
import { compile } from "../solvers/problem/compile.js";
import { isTimed, nextDeparture, timeWith } from "../solvers/route/clock.js";
import { toHint, toNodes } from "../solvers/route/plans.js";

/** What forbids a call at any other port on a leg. */
export type Bar = "time" | "window" | "stops";

/** By leg, as the solver's clock has it. A window or deadline bars a detour before the time limit does. */
export function barsToDetours(instance: Instance, stops: readonly LoggedStop[], isCyclic: boolean): Bar[][] {
  const { voyage, ports } = instance;
  const map = { ...instance, goods: [], ports: ports.map(({ market: _, ...port }) => port) };
  shareSailing(map, instance);
  const problem = compile(map, { isCyclic });
  const names = stops.map(({ port }) => port);
  const route = toNodes(instance, problem, names);
  const steps = stops.map(({ port, contracts }) => ({ port, contracts }));
  const { handlings } = toHint(map, problem, { stops: steps }, [0, 0]);
  const visits = new Int32Array(problem.nodeCount);
  for (const node of route.slice(Number(route[0] === route.at(-1)))) visits[node]++;
  const withVisitsLeft = [...visits.keys()].filter((node) => visits[node] < visitLimit(voyage));
  const isOutOfStops = stops.length - (isCyclic ? 0 : 2) === voyage.maxStops;
  const hasClock = problem.maxTime < Infinity || isTimed(problem);

  /** No detour fits unless the one that is quickest at the next stop does. */
  const barOfTime = (leg: number): Bar[] => {
    const [from, to, leaving] = [route[leg], route[leg + 1], stops[leg].time - problem.startTime];
    const later = handlings.map(({ stop, step }) => ({ stop: stop > leg ? stop + 1 : stop, step }));
    let [quickest, bar]: [number, Bar | undefined] = [Infinity, undefined];
    for (const node of withVisitsLeft) {
      if (problem.legs.time(from, node) === Infinity || problem.legs.time(node, to) === Infinity) continue;
      bar ??= "window";
      const onward = nextDeparture(problem, node, to, nextDeparture(problem, from, node, leaving, false), false);
      if (!(onward < quickest)) continue;
      quickest = onward;
      const end = timeWith(problem, route.toSpliced(leg + 1, 0, node), later);
      if (end < Infinity && end <= problem.maxTime) return [];
      if (end < Infinity) bar = "time";
    }
    return bar ? [bar] : [];
  };
  return route.slice(1).map((to, leg) => {
    const hasOthers = withVisitsLeft.some((node) => node !== route[leg] && node !== to);
    return [...(hasClock ? barOfTime(leg) : []), ...(isOutOfStops && hasOthers ? (["stops"] as const) : [])];
  });
}
