import { START } from "../problem/problem.js";
import type { Problem } from "../problem/compile.js";

/** As many of the units as the cash pays for. */
export function affordable(units: number, price: number, cash: number): number {
  return units * price > cash ? Math.floor(cash / price + 1e-9) : units;
}

/**
 * Values one leg by itself. To cut the ties between legs, cargo that stays on board through a node is sold there and
 * bought back at a transfer price. That changes no real voyage's cash, so whatever the prices are, a voyage earns no more
 * than the sum of what each leg can earn when the transfers are free for it to choose.
 */
export class LegMarket {
  /** By node and good. */
  readonly transfer: Float64Array;
  /** By good: the most units on board at once that will be sold. */
  readonly most: Float64Array;
  /** What the load of the last `trace` costs and fetches. */
  outlay = 0;
  income = 0;

  readonly goods: Int32Array;
  readonly weight: Float64Array;
  /** By node and good: price and limit of the ask, then of the bid. */
  private readonly quotes: Float64Array;
  /** By good: the units of starting cargo. */
  readonly cargo: Float64Array;
  /** A lot is units of one good with one way in and one way out. */
  private readonly lotMargin: Float64Array;
  private readonly lotWeight: Float64Array;
  private readonly lotUnits: Float64Array;
  private readonly lotTaken: Float64Array;
  /** Four times the good, plus 1 if it comes by transfer, plus 2 if it goes by transfer. */
  private readonly lotKind: Int32Array;
  private readonly atStart: Float64Array;
  private lotCount = 0;
  private lotsWeight = 0;

  constructor(
    private readonly problem: Problem,
    mostWealth: number,
  ) {
    const { market, nodeCount, goodCount, capacity } = problem;
    this.transfer = new Float64Array(nodeCount * goodCount);
    this.quotes = new Float64Array(4 * nodeCount * goodCount);
    this.weight = new Float64Array(goodCount);
    this.atStart = new Float64Array(goodCount);
    this.cargo = new Float64Array(goodCount);
    const supply = new Float64Array(goodCount);
    const demand = new Float64Array(goodCount);
    for (let offer = 0; offer < market.count; offer++) {
      const [good, node, price, limit] = [
        market.good[offer],
        market.node[offer],
        market.price[offer],
        market.limit[offer],
      ];
      this.weight[good] = market.weight[offer];
      const isBid = offer < market.firstCargo && offer < market.firstAsk[node];
      if (isBid) demand[good] += limit;
      else supply[good] += price > 0 ? Math.min(limit, Math.floor(mostWealth / price)) : limit;
      if (offer >= market.firstCargo) this.cargo[good] = limit;
      else this.quotes.set([price, limit], 4 * (node * goodCount + good) + (isBid ? 2 : 0));
    }
    this.most = supply.map((units, good) => Math.min(units, demand[good], Math.floor(capacity / this.weight[good])));
    this.goods = Int32Array.from(this.most.keys()).filter((good) => this.most[good] > 0);
    this.lotMargin = new Float64Array(3 * goodCount);
    this.lotWeight = new Float64Array(3 * goodCount);
    this.lotUnits = new Float64Array(3 * goodCount);
    this.lotTaken = new Float64Array(3 * goodCount);
    this.lotKind = new Int32Array(3 * goodCount);
  }

  get size(): number {
    return this.goods.length;
  }

  /** Cash at the start, with the cargo sold there or transferred, whichever pays more. */
  startingWealth(kept?: Float64Array): number {
    let wealth = this.problem.cash;
    for (const good of this.goods) {
      const at = 4 * (START * this.problem.goodCount + good);
      const sold = this.quotes[at + 2] > this.transfer[good] ? Math.min(this.cargo[good], this.quotes[at + 3]) : 0;
      wealth += sold * this.quotes[at + 2] + (this.cargo[good] - sold) * this.transfer[good];
      if (kept) kept[good] = this.cargo[good] - sold;
    }
    return wealth;
  }

  /**
   * The most that a load fetches at `to`, less `interest` times what it costs at `from`. A caller who knows the route so
   * far can give, by good, what cargo `aboard` has cost, and the most cash there is to spend.
   */
  gain(
    from: number,
    to: number,
    interest: number,
    aboard = from === START ? this.startingPrices() : this.transfer,
    mostCash = Infinity,
  ): number {
    const { quotes, transfer, goods, most } = this;
    const aboardAt = aboard === transfer ? from * this.problem.goodCount : 0;
    const { goodCount, end } = this.problem;
    this.lotCount = 0;
    this.lotsWeight = 0;
    for (let index = 0; index < goods.length; index++) {
      const good = goods[index];
      const here = from * goodCount + good;
      const there = to * goodCount + good;
      const ask = quotes[4 * here] * interest;
      const bid = quotes[4 * there + 2];
      const transferIn = aboard[aboardAt + good] * interest;
      const transferOut = to === end ? 0 : transfer[there];
      // The port's own offer comes first if it is better than the transfer, which has no limit of its own.
      const bought =
        ask < transferIn ? affordable(Math.min(quotes[4 * here + 1], most[good]), quotes[4 * here], mostCash) : 0;
      const sold = bid > transferOut ? Math.min(quotes[4 * there + 3], most[good]) : 0;
      if (bought > 0 && sold > 0 && bid > ask) this.addLot(good, 0, bid - ask, Math.min(bought, sold));
      if (bought > sold && transferOut > ask) this.addLot(good, 2, transferOut - ask, bought - sold);
      if (sold > bought && bid > transferIn) this.addLot(good, 1, bid - transferIn, sold - bought);
      if (transferOut > transferIn) this.addLot(good, 3, transferOut - transferIn, most[good] - Math.max(bought, sold));
    }
    return this.loadBestLots();
  }

  /** As `gain`, and adds to `flow`, by node and good, the units transferred in and out, times their weights. */
  trace(from: number, to: number, interest: number, flow: Float64Array, weightIn: number, weightOut: number): void {
    const { goodCount } = this.problem;
    this.gain(from, to, interest);
    this.outlay = 0;
    this.income = 0;
    for (let lot = 0; lot < this.lotCount; lot++) {
      const units = this.lotTaken[lot];
      if (units === 0) continue;
      const kind = this.lotKind[lot];
      const here = from * goodCount + (kind >> 2);
      const there = to * goodCount + (kind >> 2);
      this.outlay += units * (kind & 1 ? this.transfer[here] : this.quotes[4 * here]);
      this.income += units * (kind & 2 ? this.transfer[there] : this.quotes[4 * there + 2]);
      if (kind & 1) flow[here] -= units * weightIn;
      if (kind & 2) flow[there] += units * weightOut;
    }
  }

  private startingPrices(): Float64Array {
    for (const good of this.goods) this.atStart[good] = this.cargo[good] > 0 ? this.transfer[good] : Infinity;
    return this.atStart;
  }

  private addLot(good: number, kind: number, margin: number, units: number): void {
    const lot = this.lotCount++;
    this.lotKind[lot] = 4 * good + kind;
    this.lotMargin[lot] = margin;
    this.lotWeight[lot] = this.weight[good];
    this.lotUnits[lot] = units;
    this.lotTaken[lot] = 0;
    this.lotsWeight += units * this.weight[good];
  }

  /** The fractional knapsack. */
  private loadBestLots(): number {
    const { lotMargin, lotWeight, lotUnits, lotTaken, lotCount } = this;
    let room = this.problem.capacity;
    const allFit = this.lotsWeight <= room;
    let gain = 0;
    for (let lot = 0; lot < lotCount; lot++) {
      if (allFit || lotWeight[lot] === 0) {
        lotTaken[lot] = lotUnits[lot];
        gain += lotUnits[lot] * lotMargin[lot];
        lotMargin[lot] = 0;
      } else {
        lotMargin[lot] /= lotWeight[lot];
      }
    }
    while (!allFit && room > 0) {
      let best = 0;
      for (let lot = 1; lot < lotCount; lot++) if (lotMargin[lot] > lotMargin[best]) best = lot;
      if (lotMargin[best] === 0) break;
      const weight = Math.min(room, lotUnits[best] * lotWeight[best]);
      lotTaken[best] = weight / lotWeight[best];
      gain += weight * lotMargin[best];
      room -= weight;
      lotMargin[best] = 0;
    }
    return gain;
  }
}
