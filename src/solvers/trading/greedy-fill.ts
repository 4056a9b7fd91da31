import { greater, grownFloats, grownInts, lesser } from "../../math/numbers.js";
import { bit, type Int } from "../../math/primitives.js";
import { Random } from "../../math/random.js";
import type { Route } from "../problem/route.js";
import type { Stowage } from "./load-plan.js";

const APPEAL_NOISE = 0.4;
/** How much a haul's use of cash may count beside its use of room. */
const MOST_CASH_SHARE: number = 2;
const NOISE_MASK: Int = 1023;
const NONE: Int = -1;

/** Fills the room that a stowage has left, greedily and in whole units. Noise varies its choices from call to call. */
export class HaulPicker {
  /** The asks passed so far, as a linked list per good; and by ask, its stop and how little of the ship a unit takes. */
  private readonly latestAsk: Int32Array;
  private readonly earlierAsk: Int32Array;
  private readonly stopOfAsk: Int32Array;
  private readonly thrift: Float64Array;
  /** By stop: the least room and cash on the legs from there to the stop that is being looked at. */
  private readonly leastRoom: Float64Array;
  private readonly leastCash: Float64Array;
  /** By a haul's number of legs: how much of its appeal is left. */
  private readonly brevity: Float64Array;
  /** Random factors near 1, read in turn: drawing one for each haul would take as long as all else. */
  private readonly noise: Float64Array;
  private noiseAt: Int = 0;
  /** Ask, bid, first stop and last stop of each haul on offer. */
  private candidates: Int32Array = new Int32Array(0);
  private appeal: Float64Array = new Float64Array(0);
  private count: Int = 0;

  constructor(
    private readonly stowage: Stowage,
    private readonly random: Random,
  ) {
    const { goodCount, market, nodeCount } = stowage.problem;
    const noise = new Float64Array(NOISE_MASK + 1);
    const source = new Random(0);
    for (let at = 0; at <= NOISE_MASK; at++) noise[at] = 1 + APPEAL_NOISE * source.next();
    this.noise = noise;
    this.latestAsk = new Int32Array(goodCount);
    this.earlierAsk = new Int32Array(market.count);
    this.stopOfAsk = new Int32Array(market.count);
    this.thrift = new Float64Array(market.count);
    this.leastRoom = new Float64Array(nodeCount);
    this.leastCash = new Float64Array(nodeCount);
    this.brevity = new Float64Array(nodeCount);
  }

  /** Adds hauls that use a leg from `first` to `last`, and begin and end within `reach` stops of them. */
  fill(route: Route, first: Int, last: Int, reach: Int): void {
    const { stowage } = this;
    this.collect(route, first, last, reach);
    while (this.count > 0) {
      const { candidates } = this;
      const at = 4 * this.mostAppealing();
      const from = candidates[at + 2];
      const to = candidates[at + 3];
      const units = stowage.unitsThatFit(candidates[at], candidates[at + 1], from, to);
      if (units > 0) stowage.add(candidates[at], candidates[at + 1], units, route);
      this.appeal[at >> 2] = 0;
      this.dropBlocked(from, to);
    }
  }

  private collect(route: Route, first: Int, last: Int, reach: Int): void {
    const { random, brevity, leastRoom, leastCash } = this;
    const { freeRoom, freeCash } = this.stowage;
    const firstStop = greater(0, first - reach);
    const finalStop = lesser(route.last, last + 1 + reach);
    const cashDraw = random.next();
    const legWeight = 1 - 0.5 * random.next();
    this.noiseAt = random.bits();
    this.latestAsk.fill(NONE);
    this.count = 0;
    for (let stop = firstStop; stop < finalStop; stop++) {
      const room = freeRoom[stop];
      const cash = freeCash[stop];
      brevity[stop - firstStop + 1] = 1 / (1 + legWeight * (stop - firstStop));
      leastRoom[stop] = room;
      leastCash[stop] = cash;
      for (let from = stop - 1; from >= firstStop && leastRoom[from] > room; from--) leastRoom[from] = room;
      for (let from = stop - 1; from >= firstStop && leastCash[from] > cash; from--) leastCash[from] = cash;
      if (stop <= last) this.listAsks(route.nodes[stop], stop, first, MOST_CASH_SHARE * cashDraw * cashDraw);
      if (stop >= first) this.matchBids(route.nodes[stop + 1], stop + 1);
    }
  }

  /** Lists the asks of which a unit could be carried onto leg `first`, or onto the next leg if that is later. */
  private listAsks(node: Int, stop: Int, first: Int, cashShare: number): void {
    const { latestAsk, earlierAsk, stopOfAsk, thrift } = this;
    const { taken, freeRoom, freeCash, problem } = this.stowage;
    const { firstBid, firstAsk, good, price, weight, limit } = problem.market;
    let room = freeRoom[stop];
    for (let leg = stop + 1; leg <= first; leg++) if (freeRoom[leg] < room) room = freeRoom[leg];
    const cash = freeCash[stop];
    const perRoom = 1 / (Math.abs(freeRoom[stop]) + 1e-9);
    const perCash = cashShare / (Math.abs(cash) + 1e-9);
    for (let ask = firstAsk[node], after = firstBid[node + 1]; ask < after; ask++) {
      if (weight[ask] > room || price[ask] > cash || taken[ask] >= limit[ask]) continue;
      earlierAsk[ask] = latestAsk[good[ask]];
      latestAsk[good[ask]] = ask;
      stopOfAsk[ask] = stop;
      thrift[ask] = 1 / (weight[ask] * perRoom + price[ask] * perCash + 1e-12);
    }
  }

  /** Each pair is written down, and counted only if it gains and fits: that is quicker than a branch that cannot be foreseen. */
  private matchBids(node: Int, stop: Int): void {
    const { latestAsk, earlierAsk, stopOfAsk, thrift, leastRoom, leastCash, brevity, noise } = this;
    const { taken, problem } = this.stowage;
    const { firstBid, firstAsk, good, price, weight, limit } = problem.market;
    const after = firstAsk[node];
    this.makeRoom(this.count + (after - firstBid[node]) * stop + 1);
    const { candidates, appeal, noiseAt } = this;
    let count = this.count;
    for (let bid = firstBid[node]; bid < after; bid++) {
      const unitWeight = taken[bid] < limit[bid] ? weight[bid] : Infinity;
      for (let ask = latestAsk[good[bid]]; ask !== NONE; ask = earlierAsk[ask]) {
        const from = stopOfAsk[ask];
        const margin = price[bid] - price[ask];
        candidates[4 * count] = ask;
        candidates[4 * count + 1] = bid;
        candidates[4 * count + 2] = from;
        candidates[4 * count + 3] = stop;
        appeal[count] = margin * thrift[ask] * brevity[stop - from] * noise[(noiseAt + count) & NOISE_MASK];
        count += bit(margin > 0) & bit(unitWeight <= leastRoom[from]) & bit(price[ask] <= leastCash[from]);
      }
    }
    this.count = count;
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

  /** Drops the candidates that no longer fit the leg with the least room, or with the least cash, between two stops. */
  private dropBlocked(first: Int, after: Int): void {
    const { candidates, appeal, count } = this;
    const { freeRoom, freeCash, problem } = this.stowage;
    const { price, weight } = problem.market;
    let fullest = first;
    let poorest = first;
    for (let leg = first + 1; leg < after; leg++) {
      if (freeRoom[leg] < freeRoom[fullest]) fullest = leg;
      if (freeCash[leg] < freeCash[poorest]) poorest = leg;
    }
    const room = freeRoom[fullest];
    const cash = freeCash[poorest];
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const ask = candidates[4 * index];
      const from = candidates[4 * index + 2];
      const to = candidates[4 * index + 3];
      const isOpen = bit(appeal[index] > 0);
      const hasRoom = bit(from > fullest) | bit(to <= fullest) | bit(weight[ask] <= room);
      const hasCash = bit(from > poorest) | bit(to <= poorest) | bit(price[ask] <= cash);
      candidates[4 * kept] = ask;
      candidates[4 * kept + 1] = candidates[4 * index + 1];
      candidates[4 * kept + 2] = from;
      candidates[4 * kept + 3] = to;
      appeal[kept] = appeal[index];
      kept += isOpen & hasRoom & hasCash;
    }
    this.count = kept;
  }

  private makeRoom(count: Int): void {
    if (count <= this.appeal.length) return;
    this.appeal = grownFloats(this.appeal, 2 * count);
    this.candidates = grownInts(this.candidates, 8 * count);
  }
}
