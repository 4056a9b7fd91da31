import { type Instance, indexByName } from "./instance.js";
import { NOWHERE } from "./legs.js";

/** The node of the offers that stand for the starting cargo. */
export const ABOARD = -1;

/**
 * Every offer that some plan could gain by, in flat arrays. An offer is one side of a quote. A node's bids are
 * `firstBid[node]` up to `firstAsk[node]`, and its asks go on up to `firstBid[node + 1]`. After the last node comes the
 * starting cargo, from `firstCargo` to `count`, as asks of price 0.
 */
export interface Market {
  readonly count: number;
  readonly firstBid: Int32Array;
  readonly firstAsk: Int32Array;
  readonly firstCargo: number;
  readonly node: Int32Array;
  readonly good: Int32Array;
  readonly price: Float64Array;
  /** The weight of one unit. */
  readonly weight: Float64Array;
  /** The most units that supply or demand, and a full hold, allow. May be infinite for weightless goods. */
  readonly limit: Float64Array;
}

interface Offer {
  good: number;
  price: number;
  limit: number;
}

export function compileMarket(instance: Instance, portOf: Int32Array, capacity: number): Market {
  const goodIndex = indexByName(instance.goods);
  const weights = instance.goods.map((good) => good.weight ?? 1);
  const offer = (name: string, price: number, limit = Infinity): Offer => {
    const good = goodIndex.get(name) as number;
    const fits = weights[good] > 0 ? capacity / weights[good] : Infinity;
    return { good, price, limit: Math.floor(Math.min(limit, fits)) };
  };

  const cargo = Object.entries(instance.voyage.cargo ?? {})
    .filter(([, units]) => units > 0)
    .map(([name, units]) => ({ good: goodIndex.get(name) as number, price: 0, limit: units }));
  const inCargo = new Set(cargo.map(({ good }) => good));
  const lowestAsk = weights.map(() => Infinity);
  const highestBid = weights.map(() => -Infinity);
  const sides = Array.from(portOf, (port, node) => {
    const bids: Offer[] = [];
    const asks: Offer[] = [];
    const isLastStop = node === portOf.length - 1 || (node > 0 && port === portOf[0]);
    for (const [name, quote] of Object.entries(port === NOWHERE ? {} : (instance.ports[port].market ?? {}))) {
      const bid = quote.bid === undefined ? undefined : offer(name, quote.bid, quote.demand);
      if (bid && bid.limit > 0 && (node > 0 || inCargo.has(bid.good))) {
        bids.push(bid);
        highestBid[bid.good] = Math.max(highestBid[bid.good], bid.price);
      }
      const ask = quote.ask === undefined || isLastStop ? undefined : offer(name, quote.ask, quote.supply);
      if (ask && ask.limit > 0) {
        asks.push(ask);
        lowestAsk[ask.good] = Math.min(lowestAsk[ask.good], ask.price);
      }
    }
    return { bids, asks };
  });

  // Buying to sell at no gain only takes cash and room. Cargo is different: even a bid of 0 frees the hold.
  const useful = sides.map(({ bids, asks }) => ({
    bids: bids.filter(({ good, price }) => price > lowestAsk[good] || inCargo.has(good)),
    asks: asks.filter(({ good, price }) => price < highestBid[good]),
  }));
  return flatten(useful, cargo, weights);
}

function flatten(sides: readonly { bids: Offer[]; asks: Offer[] }[], cargo: Offer[], weights: number[]): Market {
  const firstCargo = sides.reduce((sum, { bids, asks }) => sum + bids.length + asks.length, 0);
  const count = firstCargo + cargo.length;
  const market: Market = {
    count,
    firstBid: new Int32Array(sides.length + 1),
    firstAsk: new Int32Array(sides.length),
    firstCargo,
    node: new Int32Array(count),
    good: new Int32Array(count),
    price: new Float64Array(count),
    weight: new Float64Array(count),
    limit: new Float64Array(count),
  };
  let next = 0;
  const append = (offers: readonly Offer[], node: number): void => {
    for (const { good, price, limit } of offers) {
      market.node[next] = node;
      market.good[next] = good;
      market.price[next] = price;
      market.weight[next] = weights[good];
      market.limit[next++] = limit;
    }
  };
  sides.forEach(({ bids, asks }, node) => {
    append(bids, node);
    market.firstAsk[node] = next;
    append(asks, node);
    market.firstBid[node + 1] = next;
  });
  append(cargo, ABOARD);
  return market;
}
