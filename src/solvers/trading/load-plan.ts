import type { Int } from "../../math/primitives.js";
import { ABOARD, type CoreProblem } from "../problem/problem.js";
import { OFF_ROUTE, type Route } from "../problem/route.js";
import { HaulList } from "./haul-list.js";

/** Whole-unit hauls on a route, with the room and the cash that they leave on each leg. Leg `i` leaves stop `i`. */
export class Stowage {
  readonly hauls: HaulList = new HaulList();
  /** By offer: the units that the hauls take. */
  readonly taken: Float64Array;
  readonly freeRoom: Float64Array;
  /** By leg: the cash on arrival. One more entry holds the cash after the last sale. */
  readonly freeCash: Float64Array;
  private last: Int = 0;

  constructor(readonly problem: CoreProblem) {
    this.taken = new Float64Array(problem.market.count);
    this.freeRoom = new Float64Array(problem.nodeCount);
    this.freeCash = new Float64Array(problem.nodeCount);
  }

  get profit(): number {
    return this.freeCash[this.last] - this.problem.cash;
  }

  /** Empties the hold, and takes on those of the hauls that run forward along the route. Call `measure` next. */
  load(source: HaulList, route: Route): void {
    const { stopOf } = route;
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
  measure(route: Route): void {
    const { nodes, last, stopOf } = route;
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
  unitsThatFit(ask: Int, bid: Int, from: Int, to: Int): number {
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

  add(ask: Int, bid: Int, units: number, route: Route): void {
    const { hauls } = this;
    const index = hauls.indexOf(ask, bid);
    if (index < 0) hauls.push(ask, bid, 0);
    this.change(index < 0 ? hauls.count - 1 : index, units, route);
  }

  /** Adds units to a haul, or takes them off, and keeps the legs' figures in step. */
  change(index: Int, units: number, route: Route): void {
    const { stopOf } = route;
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
  changeUnmeasured(index: Int, units: number): void {
    const { hauls, taken } = this;
    taken[hauls.ask[index]] += units;
    taken[hauls.bid[index]] += units;
    hauls.units[index] += units;
    if (hauls.units[index] === 0) hauls.remove(index);
  }

  /** The deepest that cash falls below zero. */
  shortfall(): number {
    let deepest: number = 0;
    for (let leg = 0; leg < this.last; leg++) if (-this.freeCash[leg] > deepest) deepest = -this.freeCash[leg];
    return deepest;
  }

  /** Whether the hauls keep to every limit. */
  isFeasible(): boolean {
    const { hauls, taken } = this;
    const { limit } = this.problem.market;
    for (let leg = 0; leg < this.last; leg++) if (!(this.freeRoom[leg] >= 0 && this.freeCash[leg] >= 0)) return false;
    for (let index = 0; index < hauls.count; index++) {
      if (taken[hauls.ask[index]] > limit[hauls.ask[index]] || taken[hauls.bid[index]] > limit[hauls.bid[index]])
        return false;
    }
    return true;
  }

  private append(ask: Int, bid: Int, units: number): void {
    this.hauls.push(ask, bid, units);
    this.taken[ask] += units;
    this.taken[bid] += units;
  }
}
