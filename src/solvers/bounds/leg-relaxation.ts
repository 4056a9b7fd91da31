// Kernel file: it keeps to the dialect in docs/architecture.md.
import { FractionalKnapsack } from "../../math/fractional-knapsack.js";
import type { Int } from "../../math/primitives.js";
import type { Problem } from "../problem/problem.js";
import { affordable } from "../trading/lp/haul-program.js";
import { isStockShared } from "./contracts-as-goods.js";
import type { Multipliers } from "./multipliers.js";
import { NONE, OfferTable } from "./offer-table.js";
import type { Relaxation } from "./relaxation.js";

/** Where two resources bind, so many surrogates are tried, by bisection on their weights. */
const SURROGATES: Int = 4;
/** The fields of a lot: units of one good with one way in and one way out. A segment is `NONE` for a transfer. */
export const GOOD: Int = 0;
export const ASK_SEGMENT: Int = 1;
export const BID_SEGMENT: Int = 2;
export const LOT_FIELDS: Int = 3;

/** How a leg is to be valued. */
export class LegTerms {
  /** What a purchase costs for each unit of its price. */
  interest: number = 1;
  /** The weight of the multipliers on shared stock. */
  stockWeight: number = 0;
  /** By good: what cargo on board has cost, if that is not its transfer price. */
  aboard: Float64Array | null = null;
  /** The most cash that there is to spend. */
  mostCash: number = Infinity;
  /** Whether nothing stays on board after the leg. */
  endsEmpty: boolean = false;
}

/**
 * Values one leg by itself. Cargo that stays on board through a node is sold there and bought back at a transfer price:
 * the Lagrange multiplier of its conservation. That changes no real voyage's cash, so whatever the prices are, a voyage
 * earns no more than the sum of what each leg can earn when the transfers are free for it to choose.
 */
export class LegRelaxation {
  readonly offers: OfferTable;
  /** The load of the last `gain`. */
  readonly knapsack: FractionalKnapsack;
  readonly lots: Int32Array;
  /** By node and good: what a transferred unit costs on leaving, and fetches on arriving. */
  private readonly costOut: Float64Array;
  private readonly worthIn: Float64Array;
  /** The same, or the node's own offer if that is better. */
  private readonly cheapest: Float64Array;
  private readonly dearest: Float64Array;
  /** By good: its weight, if that is all that limits the hold, and else 0; and one over that, if it can fill half of the hold. */
  private readonly weight: Float64Array;
  private readonly perWeight: Float64Array;
  private readonly cheapestAboard: Float64Array;
  private readonly worthless: Float64Array;
  private readonly startingCost: Float64Array;

  constructor(
    private readonly problem: Problem,
    readonly relaxation: Relaxation,
    private readonly multipliers: Multipliers,
  ) {
    const { goodCount, size, capacity } = problem.market;
    const mostLots = goodCount * (2 * relaxation.bookOrders + 5);
    const offers = new OfferTable(problem, relaxation);
    const weight = capacity.length === 1 ? size : new Float64Array(goodCount);
    const perWeight = new Float64Array(goodCount);
    for (let good = 0; good < goodCount; good++)
      if (weight[good] > 0 && 2 * offers.most[good] * weight[good] >= capacity[0]) perWeight[good] = 1 / weight[good];
    this.offers = offers;
    this.weight = weight;
    this.perWeight = perWeight;
    this.cheapest = new Float64Array(multipliers.transfer.length);
    this.dearest = new Float64Array(multipliers.transfer.length);
    this.cheapestAboard = new Float64Array(goodCount);
    this.knapsack = new FractionalKnapsack(mostLots);
    this.lots = new Int32Array(LOT_FIELDS * mostLots);
    this.costOut = new Float64Array(multipliers.transfer.length);
    this.worthIn = new Float64Array(multipliers.transfer.length);
    this.worthless = new Float64Array(goodCount);
    this.startingCost = new Float64Array(goodCount);
  }

  /** Call this after each change of the transfer prices. */
  readPrices(): void {
    const { costOut, worthIn, offers } = this;
    const { transfer } = this.multipliers;
    const { goodCount } = this.problem.market;
    for (let node = 0, at = 0; at < transfer.length; node++) {
      for (let good = 0; good < goodCount; good++, at++) {
        const mayPass = offers.mayPass(node, good);
        costOut[at] = mayPass ? transfer[at] : Infinity;
        worthIn[at] = mayPass ? transfer[at] : 0;
        this.cheapest[at] = Math.min(costOut[at], offers.askPrice[at]);
        this.dearest[at] = Math.max(worthIn[at], offers.bidPrice[at]);
      }
    }
  }

  /** By good: what a unit on board costs as the voyage leaves its first stop. It is valid until the next call. */
  startingPrices(node: Int): Float64Array {
    const { startingCost } = this;
    for (let good = 0, at = node * startingCost.length; good < startingCost.length; good++, at++)
      startingCost[good] = this.offers.cargo[good] > 0 ? this.multipliers.transfer[at] : Infinity;
    return startingCost;
  }

  /** The starting cargo that is better transferred at the first stop than sold there. */
  cargoKept(node: Int, good: Int): number {
    const { cargo, bidAt, bidPrice } = this.offers;
    const at = node * cargo.length + good;
    if (bidPrice[at] <= this.multipliers.transfer[at]) return cargo[good];
    return Math.max(0, cargo[good] - this.problem.market.stock[bidAt[at]]);
  }

  /** What the starting cargo fetches at the first stop. */
  startingIncome(node: Int): number {
    const { cargo, bidPrice } = this.offers;
    let income: number = 0;
    for (let good = 0, at = node * cargo.length; good < cargo.length; good++, at++) {
      const kept = this.cargoKept(node, good);
      income += (cargo[good] - kept) * bidPrice[at] + kept * this.multipliers.transfer[at];
    }
    return income;
  }

  /** The dual's constant term for all the stock of a node. */
  stockConstant(node: Int): number {
    const { firstBid } = this.problem.market;
    const { stockPrice } = this.multipliers;
    let constant: number = 0;
    for (let offer = firstBid[node]; offer < firstBid[node + 1]; offer++)
      if (isStockShared(this.problem, offer)) constant += this.offers.stockConstant(offer, stockPrice[offer]);
    return constant;
  }

  /** The most that a load fetches at `to`, less what it costs at `from`. */
  gain(from: Int, to: Int, terms: LegTerms): number {
    const { askAt, bidAt, askPrice, bidPrice } = this.offers;
    const { goodCount, books } = this.problem.market;
    const { interest, aboard, endsEmpty } = terms;
    const isPlain = this.problem.allowsShortcuts && terms.stockWeight === 0 && !books.hasAny;
    const here = from * goodCount;
    const there = to * goodCount;
    const costs = aboard ? (aboard as Float64Array) : this.costOut;
    const worths = endsEmpty ? this.worthless : this.worthIn;
    const firstCost = aboard ? 0 : here;
    const firstWorth = endsEmpty ? 0 : there;
    const cheapest = aboard ? this.withAsks(aboard as Float64Array, here) : this.cheapest;
    const dearest = endsEmpty ? bidPrice : this.dearest;
    const { weight, perWeight } = this;
    // The two densest transfers fill the hold, so no good that is less dense at its best is loaded.
    let densest: number = 0;
    let floor: number = 0;
    for (let good = 0; good < goodCount; good++) {
      const density = (worths[firstWorth + good] - interest * costs[firstCost + good]) * perWeight[good];
      if (!(density > floor)) continue;
      floor = Math.min(density, densest);
      densest = Math.max(density, densest);
    }
    floor *= 1 - 1e-9;
    this.knapsack.count = 0;
    for (let good = 0; good < goodCount; good++) {
      if (!(dearest[there + good] - interest * cheapest[firstCost + good] > floor * weight[good])) continue;
      const transferIn = interest * costs[firstCost + good];
      const transferOut = worths[firstWorth + good];
      const cost = interest * askPrice[here + good];
      const income = bidPrice[there + good];
      const ask = cost < transferIn ? askAt[here + good] : NONE;
      const bid = income > transferOut ? bidAt[there + good] : NONE;
      if (isPlain) this.addPlainLots(good, ask, bid, transferIn, transferOut, terms);
      else this.addBookLots(good, ask, bid, transferIn, transferOut, terms);
    }
    return this.load();
  }

  private withAsks(aboard: Float64Array, first: Int): Float64Array {
    const { cheapestAboard } = this;
    for (let good = 0; good < aboard.length; good++)
      cheapestAboard[good] = Math.min(aboard[good], this.offers.askPrice[first + good]);
    return cheapestAboard;
  }

  /** With one price a side, the port's own offer comes first, and the transfer takes the rest. */
  private addPlainLots(good: Int, ask: Int, bid: Int, transferIn: number, transferOut: number, terms: LegTerms): void {
    const { units } = this.offers;
    const { price } = this.problem.market;
    const most = this.offers.most[good];
    const cost = ask === NONE ? 0 : price[ask] * terms.interest;
    const income = bid === NONE ? 0 : price[bid];
    const bought = ask === NONE ? 0 : affordable(units[ask], price[ask], terms.mostCash);
    const sold = bid === NONE ? 0 : Math.min(units[bid], most);
    if (bought > 0 && sold > 0) this.addLot(good, ask, bid, income - cost, Math.min(bought, sold));
    if (bought > sold && transferOut > cost) this.addLot(good, ask, NONE, transferOut - cost, bought - sold);
    if (sold > bought && income > transferIn) this.addLot(good, NONE, bid, income - transferIn, sold - bought);
    if (transferOut > transferIn)
      this.addLot(good, NONE, NONE, transferOut - transferIn, most - Math.max(bought, sold));
  }

  /** Merges the cheapest ways in with the dearest ways out. A transfer has no limit of its own. */
  private addBookLots(good: Int, ask: Int, bid: Int, transferIn: number, transferOut: number, terms: LegTerms): void {
    const { firstSegment, slip, units, most } = this.offers;
    const { price } = this.problem.market;
    let askSegment = ask === NONE ? NONE : firstSegment[ask];
    let bidSegment = bid === NONE ? NONE : firstSegment[bid];
    let payable = ask === NONE ? 0 : affordable(most[good], price[ask], terms.mostCash);
    let bought: number = 0;
    let sold: number = 0;
    for (let left = most[good]; left > 0; ) {
      let cost = transferIn;
      let income = transferOut;
      if (askSegment !== NONE)
        cost = (price[ask] + slip[askSegment]) * terms.interest + this.stockCharge(ask, askSegment, terms);
      if (bidSegment !== NONE) income = price[bid] - slip[bidSegment] - this.stockCharge(bid, bidSegment, terms);
      if (cost >= transferIn || payable <= 0) askSegment = NONE;
      if (income <= transferOut) bidSegment = NONE;
      const margin = (bidSegment === NONE ? transferOut : income) - (askSegment === NONE ? transferIn : cost);
      if (!(margin > 0)) return;
      const askLeft = askSegment === NONE ? Infinity : units[askSegment] - bought;
      const bidLeft = bidSegment === NONE ? Infinity : units[bidSegment] - sold;
      const count = Math.min(Math.min(left, bidLeft), askSegment === NONE ? Infinity : Math.min(askLeft, payable));
      this.addLot(good, askSegment, bidSegment, margin, count);
      left -= count;
      payable -= count;
      bought = count < askLeft ? bought + count : 0;
      sold = count < bidLeft ? sold + count : 0;
      if (count === askLeft) askSegment = askSegment + 1 < firstSegment[ask + 1] ? askSegment + 1 : NONE;
      if (count === bidLeft) bidSegment = bidSegment + 1 < firstSegment[bid + 1] ? bidSegment + 1 : NONE;
    }
  }

  private stockCharge(offer: Int, segment: Int, terms: LegTerms): number {
    const { stockWeight } = terms;
    return stockWeight > 0
      ? stockWeight * Math.max(0, this.multipliers.stockPrice[offer] - this.offers.slip[segment])
      : 0;
  }

  private addLot(good: Int, askSegment: Int, bidSegment: Int, margin: number, units: number): void {
    const { lots } = this;
    const { size, capacity } = this.problem.market;
    const at = LOT_FIELDS * this.knapsack.add(margin, size[good * capacity.length], units);
    lots[at + GOOD] = good;
    lots[at + ASK_SEGMENT] = askSegment;
    lots[at + BID_SEGMENT] = bidSegment;
  }

  /** Any weighted sum of the limits on weight and on volume is a surrogate for both. */
  private load(): number {
    const { knapsack, lots } = this;
    const { size, capacity } = this.problem.market;
    if (capacity.length === 1) return knapsack.solve(capacity[0]);
    let least = Infinity;
    let share = 0.5;
    for (let round = 0, step = 0.3; round < SURROGATES; round++, step /= 2) {
      for (let lot = 0; lot < knapsack.count; lot++) {
        const sizes = 2 * lots[LOT_FIELDS * lot + GOOD];
        knapsack.weight[lot] = ((1 - share) * size[sizes]) / capacity[0] + (share * size[sizes + 1]) / capacity[1];
      }
      least = Math.min(least, knapsack.solve(1));
      const isTooBulky = this.taken(1) > capacity[1];
      if (!isTooBulky && this.taken(0) <= capacity[0]) break;
      share = Math.min(1, Math.max(0, share + (isTooBulky ? step : -step)));
    }
    return least;
  }

  /** What the load takes of one of two resources. */
  private taken(resource: Int): number {
    const { knapsack, lots } = this;
    let total: number = 0;
    for (let lot = 0; lot < knapsack.count; lot++)
      total += knapsack.taken(lot) * this.problem.market.size[2 * lots[LOT_FIELDS * lot + GOOD] + resource];
    return total;
  }
}
