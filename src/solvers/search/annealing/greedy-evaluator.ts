// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import type { Problem } from "../../problem/problem.js";
import { NO_STOP, type Route } from "../../route/route.js";
import { ABOARD, type Haul } from "../../route/solution.js";
import { GreedyLoader } from "../../trading/greedy-loader.js";
import { HaulList } from "../../trading/haul-list.js";
import { LoadPlan } from "../../trading/load-plan.js";
import type { Schedule } from "../moves/schedule.js";
import { Evaluator } from "./evaluator.js";

/** Up to this share of the hauls over a changed leg stay on board, half of them with fewer units. */
const MOST_KEPT = 0.45;
const MOST_RETRADED_LEGS = 4;
/** A new haul begins and ends within this many stops of a change. */
const LONGEST_REACH = 9;
/** A leg was short of cash if it now has less than this many times the gain, and this share of the hold is free. */
const MOST_CASH_PER_GAIN: number = 3;
const LEAST_ROOM_SHARE = 0.05;

/**
 * Values a route by ruin and recreate on its whole-unit trades: it keeps the current route's hauls, and makes new ones
 * only around the legs that changed. The value is always one that the route can earn, and with luck its best.
 */
export class GreedyEvaluator extends Evaluator {
  /** In the last trial. */
  changedLegs: Int = 0;
  readonly plan: LoadPlan;
  private readonly loader: GreedyLoader;
  private readonly accepted: HaulList = new HaulList();
  private acceptedProfit: number = 0;
  /** By stop: how many of the legs before it are to be loaded anew. */
  private readonly changedBefore: Int32Array;
  private readonly sameStop: Int32Array;

  constructor(
    private readonly problem: Problem,
    route: Route,
    private readonly random: Random,
  ) {
    super();
    const plan = new LoadPlan(problem, route);
    const sameStop = new Int32Array(problem.mostStops);
    for (let stop = 0; stop < sameStop.length; stop++) sameStop[stop] = stop;
    this.plan = plan;
    this.loader = new GreedyLoader(plan, random);
    this.changedBefore = new Int32Array(plan.stride + 1);
    this.sameStop = sameStop;
  }

  start(route: Route, hauls: readonly Haul[]): number {
    this.iterations += route.last >> 2;
    return this.startFrom(route, this.accepted.assign(hauls));
  }

  startFrom(route: Route, hauls: HaulList): number {
    this.loader.complete(route, hauls);
    this.accept(route);
    return this.value();
  }

  trial(schedule: Schedule, cutoff: number): number {
    const { changedBefore } = this;
    const { draft, route, oldStop } = schedule;
    const lap = this.problem.isCyclic ? route.last : 0;
    for (let leg = 0; leg < draft.last; leg++) {
      const step = oldStop[leg + 1] - oldStop[leg];
      const isKept = oldStop[leg] !== NO_STOP && oldStop[leg + 1] !== NO_STOP && (step === 1 || step === 1 - lap);
      changedBefore[leg + 1] = changedBefore[leg] + (isKept ? 0 : 1);
    }
    return this.reload(draft, schedule.newStop, lap, MOST_KEPT, cutoff);
  }

  /** Tries other trades on a few random legs of the current route. */
  retrade(route: Route, cutoff: number): number {
    const { changedBefore, random } = this;
    const first = random.below(route.last + 1) - 1;
    const after = greater(1, first + 1 + random.below(MOST_RETRADED_LEGS));
    for (let leg = 0; leg < route.last; leg++)
      changedBefore[leg + 1] = changedBefore[leg] + (leg >= first && leg < after ? 1 : 0);
    return this.reload(route, this.sameStop, this.problem.isCyclic ? route.last : 0, 1, cutoff);
  }

  accept(_route: Route): void {
    this.accepted.copyFrom(this.plan.hauls);
    this.acceptedProfit = this.plan.profit;
  }

  reject(): void {}

  loadPlan(route: Route): LoadPlan {
    this.plan.load(route, this.accepted);
    return this.plan;
  }

  /** `oldLap` is the length of the current route if it is a loop, and otherwise 0. */
  private reload(route: Route, newStop: Int32Array, oldLap: Int, mostKept: number, cutoff: number): number {
    const { changedBefore } = this;
    const { last } = route;
    this.changedLegs = greater(1, changedBefore[last]);
    for (let leg = 1; oldLap > 0 && leg <= last; leg++)
      changedBefore[last + leg] = changedBefore[last] + changedBefore[leg];
    if (oldLap === 0) changedBefore[last + 1] = changedBefore[last];
    this.iterations++;
    this.ruin(route, newStop, oldLap, mostKept * this.random.next());
    this.recreate(route, cutoff);
    return this.value();
  }

  /** Loads the hauls that still run forward, but few of those that cross a changed leg. */
  private ruin(route: Route, newStop: Int32Array, oldLap: Int, keepChance: number): void {
    const { plan, changedBefore, random, accepted } = this;
    plan.clear(route);
    for (let at = 0; at < accepted.count; at++) {
      const oldFrom = accepted.from[at];
      const oldTo = accepted.to[at] - (oldLap > 0 && accepted.to[at] >= oldLap ? oldLap : 0);
      const from = oldFrom === ABOARD ? ABOARD : newStop[oldFrom];
      if (newStop[oldTo] === NO_STOP || (from === NO_STOP && oldFrom !== ABOARD)) continue;
      const to = newStop[oldTo] + (oldLap > 0 && newStop[oldTo] <= from ? route.last : 0);
      // A sale at the first stop has a stock of its own, which it loses if that stop moves.
      if (to <= from || (oldTo === 0 && to > 0 && oldLap === 0)) continue;
      let units = accepted.units[at];
      if (from === ABOARD ? changedBefore[to + 1] > 0 : changedBefore[to] > changedBefore[from]) {
        if (random.next() >= keepChance) continue;
        if (random.below(2) === 0) units -= Math.ceil(units * random.next() * random.next());
      }
      if (units > 0) plan.hauls.push(accepted.ask[at], accepted.bid[at], from, to, units);
    }
    plan.sumUp(this.problem.cash);
  }

  private recreate(route: Route, cutoff: number): void {
    const { loader, changedBefore } = this;
    const reach = 1 + this.random.below(LONGEST_REACH);
    loader.sellCargo();
    for (let first = 0; first < route.last; first++) {
      if (changedBefore[first + 1] === changedBefore[first]) continue;
      let last = first;
      while (last + 1 < route.last && changedBefore[last + 2] > changedBefore[last + 1]) last++;
      loader.repair(last);
      loader.fill(first - 1, last + 1, reach);
      first = last;
    }
    this.reinvest(route, reach);
    if (this.plan.profit <= cutoff) return;
    // Less profit here may leave a later purchase without cash.
    loader.repair(route.last);
    if (loader.lastRepaired >= 0) loader.fill(loader.firstRepaired, loader.lastRepaired, reach);
  }

  /** More profit buys more on the later legs that were short of cash. */
  private reinvest(route: Route, reach: Int): void {
    const { plan, changedBefore } = this;
    const { freeCash, freeRoom } = plan;
    const leastRoom = LEAST_ROOM_SHARE * this.problem.market.capacity[0];
    for (let leg = 1; leg < route.last && plan.profit > this.acceptedProfit; leg++) {
      const isFreed = freeCash[leg] > 0 && freeCash[leg] < MOST_CASH_PER_GAIN * (plan.profit - this.acceptedProfit);
      if (isFreed && changedBefore[leg] > 0 && freeRoom[leg] > leastRoom) this.loader.fill(leg, leg, reach);
    }
  }

  private value(): number {
    this.debt = this.plan.shortfall();
    return this.plan.profit;
  }
}
