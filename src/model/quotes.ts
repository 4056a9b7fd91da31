// Changes to one side of a quote, whether that is a single price, a price with an impact, or a list of orders.
import { InputError } from "./input-error.js";
import { type Instance, type Order, own, type Port, type Quote, visitLimit } from "./instance.js";
import { bestPrice, type OrderBook, orderBook, SIDES, type Side } from "./order-book.js";
import { figure, quoted } from "./wording.js";

const MOST_LISTED_LOTS = 100_000;
/** Lots that fetch less than this share of the first one change no profit beyond its tolerance. */
const NEGLIGIBLE = 1e-12;

export const BOTH_SIDES = ["sell", "buy"] as const;

/** The instance with each quote replaced. */
export function mapQuotes(instance: Instance, change: (quote: Quote, port: Port, good: string) => Quote): Instance {
  const ports = instance.ports.map((port) => ({
    ...port,
    market: Object.fromEntries(
      Object.entries(port.market ?? {}).map(([good, quote]) => [good, change(quote, port, good)]),
    ),
  }));
  return { ...instance, ports };
}

/** Multiplies every price of a side. */
export function withPricesScaled(quote: Quote, side: Side, factor: number): Quote {
  const { price, book } = SIDES[side];
  const [single, orders] = [quote[price], quote[book]];
  if (orders) return { ...quote, [book]: orders.map((order) => ({ ...order, price: order.price * factor })) };
  return single ? { ...quote, [price]: single * factor } : quote;
}

/** Leaves a share of each order. Rounding the running total makes three orders of one price the same as one order. */
export function withUnitsScaled(quote: Quote, side: Side, share: number): Quote {
  const { limit, book, sign } = SIDES[side];
  const [units, orders] = [quote[limit], quote[book]];
  if (!orders) return units ? { ...quote, [limit]: units * share } : quote;
  let total = 0;
  const scaled = orders
    .toSorted((a, b) => sign * (a.price - b.price))
    .map((order) => {
      if (order.units === undefined) return order;
      const before = Math.floor(total * share);
      total += order.units;
      return { price: order.price, units: Math.floor(total * share) - before };
    });
  return { ...quote, [book]: scaled };
}

/** Replaces a side, whatever its form, by a list of orders. */
export function withOrders(quote: Quote, side: Side, orders: Order[]): Quote {
  const { price, limit, book } = SIDES[side];
  const { [price]: _, [limit]: __, ...otherFields } = quote;
  return { ...otherFields, [book]: orders };
}

/** A side's book at the prices quoted, before tax. */
export function quotedBook({ voyage }: Instance, quote: Quote, side: Side): OrderBook | undefined {
  return orderBook(voyage, { name: "", salesTax: 0, purchaseTax: 0, market: { good: quote } }, "good", side);
}

/** A good's quote once the best `gone` units of a side are taken. */
export function withUnitsTaken(instance: Instance, good: string, quote: Quote, side: Side, gone: number): Quote {
  const book = gone > 0 && quotedBook(instance, quote, side);
  if (!book) return quote;
  const { price, limit } = SIDES[side];
  const { impact = instance.voyage.impact, lot = instance.voyage.lot ?? 1 } = quote;
  const hasImpact = Boolean(impact && quote[price]);
  if (quote[price] !== undefined && (!hasImpact || gone % lot === 0)) {
    const left = book.depth < Infinity && { [limit]: Math.max(0, book.depth - gone) };
    return { ...quote, [price]: book.priceAfter(gone), ...left };
  }
  // No impact begins with part of a lot, so its lots are listed, as deep as a trade can gain.
  const isTooDeep = hasImpact ? depthLimit(instance, good, side, book.priceAfter(gone)) : () => false;
  const orders: Order[] = [];
  let listed = -gone;
  for (const order of book.orders()) {
    if (listed > 0 && isTooDeep(listed, order.price)) break;
    const units = Math.min(order.units, listed + order.units);
    listed += order.units;
    if (units > 0) orders.push({ price: order.price, ...(units < Infinity && { units }) });
    if (hasImpact && orders.length > MOST_LISTED_LOTS) {
      const problem = `a lot of ${quoted(good)} is partly traded, and over ${figure(MOST_LISTED_LOTS)} more are in reach`;
      throw new InputError("impact", `${problem}. Give a lot of 1, or a supply and a demand.`);
    }
  }
  return withOrders(quote, side, orders);
}

/** Whether the units after the first `listed` are more than the hold can bring, or at a price that no haul gains by. */
function depthLimit({ voyage, ports, goods }: Instance, good: string, side: Side, firstPrice: number) {
  const { weight = 1 } = goods.find(({ name }) => name === good) ?? {};
  const mostUnits = weight > 0 ? (voyage.capacity / weight + 1) * (visitLimit(voyage) + 1) : Infinity;
  const prices = ports.flatMap(({ market }) => bestPrice(own(market, good), side === "buy" ? "sell" : "buy") ?? []);
  const dearest = prices.reduce((most, price) => Math.max(most, price), 0);
  const cheapest = prices.reduce((least, price) => Math.min(least, price), Infinity);
  const onBoard = own(voyage.cargo, good) ?? 0;
  return (listed: number, price: number): boolean =>
    listed > mostUnits ||
    (side === "buy" ? price > dearest : price < NEGLIGIBLE * firstPrice || (price < cheapest && listed >= onBoard));
}
