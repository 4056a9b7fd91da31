import { copyFloats, copyInts, grownFloats, grownInts } from "../model/arrays.js";
import { ABOARD } from "../model/market.js";
import type { Problem } from "../model/problem.js";
import type { Haul } from "../model/solution.js";
import { OFF_ROUTE, type Route } from "./route.js";

/** Hauls in reusable arrays. */
export class HaulList {
  ask = new Int32Array(64);
  bid = new Int32Array(64);
  units = new Float64Array(64);
  count = 0;

  push(ask: number, bid: number, units: number): void {
    if (this.count === this.ask.length) this.grow(2 * this.count);
    this.ask[this.count] = ask;
    this.bid[this.count] = bid;
    this.units[this.count++] = units;
  }

  /** Moves the last haul into the gap. */
  remove(index: number): void {
    const last = --this.count;
    this.ask[index] = this.ask[last];
    this.bid[index] = this.bid[last];
    this.units[index] = this.units[last];
  }

  copyFrom(other: HaulList): void {
    if (this.ask.length < other.count) this.grow(other.ask.length);
    copyInts(other.ask, this.ask, other.count);
    copyInts(other.bid, this.bid, other.count);
    copyFloats(other.units, this.units, other.count);
    this.count = other.count;
  }

  assign(hauls: readonly Haul[]): this {
    this.count = 0;
    for (const { ask, bid, units } of hauls) this.push(ask, bid, units);
    return this;
  }

  toArray(): Haul[] {
    return Array.from({ length: this.count }, (_, at) => ({
      ask: this.ask[at],
      bid: this.bid[at],
      units: this.units[at],
    }));
  }

  private grow(length: number): void {
    this.ask = grownInts(this.ask, length);
    this.bid = grownInts(this.bid, length);
    this.units = grownFloats(this.units, length);
  }
}

/** Whole-unit hauls on a route, with the room and the cash that they leave on each leg. Leg `i` leaves stop `i`. */
export class Stowage {
  readonly hauls = new HaulList();
  /** By offer: the units that the hauls take. */
  readonly taken: Float64Array;
  readonly freeRoom: Float64Array;
  /** By leg: the cash on arrival. One more entry holds the cash after the last sale. */
  readonly freeCash: Float64Array;
  private last = 0;

  constructor(readonly problem: Problem) {
    this.taken = new Float64Array(problem.market.count);
    this.freeRoom = new Float64Array(problem.nodeCount);
    this.freeCash = new Float64Array(problem.nodeCount);
  }

  get profit(): number {
    return this.freeCash[this.last] - this.problem.cash;
  }

  /** Empties the hold, and takes on those of the hauls that run forward along the route. Call `measure` next. */
  load(source: HaulList, { stopOf }: Route): void {
    const { hauls, taken } = this;
    const { node } = this.problem.market;
    for (let index = 0; index < hauls.count; index++) {
      taken[hauls.ask[index]] = 0;
      taken[hauls.bid[index]] = 0;
    }
    hauls.count = 0;
    for (let index = 0; index < source.count; index++) {
      const ask = source.ask[index];
      const bid = source.bid[index];
      const to = stopOf[node[bid]];
      const runsForward =
        node[ask] === ABOARD ? to !== OFF_ROUTE : stopOf[node[ask]] !== OFF_ROUTE && stopOf[node[ask]] < to;
      if (runsForward) this.append(ask, bid, source.units[index]);
    }
  }

  /** Works out every leg's room and cash from the hauls. */
  measure({ nodes, last, stopOf }: Route): void {
    const { hauls, freeRoom, freeCash, problem } = this;
    const { node, price, weight } = problem.market;
    this.last = last;
    for (let leg = 0; leg <= last; leg++) {
      freeRoom[leg] = 0;
      freeCash[leg] = leg < last ? -problem.legs.cost(nodes[leg], nodes[leg + 1]) : 0;
    }
    for (let index = 0; index < hauls.count; index++) {
      const ask = hauls.ask[index];
      const bid = hauls.bid[index];
      const units = hauls.units[index];
      freeRoom[stopOf[node[bid]]] += units * weight[bid];
      freeCash[stopOf[node[bid]]] += units * price[bid];
      if (node[ask] === ABOARD) continue;
      freeRoom[stopOf[node[ask]]] -= units * weight[ask];
      freeCash[stopOf[node[ask]]] -= units * price[ask];
    }
    freeRoom[0] += problem.room;
    freeCash[0] += problem.cash;
    for (let leg = 1; leg <= last; leg++) {
      freeRoom[leg] += freeRoom[leg - 1];
      freeCash[leg] += freeCash[leg - 1];
    }
  }

  /** The most units that a haul bought at stop `from` and sold at stop `to` could add. */
  unitsThatFit(ask: number, bid: number, from: number, to: number): number {
    const { freeRoom, freeCash, taken } = this;
    const { price, weight, limit } = this.problem.market;
    let units = Math.min(limit[ask] - taken[ask], limit[bid] - taken[bid]);
    if (units <= 0) return 0;
    let room = freeRoom[from];
    let cash = freeCash[from];
    for (let leg = from + 1; leg < to; leg++) {
      if (freeRoom[leg] < room) room = freeRoom[leg];
      if (freeCash[leg] < cash) cash = freeCash[leg];
    }
    if (weight[ask] > 0 && units * weight[ask] > room) units = Math.floor(room / weight[ask]);
    if (price[ask] > 0 && units * price[ask] > cash) units = Math.floor(cash / price[ask]);
    return units;
  }

  add(ask: number, bid: number, units: number, route: Route): void {
    const { hauls } = this;
    let index = 0;
    while (index < hauls.count && (hauls.ask[index] !== ask || hauls.bid[index] !== bid)) index++;
    if (index === hauls.count) hauls.push(ask, bid, 0);
    this.change(index, units, route);
  }

  /** Adds units to a haul, or takes them off, and keeps the legs' figures in step. */
  change(index: number, units: number, { stopOf }: Route): void {
    const { freeRoom, freeCash, last } = this;
    const { node, price, weight } = this.problem.market;
    const ask = this.hauls.ask[index];
    const bid = this.hauls.bid[index];
    const to = stopOf[node[bid]];
    if (node[ask] === ABOARD) {
      for (let leg = to; leg <= last; leg++) freeRoom[leg] += units * weight[ask];
    } else {
      for (let leg = stopOf[node[ask]]; leg < to; leg++) {
        freeRoom[leg] -= units * weight[ask];
        freeCash[leg] -= units * price[ask];
      }
    }
    const margin = units * (price[bid] - price[ask]);
    for (let leg = to; leg <= last; leg++) freeCash[leg] += margin;
    this.changeUnmeasured(index, units);
  }

  /** As `change`, for use before `measure`. */
  changeUnmeasured(index: number, units: number): void {
    const { hauls, taken } = this;
    taken[hauls.ask[index]] += units;
    taken[hauls.bid[index]] += units;
    hauls.units[index] += units;
    if (hauls.units[index] === 0) hauls.remove(index);
  }

  /** The deepest that cash falls below zero. */
  shortfall(): number {
    let deepest = 0;
    for (let leg = 0; leg < this.last; leg++) if (-this.freeCash[leg] > deepest) deepest = -this.freeCash[leg];
    return deepest;
  }

  /** Whether the hauls keep to every limit. */
  isFeasible(): boolean {
    const { hauls, taken } = this;
    const { limit } = this.problem.market;
    for (let leg = 0; leg < this.last; leg++) if (this.freeRoom[leg] < 0 || this.freeCash[leg] < 0) return false;
    for (let index = 0; index < hauls.count; index++) {
      if (taken[hauls.ask[index]] > limit[hauls.ask[index]] || taken[hauls.bid[index]] > limit[hauls.bid[index]])
        return false;
    }
    return true;
  }

  private append(ask: number, bid: number, units: number): void {
    this.hauls.push(ask, bid, units);
    this.taken[ask] += units;
    this.taken[bid] += units;
  }
}
