// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, lesser } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";
import type { Random } from "../../math/random.js";
import type { Route } from "../route/route.js";
import { ABOARD } from "../route/solution.js";
import { GreedyFill } from "./greedy-fill.js";
import type { HaulList } from "./haul-list.js";
import { CASH, type LoadPlan } from "./load-plan.js";
import { MarginalPrices } from "./marginal-prices.js";

const NOISE = 0.4;
/** How much a haul's use of cash may count beside its use of room. */
const MOST_CASH_WEIGHT: number = 2;
/** Hauls reach out over legs that have this share of the room and cash of those being filled. */
const LEAST_OUTER_SHARE = 0.03;
/** An empty route is filled from its start, with hauls this many stops beyond a leg, so that its profits can be spent. */
const FORWARD_REACH = 4;
const NONE: Int = -1;

/** Repairs and fills a load plan greedily. Noise varies its choices from call to call. */
export class GreedyLoader {
  /** The first and the last leg on which `repair` took cargo off; none if the first is past the last. */
  firstRepaired: Int = 0;
  lastRepaired: Int = 0;
  /** New units join only like hauls from this index on, which spares a long plan the search for them. */
  firstJoined: Int = 0;
  readonly prices: MarginalPrices;
  private readonly greedy: GreedyFill;

  constructor(
    private readonly plan: LoadPlan,
    private readonly random: Random,
  ) {
    this.greedy = new GreedyFill(plan, NOISE);
    this.prices = new MarginalPrices(plan, random);
  }

  /** Loads as much of the given hauls as fits, and fills the room that is left. */
  complete(route: Route, hauls: HaulList): void {
    this.plan.load(route, hauls);
    this.returnOverdrawn();
    this.sellCargo();
    this.repair(route.last);
    if (hauls.count > 0 || route.last <= 2 * FORWARD_REACH) this.fill(0, route.last - 1, 0);
    else for (let leg = 0; leg < route.last; leg += 2) this.fill(leg, leg + 1, FORWARD_REACH);
  }

  /** Takes off the units that other ships have taken since. */
  returnOverdrawn(): void {
    const { plan } = this;
    const { ask, bid, from, to, units } = plan.hauls;
    for (let at = plan.hauls.count - 1; at >= 0; at--) {
      const left = Math.min(plan.unitsLeft(from[at], ask[at]), plan.unitsLeft(to[at], bid[at]));
      if (left < 0) plan.change(at, Math.max(left, -units[at]));
    }
  }

  /** Sells what is left of the starting cargo, mostly where it fetches most, at times as early as possible. */
  sellCargo(): void {
    const { firstCargo, good } = this.plan.problem.market;
    for (let cargo = firstCargo; cargo < good.length; cargo++) {
      const discountPerStop = 1 - this.random.next() * this.random.below(2);
      while (this.plan.unitsLeft(ABOARD, cargo) > 0 && this.sellSome(cargo, discountPerStop));
    }
  }

  /** Takes cargo off until the hold fits on every leg, and the cash does up to `lastCashLeg`, if any cargo is to blame. */
  repair(lastCashLeg: Int): void {
    const { freeRoom, freeCash, stride, route } = this.plan;
    this.firstRepaired = route.last;
    this.lastRepaired = -1;
    for (let leg = 0; leg < route.last; leg++) {
      for (let resource = 0, at = leg; at < freeRoom.length; resource++, at += stride)
        while (freeRoom[at] < 0 && this.lighten(leg, resource, -freeRoom[at]));
      while (leg <= lastCashLeg && freeCash[leg] < 0 && this.lighten(leg, CASH, -freeCash[leg]));
    }
  }

  /** Adds hauls that use a leg from `first` to `last`, and begin and end within `reach` stops of them. */
  fill(first: Int, last: Int, reach: Int): void {
    const legs = this.plan.route.last;
    if (!this.plan.problem.isCyclic) {
      this.fillAround(greater(0, first), lesser(legs - 1, last), reach);
      return;
    }
    // A window on a loop spans a lap at most, and is cut at a random stop if it would be more.
    const span = last + 1 - first + 2 * reach;
    if (span < legs) {
      const begin = (first - reach + legs) % legs;
      this.fillBetween(begin, begin + reach, begin + span - reach - 1, begin + span);
    } else {
      const begin = this.random.below(legs);
      this.fillBetween(begin, begin, begin + legs - 1, begin + legs);
    }
  }

  private fillAround(first: Int, last: Int, reach: Int): void {
    const { freeRoom, freeCash, route } = this.plan;
    let room: number = 0;
    let cash: number = 0;
    for (let leg = first; leg <= last; leg++) {
      room = Math.max(room, LEAST_OUTER_SHARE * freeRoom[leg]);
      cash = Math.max(cash, LEAST_OUTER_SHARE * freeCash[leg]);
    }
    let begin = first;
    let end = last + 1;
    while (begin > greater(0, first - reach) && freeRoom[begin - 1] >= room && freeCash[begin - 1] >= cash) begin--;
    while (end < lesser(route.last, last + 1 + reach) && freeRoom[end] >= room && freeCash[end] >= cash) end++;
    this.fillBetween(begin, first, last, end);
  }

  private fillBetween(firstStop: Int, first: Int, last: Int, finalStop: Int): void {
    const { greedy, random } = this;
    const { freeRoom, freeCash, stride } = this.plan;
    const { roomWeight, brevity } = greedy;
    const cashDraw = random.next();
    const legWeight = 1 - 0.5 * random.next();
    greedy.begin(firstStop, random.bits());
    for (let stop = firstStop; stop < finalStop; stop++) {
      brevity[stop - firstStop + 1] = 1 / (1 + legWeight * (stop - firstStop));
      greedy.sail(stop);
      if (stop <= last) {
        for (let resource = 0; resource < roomWeight.length; resource++)
          roomWeight[resource] = 1 / (Math.abs(freeRoom[resource * stride + stop]) + 1e-9);
        greedy.cashWeight = (MOST_CASH_WEIGHT * cashDraw * cashDraw) / (Math.abs(freeCash[stop]) + 1e-9);
        greedy.listAsks(stop, first, 0);
      }
      if (stop >= first) greedy.matchBids(stop + 1, 0);
    }
    greedy.takeBest(0, this.firstJoined);
  }

  /** Each stop of waiting multiplies a price by `discountPerStop`. Returns false if nobody buys any more. */
  private sellSome(cargo: Int, discountPerStop: number): boolean {
    const { plan } = this;
    const { route, slip, drawn } = plan;
    const { firstBid, firstAsk, good, price, books } = plan.problem.market;
    let best = NONE;
    let bestStop = 0;
    let bestAppeal: number = -1;
    for (let stop = 0, discount: number = 1; stop <= route.last; stop++, discount *= discountPerStop) {
      for (let bid = firstBid[route.nodes[stop]]; bid < firstAsk[route.nodes[stop]]; bid++) {
        if (good[bid] !== good[cargo]) continue;
        const appeal = (price[bid] - slip[route.stockSlot(stop, bid)]) * discount;
        if (!(appeal > bestAppeal)) continue;
        best = bid;
        bestStop = stop;
        bestAppeal = appeal;
      }
    }
    if (best === NONE) return false;
    const slot = route.stockSlot(bestStop, best);
    // On a book, the best buyer changes as the price falls.
    const step = books.isFlat(best) ? Infinity : books.unitsWithin(best, slip[slot] + 0.05 * price[best]) - drawn[slot];
    const left = Math.min(plan.unitsLeft(ABOARD, cargo), plan.unitsLeft(bestStop, best));
    plan.add(cargo, best, ABOARD, bestStop, Math.min(left, Math.max(1, step)));
    return true;
  }

  /** Frees `excess` of a resource or of cash on a leg, or some of it, from the haul that earns least by it. */
  private lighten(leg: Int, resource: Int, excess: number): boolean {
    const { plan } = this;
    const { ask, bid, from, to, units, count } = plan.hauls;
    const { good, price, size, capacity } = plan.problem.market;
    const nextLap = leg + plan.route.last;
    let cheapest = NONE;
    let cheapestUse: number = 0;
    let leastLoss = Infinity;
    for (let at = 0; at < count; at++) {
      if (from[at] === ABOARD || ((from[at] > leg || to[at] <= leg) && to[at] <= nextLap)) continue;
      const use = resource === CASH ? price[ask[at]] : size[good[ask[at]] * capacity.length + resource];
      if (use === 0) continue;
      const loss = ((price[bid[at]] - price[ask[at]]) / Math.min(use, excess)) * (1 + NOISE * this.random.next());
      if (loss >= leastLoss) continue;
      cheapest = at;
      cheapestUse = use;
      leastLoss = loss;
    }
    if (cheapest === NONE) return false;
    // Beyond 2^53 units, one less would be as many.
    plan.change(
      cheapest,
      -Math.min(units[cheapest], Math.ceil(Math.max(excess / cheapestUse, 1e-15 * units[cheapest]))),
    );
    this.firstRepaired = lesser(this.firstRepaired, leg);
    this.lastRepaired = leg;
    return true;
  }
}
