// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater } from "../../math/numbers.js";
import { bit, type Int } from "../../math/primitives.js";
import type { Market } from "../problem/market.js";
import type { Problem } from "../problem/problem.js";
import { NO_STOP, type Route } from "../route/route.js";
import { ABOARD, type Solution } from "../route/solution.js";
import { HaulList } from "./haul-list.js";

/** Stands for the cash among the resources of the hold. */
export const CASH: Int = -1;

/**
 * Whole-unit hauls on a route, with the room, cash and stock that they leave. Leg `i` leaves stop `i`. This is where the
 * solvers carry out the rules of a stop. A plan is begun by `clear`, pushing hauls and `sumUp`, and then changed haul by haul.
 */
export class LoadPlan {
  readonly hauls: HaulList = new HaulList();
  profit: number = 0;
  /** By resource and leg, `stride` entries for each resource. A loop's legs stand twice, for hauls into the next lap. */
  readonly freeRoom: Float64Array;
  readonly stride: Int;
  /** By leg: the cash on arrival. One more entry holds the cash after the last sale. */
  readonly freeCash: Float64Array;
  /** By stock slot: the units taken, and the slippage of the next one, which is infinite if there is none. */
  drawn: Float64Array = new Float64Array(0);
  slip: Float64Array = new Float64Array(0);
  /** By stock slot of a book from which units are taken: their slippage. */
  private slippage: Float64Array = new Float64Array(0);
  /** By slot, if stops share their stock: the units traded at the stop itself. */
  private traded: Float64Array = new Float64Array(0);
  private readonly market: Market;
  /** With one price a quote and a stock for each stop, a trade only counts its units. */
  private readonly isPlain: boolean;
  /** Whether other stops, of this ship or of others, draw on a stop's stock. */
  private readonly sharesStock: boolean;
  private isSummed: boolean = false;

  /** `route` is the one that the plan is on, until `clear` names another. `taken` is by offer: what other ships have traded. */
  constructor(
    readonly problem: Problem,
    public route: Route,
    private readonly taken: Float64Array = new Float64Array(0),
  ) {
    const sharesStock = problem.sharesStock || taken.length > 0;
    this.sharesStock = sharesStock;
    const stride = route.nodes.length;
    this.market = problem.market;
    this.isPlain = problem.allowsShortcuts && !sharesStock && !problem.market.books.hasAny;
    this.stride = stride;
    this.freeRoom = new Float64Array(stride * problem.market.capacity.length);
    this.freeCash = new Float64Array(stride);
  }

  /** `spareSlots` leaves room for a stop that is yet to be added. */
  clear(route: Route, spareSlots: Int = 0): void {
    const { freeRoom, freeCash, problem, stride } = this;
    const { nodes, last } = route;
    const { room } = this.market;
    this.route = route;
    this.hauls.count = 0;
    this.isSummed = false;
    this.clearSlots(route.slotCount + spareSlots);
    for (let stop = 0; this.taken.length > 0 && stop <= last; stop++) this.followOthers(stop);
    this.profit = 0;
    for (let leg = 0; leg < last; leg++) {
      freeCash[leg] = -problem.legs.cost(nodes[leg], nodes[leg + 1]);
      this.profit += freeCash[leg];
    }
    freeCash[last] = 0;
    for (let resource = 0; resource < room.length; resource++) {
      for (let leg = 1; leg <= last; leg++) freeRoom[resource * stride + leg] = 0;
      freeRoom[resource * stride] = room[resource];
    }
    const { consignments } = route;
    for (let index = 0; index < consignments.count; index++) {
      const stop = consignments.stops[index];
      freeCash[stop] += consignments.cashFlow(index);
      this.profit += consignments.reward(index);
      for (let resource = 0; resource < room.length; resource++)
        freeRoom[resource * stride + stop] += consignments.roomFreed(index, resource);
    }
  }

  /** Notes the hauls' changes to room and cash, at their two stops only. */
  private put(): void {
    const { freeRoom, freeCash, stride, drawn, slip, isPlain } = this;
    const { ask: asks, bid: bids, from: froms, to: tos, units: amounts, count } = this.hauls;
    const { good, price, stock, size, room } = this.market;
    const { last, base } = this.route;
    const resources = room.length;
    let margins: number = 0;
    for (let at = 0; at < count; at++) {
      const ask = asks[at];
      const bid = bids[at];
      const from = froms[at];
      const to = tos[at];
      const units = amounts[at];
      const sale = to > last ? to - last : to;
      for (let resource = 0; resource < resources; resource++) {
        const taken = units * size[good[ask] * resources + resource];
        freeRoom[resource * stride + sale] += taken;
        if (from !== ABOARD) freeRoom[resource * stride + from] -= taken;
        if (to > last) freeRoom[resource * stride] -= taken;
      }
      freeCash[sale] += units * price[bid];
      if (from !== ABOARD) freeCash[from] -= units * price[ask];
      margins += units * (price[bid] - price[ask]);
      if (isPlain && from !== ABOARD) {
        drawAtOnePrice(drawn, slip, base[from] + ask, units, stock[ask]);
        drawAtOnePrice(drawn, slip, base[to] + bid, units, stock[bid]);
      } else {
        this.draw(from, ask, units);
        this.draw(to, bid, units);
      }
    }
    this.profit += margins;
  }

  /** Works out the figures of the legs. */
  sumUp(cash: number): void {
    const { freeRoom, freeCash, stride } = this;
    const { last } = this.route;
    const { isCyclic } = this.problem;
    this.put();
    freeCash[0] += cash;
    for (let leg = 1; leg <= last; leg++) freeCash[leg] += freeCash[leg - 1];
    if (isCyclic) freeCash.fill(Infinity, 0, 2 * last + 1);
    for (let first = 0; first < freeRoom.length; first += stride) {
      for (let leg = first + 1; leg <= first + last; leg++) freeRoom[leg] += freeRoom[leg - 1];
      for (let leg = first; isCyclic && leg < first + last; leg++) freeRoom[leg + last] = freeRoom[leg];
    }
    this.isSummed = true;
  }

  load(route: Route, hauls: HaulList, spareSlots: Int = 0): void {
    this.clear(route, spareSlots);
    this.hauls.copyFrom(hauls);
    this.sumUp(this.problem.cash);
  }

  /** Follows a `push` on a voyage's route. */
  extend(cost: number): void {
    const { freeRoom, freeCash, stride } = this;
    const { last } = this.route;
    if (this.taken.length > 0) this.followOthers(last);
    freeCash[last - 1] -= cost;
    freeCash[last] = freeCash[last - 1];
    for (let at = last; at < freeRoom.length; at += stride) freeRoom[at] = freeRoom[at - 1];
    this.profit -= cost;
  }

  /** Undoes `extend`, and the hauls from index `kept` on, before the route's `pop`. */
  retract(cost: number, kept: Int): void {
    const { hauls } = this;
    while (hauls.count > kept) this.change(hauls.count - 1, -hauls.units[hauls.count - 1]);
    this.freeCash[this.route.last - 1] += cost;
    this.profit += cost;
  }

  /** The units that an offer has left for a stop. */
  unitsLeft(stop: Int, offer: Int): number {
    const { route, market } = this;
    const left = market.stock[offer] - this.drawn[route.stockSlot(stop, offer)];
    if (!this.sharesStock || stop === ABOARD || route.isBid(stop, offer)) return left;
    return Math.min(left, market.mostBought[market.good[offer]] - this.tradedAt(stop, offer));
  }

  tradedAt(stop: Int, offer: Int): number {
    return (this.sharesStock ? this.traded : this.drawn)[this.route.slot(stop, offer)];
  }

  /** How many of some units of a good fit on the legs between two stops, at a cost of `price` each. */
  unitsThatFit(units: number, good: Int, price: number, from: Int, to: Int): number {
    const { size, room } = this.market;
    let fitting = units;
    for (let resource = 0; resource < room.length; resource++) {
      const first = resource * this.stride;
      fitting = unitsWithin(fitting, size[good * room.length + resource], this.freeRoom, first + from, first + to);
    }
    return unitsWithin(fitting, price, this.freeCash, from, to);
  }

  /** The units join a like haul from index `first` on, if there is one. */
  add(ask: Int, bid: Int, from: Int, to: Int, units: number, first: Int = 0): void {
    const { hauls } = this;
    const lap = from >= this.route.last ? this.route.last : 0;
    const index = hauls.indexOf(ask, bid, from - lap, to - lap, first);
    if (index < 0) hauls.push(ask, bid, from - lap, to - lap, 0);
    this.change(index < 0 ? hauls.count - 1 : index, units);
  }

  /** Adds units to a haul, or takes them off. */
  change(index: Int, units: number): void {
    const { hauls, freeCash } = this;
    const { good, price, size, room } = this.market;
    const ask = hauls.ask[index];
    const bid = hauls.bid[index];
    const from = hauls.from[index];
    const to = hauls.to[index];
    for (let resource = 0; resource < room.length; resource++)
      this.occupy(resource * this.stride, from, to, units * size[good[ask] * room.length + resource]);
    for (let leg = greater(0, from); leg < to; leg++) freeCash[leg] -= units * price[ask];
    this.pay(to, units * (price[ask] - price[bid]));
    this.trade(ask, bid, from, to, units);
    hauls.units[index] += units;
    if (hauls.units[index] === 0) hauls.remove(index);
  }

  /** The deepest that cash falls below zero. */
  shortfall(): number {
    let deepest: number = 0;
    for (let leg = 0; leg < this.route.last; leg++) if (-this.freeCash[leg] > deepest) deepest = -this.freeCash[leg];
    return deepest;
  }

  /** Whether the hauls keep to every limit. Those before `firstHaul` are known to be in stock. */
  isFeasible(firstHaul: Int = 0): boolean {
    const { freeRoom, freeCash, stride } = this;
    const { ask, bid, from, to, count } = this.hauls;
    for (let leg = 0; leg < this.route.last; leg++) {
      if (!(freeCash[leg] >= 0)) return false;
      for (let at = leg; at < freeRoom.length; at += stride) if (!(freeRoom[at] >= 0)) return false;
    }
    for (let at = firstHaul; at < count; at++)
      if (this.unitsLeft(from[at], ask[at]) < 0 || this.unitsLeft(to[at], bid[at]) < 0) return false;
    for (let index = 0; index < this.route.consignments.count; index++)
      if (this.route.consignments.isPeak(index) && !this.holdsAtPeak(index)) return false;
    return true;
  }

  toSolution(): Solution {
    return this.route.toSolution(this.hauls.toArray(), this.profit);
  }

  /** What is free of a resource, or for `CASH` of the cash, right after a handling: as on the next leg, before all that follows it at the stop. */
  freeAfter(handling: Int, resource: Int): number {
    const { consignments, nodes, last } = this.route;
    const { firstAsk, firstBid, good, size, capacity } = this.market;
    const stop = consignments.stops[handling];
    const node = nodes[stop];
    let free = resource === CASH ? this.freeCash[stop] : this.freeRoom[resource * this.stride + stop];
    if (resource === CASH && stop < last) free += this.problem.legs.cost(node, nodes[stop + 1]);
    for (let later = handling + 1; later < consignments.count && consignments.stops[later] === stop; later++)
      free -= resource === CASH ? consignments.cashFlow(later) : consignments.roomFreed(later, resource);
    for (let ask = firstAsk[node]; ask < firstBid[node + 1]; ask++)
      free +=
        resource === CASH
          ? this.paidAt(stop, ask)
          : this.tradedAt(stop, ask) * size[good[ask] * capacity.length + resource];
    return free;
  }

  private holdsAtPeak(handling: Int): boolean {
    for (let resource = CASH; resource < this.market.capacity.length; resource++)
      if (!(this.freeAfter(handling, resource) >= 0)) return false;
    return true;
  }

  private paidAt(stop: Int, ask: Int): number {
    const { route } = this;
    const { price, books } = this.market;
    const units = this.tradedAt(stop, ask);
    if (books.isFlat(ask)) return units * price[ask];
    let gone = this.takenByOthers(stop, ask);
    for (let visit = route.firstSharing(stop, ask); visit !== stop; visit = route.nextSharing(visit, ask))
      gone += this.tradedAt(visit, ask);
    return units * price[ask] + books.slippage(ask, gone + units) - books.slippage(ask, gone);
  }

  private occupy(first: Int, from: Int, to: Int, amount: number): void {
    const { freeRoom } = this;
    const { last } = this.route;
    // Starting cargo has its room from the outset, and frees it when it is sold.
    if (from === ABOARD) for (let leg = to; leg <= last; leg++) freeRoom[first + leg] += amount;
    else for (let leg = from; leg < to; leg++) freeRoom[first + leg] -= amount;
    for (let leg = from; this.problem.isCyclic && leg < to; leg++)
      freeRoom[first + (leg < last ? leg + last : leg - last)] -= amount;
  }

  private pay(stop: Int, amount: number): void {
    const { freeCash } = this;
    const last = this.isSummed ? this.route.last : stop;
    for (let leg = stop; leg <= last; leg++) freeCash[leg] -= amount;
  }

  private trade(ask: Int, bid: Int, from: Int, to: Int, units: number): void {
    const { price, stock } = this.market;
    this.profit += units * (price[bid] - price[ask]);
    if (!this.isPlain || from === ABOARD) {
      this.draw(from, ask, units);
      this.draw(to, bid, units);
      return;
    }
    drawAtOnePrice(this.drawn, this.slip, this.route.base[from] + ask, units, stock[ask]);
    drawAtOnePrice(this.drawn, this.slip, this.route.base[to] + bid, units, stock[bid]);
  }

  private draw(stop: Int, offer: Int, units: number): void {
    const { route, drawn } = this;
    const { stock, books } = this.market;
    const slot = route.stockSlot(stop, offer);
    const gone = drawn[slot] + units;
    let slip: number = 0;
    if (!books.isFlat(offer)) {
      const order = books.orderAfter(offer, gone);
      const slippage = books.slippageInto(offer, order, gone);
      this.chargeSlippage(stop, offer, units, slippage - (drawn[slot] === 0 ? 0 : this.slippage[slot]));
      this.slippage[slot] = slippage;
      slip = books.slipOf(offer, order);
    }
    drawn[slot] = gone;
    this.slip[slot] = gone < stock[offer] ? slip : Infinity;
    if (this.sharesStock) this.traded[route.slot(stop, offer)] += units;
  }

  /** Each stop goes on in the book where the one before left off, so the later ones pay their part of the change. */
  private chargeSlippage(stop: Int, offer: Int, units: number, total: number): void {
    const { route } = this;
    const { books } = this.market;
    this.profit -= total;
    if (this.problem.cash === Infinity) return;
    let visit = route.firstSharing(stop, offer);
    let gone = this.takenByOthers(stop, offer);
    let paid: number = 0;
    for (let next = route.nextSharing(visit, offer); next !== NO_STOP; next = route.nextSharing(visit, offer)) {
      gone += this.tradedAt(visit, offer);
      const due = visit < stop ? 0 : books.slippage(offer, gone + units) - books.slippage(offer, gone);
      if (due !== paid) this.pay(visit, due - paid);
      paid = due;
      visit = next;
    }
    if (total !== paid) this.pay(visit, total - paid);
  }

  /** Starting cargo sold at the first stop finds the bids whole. */
  private takenByOthers(stop: Int, offer: Int): number {
    return this.taken.length === 0 || (stop === 0 && this.route.isBid(stop, offer)) ? 0 : this.taken[offer];
  }

  /** Goes on in a new stop's books where the other ships left off. */
  private followOthers(stop: Int): void {
    const { route, taken, drawn, slip, slippage } = this;
    const { firstBid, firstAsk, stock, books } = this.market;
    const node = route.nodes[stop];
    for (let offer = stop === 0 ? firstAsk[node] : firstBid[node]; offer < firstBid[node + 1]; offer++) {
      const slot = route.slot(stop, offer);
      const gone = taken[offer];
      drawn[slot] = gone;
      slip[slot] = gone < stock[offer] ? 0 : Infinity;
      if (gone === 0 || books.isFlat(offer)) continue;
      slip[slot] += books.slipOf(offer, books.orderAfter(offer, gone));
      slippage[slot] = books.slippage(offer, gone);
    }
  }

  private clearSlots(count: Int): void {
    const { sharesStock } = this;
    if (count > this.drawn.length) {
      this.drawn = new Float64Array(2 * count);
      this.slip = new Float64Array(2 * count);
      this.slippage = new Float64Array(this.market.books.hasAny ? 2 * count : 0);
      this.traded = new Float64Array(sharesStock ? 2 * count : 0);
    }
    this.drawn.fill(0, 0, count);
    this.slip.fill(0, 0, count);
    if (sharesStock) this.traded.fill(0, 0, count);
  }
}

/** By whether a stock is spent. A look-up is quicker than a branch that cannot be foreseen. */
const FLAT_SLIP: Float64Array = new Float64Array(2).fill(Infinity, 1);

function drawAtOnePrice(drawn: Float64Array, slip: Float64Array, slot: Int, units: number, stock: number): void {
  const gone = drawn[slot] + units;
  drawn[slot] = gone;
  slip[slot] = FLAT_SLIP[bit(gone >= stock)];
}

function unitsWithin(units: number, perUnit: number, free: Float64Array, first: Int, after: Int): number {
  let least = free[first];
  for (let at = first + 1; at < after; at++) if (free[at] < least) least = free[at];
  return perUnit > 0 && units * perUnit > least ? Math.floor(least / perUnit) : units;
}
