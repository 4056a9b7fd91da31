import { greater } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { CoreProblem } from "../../problem/problem.js";
import type { Route } from "../../problem/route.js";
import { HaulList } from "../../trading/haul-list.js";
import type { Stowage } from "../../trading/load-plan.js";

/** Room is less likely to be used, the further back it lies. */
const FADING = 0.8;

/** How many stops back a sale looks for its purchase. */
const LOOK_BACK = 6;
const NONE = -1;

/**
 * Trades for a route that grows at its end. Nothing is bought on speculation: on arrival, the trader decides what should
 * have been bought at the last few stops, in the room and cash that were left. A haul must earn a rent for its share
 * of the ship, so that poor ones leave room for better ones further on.
 */
export class Hindsight {
  /** The hauls that the last `arrive` chose, and what they earn. */
  readonly hauls: HaulList = new HaulList();
  margin: number = 0;
  /** The rent that the room and cash left on the last few legs may still earn. */
  promise: number = 0;

  /** The window's asks with units left, as a linked list per good. */
  private readonly latestAsk: Int32Array;
  private readonly earlierAsk: Int32Array;
  private readonly used: Float64Array;
  /** By leg of the window, the new one last. */
  private readonly room: Float64Array = new Float64Array(LOOK_BACK);
  private readonly cash: Float64Array = new Float64Array(LOOK_BACK);
  private readonly baseRoom: Float64Array = new Float64Array(LOOK_BACK);
  private readonly baseCash: Float64Array = new Float64Array(LOOK_BACK);
  private readonly rentFrom: Float64Array = new Float64Array(LOOK_BACK + 1);
  private readonly candidates: HaulList = new HaulList();
  private firstStop: Int = 0;
  private legs: Int = 0;
  private wealth: number = 0;

  constructor(
    private readonly problem: CoreProblem,
    private readonly route: Route,
    private readonly stowage: Stowage,
  ) {
    this.latestAsk = new Int32Array(problem.goodCount);
    this.earlierAsk = new Int32Array(problem.market.count);
    this.used = new Float64Array(problem.market.count);
  }

  /** Prepares for arrivals from the route's last stop. `rentPaid` is, by stop, a whole ship's rent up to there. */
  depart(rentPaid: Float64Array): void {
    const { route, stowage, latestAsk, earlierAsk, baseRoom, baseCash } = this;
    const { firstAsk, firstBid, good, weight, price, limit } = this.problem.market;
    this.firstStop = greater(0, route.last + 1 - LOOK_BACK);
    this.legs = route.last + 1 - this.firstStop;
    this.wealth = Math.max(1e-9, stowage.freeCash[route.last]);
    latestAsk.fill(NONE);
    let room = Infinity;
    let cash = Infinity;
    for (let leg = this.legs - 1; leg >= 0; leg--) {
      const stop = this.firstStop + leg;
      room = Math.min(room, stowage.freeRoom[stop]);
      cash = Math.min(cash, stowage.freeCash[stop]);
      baseRoom[leg] = stowage.freeRoom[stop];
      baseCash[leg] = stowage.freeCash[stop];
      this.rentFrom[leg] = rentPaid[route.last] - rentPaid[stop];
      const node = route.nodes[stop];
      for (let ask = firstAsk[node]; ask < firstBid[node + 1]; ask++) {
        if (weight[ask] > room || price[ask] > cash || stowage.taken[ask] >= limit[ask]) continue;
        earlierAsk[ask] = latestAsk[good[ask]];
        latestAsk[good[ask]] = ask;
      }
    }
  }

  /** Chooses the hauls that end at a node. `rent` is a whole ship's for the new leg, or negative to charge none at all. */
  arrive(node: Int, legCost: number, rent: number): void {
    const { room, cash, legs, hauls, used } = this;
    for (let leg = 0; leg < legs; leg++) {
      room[leg] = this.baseRoom[leg];
      cash[leg] = this.baseCash[leg];
    }
    cash[legs - 1] -= legCost;
    hauls.count = 0;
    this.margin = 0;
    this.collect(node, rent);
    while (this.candidates.count > 0) this.takeBest();
    for (let index = 0; index < hauls.count; index++) {
      used[hauls.ask[index]] = 0;
      used[hauls.bid[index]] = 0;
    }
    let share: number = 1;
    this.promise = 0;
    for (let leg = legs - 1, weight: number = 1; leg >= 0; leg--, weight *= FADING) {
      share = Math.min(Math.min(share, room[leg] / this.problem.capacity), Math.max(0, cash[leg]) / this.wealth);
      this.promise += weight * share * (leg === legs - 1 ? rent : this.rentFrom[leg] - this.rentFrom[leg + 1]);
    }
  }

  /** Lists the hauls that beat their rent, each with its surplus per share of the ship in the place of its units. */
  private collect(node: Int, rent: number): void {
    const { latestAsk, earlierAsk, candidates, rentFrom, firstStop } = this;
    const { firstAsk, firstBid, good, weight, price, node: nodeOf } = this.problem.market;
    const { stopOf } = this.route;
    const perRoom = 1 / this.problem.capacity;
    const perCash = 1 / this.wealth;
    candidates.count = 0;
    for (let bid = firstBid[node]; bid < firstAsk[node]; bid++) {
      for (let ask = latestAsk[good[bid]]; ask !== NONE; ask = earlierAsk[ask]) {
        const margin = price[bid] - price[ask];
        if (margin <= 0) continue;
        const share = Math.max(weight[ask] * perRoom, price[ask] * perCash) + 1e-12;
        const surplus = margin / share - (rent < 0 ? 0 : rent + rentFrom[stopOf[nodeOf[ask]] - firstStop]);
        if (surplus > 0) candidates.push(ask, bid, surplus);
      }
    }
  }

  private takeBest(): void {
    const { candidates, room, cash, legs, used } = this;
    const { weight, price, limit, node } = this.problem.market;
    let best = 0;
    for (let index = 1; index < candidates.count; index++)
      if (candidates.units[index] > candidates.units[best]) best = index;
    const ask = candidates.ask[best];
    const bid = candidates.bid[best];
    candidates.remove(best);

    const from = this.route.stopOf[node[ask]] - this.firstStop;
    let leastRoom = Infinity;
    let leastCash = Infinity;
    for (let leg = from; leg < legs; leg++) {
      if (room[leg] < leastRoom) leastRoom = room[leg];
      if (cash[leg] < leastCash) leastCash = cash[leg];
    }
    if (weight[ask] > leastRoom || price[ask] > leastCash) return;
    let units = Math.min(limit[ask] - this.stowage.taken[ask] - used[ask], limit[bid] - used[bid]);
    if (weight[ask] > 0) units = Math.min(units, Math.floor(leastRoom / weight[ask]));
    if (price[ask] > 0) units = Math.min(units, Math.floor(leastCash / price[ask]));
    if (units <= 0 || units === Infinity) return;
    for (let leg = from; leg < legs; leg++) {
      room[leg] -= units * weight[ask];
      cash[leg] -= units * price[ask];
    }
    used[ask] += units;
    used[bid] += units;
    this.hauls.push(ask, bid, units);
    this.margin += units * (price[bid] - price[ask]);
  }
}
