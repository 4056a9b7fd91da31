import { FractionalKnapsack } from "../../math/fractional-knapsack.js";
import { outerSegments } from "../problem/books.js";
import type { Problem } from "../problem/compiled.js";
import { affordable } from "../trading/lp/haul-program.js";

const NONE = -1;
/** Where two resources bind, so many surrogates are tried, by bisection on their weights. */
const SURROGATES = 4;

/** How a leg is to be valued. */
export interface LegTerms {
  /** What a purchase costs for each unit of its price. */
  interest: number;
  /** The weight of the multipliers on shared stock. */
  stockWeight: number;
  /** By good: what cargo on board has cost, if that is not its transfer price. */
  aboard: Float64Array | undefined;
  /** The most cash that there is to spend. */
  mostCash: number;
  /** Whether nothing stays on board after the leg. */
  endsEmpty: boolean;
}

export function plainTerms(): LegTerms {
  return { interest: 1, stockWeight: 0, aboard: undefined, mostCash: Infinity, endsEmpty: false };
}

/**
 * Values one leg by itself. Cargo that stays on board through a node is sold there and bought back at a transfer price:
 * the Lagrange multiplier of its conservation. That changes no real voyage's cash, so whatever the prices are, a voyage
 * earns no more than the sum of what each leg can earn when the transfers are free for it to choose.
 */
export class LegRelaxation {
  /** By node and good. */
  readonly transfer: Float64Array;
  /** By offer, if stock is shared: the multipliers raise the slippage of each unit to this. */
  readonly stockPrice: Float64Array;
  /** By good: the most units on board at once, and the starting cargo. */
  readonly most: Float64Array;
  readonly cargo: Float64Array;
  readonly goods: Int32Array;
  /** What the load of the last `trace` costs and fetches. */
  outlay = 0;
  income = 0;
  /** By node and good: its offers, and whether a unit can both arrive and leave on board. */
  private readonly askAt: Int32Array;
  private readonly bidAt: Int32Array;
  private readonly mayPass: Uint8Array;
  /** An offer's segments, as one stop finds them. */
  private readonly firstSegment: Int32Array;
  private readonly slip: Float64Array;
  private readonly units: Float64Array;
  /** A lot is units of one good with one way in and one way out: its good, and the segments of its ask and bid, if any. */
  private readonly knapsack: FractionalKnapsack;
  private readonly lots: Int32Array;

  constructor(
    private readonly problem: Problem,
    mostWealth: number,
    bookOrders: number,
  ) {
    const { market, nodeCount, maxVisits, sharesStock } = problem;
    const { firstBid, firstAsk, firstCargo, good, price, stock, books, goodCount, mostAboard, mostBought } = market;
    this.transfer = new Float64Array(nodeCount * goodCount);
    this.stockPrice = new Float64Array(sharesStock ? firstCargo : 0);
    this.askAt = new Int32Array(nodeCount * goodCount).fill(NONE);
    this.bidAt = this.askAt.slice();
    const mostLots = goodCount * (2 * bookOrders + 5);
    this.knapsack = new FractionalKnapsack(mostLots);
    this.lots = new Int32Array(3 * mostLots);
    this.cargo = new Float64Array(goodCount);
    for (let cargo = firstCargo; cargo < good.length; cargo++) this.cargo[good[cargo]] = stock[cargo];
    this.firstSegment = new Int32Array(firstCargo + 1);
    const [payable, sellers, buyers] = [this.cargo.slice(), this.cargo.slice(), new Float64Array(goodCount)];
    const segments: { slip: number; units: number }[] = [];
    for (let node = 0; node < nodeCount; node++) {
      for (let offer = firstBid[node]; offer < firstBid[node + 1]; offer++) {
        const isAsk = offer >= firstAsk[node];
        const limit = Math.min(stock[offer], (isAsk ? mostBought : mostAboard)[good[offer]]);
        const units = isAsk ? affordable(limit, price[offer], mostWealth) : limit;
        (isAsk ? this.askAt : this.bidAt)[node * goodCount + good[offer]] = offer;
        (isAsk ? sellers : buyers)[good[offer]]++;
        if (isAsk) payable[good[offer]] += units * maxVisits;
        segments.push(
          ...(books.isFlat(offer) ? [{ slip: 0, units }] : outerSegments(books, offer, 0, units, 0, bookOrders)),
        );
        this.firstSegment[offer + 1] = segments.length;
      }
    }
    this.slip = Float64Array.from(segments, ({ slip }) => slip);
    this.units = Float64Array.from(segments, ({ units }) => units);
    this.most = mostAboard.map((units, index) => Math.min(units, payable[index]));
    this.goods = Int32Array.from(this.most.keys()).filter((index) => this.most[index] > 0);
    this.mayPass = Uint8Array.from(this.askAt, (ask, at) => {
      const index = at % goodCount;
      const isOnlySeller = ask !== NONE && sellers[index] === 1;
      const isOnlyBuyer = this.bidAt[at] !== NONE && buyers[index] === 1 && this.cargo[index] === 0;
      return Number(maxVisits > 1 || !(isOnlySeller || isOnlyBuyer));
    });
  }

  /** By good: what a unit on board costs as the voyage leaves its first stop. */
  startingPrices(node: number): Float64Array {
    return this.cargo.map((units, good) => (units > 0 ? this.transfer[node * this.cargo.length + good] : Infinity));
  }

  /** What the starting cargo fetches at the first stop, sold there or transferred, whichever pays more. */
  startingIncome(node: number, kept?: Float64Array): number {
    const { price, stock } = this.problem.market;
    let income = 0;
    for (const good of this.goods) {
      const at = node * this.cargo.length + good;
      const bid = this.bidAt[at];
      const sold = bid !== NONE && price[bid] > this.transfer[at] ? Math.min(this.cargo[good], stock[bid]) : 0;
      income += (sold > 0 ? sold * price[bid] : 0) + (this.cargo[good] - sold) * this.transfer[at];
      if (kept) kept[good] = this.cargo[good] - sold;
    }
    return income;
  }

  /** What the multipliers refund for an offer's whole stock, and the units that they cover. */
  stockRefund(offer: number): { refund: number; units: number } {
    const [threshold, last] = [this.stockPrice[offer], this.firstSegment[offer + 1] - 1];
    let [refund, units] = [0, 0];
    for (let segment = this.firstSegment[offer]; segment <= last && this.slip[segment] <= threshold; segment++) {
      const size = segment < last ? this.units[segment] : this.problem.market.stock[offer] - units;
      if (threshold > 0) refund += size * (threshold - this.slip[segment]);
      units += size;
    }
    return { refund, units };
  }

  /** The most that a load fetches at `to`, less what it costs at `from`. */
  gain(from: number, to: number, terms: LegTerms): number {
    const { goods, transfer, askAt, bidAt, mayPass, units, most } = this;
    const { price, goodCount } = this.problem.market;
    const { interest, aboard, endsEmpty } = terms;
    // Each offer is then one segment, of its own index.
    const isPlain = terms.stockWeight === 0 && units.length === this.firstSegment.length - 1;
    this.knapsack.count = 0;
    for (let index = 0; index < goods.length; index++) {
      const good = goods[index];
      const here = from * goodCount + good;
      const there = to * goodCount + good;
      const transferIn = interest * (aboard ? aboard[good] : mayPass[here] ? transfer[here] : Infinity);
      const transferOut = endsEmpty || !mayPass[there] ? 0 : transfer[there];
      const ask = askAt[here] !== NONE && price[askAt[here]] * interest < transferIn ? askAt[here] : NONE;
      const bid = bidAt[there] !== NONE && price[bidAt[there]] > transferOut ? bidAt[there] : NONE;
      const bestMargin =
        (bid === NONE ? transferOut : price[bid]) - (ask === NONE ? transferIn : price[ask] * interest);
      if (!(bestMargin > 0)) continue;
      if (!isPlain) {
        this.addBookLots(good, ask, bid, transferIn, transferOut, terms);
        continue;
      }
      // With one price a side, the port's own offer comes first, and the transfer takes the rest.
      const cost = ask === NONE ? 0 : price[ask] * interest;
      const income = bid === NONE ? 0 : price[bid];
      const bought = ask === NONE ? 0 : affordable(Math.min(units[ask], most[good]), price[ask], terms.mostCash);
      const sold = bid === NONE ? 0 : Math.min(units[bid], most[good]);
      if (bought > 0 && sold > 0) this.addLot(good, ask, bid, bestMargin, Math.min(bought, sold));
      if (bought > sold && transferOut > cost) this.addLot(good, ask, NONE, transferOut - cost, bought - sold);
      if (sold > bought && income > transferIn) this.addLot(good, NONE, bid, income - transferIn, sold - bought);
      if (transferOut > transferIn)
        this.addLot(good, NONE, NONE, transferOut - transferIn, most[good] - Math.max(bought, sold));
    }
    return this.load();
  }

  /** As `gain`, and notes the load: in `flow` by node and good, the units transferred times their weights, and in `used` by offer, those that stock multipliers cover. */
  trace(
    from: number,
    to: number,
    terms: LegTerms,
    flow: Float64Array,
    weightIn: number,
    weightOut: number,
    used: Float64Array,
  ): void {
    const { lots, slip, knapsack, stockPrice, transfer } = this;
    const { price, goodCount } = this.problem.market;
    this.gain(from, to, terms);
    [this.outlay, this.income] = [0, 0];
    for (let lot = 0; lot < knapsack.count; lot++) {
      const units = knapsack.taken[lot];
      if (units === 0) continue;
      const [here, there] = [from * goodCount + lots[3 * lot], to * goodCount + lots[3 * lot]];
      const [askSegment, bidSegment, ask, bid] = [
        lots[3 * lot + 1],
        lots[3 * lot + 2],
        this.askAt[here],
        this.bidAt[there],
      ];
      this.outlay += units * (askSegment === NONE ? transfer[here] : price[ask] + slip[askSegment]);
      this.income += units * (bidSegment === NONE ? transfer[there] : price[bid] - slip[bidSegment]);
      if (askSegment === NONE) flow[here] -= units * weightIn;
      else if (slip[askSegment] <= stockPrice[ask]) used[ask] += units;
      if (bidSegment === NONE) flow[there] += units * weightOut;
      else if (slip[bidSegment] <= stockPrice[bid]) used[bid] += units;
    }
  }

  /** Merges the cheapest ways in with the dearest ways out. A transfer has no limit of its own. */
  private addBookLots(
    good: number,
    ask: number,
    bid: number,
    transferIn: number,
    transferOut: number,
    terms: LegTerms,
  ): void {
    const { firstSegment, slip, units, stockPrice } = this;
    const { price } = this.problem.market;
    const { interest, stockWeight } = terms;
    let askSegment = ask === NONE ? NONE : firstSegment[ask];
    let bidSegment = bid === NONE ? NONE : firstSegment[bid];
    let payable = ask === NONE ? 0 : affordable(this.most[good], price[ask], terms.mostCash);
    let bought = 0;
    let sold = 0;
    for (let left = this.most[good]; left > 0; ) {
      let cost = transferIn;
      let income = transferOut;
      if (askSegment !== NONE)
        cost =
          (price[ask] + slip[askSegment]) * interest +
          (stockWeight > 0 ? stockWeight * Math.max(0, stockPrice[ask] - slip[askSegment]) : 0);
      if (bidSegment !== NONE)
        income =
          price[bid] -
          slip[bidSegment] -
          (stockWeight > 0 ? stockWeight * Math.max(0, stockPrice[bid] - slip[bidSegment]) : 0);
      if (cost >= transferIn || payable <= 0) askSegment = NONE;
      if (income <= transferOut) bidSegment = NONE;
      const margin = (bidSegment === NONE ? transferOut : income) - (askSegment === NONE ? transferIn : cost);
      if (!(margin > 0)) return;
      const askLeft = askSegment === NONE ? Infinity : units[askSegment] - bought;
      const bidLeft = bidSegment === NONE ? Infinity : units[bidSegment] - sold;
      const count = Math.min(left, askLeft, bidLeft, askSegment === NONE ? Infinity : payable);
      this.addLot(good, askSegment, bidSegment, margin, count);
      left -= count;
      payable -= count;
      bought = count < askLeft ? bought + count : 0;
      sold = count < bidLeft ? sold + count : 0;
      if (count === askLeft) askSegment = askSegment + 1 < firstSegment[ask + 1] ? askSegment + 1 : NONE;
      if (count === bidLeft) bidSegment = bidSegment + 1 < firstSegment[bid + 1] ? bidSegment + 1 : NONE;
    }
  }

  private addLot(good: number, askSegment: number, bidSegment: number, margin: number, units: number): void {
    const { lots } = this;
    const { size, capacity } = this.problem.market;
    const at = 3 * this.knapsack.add(margin, size[good * capacity.length], units);
    lots[at] = good;
    lots[at + 1] = askSegment;
    lots[at + 2] = bidSegment;
  }

  /** Any weighted sum of the limits on weight and on volume is a surrogate for both. */
  private load(): number {
    const { knapsack, lots } = this;
    const { size, capacity } = this.problem.market;
    if (capacity.length === 1) return knapsack.solve(capacity[0]);
    let least = Infinity;
    for (let round = 0, share = 0.5, step = 0.3; round < SURROGATES; round++, step /= 2) {
      for (let lot = 0; lot < knapsack.count; lot++)
        knapsack.weight[lot] =
          ((1 - share) * size[2 * lots[3 * lot]]) / capacity[0] + (share * size[2 * lots[3 * lot] + 1]) / capacity[1];
      least = Math.min(least, knapsack.solve(1));
      let [weight, volume] = [0, 0];
      for (let lot = 0; lot < knapsack.count; lot++) {
        weight += knapsack.taken[lot] * size[2 * lots[3 * lot]];
        volume += knapsack.taken[lot] * size[2 * lots[3 * lot] + 1];
      }
      if (weight <= capacity[0] && volume <= capacity[1]) break;
      share = Math.min(1, Math.max(0, share + (volume > capacity[1] ? step : -step)));
    }
    return least;
  }
}
