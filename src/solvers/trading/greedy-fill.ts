// Kernel file: it keeps to the dialect in docs/architecture.md.
import { grownFloats, grownInts } from "../../math/numbers.js";
import { bit, type Int } from "../../math/primitives.js";
import { Random } from "../../math/random.js";
import type { Market } from "../problem/market.js";
import type { LoadPlan } from "./load-plan.js";

/** A haul on a book takes units until its margin has fallen by this share, and then competes anew. */
const BOOK_STEP = 0.7;
/** The orders that leave less than this share of the margin at the best prices earn too little for their time. */
const LEAST_MARGIN_SHARE = 0.1;
const NOISE_MASK: Int = 1023;
const NONE: Int = -1;
/** The fields of a listed ask, and of a candidate haul. */
const OFFER: Int = 0;
const STOP: Int = 1;
const EARLIER: Int = 2;
const LISTED: Int = 2;
const SIZES: Int = 3;
const FIELDS: Int = 4;

/**
 * The greedy rule of all the solvers: it adds the hauls that earn most for their share of the ship, in whole units.
 * A caller goes along the route: `begin`, at each stop `sail`, `listAsks` and `matchBids`, and at last `takeBest`.
 */
export class GreedyFill {
  /** What a unit's use of each resource of the hold, and of cash, counts in its share of the ship. */
  readonly roomWeight: Float64Array;
  cashWeight: number = 0;
  /** By a haul's number of legs: how much of its appeal is left. */
  readonly brevity: Float64Array;
  /** The asks passed so far, as a linked list per good, each with its price and one over its share of the ship. */
  private readonly latestAsk: Int32Array;
  /** By good: the lowest price in its list. */
  private readonly cheapest: Float64Array;
  private asks: Int32Array = new Int32Array(0);
  private askPrice: Float64Array = new Float64Array(0);
  private thrift: Float64Array = new Float64Array(0);
  private askCount: Int = 0;
  /** By stop: the least room and cash on the legs from there to the stop that is being looked at. */
  private readonly leastRoom: Float64Array;
  private readonly leastCash: Float64Array;
  private firstStop: Int = 0;
  /** Random factors from 1, read in turn: drawing one for each haul would take as long as all else. */
  private readonly noise: Float64Array = new Float64Array(NOISE_MASK + 1);
  private noiseAt: Int = 0;
  private readonly gainingBids: Int32Array;
  /** Bid, stop and listed ask of each haul on offer. */
  private candidates: Int32Array = new Int32Array(0);
  private appeal: Float64Array = new Float64Array(0);
  private count: Int = 0;
  private readonly market: Market;

  constructor(
    private readonly plan: LoadPlan,
    private readonly noisiness: number,
  ) {
    const { market } = plan.problem;
    this.market = market;
    this.roomWeight = new Float64Array(market.capacity.length);
    this.brevity = new Float64Array(plan.stride).fill(1);
    this.latestAsk = new Int32Array(market.goodCount).fill(NONE);
    this.cheapest = new Float64Array(market.goodCount).fill(Infinity);
    this.gainingBids = new Int32Array(market.goodCount + 1);
    this.leastRoom = new Float64Array(plan.stride);
    this.leastCash = new Float64Array(plan.stride);
    const source = new Random(0);
    for (let at = 0; at <= NOISE_MASK; at++) this.noise[at] = 1 + noisiness * source.next();
  }

  begin(firstStop: Int, noiseAt: Int): void {
    const { good } = this.market;
    const { latestAsk, cheapest, asks } = this;
    for (let at = 0; at < this.askCount; at++) {
      const item = good[asks[FIELDS * at + OFFER]];
      latestAsk[item] = NONE;
      cheapest[item] = Infinity;
    }
    this.askCount = 0;
    this.count = 0;
    this.firstStop = firstStop;
    this.noiseAt = noiseAt;
  }

  /** Takes note of the room and cash on the leg from a stop. */
  sail(stop: Int): void {
    const { leastRoom, leastCash, firstStop } = this;
    const room = this.plan.freeRoom[stop];
    const cash = this.plan.freeCash[stop];
    leastRoom[stop] = room;
    leastCash[stop] = cash;
    for (let from = stop - 1; from >= firstStop && leastRoom[from] > room; from--) leastRoom[from] = room;
    for (let from = stop - 1; from >= firstStop && leastCash[from] > cash; from--) leastCash[from] = cash;
  }

  /** Lists a stop's asks of which a unit could be carried onto leg `through`. `opportunityCost` is charged for a whole ship. */
  listAsks(stop: Int, through: Int, opportunityCost: number): void {
    const { latestAsk, roomWeight, cashWeight } = this;
    const { slip, freeRoom, freeCash, route } = this.plan;
    const { firstBid, firstAsk, good, price, size } = this.market;
    const node = route.nodes[stop];
    const after = firstBid[node + 1];
    const base = route.askStockBase[stop];
    const cash = freeCash[stop];
    let room = freeRoom[stop];
    for (let leg = stop + 1; leg <= through; leg++) if (freeRoom[leg] < room) room = freeRoom[leg];
    this.makeRoomForAsks(this.askCount + after - firstAsk[node]);
    const { asks, askPrice, thrift, cheapest } = this;
    // A hold has one resource or two, and the first and the last are the same if it has one.
    const resources = roomWeight.length;
    const firstWeight = roomWeight[0];
    const lastWeight = resources > 1 ? roomWeight[resources - 1] : 0;
    let listed = this.askCount;
    for (let ask = firstAsk[node]; ask < after; ask++) {
      const item = good[ask];
      const cost = price[ask] + slip[base + ask];
      const sizes = item * resources;
      if (size[sizes] > room || cost > cash || cost === Infinity) continue;
      const share = cost * cashWeight + 1e-12 + size[sizes] * firstWeight + size[sizes + resources - 1] * lastWeight;
      const outlay = cost + opportunityCost * share;
      asks[FIELDS * listed + OFFER] = ask;
      asks[FIELDS * listed + STOP] = stop;
      asks[FIELDS * listed + EARLIER] = latestAsk[item];
      asks[FIELDS * listed + SIZES] = sizes;
      askPrice[listed] = outlay;
      thrift[listed] = 1 / share;
      cheapest[item] = Math.min(cheapest[item], outlay);
      latestAsk[item] = listed++;
    }
    this.askCount = listed;
  }

  /** Each pair is written down, and counted only if it gains and fits: that is quicker than a branch that cannot be foreseen. */
  matchBids(stop: Int, leastAppeal: number): void {
    const { latestAsk, asks, askPrice, thrift, leastRoom, leastCash, brevity, noise, noiseAt } = this;
    const { slip, route } = this.plan;
    const { firstBid, firstAsk, good, price, size, capacity } = this.market;
    const node = route.nodes[stop];
    const base = route.bidStockBase[stop];
    this.makeRoomForCandidates(this.count + this.askCount + 1);
    const { candidates, appeal, cheapest, gainingBids } = this;
    let count = this.count;
    let bidCount = 0;
    for (let bid = firstBid[node], after = firstAsk[node]; bid < after; bid++) {
      gainingBids[bidCount] = bid;
      bidCount += bit(price[bid] - slip[base + bid] > cheapest[good[bid]]);
    }
    for (let at = 0; at < bidCount; at++) {
      const bid = gainingBids[at];
      const income = price[bid] - slip[base + bid];
      const weight = size[good[bid] * capacity.length];
      for (let listed = latestAsk[good[bid]]; listed !== NONE; listed = asks[FIELDS * listed + EARLIER]) {
        const from = asks[FIELDS * listed + STOP];
        const worth = (income - askPrice[listed]) * thrift[listed];
        candidates[FIELDS * count + OFFER] = bid;
        candidates[FIELDS * count + STOP] = stop;
        candidates[FIELDS * count + LISTED] = listed;
        appeal[count] = worth * brevity[stop - from] * noise[(noiseAt + count) & NOISE_MASK];
        count += bit(worth > leastAppeal) & bit(weight <= leastRoom[from]) & bit(askPrice[listed] <= leastCash[from]);
      }
    }
    this.count = count;
  }

  /** Adds candidates to the plan while any fits. They join like hauls from index `firstHaul` on. */
  takeBest(leastAppeal: number, firstHaul: Int): void {
    const { plan, candidates, appeal, asks } = this;
    const { good, price, books } = this.market;
    while (this.count > 0) {
      const best = this.mostAppealing();
      const listed = candidates[FIELDS * best + LISTED];
      const ask = asks[FIELDS * listed + OFFER];
      const from = asks[FIELDS * listed + STOP];
      const bid = candidates[FIELDS * best + OFFER];
      const to = candidates[FIELDS * best + STOP];
      const left = Math.min(plan.unitsLeft(from, ask), plan.unitsLeft(to, bid));
      if (left > 0 && !(books.isFlat(ask) && books.isFlat(bid))) {
        appeal[best] = this.takeFromBooks(best, left, leastAppeal, firstHaul);
      } else {
        const units = left > 0 ? plan.unitsThatFit(left, good[ask], price[ask], from, to) : 0;
        if (units > 0 && units < Infinity) plan.add(ask, bid, from, to, units, firstHaul);
        appeal[best] = 0;
      }
      const isAskSpent = plan.slip[plan.route.askStockBase[from] + ask] === Infinity;
      const isBidSpent = plan.slip[plan.route.bidStockBase[to] + bid] === Infinity;
      this.dropBlocked(from, to, isAskSpent ? listed : NONE, isBidSpent ? bid : NONE);
    }
  }

  /** Takes a step down a candidate's books, unless others have done so since it was appraised. Returns its new appeal. */
  private takeFromBooks(candidate: Int, left: number, leastAppeal: number, firstHaul: Int): number {
    const { plan, candidates, asks } = this;
    const { good, price, books } = this.market;
    const { slip, drawn, route } = plan;
    const listed = candidates[FIELDS * candidate + LISTED];
    const ask = asks[FIELDS * listed + OFFER];
    const from = asks[FIELDS * listed + STOP];
    const bid = candidates[FIELDS * candidate + OFFER];
    const to = candidates[FIELDS * candidate + STOP];
    const askSlot = route.stockSlot(from, ask);
    const bidSlot = route.stockSlot(to, bid);
    const appealPerMargin = this.thrift[listed] * this.brevity[to - from];
    const atBest = price[bid] - price[ask];
    const margin = Math.min(atBest - slip[askSlot], price[bid] - this.askPrice[listed]) - slip[bidSlot];
    const spare = margin - leastAppeal / this.thrift[listed];
    if (!(spare > LEAST_MARGIN_SHARE * atBest)) return 0;
    if (margin * appealPerMargin * (1.001 + this.noisiness) < this.appeal[candidate]) return margin * appealPerMargin;
    const step = (books.isFlat(ask) || books.isFlat(bid) ? BOOK_STEP : BOOK_STEP / 2) * spare;
    let units = left;
    if (!books.isFlat(bid)) units = Math.min(units, books.unitsWithin(bid, slip[bidSlot] + step) - drawn[bidSlot]);
    if (!books.isFlat(ask)) units = Math.min(units, books.unitsWithin(ask, slip[askSlot] + step) - drawn[askSlot]);
    const fitting = plan.unitsThatFit(units, good[ask], price[ask] + slip[askSlot], from, to);
    if (!(fitting > 0 && fitting < Infinity)) return 0;
    const worst = books.isFlat(ask) ? 0 : books.slipOf(ask, books.orderAfter(ask, drawn[askSlot] + fitting - 1));
    units =
      worst > slip[askSlot]
        ? Math.max(1, plan.unitsThatFit(fitting, good[ask], price[ask] + worst, from, to))
        : fitting;
    plan.add(ask, bid, from, to, units, firstHaul);
    return Math.max(0, Math.min(margin, atBest - slip[askSlot] - slip[bidSlot]) * appealPerMargin);
  }

  private mostAppealing(): Int {
    const { appeal, count } = this;
    let best = 0;
    let bestAppeal = appeal[0];
    for (let index = 1; index < count; index++) {
      if (appeal[index] <= bestAppeal) continue;
      best = index;
      bestAppeal = appeal[index];
    }
    return best;
  }

  /** After a haul between two stops: drops the candidates of the offers that it spent, and those that no longer fit its fullest or its poorest leg. */
  private dropBlocked(first: Int, after: Int, spentAsk: Int, spentBid: Int): void {
    const { candidates, appeal, asks, askPrice, count } = this;
    const { freeRoom, freeCash, stride } = this.plan;
    const { size, capacity } = this.market;
    let resource = 0;
    let fullest = first;
    let poorest = first;
    for (let leg = first; leg < after; leg++) {
      if (freeCash[leg] < freeCash[poorest]) poorest = leg;
      for (let other = 0; other < capacity.length; other++) {
        if (
          freeRoom[other * stride + leg] * capacity[resource] >=
          freeRoom[resource * stride + fullest] * capacity[other]
        )
          continue;
        resource = other;
        fullest = leg;
      }
    }
    const room = freeRoom[resource * stride + fullest];
    const cash = freeCash[poorest];
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const listed = candidates[FIELDS * index + LISTED];
      const from = asks[FIELDS * listed + STOP];
      const to = candidates[FIELDS * index + STOP];
      const bid = candidates[FIELDS * index + OFFER];
      const isOpen = bit(appeal[index] > 0) & bit(listed !== spentAsk) & (bit(bid !== spentBid) | bit(to !== after));
      const hasRoom =
        bit(from > fullest) | bit(to <= fullest) | bit(size[asks[FIELDS * listed + SIZES] + resource] <= room);
      const hasCash = bit(from > poorest) | bit(to <= poorest) | bit(askPrice[listed] <= cash);
      candidates[FIELDS * kept + OFFER] = bid;
      candidates[FIELDS * kept + STOP] = to;
      candidates[FIELDS * kept + LISTED] = listed;
      appeal[kept] = appeal[index];
      kept += isOpen & hasRoom & hasCash;
    }
    this.count = kept;
  }

  private makeRoomForAsks(count: Int): void {
    if (count <= this.thrift.length) return;
    this.asks = grownInts(this.asks, 2 * FIELDS * count);
    this.askPrice = grownFloats(this.askPrice, 2 * count);
    this.thrift = grownFloats(this.thrift, 2 * count);
  }

  private makeRoomForCandidates(count: Int): void {
    if (count <= this.appeal.length) return;
    this.appeal = grownFloats(this.appeal, 2 * count);
    this.candidates = grownInts(this.candidates, 2 * FIELDS * count);
  }
}
