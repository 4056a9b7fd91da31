// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, lesser } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import { contractOf } from "../../problem/contracts.js";
import { hashOfLeg } from "../../problem/leg-cache.js";
import type { Problem } from "../../problem/problem.js";
import { NO_STOP, type Route } from "../../route/route.js";
import { ABOARD, type Haul, type Solution } from "../../route/solution.js";
import type { TimedRoute } from "../../route/timed-route.js";
import { GreedyLoader } from "../../trading/greedy-loader.js";
import { HaulList } from "../../trading/haul-list.js";
import { LoadPlan } from "../../trading/load-plan.js";
import type { MarginalPrices } from "../../trading/marginal-prices.js";
import type { SharedStock } from "../../trading/shared-stock.js";
import { StopMap } from "./stop-map.js";
import { Valuation } from "./valuation.js";

/** Up to this share of the hauls over a changed leg stay on board, half of them with fewer units. */
const MOST_KEPT = 0.45;
const MOST_RETRADED_LEGS = 4;
/** A new haul begins and ends within this many stops of a change. */
const LONGEST_REACH = 9;
/** A leg was short of cash if it now has less than this many times the gain, and this share of the hold is free. */
const MOST_CASH_PER_GAIN: number = 3;
const LEAST_ROOM_SHARE = 0.05;

const KEEP_ALL: number = 2;
const ITERATIONS_PER_ENTRY = 0.0003;

/**
 * Values a route by ruin and recreate on its whole-unit trades: it keeps the hauls that it knows, and makes new ones
 * around the legs that changed, or by marginal prices anywhere. The value is always one that the route can earn.
 */
export class GreedyValuation extends Valuation {
  /** Whether hauls are long, so that a change is better met by exchanges at the marginal prices than by loading anew. */
  usesPrices: boolean = false;
  /** In the last trial. */
  changedLegs: Int = 0;
  readonly map: StopMap;
  readonly plan: LoadPlan;
  private readonly problem: Problem;
  private readonly loader: GreedyLoader;
  private readonly accepted: HaulList = new HaulList();
  private acceptedLast: Int = 0;
  private acceptedProfit: number = 0;
  private acceptedValue: number = 0;
  private acceptedDebt: number = 0;
  /** What the next trial works from: the accepted hauls, or those that were kept since. */
  private known: HaulList;
  private knownLast: Int = 0;
  private readonly kept: HaulList = new HaulList();
  /** The hauls that count against the shared stock. */
  private readonly claimed: HaulList = new HaulList();
  /** By stop: how many of the legs before it are to be loaded anew. */
  private readonly changedBefore: Int32Array;
  private readonly keys: Int32Array;
  private readonly acceptedKeys: Int32Array;

  /** In a fleet, the value leaves out the slippage on shared books, which `stock` has. */
  constructor(
    route: TimedRoute,
    private readonly stock: SharedStock | null,
    private readonly random: Random,
  ) {
    super(route);
    const map = new StopMap(route);
    const plan = new LoadPlan(route.problem, map.stops, stock ? stock.taken : new Float64Array(0));
    this.problem = route.problem;
    this.map = map;
    this.plan = plan;
    this.loader = new GreedyLoader(plan, random);
    this.known = new HaulList();
    this.changedBefore = new Int32Array(plan.stride + 1);
    this.keys = new Int32Array(plan.stride);
    this.acceptedKeys = new Int32Array(plan.stride);
  }

  /** As of the last trial. */
  get prices(): MarginalPrices {
    return this.loader.prices;
  }

  override start(hauls: readonly Haul[]): void {
    this.iterations += this.route.last >> 2;
    this.startFrom(this.accepted.assign(hauls));
  }

  startFrom(hauls: HaulList): void {
    if (this.begin(this.problem.mostStops - 1)) {
      this.loader.complete(this.map.stops, hauls);
      if (this.usesPrices) this.prices.improve();
      this.end();
    }
    this.accept();
  }

  override trial(cutoff: number): void {
    if (!this.begin(this.knownLast)) return;
    const { changedBefore, keys, acceptedKeys } = this;
    const { oldStop, stops } = this.map;
    const lap = this.problem.isCyclic ? this.knownLast : 0;
    this.keyContracts(keys);
    for (let leg = 0; leg < stops.last; leg++) {
      const step = oldStop[leg + 1] - oldStop[leg];
      const isKept = oldStop[leg] !== NO_STOP && oldStop[leg + 1] !== NO_STOP && (step === 1 || step === 1 - lap);
      changedBefore[leg + 1] = changedBefore[leg] + (isKept && keys[leg] === acceptedKeys[oldStop[leg]] ? 0 : 1);
    }
    this.reload(this.usesPrices ? KEEP_ALL : MOST_KEPT * this.random.next(), cutoff);
  }

  /** A trial of other trades on a few random legs of the same route. */
  retrade(cutoff: number): void {
    if (!this.begin(this.knownLast)) return;
    const { changedBefore, random } = this;
    const { last } = this.map.stops;
    const first = random.below(last + 1) - 1;
    const after = greater(1, first + 1 + random.below(MOST_RETRADED_LEGS));
    for (let leg = 0; leg < last; leg++)
      changedBefore[leg + 1] = changedBefore[leg] + (leg >= first && leg < after ? 1 : 0);
    this.reload(random.next(), cutoff);
  }

  /** Lets the next trial work from this one, which may still be rejected with it. */
  keep(): void {
    this.workFrom(this.kept);
  }

  override accept(): void {
    this.workFrom(this.accepted);
    this.acceptedLast = this.knownLast;
    this.acceptedProfit = this.plan.profit;
    this.acceptedValue = this.value;
    this.acceptedDebt = this.debt;
    this.keyContracts(this.acceptedKeys);
  }

  override reject(): void {
    this.known = this.accepted;
    this.knownLast = this.acceptedLast;
    this.value = this.acceptedValue;
    this.debt = this.acceptedDebt;
    this.release();
    this.claim(this.accepted);
  }

  override release(): void {
    const { stock, claimed } = this;
    if (stock) stock.claim(claimed, -1);
    claimed.count = 0;
  }

  /** Sums pile up rounding, so a ship on its own is loaded anew. A fleet's books can only be judged by a replay. */
  override toSolution(): Solution {
    const { plan, accepted, route } = this;
    if (this.stock || route.breaches > 0) return route.toSolution(accepted.toArray(), this.value);
    plan.load(this.map.update(this.acceptedLast), accepted);
    return route.toSolution(accepted.toArray(), plan.isFeasible() ? plan.profit : -Infinity);
  }

  /** Says whether there is anything to value. */
  private begin(oldLast: Int): boolean {
    const { route } = this;
    this.release();
    this.value = 0;
    this.debt = 0;
    this.plan.hauls.count = 0;
    if (route.breaches > 0 || route.stopCount < 2) return false;
    this.map.update(oldLast);
    return true;
  }

  private end(): void {
    const { plan, stock, prices } = this;
    const slippage = stock ? stock.slippage : 0;
    this.claim(plan.hauls);
    this.value = plan.profit + (stock ? stock.slippage - slippage : 0);
    this.debt = plan.shortfall();
    // No repair makes room that unsold cargo takes, or heeds a peak within a stop.
    if (this.map.stops.consignments.count > 0 && this.debt === 0 && !plan.isFeasible())
      this.debt = 1e-3 * Math.abs(this.value) + 1e-9;
    this.iterations += ITERATIONS_PER_ENTRY * prices.work;
    prices.work = 0;
  }

  private claim(hauls: HaulList): void {
    const { stock } = this;
    if (!stock) return;
    this.claimed.copyFrom(hauls);
    stock.claim(hauls, 1);
  }

  private workFrom(hauls: HaulList): void {
    hauls.copyFrom(this.plan.hauls);
    this.map.adopt();
    this.known = hauls;
    this.knownLast = lesser(this.route.stopCount, this.problem.mostStops) - 1;
  }

  private reload(keepChance: number, cutoff: number): void {
    const { changedBefore } = this;
    const { stops } = this.map;
    const { last } = stops;
    this.changedLegs = greater(1, changedBefore[last]);
    changedBefore[last + 1] = changedBefore[last];
    for (let leg = 1; this.problem.isCyclic && leg <= last; leg++)
      changedBefore[last + leg] = changedBefore[last] + changedBefore[leg];
    this.iterations += 1 + ITERATIONS_PER_ENTRY * 2 * this.known.count;
    this.ruin(stops, keepChance);
    if (keepChance !== KEEP_ALL) this.recreate(stops, cutoff);
    else this.loader.repair(last);
    if (this.usesPrices) this.prices.improve();
    this.end();
  }

  /** Loads the hauls that still run forward, but few of those that cross a changed leg. */
  private ruin(route: Route, keepChance: number): void {
    const { plan, changedBefore, random, known } = this;
    const { newStop } = this.map;
    const oldLap = this.problem.isCyclic ? this.knownLast : 0;
    plan.clear(route);
    for (let at = 0; at < known.count; at++) {
      const oldFrom = known.from[at];
      const oldTo = known.to[at] - (oldLap > 0 && known.to[at] >= oldLap ? oldLap : 0);
      const from = oldFrom === ABOARD ? ABOARD : newStop[oldFrom];
      if (newStop[oldTo] === NO_STOP || (from === NO_STOP && oldFrom !== ABOARD)) continue;
      const to = newStop[oldTo] + (oldLap > 0 && newStop[oldTo] <= from ? route.last : 0);
      // A sale at the first stop has a stock of its own, which it loses if that stop moves.
      if (to <= from || (oldTo === 0 && to > 0 && oldLap === 0)) continue;
      let units = known.units[at];
      const isCrossing = from === ABOARD ? changedBefore[to + 1] > 0 : changedBefore[to] > changedBefore[from];
      if (isCrossing && keepChance !== KEEP_ALL) {
        if (random.next() >= keepChance) continue;
        if (random.below(2) === 0) units -= Math.ceil(units * random.next() * random.next());
      }
      if (units > 0) plan.hauls.push(known.ask[at], known.bid[at], from, to, units);
    }
    plan.sumUp(this.problem.cash);
    if (this.stock) this.loader.returnOverdrawn();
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

  /** Writes a key of the contracts on board for each leg. Keys tell loads apart, all but certainly. */
  private keyContracts(keys: Int32Array): void {
    const { consignments, last } = this.map.stops;
    for (let leg = 0, at = 0, key = 0; leg <= last && this.problem.contracts.count > 0; leg++) {
      for (; at < consignments.count && consignments.stops[at] === leg; at++)
        key ^= hashOfLeg(1 + contractOf(consignments.steps[at]), 0);
      keys[leg] = key;
    }
  }
}
