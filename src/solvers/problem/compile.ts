import { slackFor } from "../../math/tolerance.js";
import { allowedPorts } from "../../model/haul-reach.js";
import { type Instance, portIndexOf, requiredPorts, visitLimit } from "../../model/instance.js";
import { endPorts, startPorts } from "../../model/places.js";
import { applies } from "./assumptions.js";
import { bindingResources, compileHold } from "./compile-hold.js";
import { compileMarket } from "./compile-market.js";
import { compileContracts, compileHours } from "./compile-timetable.js";
import type { CompiledProblem } from "./compiled.js";
import { mayCarry } from "./contracts.js";
import { Legs } from "./legs.js";
import type { Market } from "./market.js";
import { ANY, HOME } from "./problem.js";

/** Solvers build routes of up to this many stops, or of one stop at each port if that is more. Bounds cover longer ones. */
const MOST_STOPS = 10_000;
const UNLIMITED = 2 ** 30;

export interface CompileOptions {
  /** Whether to look for a lap, and score it by its rate. */
  readonly isCyclic?: boolean;
  /** The length of the caller's own route, if there is one. */
  readonly givenStops?: number;
  /** Bounds the cash of a trader who never takes an ask above `highestAsk`. With it, asks beyond all means are left out. */
  readonly mostWealth?: (problem: CompiledProblem, highestAsk: number) => number;
}

export function compile(
  instance: Instance,
  { isCyclic = false, givenStops = 0, mostWealth }: CompileOptions = {},
): CompiledProblem {
  const layout = layOutNodes(instance, isCyclic);
  const { portOf, start, end } = layout;
  const rules = compileRules(instance, layout, new Legs(instance, portOf), isCyclic);
  const { maxVisits, sharesStock } = rules;
  const ports = Array.from(portOf, (port) => instance.ports[port]);
  const resources = bindingResources(instance);
  const hold = compileHold(instance, resources);
  const lastOnly = maxVisits === 1 && start !== ANY && end >= 0 ? end : -1;
  const marketUpTo = (highestAsk: number, prunes = true): Market =>
    compileMarket(instance, { ports, hold, mostVisits: maxVisits, sharesStock, lastOnly, highestAsk, prunes });
  const pruned: CompiledProblem = {
    ...rules,
    hours: compileHours(ports),
    market: marketUpTo(Infinity),
    contracts: compileContracts(instance, portOf, resources),
    mostStops: Math.max(givenStops, rules.mostStops),
  };
  const prunes = applies("offerPruning", pruned);
  const market = prunes ? pruned.market : marketUpTo(Infinity, false);
  const problem = { ...pruned, market, allowsShortcuts: applies("offerShortcuts", pruned) };
  if (isCyclic || isCashAmple(problem)) return { ...problem, cash: Infinity };
  const highestAsk = mostWealth && prunes ? mostEverAffordable(problem, mostWealth) : Infinity;
  return highestAsk < Infinity ? { ...problem, market: marketUpTo(highestAsk) } : problem;
}

/** Which ports are nodes, and what routes must and may do with each. */
export type Layout = Pick<CompiledProblem, "portOf" | "start" | "end" | "mayStart" | "mayEnd" | "required">;

/** All of a problem but its hours, its market and its contracts, which the ships of a fleet share. */
export function compileRules(instance: Instance, layout: Layout, legs: Legs, isCyclic: boolean) {
  const { voyage, ports } = instance;
  const { capital, reserve = 0, minCapital = 0, startTime = 0, maxTime = Infinity, minLapTime = 0, restock } = voyage;
  const { portOf, start, end, required } = layout;
  const timeLimit = maxTime + slackFor(startTime + maxTime);
  const maxCalls = mostCalls(instance, legs, timeLimit, isCyclic, start !== ANY && end >= 0);
  const maxVisits = Math.min(visitLimit(voyage), Math.ceil(maxCalls / 2) + 1);
  return {
    ...layout,
    ...{
      nodeCount: portOf.length,
      legs,
      stay: legs.stay,
      startTime,
      isCyclic,
      maxTime: timeLimit,
      maxCalls,
      maxVisits,
    },
    objective: { isRate: isCyclic, leastTime: isCyclic ? minLapTime : 0 },
    visitLimit: portOf.map((port) => Math.min(maxVisits, visitLimit(voyage, ports[port]))),
    restocks: Boolean(restock),
    sharesStock: maxVisits > 1 && !restock,
    allowsShortcuts: false,
    cash: isCyclic ? Infinity : capital - reserve + slackFor(capital),
    mostStops: Math.min(maxCalls + 2, Math.max(MOST_STOPS, portOf.length + 1)),
    minProfit: isCyclic ? 0 : minCapital - capital - slackFor(capital),
    requiredCount: required.reduce((sum, flag) => sum + flag, 0),
  };
}

/** By node: 1 if it is one of some ports. */
export function flagsOf({ ports }: Instance, portOf: Int32Array, flagged: Iterable<number>): Int32Array {
  const flags = new Int32Array(ports.length);
  for (const port of flagged) flags[port] = 1;
  return portOf.map((port) => flags[port]);
}

function layOutNodes(instance: Instance, isCyclic: boolean): Layout {
  const index = portIndexOf(instance);
  const demanded = new Set([...requiredPorts(instance)].map((name) => index.get(name) as number));
  // A lap can be begun anywhere, and so at a port that it must include.
  const firsts = isCyclic ? [...demanded].slice(0, 1) : startPorts(instance);
  const first = onlyOne(firsts);
  const lasts = isCyclic ? undefined : endPorts(instance);
  const isRoundTrip = !lasts || (first !== undefined && onlyOne(lasts) === first);
  const last = isRoundTrip ? undefined : onlyOne(lasts);
  const calls = allowedPorts(instance).filter((port) => port !== first && port !== last);
  const portOf = Int32Array.from([first ?? [], calls, last ?? []].flat());
  return {
    portOf,
    start: first === undefined ? ANY : 0,
    end: isRoundTrip ? HOME : last === undefined ? ANY : portOf.length - 1,
    mayStart: flagsOf(instance, portOf, isCyclic ? portOf : firsts),
    mayEnd: flagsOf(instance, portOf, lasts ?? portOf),
    required: flagsOf(
      instance,
      portOf,
      [...demanded].filter((port) => port !== first && port !== last),
    ),
  };
}

export function onlyOne(ports: readonly number[]): number | undefined {
  return ports.length === 1 ? ports[0] : undefined;
}

function mostCalls({ voyage }: Instance, legs: Legs, maxTime: number, isCyclic: boolean, hasTwoEnds: boolean): number {
  const { maxStops = Infinity } = voyage;
  const visits = visitLimit(voyage);
  const byVisits = legs.stay.length * visits - (hasTwoEnds ? 2 : 1);
  let most = Math.min(isCyclic ? maxStops - 1 : maxStops, byVisits, UNLIMITED);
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

/** No haul worth making loses, so cash never falls by more than the legs, the cargo on board and the contracts have cost. */
export function isCashAmple(problem: CompiledProblem): boolean {
  if (!applies("ampleCash", problem)) return false;
  const { market, contracts, legs, cash, maxCalls } = problem;
  const { mostAboard, size, capacity } = market;
  let [eachInFull, dearestHold, sizeless] = [0, 0, 0];
  dearestAsks(market).forEach((price, good) => {
    if (price === 0) return;
    const weight = size[good * capacity.length];
    eachInFull += price * mostAboard[good];
    if (weight > 0) dearestHold = Math.max(dearestHold, (price * capacity[0]) / weight);
    else sizeless += price * mostAboard[good];
  });
  const pledged = contracts.collateral.reduce(
    (sum, collateral, contract) =>
      mayCarry(contracts, contract) ? sum + collateral + Math.max(0, -contracts.reward[contract]) : sum,
    0,
  );
  const outlay = pledged + Math.min(eachInFull, dearestHold + sizeless);
  return outlay <= cash && outlay + (maxCalls + 1) * legs.inbound.mostCost <= cash;
}

/** Cash bounds the asks that can be taken, and those bound the cash. Returns Infinity if that rules out no ask. */
function mostEverAffordable(problem: CompiledProblem, mostWealth: NonNullable<CompileOptions["mostWealth"]>): number {
  const dearest = Math.max(0, ...dearestAsks(problem.market));
  for (let ceiling = Math.max(0, problem.cash); ceiling < dearest; ) {
    const wealth = (1 + 1e-6) * mostWealth(problem, ceiling);
    if (wealth <= ceiling) return ceiling;
    ceiling = 2 * wealth;
  }
  return Infinity;
}
