import { lesser } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";
import type { Random } from "../../math/random.js";
import { ABOARD } from "../problem/problem.js";
import type { Route } from "../problem/route.js";
import type { HaulList } from "./haul-list.js";
import { HaulPicker } from "./greedy-fill.js";
import type { Stowage } from "./load-plan.js";

const LOSS_NOISE = 0.4;
const NONE = -1;

/** Mends and fills a stowage greedily, in whole units. Noise varies its choices from call to call. */
export class Stevedore {
  /** The first and the last leg on which `mend` took cargo off; none if the first is past the last. */
  firstLightened: Int = 0;
  lastLightened: Int = 0;

  private readonly picker: HaulPicker;

  constructor(
    private readonly stowage: Stowage,
    private readonly random: Random,
  ) {
    this.picker = new HaulPicker(stowage, random);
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
      const impatience = random.next() * random.below(2);
      while (stowage.taken[cargo] < limit[cargo]) {
        let best = NONE;
        let bestAppeal: number = -1;
        for (let stop = 0, patience: number = 1; stop <= route.last; stop++, patience *= 1 - impatience) {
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
  mend(route: Route, lastCashLeg: Int): void {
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
  fill(route: Route, first: Int, last: Int, reach: Int): void {
    this.picker.fill(route, first, last, reach);
  }

  /** Frees `excess` of a resource on a leg, or some of it, from the haul that earns least by it. */
  private lighten(route: Route, leg: Int, usePerUnit: Float64Array, excess: number): boolean {
    const { hauls, problem } = this.stowage;
    const { node, price } = problem.market;
    let cheapest = NONE;
    let leastLoss = Infinity;
    for (let index = 0; index < hauls.count; index++) {
      const ask = hauls.ask[index];
      const bid = hauls.bid[index];
      if (node[ask] === ABOARD || route.stopOf[node[ask]] > leg || route.stopOf[node[bid]] <= leg) continue;
      if (usePerUnit[ask] === 0) continue;
      const loss =
        ((price[bid] - price[ask]) / Math.min(usePerUnit[ask], excess)) * (1 + LOSS_NOISE * this.random.next());
      if (loss >= leastLoss) continue;
      cheapest = index;
      leastLoss = loss;
    }
    if (cheapest === NONE) return false;
    const units = Math.min(hauls.units[cheapest], Math.ceil(excess / usePerUnit[hauls.ask[cheapest]]));
    this.stowage.change(cheapest, -units, route);
    this.firstLightened = lesser(this.firstLightened, leg);
    this.lastLightened = leg;
    return true;
  }
}
