import { START } from "../problem/problem.js";
import { ANYWHERE, endOf, type Instance, startOf } from "../../model/instance.js";
import type { Problem } from "../problem/compile.js";
import { shortestPaths } from "../../math/shortest-paths.js";
import { counted, distinctFigures, figure, quoted } from "../../model/wording.js";

/** A plain reason why no voyage can be sailed, if there is one. Each is a proof. Staying home is not a voyage. */
export function obstacleTo(instance: Instance, problem: Problem): string | undefined {
  const { maxStops } = instance.voyage;
  if (problem.requiredCount > problem.maxCalls) {
    return `${counted(problem.requiredCount, "port")} must be visited, and maxStops is ${maxStops}`;
  }
  return (hasShortRoute(problem) ? undefined : outOfReach(instance, problem)) ?? tooPoorToLeave(instance, problem);
}

/** Spares most large instances the shortest paths. */
function hasShortRoute({ legs, end, maxTime, maxCalls, required, requiredCount }: Problem): boolean {
  const inTime = (time: number): boolean => time < Infinity && time <= maxTime;
  let found = inTime(legs.time(START, end));
  for (let node = 1; node < end && (!found || requiredCount > 0); node++) {
    const fits = maxCalls > 0 && inTime(legs.time(START, node) + legs.time(node, end));
    if (required[node] && !fits) return false;
    found ||= fits;
  }
  return found;
}

function outOfReach(instance: Instance, problem: Problem): string | undefined {
  const { legs, end, required } = problem;
  const through = (leg: (from: number, to: number) => number): Float64Array => {
    const toEnd = shortestPaths(problem, end, (to, from) => leg(from, to)).length;
    return shortestPaths(problem, START, leg).length.map((length, node) => length + toEnd[node]);
  };
  const time = through((from, to) => legs.time(from, to));
  const legCount = through((from, to) => (legs.time(from, to) < Infinity ? 1 : Infinity));
  const { maxTime = Infinity, maxStops = Infinity } = instance.voyage;
  const [start, last] = [startOf(instance), endOf(instance)];
  const ends = `from ${quoted(start)} to ${last === ANYWHERE ? "any other port" : last === start ? "another port and back" : quoted(last)}`;

  for (const node of [end, ...required.keys()]) {
    if (node !== end && !required[node]) continue;
    const way = node === end ? ends : `by way of ${quoted(instance.ports[problem.portOf[node]].name)}`;
    if (time[node] === Infinity) return `no legs lead ${way}${legLimits(instance)}`;
    if (time[node] > problem.maxTime) {
      const [takes, limit] = distinctFigures(time[node], maxTime);
      return `the quickest voyage ${way} takes at least ${takes}, and maxTime is ${limit}`;
    }
    if (legCount[node] - 1 > problem.maxCalls) {
      return `a voyage ${way} needs more ports of call than maxStops allows, which is ${maxStops}`;
    }
  }
  return undefined;
}

function legLimits({ travel, voyage }: Instance): string {
  const limits = [
    ...(travel.maxLeg === undefined ? [] : [`maxLeg at ${figure(travel.maxLeg)}`]),
    ...(voyage.avoid?.length ? [`${counted(voyage.avoid.length, "port")} avoided`] : []),
  ];
  return limits.length > 0 ? `, with ${limits.join(" and ")}` : "";
}

function tooPoorToLeave(instance: Instance, { legs, market, cash, end }: Problem): string | undefined {
  let sales = 0;
  for (let bid = market.firstBid[START]; bid < market.firstAsk[START]; bid++) {
    for (let cargo = market.firstCargo; cargo < market.count; cargo++) {
      if (market.good[cargo] === market.good[bid])
        sales += market.price[bid] * Math.min(market.limit[bid], market.limit[cargo]);
    }
  }
  let cheapest = Infinity;
  for (let node = 1; node <= end; node++) cheapest = Math.min(cheapest, legs.cost(START, node));
  if (cheapest <= cash + sales) return undefined;
  const { capital, reserve = 0 } = instance.voyage;
  const [costs, has] = distinctFigures(cheapest, capital + sales);
  const means = `the trader has ${has}${reserve > 0 ? ` and must keep a reserve of ${figure(reserve)}` : ""}`;
  return `the cheapest leg from ${quoted(startOf(instance))} costs ${costs} with its fee, and ${means}`;
}
