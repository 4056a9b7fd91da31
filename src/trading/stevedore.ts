import { grownFloats, grownInts } from "../model/arrays.js";
import { ABOARD } from "../model/market.js";
import type { Random } from "../model/random.js";
import type { Route } from "./route.js";
import type { HaulList, Stowage } from "./stowage.js";

const NOISE = 0.4;
/** How much a haul's use of cash may count beside its use of room. */
const MOST_CASH_SHARE = 2;
const NONE = -1;

/** Mends and fills a stowage greedily, in whole units. Noise varies its choices from call to call. */
export class Stevedore {
  /** The first and the last leg on which `mend` took cargo off; none if the first is past the last. */
  firstLightened = 0;
  lastLightened = 0;

  /** The asks passed so far, as a linked list per good. */
  private readonly latestAsk: Int32Array;
  private readonly earlierAsk: Int32Array;
  /** By stop: the least room and cash on the legs between it and the stretch being filled. */
  private readonly roomOnTheWay: Float64Array;
  private readonly cashOnTheWay: Float64Array;
  /** Ask, bid, first stop and last stop of each haul on offer. */
  private candidates = new Int32Array(4 * 64);
  private appeal = new Float64Array(64);
  private candidateCount = 0;

  constructor(
    private readonly stowage: Stowage,
    private readonly random: Random,
  ) {
    const { goodCount, market, nodeCount } = stowage.problem;
    this.latestAsk = new Int32Array(goodCount);
    this.earlierAsk = new Int32Array(market.count);
    this.roomOnTheWay = new Float64Array(nodeCount);
    this.cashOnTheWay = new Float64Array(nodeCount);
  }

  /** Stows as much of the given hauls as fits, and fills the room that is left. */
  stow(route: Route, hauls: HaulList): void {
    this.stowage.load(hauls, route);
    this.stowage.measure(route);
    this.sellCargo(route);
    this.mend(route, route.last);
    this.fill(route, 0, route.last - 1, 0);
  }

  /** Sells what is left of the starting cargo, mostly where it fetches most, at times as early as possible. */
  sellCargo(route: Route): void {
    const { stowage, random } = this;
    const { firstCargo, count, firstBid, firstAsk, good, price, limit } = stowage.problem.market;
    for (let cargo = firstCargo; cargo < count; cargo++) {
      const impatience = random.below(2) * random.next();
      while (stowage.taken[cargo] < limit[cargo]) {
        let best = NONE;
        let bestAppeal = -1;
        for (let stop = 0, patience = 1; stop <= route.last; stop++, patience *= 1 - impatience) {
          for (let bid = firstBid[route.nodes[stop]]; bid < firstAsk[route.nodes[stop]]; bid++) {
            if (good[bid] !== good[cargo] || stowage.taken[bid] >= limit[bid] || price[bid] * patience <= bestAppeal)
              continue;
            best = bid;
            bestAppeal = price[bid] * patience;
          }
        }
        if (best === NONE) break;
        stowage.add(
          cargo,
          best,
          Math.min(limit[cargo] - stowage.taken[cargo], limit[best] - stowage.taken[best]),
          route,
        );
      }
    }
  }

  /** Takes cargo off until the hold fits on every leg, and the cash does up to `lastCashLeg`, if any cargo is to blame. */
  mend(route: Route, lastCashLeg: number): void {
    const { freeRoom, freeCash } = this.stowage;
    const { weight, price } = this.stowage.problem.market;
    this.firstLightened = route.last;
    this.lastLightened = -1;
    for (let leg = 0; leg < route.last; leg++) {
      while (freeRoom[leg] < 0 && this.lighten(route, leg, weight, -freeRoom[leg]));
      while (leg <= lastCashLeg && freeCash[leg] < 0 && this.lighten(route, leg, price, -freeCash[leg]));
    }
  }

  /** Adds hauls that use a leg from `first` to `last`, and begin and end within `reach` stops of them. */
  fill(route: Route, first: number, last: number, reach: number): void {
    this.collect(route, first, last, reach);
    while (this.addMostAppealing(route));
  }

  /** Frees `excess` of a resource on a leg, or some of it, from the haul that earns least by it. */
  private lighten(route: Route, leg: number, usePerUnit: Float64Array, excess: number): boolean {
    const { hauls, problem } = this.stowage;
    const { node, price } = problem.market;
    let cheapest = NONE;
    let leastLoss = Infinity;
    for (let index = 0; index < hauls.count; index++) {
      const ask = hauls.ask[index];
      const bid = hauls.bid[index];
      if (node[ask] === ABOARD || route.stopOf[node[ask]] > leg || route.stopOf[node[bid]] <= leg) continue;
      if (usePerUnit[ask] === 0) continue;
      const loss = ((price[bid] - price[ask]) / Math.min(usePerUnit[ask], excess)) * (1 + NOISE * this.random.next());
      if (loss >= leastLoss) continue;
      cheapest = index;
      leastLoss = loss;
    }
    if (cheapest === NONE) return false;
    const units = Math.min(hauls.units[cheapest], Math.ceil(excess / usePerUnit[hauls.ask[cheapest]]));
    this.stowage.change(cheapest, -units, route);
    this.firstLightened = Math.min(this.firstLightened, leg);
    this.lastLightened = leg;
    return true;
  }

  private collect({ nodes, last: lastStop, stopOf }: Route, first: number, last: number, reach: number): void {
    const { stowage, latestAsk, earlierAsk, roomOnTheWay, cashOnTheWay, random } = this;
    const { taken, freeRoom, freeCash } = stowage;
    const { firstBid, firstAsk, good, price, weight, limit, node } = stowage.problem.market;
    const firstStop = Math.max(0, first - reach);
    const finalStop = Math.min(lastStop, last + 1 + reach);
    this.measureTheWay(firstStop, first, last, finalStop);
    const cashShare = MOST_CASH_SHARE * random.next() ** 2;
    const lengthShare = random.next();
    latestAsk.fill(NONE);
    this.candidateCount = 0;

    for (let stop = firstStop; stop <= finalStop; stop++) {
      const room = roomOnTheWay[stop];
      const cash = cashOnTheWay[stop];
      const asksBegin = firstAsk[nodes[stop]];
      for (let bid = firstBid[nodes[stop]]; stop > first && bid < asksBegin; bid++) {
        let ask = latestAsk[good[bid]];
        if (ask === NONE || weight[bid] > room || taken[bid] >= limit[bid]) continue;
        for (; ask !== NONE; ask = earlierAsk[ask]) {
          if (price[ask] >= price[bid] || price[ask] > cash) continue;
          const from = stopOf[node[ask]];
          const use =
            weight[ask] / (Math.abs(freeRoom[from]) + 1e-9) +
            (cashShare * price[ask]) / (Math.abs(freeCash[from]) + 1e-9);
          const burden = use * (stop - from - lengthShare * 0.5 * (stop - from - 1)) * (1 + NOISE * random.next());
          this.addCandidate(ask, bid, from, stop, (price[bid] - price[ask]) / (burden + 1e-12));
        }
      }
      const asksEnd = stop <= last ? firstBid[nodes[stop] + 1] : asksBegin;
      for (let ask = asksBegin; ask < asksEnd; ask++) {
        if (weight[ask] > room || price[ask] > cash || taken[ask] >= limit[ask]) continue;
        earlierAsk[ask] = latestAsk[good[ask]];
        latestAsk[good[ask]] = ask;
      }
    }
  }

  private measureTheWay(firstStop: number, first: number, last: number, finalStop: number): void {
    const { roomOnTheWay, cashOnTheWay } = this;
    const { freeRoom, freeCash } = this.stowage;
    for (let stop = first; stop <= last + 1; stop++) {
      roomOnTheWay[stop] = Infinity;
      cashOnTheWay[stop] = Infinity;
    }
    for (let stop = first - 1; stop >= firstStop; stop--) {
      roomOnTheWay[stop] = Math.min(roomOnTheWay[stop + 1], freeRoom[stop], freeRoom[stop + 1]);
      cashOnTheWay[stop] = Math.min(cashOnTheWay[stop + 1], freeCash[stop]);
    }
    for (let stop = last + 2; stop <= finalStop; stop++) {
      roomOnTheWay[stop] = Math.min(roomOnTheWay[stop - 1], freeRoom[stop - 1], freeRoom[stop - 2]);
      cashOnTheWay[stop] = Infinity;
    }
  }

  private addCandidate(ask: number, bid: number, from: number, to: number, appeal: number): void {
    const index = this.candidateCount++;
    if (index === this.appeal.length) {
      this.appeal = grownFloats(this.appeal, 2 * index);
      this.candidates = grownInts(this.candidates, 8 * index);
    }
    this.candidates[4 * index] = ask;
    this.candidates[4 * index + 1] = bid;
    this.candidates[4 * index + 2] = from;
    this.candidates[4 * index + 3] = to;
    this.appeal[index] = appeal;
  }

  private addMostAppealing(route: Route): boolean {
    const { stowage, candidates, appeal } = this;
    let best = NONE;
    let bestAppeal = 0;
    let bestUnits = 0;
    for (let index = 0; index < this.candidateCount; index++) {
      if (appeal[index] <= bestAppeal) continue;
      const ask = candidates[4 * index];
      const from = candidates[4 * index + 2];
      const units = stowage.unitsThatFit(ask, candidates[4 * index + 1], from, candidates[4 * index + 3]);
      if (units <= 0) {
        appeal[index] = 0;
        continue;
      }
      best = index;
      bestAppeal = appeal[index];
      bestUnits = units;
    }
    if (best === NONE) return false;
    stowage.add(candidates[4 * best], candidates[4 * best + 1], bestUnits, route);
    appeal[best] = 0;
    return true;
  }
}
