import { ABOARD, type Market } from "./problem.js";
import { type Instance, indexByName, purchaseLimit } from "../../model/instance.js";
import { NOWHERE } from "./legs.js";

export function compileMarket(instance: Instance, portOf: Int32Array, capacity: number): Market {
  const goodIndex = indexByName(instance.goods);
  const weights = instance.goods.map((good) => good.weight ?? 1);
  const fitting = weights.map((weight) => (weight > 0 ? capacity / weight : Infinity));
  const unitsOf = (good: number, limit = Infinity): number => Math.floor(Math.min(limit, fitting[good]));
  const allowed = instance.goods.map(({ name }) => purchaseLimit(instance.voyage, name));
  const unitsFrom = (good: number, supply = Infinity): number => unitsOf(good, Math.min(supply, allowed[good]));
  const cargo = new Map(
    Object.entries(instance.voyage.cargo ?? {})
      .filter(([, units]) => units > 0)
      .map(([name, units]) => [goodIndex.get(name) as number, units]),
  );
  const stalls = Array.from(portOf, (port, node) => {
    const market = (port === NOWHERE ? undefined : instance.ports[port].market) ?? {};
    const isLastStop = node === portOf.length - 1 || (node > 0 && port === portOf[0]);
    const goods = Object.keys(market).map((name) => goodIndex.get(name) as number);
    return { quotes: Object.values(market), goods, mayBuy: !isLastStop };
  });

  const lowestAsk = new Float64Array(weights.length).fill(Infinity);
  const highestBid = new Float64Array(weights.length).fill(-Infinity);
  const limitedDemand = new Float64Array(weights.length);
  let most = cargo.size;
  stalls.forEach(({ quotes, goods, mayBuy }, node) => {
    most += 2 * quotes.length;
    quotes.forEach(({ ask = Infinity, bid = -Infinity, supply, demand }, index) => {
      const good = goods[index];
      limitedDemand[good] += demand ?? 0;
      if (mayBuy && ask < lowestAsk[good] && unitsFrom(good, supply) > 0) lowestAsk[good] = ask;
      if (node > 0 && bid > highestBid[good] && unitsOf(good, demand) > 0) highestBid[good] = bid;
    });
  });

  const offers = new OfferList(most, weights);
  const firstBid = new Int32Array(portOf.length + 1);
  const firstAsk = new Int32Array(portOf.length);
  // Buying to sell at no gain only takes cash and room. Cargo is different: even a bid of 0 frees the hold.
  stalls.forEach(({ quotes, goods, mayBuy }, node) => {
    quotes.forEach(({ bid, demand }, index) => {
      const good = goods[index];
      if (bid === undefined || !(cargo.has(good) || (node > 0 && bid > lowestAsk[good]))) return;
      offers.add(node, good, bid, unitsOf(good, demand));
    });
    firstAsk[node] = offers.count;
    quotes.forEach(({ ask = Infinity, supply }, index) => {
      const good = goods[index];
      const units = unitsFrom(good, supply);
      // Validation has shown that no endless demand can be reached from a free and endless supply.
      if (mayBuy && ask < highestBid[good])
        offers.add(node, good, ask, ask === 0 && units === Infinity ? Math.floor(limitedDemand[good]) : units);
    });
    firstBid[node + 1] = offers.count;
  });
  const firstCargo = offers.count;
  for (const [good, units] of cargo) offers.add(ABOARD, good, 0, units);
  return { ...offers.trimmed(), firstBid, firstAsk, firstCargo };
}

class OfferList {
  count = 0;
  private readonly node: Int32Array;
  private readonly good: Int32Array;
  private readonly price: Float64Array;
  private readonly limit: Float64Array;

  constructor(
    most: number,
    private readonly weights: readonly number[],
  ) {
    this.node = new Int32Array(most);
    this.good = new Int32Array(most);
    this.price = new Float64Array(most);
    this.limit = new Float64Array(most);
  }

  add(node: number, good: number, price: number, limit: number): void {
    if (limit === 0) return;
    this.node[this.count] = node;
    this.good[this.count] = good;
    this.price[this.count] = price;
    this.limit[this.count++] = limit;
  }

  trimmed(): Omit<Market, "firstBid" | "firstAsk" | "firstCargo"> {
    const { count } = this;
    const good = this.good.slice(0, count);
    const weight = new Float64Array(good).map((index) => this.weights[index]);
    return {
      count,
      good,
      weight,
      node: this.node.slice(0, count),
      price: this.price.slice(0, count),
      limit: this.limit.slice(0, count),
    };
  }
}
