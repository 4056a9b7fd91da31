// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import { loadingOf, mayCarry, unloadingOf } from "../../problem/contracts.js";
import type { Problem } from "../../problem/problem.js";
import { isTimed, legDuration } from "../../route/clock.js";
import { NO_STOP, type Route } from "../../route/route.js";
import type { Carriage } from "../lp/carriages.js";
import type { Timetable } from "./timetable.js";

/** Past this many, a contract is only carried between neighbouring calls at its ports, and nothing can be proved. */
export const MOST_CARRIAGES: Int = 100_000;

/**
 * The carriages of a route that some best plan keeps to. One is left out if a shorter one within it is as good for the
 * clock. The timetable has the slack of the bare route.
 */
export function listCarriages(problem: Problem, route: Route, timetable: Timetable): Carriage[] {
  const { contracts } = problem;
  const { nodes, last, latestStop, previousVisit } = route;
  const hasWindows = isTimed(problem);
  let spareTime = problem.maxTime;
  for (let stop = 1; stop <= last; stop++)
    spareTime -= legDuration(problem, nodes[stop - 1], nodes[stop], stop === last);
  const carriages: Carriage[] = [];
  for (let contract = 0; contract < contracts.count; contract++) {
    if (!mayCarry(contracts, contract)) continue;
    const loading = loadingOf(contract);
    const unloading = unloadingOf(contract);
    const handlingTime = contracts.duration[loading] + contracts.duration[unloading];
    const timeShare = handlingTime > 0 ? Math.min(2, handlingTime / Math.abs(spareTime)) : 0;
    let latest = latestStop[contracts.node[loading]];
    for (let to = latestStop[contracts.node[unloading]]; to !== NO_STOP; to = previousVisit[to]) {
      if (!timetable.mayFit(unloading, to)) continue;
      const isShortestBest = !hasWindows || carriages.length > MOST_CARRIAGES;
      let sooner = previousVisit[to];
      while (sooner !== NO_STOP && !isShortestBest && !timetable.isFreeAt(unloading, sooner))
        sooner = previousVisit[sooner];
      while (latest > to) latest = previousVisit[latest];
      for (let from = latest; from > sooner; from = previousVisit[from]) {
        if (!timetable.mayFit(loading, from)) continue;
        carriages.push({ contract, from, to, timeShare });
        if (isShortestBest || timetable.isFreeAt(loading, from)) break;
      }
    }
  }
  return carriages;
}
