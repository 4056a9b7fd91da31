import { slackFor } from "../../math/tolerance.js";
import { allowedPorts } from "../../model/haul-reach.js";
import { ANYWHERE, type Instance, portIndexOf, requiredPorts, startOf, visitLimit } from "../../model/instance.js";
import { quickBound } from "../bounds/quick-bound.js";
import { applies } from "./assumptions.js";
import { compileMarket } from "./compile-market.js";
import type { Problem } from "./compiled.js";
import { Legs } from "./legs.js";
import type { Market } from "./market.js";
import { ANY, HOME } from "./problem.js";

/** Solvers build routes of up to this many stops, or of one stop at each port if that is more. Bounds cover longer ones. */
const MOST_STOPS = 10_000;
const UNLIMITED = 2 ** 30;

/** `givenStops` is the length of the caller's own route, if there is one. */
export function compile(instance: Instance, isLoop = false, givenStops = 0): Problem {
  const { capital, reserve = 0, minCapital = 0, maxTime = Infinity, minLapTime = 0, restock } = instance.voyage;
  const { portOf, start, end, required } = layOutNodes(instance, isLoop);
  const legs = new Legs(instance, portOf);
  const timeLimit = maxTime + slackFor(maxTime);
  const maxCalls = mostCalls(instance, legs, timeLimit, isLoop, end);
  const maxVisits = Math.min(visitLimit(instance.voyage), Math.ceil(maxCalls / 2) + 1);
  const sharesStock = maxVisits > 1 && !restock;
  const ports = Array.from(portOf, (port) => instance.ports[port]);
  const lastOnly = maxVisits === 1 && start !== ANY && end >= 0 ? end : -1;
  const marketUpTo = (highestAsk: number): Market =>
    compileMarket(instance, { ports, mostVisits: maxVisits, sharesStock, lastOnly, highestAsk });
  const problem: Problem = {
    ...{ nodeCount: portOf.length, portOf, legs, stay: legs.stay, isLoop, start, end },
    ...{ maxTime: timeLimit, minLapTime, maxCalls, maxVisits, sharesStock, required },
    visitLimit: Int32Array.from(ports, (port) => Math.min(maxVisits, visitLimit(instance.voyage, port))),
    market: marketUpTo(Infinity),
    cash: isLoop ? Infinity : capital - reserve + slackFor(capital),
    mostStops: Math.max(givenStops, Math.min(maxCalls + 2, Math.max(MOST_STOPS, portOf.length + 1))),
    minProfit: isLoop ? 0 : minCapital - capital - slackFor(capital),
    requiredCount: required.reduce((sum, flag) => sum + flag, 0),
  };
  if (isLoop || (applies("ampleCash", problem) && isCashAmple(problem))) return { ...problem, cash: Infinity };
  const highestAsk = mostEverAffordable(problem);
  return highestAsk < Infinity ? { ...problem, market: marketUpTo(highestAsk) } : problem;
}

function layOutNodes(instance: Instance, isLoop: boolean) {
  const { ports, voyage } = instance;
  const index = portIndexOf(instance);
  const demanded = requiredPorts(instance);
  const portNamed = (name: string | undefined): number | undefined =>
    name === ANYWHERE ? undefined : index.get(name as string);
  // A loop can be begun anywhere, and so at a port that it must include.
  const first = isLoop ? portNamed([...demanded][0]) : portNamed(startOf(instance));
  const last = isLoop || portNamed(voyage.end) === first ? undefined : portNamed(voyage.end);
  const calls = allowedPorts(instance).filter((port) => port !== first && port !== last);
  const portOf = Int32Array.from([first ?? [], calls, last ?? []].flat());
  return {
    portOf,
    start: first === undefined ? ANY : 0,
    end: last !== undefined ? portOf.length - 1 : !isLoop && voyage.end === ANYWHERE ? ANY : HOME,
    required: Int32Array.from(portOf, (port) =>
      Number(port !== first && port !== last && demanded.has(ports[port].name)),
    ),
  };
}

function mostCalls({ voyage }: Instance, legs: Legs, maxTime: number, isLoop: boolean, end: number): number {
  const { maxStops = Infinity } = voyage;
  const visits = visitLimit(voyage);
  const byVisits = legs.stay.length * visits - (end >= 0 && voyage.start !== ANYWHERE ? 2 : 1);
  let most = Math.min(isLoop ? maxStops - 1 : maxStops, byVisits, UNLIMITED);
  if (visits > 1 && maxTime < Infinity) {
    const quickest = legs.stay.reduce(
      (least, stay, node) => Math.min(least, stay + legs.inbound.leastTime[node]),
      Infinity,
    );
    most = Math.min(most, Math.floor((maxTime / quickest) * (1 + 1e-12)));
  }
  return Math.max(0, most);
}

/** By good: the most that a unit can cost. */
function dearestAsks({ firstBid, firstAsk, good, price, stock, books, goodCount }: Market): Float64Array {
  const dearest = new Float64Array(goodCount);
  for (let node = 0; node < firstAsk.length; node++) {
    for (let ask = firstAsk[node]; ask < firstBid[node + 1]; ask++) {
      const slip = books.isFlat(ask) ? 0 : books.slipOf(ask, books.orderAfter(ask, Math.max(0, stock[ask] - 1)));
      dearest[good[ask]] = Math.max(dearest[good[ask]], price[ask] + slip);
    }
  }
  return dearest;
}

/** No haul worth making loses, so cash never falls by more than the legs and the cargo on board have cost. */
function isCashAmple({ market, legs, cash, maxCalls }: Problem): boolean {
  const { mostAboard, size, capacity } = market;
  let [eachInFull, dearestHold, sizeless] = [0, 0, 0];
  dearestAsks(market).forEach((price, good) => {
    if (price === 0) return;
    const weight = size[good * capacity.length];
    eachInFull += price * mostAboard[good];
    if (weight > 0) dearestHold = Math.max(dearestHold, (price * capacity[0]) / weight);
    else sizeless += price * mostAboard[good];
  });
  const outlay = Math.min(eachInFull, dearestHold + sizeless);
  return outlay <= cash && outlay + (maxCalls + 1) * legs.inbound.mostCost <= cash;
}

/** Cash bounds the asks that can be taken, and those bound the cash. Returns Infinity if that rules out no ask. */
function mostEverAffordable(problem: Problem): number {
  const dearest = Math.max(0, ...dearestAsks(problem.market));
  for (let ceiling = Math.max(0, problem.cash); ceiling < dearest; ) {
    const wealth = (1 + 1e-6) * quickBound(problem, ceiling).wealth;
    if (wealth <= ceiling) return ceiling;
    ceiling = 2 * wealth;
  }
  return Infinity;
}
