import { type Instance, indexByName, type Port, purchaseLimit, type Quote } from "../../model/instance.js";
import { bestPrice, orderBook, SIDES, type Side, taxFactor } from "../../model/order-book.js";
import { Books, FLAT, IMPACT } from "./books.js";
import type { Hold } from "./compile-hold.js";
import { type Market, unitsToFill } from "./market.js";

/** A bid that impact has brought this far down is as good as none. */
const WORTHLESS_SHARE = 1e-12;

/** What a market needs to know of the routes. */
export interface MarketScope {
  readonly ports: readonly Port[];
  readonly hold: Hold;
  /** The most stops at one node that sell, or that buy. */
  readonly mostVisits: number;
  readonly sharesStock: boolean;
  /** The node at which nothing is ever bought, or -1. */
  readonly lastOnly: number;
  /** No trader ever has the cash for a dearer ask. */
  readonly highestAsk: number;
  /** Whether goods are worth nothing but what they fetch, so that offers which cannot gain can go. */
  readonly prunes: boolean;
}

/** Keeps of each book the orders that some plan could gain by. Taxes become part of the prices. */
export function compileMarket(instance: Instance, scope: MarketScope): Market {
  return new MarketCompiler(instance, scope).compile();
}

class MarketCompiler {
  private readonly goodIndex: Map<string, number>;
  private readonly cargo: Float64Array;
  private readonly hold: Hold;
  /** By good: the units that fill the hold, and that one stop may buy. */
  private readonly fitting: Float64Array;
  private readonly allowed: Float64Array;
  private readonly lowestAsk: Float64Array;
  private readonly highestBid: Float64Array;
  private readonly terms: number[] = [];
  private readonly impactEntries = new Map<string, number>();
  private readonly offers: Record<"good" | "entry", Int32Array> & Record<"price" | "stock", Float64Array>;
  private count = 0;
  /** By quote, in the order of the ports: its good, and its best prices after tax, or NaN where not one unit can be traded. */
  private readonly quotes: { good: Int32Array } & Record<Side, Float64Array>;

  constructor(
    private readonly instance: Instance,
    private readonly scope: MarketScope,
  ) {
    const { goods, voyage } = instance;
    this.goodIndex = indexByName(goods);
    this.cargo = new Float64Array(goods.length);
    for (const [name, units] of Object.entries(voyage.cargo ?? {}))
      this.cargo[this.goodIndex.get(name) as number] = units;
    this.hold = scope.hold;
    this.fitting = this.cargo.map((_, good) => Math.floor(unitsToFill(this.hold.capacity, this.hold.size, good)));
    this.allowed = this.fitting.map((units, good) => Math.min(units, purchaseLimit(voyage, goods[good].name)));
    this.lowestAsk = new Float64Array(goods.length).fill(Infinity);
    this.highestBid = new Float64Array(goods.length).fill(-Infinity);
    const size = scope.ports.reduce((sum, { market = {} }) => sum + Object.keys(market).length, 0);
    this.quotes = { good: new Int32Array(size), buy: new Float64Array(size), sell: new Float64Array(size) };
    const most = goods.length + this.surveyPrices();
    const [good, entry] = [new Int32Array(most), new Int32Array(most)];
    this.offers = { good, entry, price: new Float64Array(most), stock: new Float64Array(most) };
  }

  compile(): Market {
    const { ports } = this.scope;
    const [firstBid, firstAsk] = [new Int32Array(ports.length + 1), new Int32Array(ports.length)];
    let index = 0;
    ports.forEach(({ market = {} }, node) => {
      const quotes = Object.values(market);
      for (let at = 0; at < quotes.length; at++) this.addOffer(node, index + at, quotes[at], "sell");
      firstAsk[node] = this.count;
      for (let at = 0; at < quotes.length; at++) this.addOffer(node, index + at, quotes[at], "buy");
      firstBid[node + 1] = this.count;
      index += quotes.length;
    });
    const firstCargo = this.count;
    for (const [good, units] of this.cargo.entries()) this.append(good, 0, units, FLAT);
    const { offers, count, terms } = this;
    const [good, price, stock] = [
      offers.good.subarray(0, count),
      offers.price.subarray(0, count),
      offers.stock.subarray(0, count),
    ];
    const books = new Books(
      terms.length > 0 ? offers.entry.subarray(0, count) : new Int32Array(0),
      Float64Array.from(terms),
      price,
    );
    const layout = { firstBid, firstAsk, firstCargo, good, price, stock };
    return { ...layout, books, goodCount: this.cargo.length, ...this.hold, ...this.limitUnits(layout) };
  }

  /** Notes each quote's good and best prices, and each good's. Returns the number of offers. */
  private surveyPrices(): number {
    const { lowestAsk, highestBid, scope, fitting, allowed } = this;
    const { good: goods, buy: asks, sell: bids } = this.quotes;
    const { voyage } = this.instance;
    let [index, count] = [0, 0];
    scope.ports.forEach((port, node) => {
      const { market = {} } = port;
      const [purchaseTax, salesTax] = [taxFactor(voyage, port, "buy"), taxFactor(voyage, port, "sell")];
      for (const name of Object.keys(market)) {
        const quote = market[name];
        const good = this.goodIndex.get(name) as number;
        const ask = purchaseTax * ((quote.asks ? bestPrice(quote, "buy") : quote.ask) ?? Number.NaN);
        const bid = salesTax * ((quote.bids ? bestPrice(quote, "sell") : quote.bid) ?? Number.NaN);
        const mayBuy =
          ask <= scope.highestAsk && allowed[good] > 0 && node !== scope.lastOnly && (quote.supply ?? 1) >= 1;
        const maySell = bid >= 0 && fitting[good] > 0 && (quote.demand ?? 1) >= 1;
        if (mayBuy && ask < lowestAsk[good]) lowestAsk[good] = ask;
        if (maySell && bid > highestBid[good]) highestBid[good] = bid;
        goods[index] = good;
        asks[index] = mayBuy ? ask : Number.NaN;
        bids[index++] = maySell ? bid : Number.NaN;
        count += Number(mayBuy) + Number(maySell);
      }
    });
    return count;
  }

  private addOffer(node: number, index: number, quote: Quote, side: Side): void {
    const good = this.quotes.good[index];
    const price = (side === "buy" ? this.quotes.buy : this.quotes.sell)[index];
    if (Number.isNaN(price)) return;
    // Buying to sell at no gain only takes cash and room. Cargo is different: even a bid of 0 frees the hold.
    const bidMargin = this.cargo[good] > 0 ? Infinity : price - this.lowestAsk[good];
    const margin = !this.scope.prunes ? Infinity : side === "buy" ? this.highestBid[good] - price : bidMargin;
    if (!(margin > 0)) return;
    const { voyage, goods } = this.instance;
    const impact = quote.impact ?? voyage.impact ?? 0;
    const units = Math.floor((side === "buy" ? quote.supply : quote.demand) ?? Infinity);
    const { sign } = SIDES[side];
    if ((side === "buy" ? quote.asks : quote.bids)?.length) {
      this.addOrders(
        good,
        price,
        margin,
        orderBook(voyage, this.scope.ports[node], goods[good].name, side)?.orders() ?? [],
      );
    } else if (impact === 0 || price === 0) {
      this.append(good, price, units, FLAT);
    } else {
      const [change, lot] = [sign * impact, quote.lot ?? voyage.lot ?? 1];
      const lastShare = Math.max(WORTHLESS_SHARE, 1 + (sign * margin) / price);
      const gainful = this.cargo[good] + lot * Math.ceil(Math.log(lastShare) / Math.log1p(change) + 1e-9);
      const stock = Math.min(gainful, units);
      this.append(good, price, stock, stock > lot ? this.impactEntry(change, lot) : FLAT);
    }
  }

  /** Orders of one price become one. */
  private addOrders(
    good: number,
    best: number,
    margin: number,
    orders: Iterable<{ price: number; units: number }>,
  ): void {
    const listed: number[] = [];
    let [stock, total] = [0, 0];
    for (const { price, units } of orders) {
      const slip = Math.abs(price - best);
      if (slip >= margin) break;
      if (slip !== listed.at(-2)) listed.push(stock, slip, total);
      stock += units;
      total += slip * units;
    }
    const orderCount = listed.length / 3;
    this.append(good, best, stock, orderCount > 1 ? this.terms.length : FLAT);
    if (orderCount > 1) for (const term of [orderCount, ...listed]) this.terms.push(term);
  }

  private impactEntry(change: number, lot: number): number {
    const key = `${change} ${lot}`;
    if (!this.impactEntries.has(key)) {
      this.impactEntries.set(key, this.terms.length);
      this.terms.push(IMPACT, change, lot, Math.log1p(change));
    }
    return this.impactEntries.get(key) as number;
  }

  private append(good: number, price: number, stock: number, entry: number): void {
    if (stock === 0) return;
    const { offers } = this;
    offers.good[this.count] = good;
    offers.price[this.count] = price;
    offers.stock[this.count] = stock;
    offers.entry[this.count++] = entry;
  }

  /** Lowers each stock to what the hold, and the other side of the market, could take of it. */
  private limitUnits({
    firstBid,
    firstAsk,
    good,
    price,
    stock,
  }: Pick<Market, "firstBid" | "firstAsk" | "good" | "price" | "stock">) {
    const { mostVisits, sharesStock, prunes } = this.scope;
    const { cargo } = this;
    const [supply, demand, limitedDemand] = [cargo.slice(), cargo.slice(), cargo.slice()];
    const refills = sharesStock ? 1 : mostVisits;
    for (let node = 0; node < firstAsk.length; node++) {
      for (let bid = firstBid[node]; bid < firstAsk[node]; bid++) {
        demand[good[bid]] += refills * stock[bid];
        if (stock[bid] < Infinity) limitedDemand[good[bid]] += refills * stock[bid];
      }
      for (let ask = firstAsk[node]; ask < firstBid[node + 1]; ask++) {
        supply[good[ask]] += Math.min(refills * stock[ask], mostVisits * this.allowed[good[ask]]);
      }
    }
    const mostAboard = this.fitting.map((units, index) =>
      Math.min(units, supply[index], prunes ? demand[index] : Infinity),
    );
    const mostBought = mostAboard.map((units, index) => Math.min(units, this.allowed[index]));
    const draws = sharesStock ? mostVisits : 1;
    for (let node = 0; node < firstAsk.length; node++) {
      for (let offer = firstBid[node]; offer < firstBid[node + 1]; offer++) {
        const isAsk = offer >= firstAsk[node];
        stock[offer] = Math.min(stock[offer], draws * (isAsk ? mostBought : mostAboard)[good[offer]]);
        // Validation has shown that no endless demand can be reached from a free and endless supply.
        if (isAsk && price[offer] === 0 && stock[offer] === Infinity) stock[offer] = limitedDemand[good[offer]];
      }
    }
    return { mostAboard, mostBought };
  }
}
