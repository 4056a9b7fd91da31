import { type Order, own, type Port, type Quote, type Voyage } from "./instance.js";

/** What the trader does. A sale meets a port's bids, and a purchase its asks. */
export type Side = "sell" | "buy";

/** The fields that describe each side, and whether it raises the hold and worsens upwards (1) or not (-1). */
export const SIDES = {
  sell: { price: "bid", limit: "demand", book: "bids", tax: "salesTax", sign: -1 },
  buy: { price: "ask", limit: "supply", book: "asks", tax: "purchaseTax", sign: 1 },
} as const;

/** One side of a quote, best orders first. All its prices are after tax. */
export interface OrderBook {
  /** The units of all orders together. It may be 0 or infinite. */
  readonly depth: number;
  /** The orders, none of them empty, opened as they are asked for: under an impact they may never end. */
  orders(): Iterable<Required<Order>>;
  /** The price of the next unit once `gone` are traded. Past the depth it stays that of the last order. */
  priceAfter(gone: number): number;
  /** What `units` cost or fetch once `gone` are traded. It is for the caller to keep within the depth. */
  worth(units: number, gone?: number): number;
}

/** A price after tax, divided by the quoted one. */
export function taxFactor(voyage: Voyage, port: Port, side: Side): number {
  const { tax, sign } = SIDES[side];
  return 1 + sign * (port[tax] ?? voyage[tax] ?? 0);
}

/** A port's book for a good, or `undefined` where that side has no price. With `taxed` of 1, its prices are as quoted. */
export function orderBook(
  voyage: Voyage,
  port: Port,
  good: string,
  side: Side,
  taxed = taxFactor(voyage, port, side),
): OrderBook | undefined {
  const quote = own(port.market, good);
  if (!quote) return undefined;
  const { price, limit, book, sign } = SIDES[side];
  const [orders, single] = [quote[book], quote[price]];
  if (orders?.length) {
    const bestFirst = [...orders].sort((a, b) => sign * (a.price - b.price));
    return listedBook(bestFirst.map(({ price, units = Infinity }) => ({ price: price * taxed, units })));
  }
  if (single === undefined) return undefined;
  const [first, depth] = [single * taxed, Math.floor(quote[limit] ?? Infinity)];
  const impact = quote.impact ?? voyage.impact ?? 0;
  if (impact === 0 || first === 0) return listedBook([{ price: first, units: depth }]);
  return geometricBook(first, sign * impact, quote.lot ?? voyage.lot ?? 1, depth);
}

/** The single price of a side or that of its best order, as quoted. It builds no book, so it suits a pass over all quotes. */
export function bestPrice(quote: Quote | undefined, side: Side): number | undefined {
  const { price, book, sign } = SIDES[side];
  let best = quote?.[price];
  const orders = quote?.[book];
  if (!orders) return best;
  for (const order of orders) {
    if (order.units !== 0 && (best === undefined || sign * (order.price - best) < 0)) best = order.price;
  }
  return best;
}

function listedBook(bestFirst: readonly Required<Order>[]): OrderBook {
  const orders: Required<Order>[] = [];
  let depth = 0;
  for (const order of bestFirst) {
    if (order.units > 0 && depth < Infinity) orders.push(order);
    depth += order.units;
  }
  const lastPrice = (orders.at(-1) ?? bestFirst[0]).price;
  return {
    depth,
    orders: () => orders,
    priceAfter(gone) {
      let reached = 0;
      for (const { price, units } of orders) {
        reached += units;
        if (gone < reached) return price;
      }
      return lastPrice;
    },
    worth(units, gone = 0) {
      let [total, toSkip, toTake] = [0, gone, units];
      for (const order of orders) {
        const skipped = Math.min(toSkip, order.units);
        const taken = Math.min(toTake, order.units - skipped);
        total += taken * order.price;
        toSkip -= skipped;
        toTake -= taken;
        if (toTake === 0) return total;
      }
      return total + toTake * lastPrice;
    },
  };
}

/** Lots whose price changes by the share `step` from one to the next. Sums are in closed form, so depth costs nothing. */
function geometricBook(first: number, step: number, lot: number, depth: number): OrderBook {
  const growth = Math.log1p(step);
  const priceOfLot = (index: number): number => first * Math.exp(index * growth);
  return {
    depth,
    *orders() {
      for (let index = 0; index * lot < depth; index++) {
        yield { price: priceOfLot(index), units: Math.min(lot, depth - index * lot) };
      }
    },
    priceAfter: (gone) => priceOfLot(Math.floor(Math.max(0, Math.min(gone, depth - 1)) / lot)),
    worth(units, gone = 0) {
      if (units === 0) return 0;
      const [firstLot, lastLot] = [Math.floor(gone / lot), Math.ceil((gone + units) / lot) - 1];
      if (lastLot <= firstLot) return units * priceOfLot(firstLot);
      const wholeLots = lastLot - firstLot - 1;
      const between = wholeLots > 0 ? (lot * priceOfLot(firstLot + 1) * Math.expm1(wholeLots * growth)) / step : 0;
      const head = (firstLot + 1) * lot - gone;
      const tail = units - head - wholeLots * lot;
      return head * priceOfLot(firstLot) + between + (tail > 0 ? tail * priceOfLot(lastLot) : 0);
    },
  };
}
