// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import type { Random } from "../../math/random.js";
import { ABOARD } from "../route/solution.js";
import type { LoadPlan } from "./load-plan.js";
import { MarginList, NO_ENTRY, UNUSED } from "./margin-list.js";

/** An exchange on a book goes on until it has lost this share of its gain on each side, and then competes anew. */
const BOOK_STEP = 0.25;
/** Smaller gains, as a share of the price, are rounding. */
const LEAST_GAIN_SHARE = 1e-9;

export const ANY_PLACE: Int = -1;

/**
 * A voyage's marginal prices: for each good, the cheapest ways to get one more unit and the best ways to use it. They find
 * better sources and buyers however far apart, and tell what a port would add to the route, or what it brings.
 */
export class MarginalPrices {
  /** Counts the entries looked at. */
  work: number = 0;
  private readonly sources: MarginList;
  private readonly sinks: MarginList;
  private readonly appeal: Float64Array;
  private readonly goods: Int32Array;
  /** By good: the least that a unit of the starting cargo costs. */
  private readonly cargoCost: Float64Array;

  constructor(
    private readonly plan: LoadPlan,
    private readonly random: Random,
  ) {
    const { goodCount } = plan.problem.market;
    this.sources = new MarginList(goodCount, 1);
    this.sinks = new MarginList(goodCount, -1);
    this.appeal = new Float64Array(goodCount);
    this.cargoCost = new Float64Array(goodCount);
    this.goods = new Int32Array(goodCount);
  }

  /** Lists the margins of the plan as it is now. */
  read(): void {
    const { plan, sources, sinks } = this;
    const { route, hauls } = plan;
    const { firstBid, firstAsk, firstCargo, good } = plan.problem.market;
    sources.clear(route.slotCount + hauls.count);
    sinks.clear(route.slotCount + hauls.count);
    for (let at = 0; at < hauls.count; at++) {
      const ask = hauls.ask[at];
      const bid = hauls.bid[at];
      const from = hauls.from[at];
      const to = hauls.to[at];
      sources.add(good[ask], from, ask, this.lastPrice(to, bid, -1), hauls.units[at], to, bid);
      sinks.add(good[ask], to, bid, -this.lastPrice(from, ask, 1), hauls.units[at], from, ask);
    }
    this.listOffers(sources, ABOARD, firstCargo, good.length);
    this.cargoCost.fill(Infinity);
    for (let cargo = firstCargo; cargo < good.length; cargo++)
      this.cargoCost[good[cargo]] = sources.leastCost[good[cargo]];
    for (let stop = 0; stop <= route.last; stop++) {
      const node = route.nodes[stop];
      this.listOffers(sinks, stop, firstBid[node], firstAsk[node]);
      if (stop < route.last) this.listOffers(sources, stop, firstAsk[node], firstBid[node + 1]);
    }
    this.work += route.slotCount + 3 * hauls.count + (sources.first.length >> 2);
  }

  /** Makes every exchange that gains and fits: those goods first that gain most for their room, give or take some noise. */
  improve(): void {
    const { sources, sinks, appeal, goods } = this;
    const { size, capacity } = this.plan.problem.market;
    this.read();
    let count = 0;
    for (let good = 0; good < appeal.length; good++) {
      const gain = -(sources.leastCost[good] + sinks.leastCost[good]);
      if (!(gain > 0)) continue;
      appeal[good] = (gain * (1 + 0.3 * this.random.next())) / (size[good * capacity.length] + 1e-100);
      let rank = count++;
      for (; rank > 0 && appeal[goods[rank - 1]] < appeal[good]; rank--) goods[rank] = goods[rank - 1];
      goods[rank] = good;
    }
    for (let rank = 0; rank < count; rank++) this.improveGood(goods[rank]);
  }

  /** About what a call at a node would add, between a stop and the next. It needs `read`. `ANY_PLACE` is quicker, and gives no less. */
  gainOf(node: Int, leg: Int): number {
    const { firstBid, firstAsk } = this.plan.problem.market;
    this.work += firstBid[node + 1] - firstBid[node];
    return (
      this.gainOfOffers(this.sources, firstBid[node], firstAsk[node], leg) +
      this.gainOfOffers(this.sinks, firstAsk[node], firstBid[node + 1], leg)
    );
  }

  /** About what the trades would lose without a stop. It needs `read`, and gives up beyond `most`. */
  lossWithout(stop: Int, most: number): number {
    const { plan } = this;
    const { firstBid, firstAsk } = plan.problem.market;
    const node = plan.route.nodes[stop];
    let loss: number = 0;
    for (let offer = firstBid[node]; offer < firstBid[node + 1] && loss <= most; offer++)
      if (plan.tradedAt(stop, offer) > 0)
        loss += this.lossOfOffer(offer < firstAsk[node] ? this.sinks : this.sources, stop, offer);
    return loss;
  }

  private listOffers(list: MarginList, stop: Int, first: Int, after: Int): void {
    const { route, slip, drawn } = this.plan;
    const { good, price, stock } = this.plan.problem.market;
    const base = first < after ? route.stockSlot(stop, first) - first : 0;
    for (let offer = first; offer < after; offer++) {
      const cost = price[offer] * list.sign + slip[base + offer];
      // Only starting cargo can be sold at the first stop.
      const limit = stop === 0 && list.sign < 0 ? -this.cargoCost[good[offer]] : Infinity;
      if (cost < limit) list.add(good[offer], stop, offer, cost, stock[offer] - drawn[base + offer], stop, UNUSED);
    }
  }

  /** Of the last unit traded under an ask, or with a `sign` of -1 under a bid. */
  private lastPrice(stop: Int, offer: Int, sign: number): number {
    const { plan } = this;
    const { price, books } = plan.problem.market;
    if (books.isFlat(offer)) return price[offer];
    const gone = plan.drawn[plan.route.stockSlot(stop, offer)];
    return price[offer] + sign * books.slipOf(offer, books.orderAfter(offer, Math.max(0, gone - 1)));
  }

  private improveGood(good: Int): void {
    const { sources, sinks } = this;
    for (
      let sink = sinks.cheapest(good, -Infinity, -Infinity);
      sink !== NO_ENTRY;
      sink = sinks.cheapest(good, -Infinity, -Infinity)
    ) {
      if (sinks.cost[sink] + sources.leastCost[good] >= 0) return;
      const source = sources.cheapest(good, sinks.stop[sink], -Infinity);
      this.work += 2 * this.plan.route.last;
      if (source === NO_ENTRY || !this.exchange(good, source, sink)) sinks.cost[sink] = Infinity;
    }
  }

  /** Sends units from a source to a sink. Returns false if the sink can get no more. */
  private exchange(good: Int, source: Int, sink: Int): boolean {
    const { plan, sources, sinks } = this;
    const listed = sources.cost[source] + sinks.cost[sink];
    if (!(listed < LEAST_GAIN_SHARE * sinks.cost[sink])) return false;
    const gain = -this.refresh(sources, source) - this.refresh(sinks, sink);
    if (gain < -listed) return true;
    const from = sources.stop[source];
    const to = sinks.stop[sink];
    // The legs that the two old hauls sail already have the room and the cash.
    const firstNew = sources.otherOffer[source] === UNUSED ? from : sources.otherStop[source];
    const afterNew = sinks.otherOffer[sink] === UNUSED ? to : sinks.otherStop[sink];
    let units = Math.min(this.unitsAt(sources, source, BOOK_STEP * gain), this.unitsAt(sinks, sink, BOOK_STEP * gain));
    const outlay = sources.cost[source] + (plan.problem.market.books.hasAny ? BOOK_STEP * gain : 0);
    if (firstNew !== ABOARD && firstNew < afterNew) units = plan.unitsThatFit(units, good, outlay, firstNew, afterNew);
    if (!(units > 0 && units < Infinity)) return false;
    if (sources.otherOffer[source] !== UNUSED)
      plan.add(sources.offer[source], sources.otherOffer[source], from, sources.otherStop[source], -units);
    if (sinks.otherOffer[sink] !== UNUSED)
      plan.add(sinks.otherOffer[sink], sinks.offer[sink], sinks.otherStop[sink], to, -units);
    plan.add(sources.offer[source], sinks.offer[sink], from, to, units);
    this.work += 3 * plan.route.last + (plan.hauls.count >> 2);
    this.refresh(sources, source);
    this.refresh(sinks, sink);
    return true;
  }

  /** Brings an entry's units and cost up to date, and returns the cost. It is infinite once no unit is left. */
  private refresh(list: MarginList, entry: Int): number {
    const { plan } = this;
    const { hauls } = plan;
    const stop = list.stop[entry];
    const offer = list.offer[entry];
    const otherStop = list.otherStop[entry];
    const other = list.otherOffer[entry];
    const sign: number = list.sign;
    if (other === UNUSED) {
      list.units[entry] = plan.unitsLeft(stop, offer);
      list.cost[entry] = sign * plan.problem.market.price[offer] + plan.slip[plan.route.stockSlot(stop, offer)];
    } else {
      const haul =
        sign > 0 ? hauls.indexOf(offer, other, stop, otherStop) : hauls.indexOf(other, offer, otherStop, stop);
      list.units[entry] = haul < 0 ? 0 : hauls.units[haul];
      list.cost[entry] = sign * this.lastPrice(otherStop, other, -sign);
    }
    if (list.units[entry] <= 0) list.cost[entry] = Infinity;
    return list.cost[entry];
  }

  /** An entry's units, as far as their cost rises by no more than `rise`. */
  private unitsAt(list: MarginList, entry: Int, rise: number): number {
    const { plan } = this;
    const { books, price } = plan.problem.market;
    const isUnused = list.otherOffer[entry] === UNUSED;
    const offer = isUnused ? list.offer[entry] : list.otherOffer[entry];
    if (books.isFlat(offer)) return list.units[entry];
    const gone = plan.drawn[plan.route.stockSlot(list.otherStop[entry], offer)];
    const slip = Math.abs(Math.abs(list.cost[entry]) - price[offer]);
    if (isUnused) return Math.min(list.units[entry], Math.max(1, books.unitsWithin(offer, slip + rise) - gone));
    return Math.min(list.units[entry], Math.max(1, slip < rise ? gone : gone - books.unitsWithin(offer, slip - rise)));
  }

  /** What some offers gain with the other side's entries. New cargo counts as far as the leg has room for it. */
  private gainOfOffers(others: MarginList, first: Int, after: Int, leg: Int): number {
    const { good, price, stock, size, capacity, mostAboard } = this.plan.problem.market;
    const { cost, leastCost } = others;
    const sign: number = -others.sign;
    let total: number = 0;
    let newGain: number = 0;
    let newSize: number = 0;
    for (let offer = first; offer < after; offer++) {
      const item = good[offer];
      const outlay = sign * price[offer];
      if (outlay + leastCost[item] >= 0) continue;
      const available = Math.min(stock[offer], Math.min(1e15, mostAboard[item]));
      if (leg === ANY_PLACE) total -= (outlay + leastCost[item]) * available;
      let left = leg === ANY_PLACE ? 0 : available;
      for (let above = -Infinity; left > 0; ) {
        const entry = others.cheapest(item, 0.5 + leg, above);
        this.work += this.plan.route.last;
        if (entry === NO_ENTRY || outlay + cost[entry] >= 0) break;
        const units = Math.min(left, others.units[entry]);
        const isNew = others.otherOffer[entry] === UNUSED && others.stop[entry] !== ABOARD;
        if (isNew) newSize += units * size[item * capacity.length];
        if (isNew) newGain -= units * (outlay + cost[entry]);
        else total -= units * (outlay + cost[entry]);
        left -= units;
        above = cost[entry];
      }
    }
    const room = leg === ANY_PLACE ? 0 : Math.max(0, this.plan.freeRoom[leg]);
    return total + (newSize > room ? (newGain * room) / newSize : newGain);
  }

  /** The units traded under an offer are made up for by the cheapest other entries of its side. */
  private lossOfOffer(list: MarginList, stop: Int, offer: Int): number {
    const { good, price } = this.plan.problem.market;
    const { next, cost } = list;
    const outlay = price[offer] * list.sign;
    let partner = stop;
    let dearest = outlay;
    for (let entry = list.first[good[offer]]; entry !== NO_ENTRY; entry = next[entry]) {
      if (list.stop[entry] !== stop || list.otherOffer[entry] === UNUSED) continue;
      partner = list.otherStop[entry];
      dearest = cost[entry];
    }
    let left = this.plan.tradedAt(stop, offer);
    let loss: number = 0;
    for (let above = -Infinity; left > 0; ) {
      const entry = list.cheapest(good[offer], partner, above);
      this.work += this.plan.route.last;
      if (entry === NO_ENTRY || cost[entry] >= dearest) break;
      above = cost[entry];
      if (list.stop[entry] === stop) continue;
      const units = Math.min(left, list.units[entry]);
      loss += units * Math.max(0, above - outlay);
      left -= units;
    }
    return loss + left * (dearest - outlay);
  }
}
