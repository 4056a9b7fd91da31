import type { Contract, Instance, Order, Quote } from "../model/instance.js";
import { SIDES, type Side } from "../model/order-book.js";
import type { Stop } from "../model/plan.js";
import { BOTH_SIDES, quotedBook, withOrders, withPricesScaled } from "../model/quotes.js";
import { type LegChange, NO_LEG } from "../model/submap.js";
import { UsedStock } from "../model/used-stock.js";
import { counted, figure, printable } from "../model/wording.js";
import type { NewsEvent } from "./scenario.js";

export function closedPorts(events: readonly NewsEvent[]): Set<string> {
  return new Set(events.flatMap(({ port, closed }) => (closed && port !== undefined ? [port] : [])));
}

/** Nothing if no news is about a leg. */
export function legsAfterNews(events: readonly NewsEvent[]): LegChange | undefined {
  const legNews = events.filter(({ from, contract }) => from !== undefined && contract === undefined);
  if (legNews.length === 0) return undefined;
  return (from, to, listed) => {
    let [time, cost] = listed;
    for (const news of legNews) {
      if (news.from !== from || news.to !== to) continue;
      if (news.closed) return NO_LEG;
      [time, cost] = [(news.time ?? time) + (news.delay ?? 0), news.cost ?? (cost < Infinity ? cost : 0)];
    }
    return [time, cost];
  };
}

/**
 * The instance with the markets, windows and contracts as the news leaves them. News tells what is left after the `past` stops, so each book
 * still begins with the units that those took.
 */
export function afterNews(instance: Instance, events: readonly NewsEvent[], past: readonly Stop[]): Instance {
  const [closed, stock] = [closedPorts(events), UsedStock.after(instance, past)];
  const ports = instance.ports.map((port) => {
    const local = events.filter((news) => news.port === port.name);
    if (local.length === 0) return port;
    if (closed.has(port.name)) return { ...port, market: {} };
    const market = new Map(Object.entries(port.market ?? {}));
    for (const { good, ...news } of local) {
      if (good === undefined) continue;
      for (const side of BOTH_SIDES)
        market.set(good, revised(instance, market.get(good) ?? {}, side, news, stock.gone(port.name, good, side)));
    }
    const windows = local.findLast((news) => news.windows)?.windows ?? port.windows;
    return { ...port, market: Object.fromEntries(market), ...(windows && { windows }) };
  });
  return { ...instance, ports, contracts: contractsAfterNews(instance, events) };
}

export function contractsAfterNews({ contracts = [] }: Instance, events: readonly NewsEvent[]): Contract[] {
  const [known, gone] = [new Map(contracts.map((contract) => [contract.name, contract])), new Set<string>()];
  for (const { contract: name, withdrawn, ...terms } of events) {
    if (name === undefined) continue;
    known.set(name, { ...known.get(name), ...terms, name } as Contract);
    if (withdrawn) gone.add(name);
    else gone.delete(name);
  }
  return [...known.values()].filter(({ name }) => !gone.has(name));
}

/** A new price is that of the next unit, and the rest of the book moves with it. */
function revised(instance: Instance, old: Quote, side: Side, news: Quote, gone: number): Quote {
  const { price, limit, book } = SIDES[side];
  const [newPrice, newUnits, newOrders] = [news[price], news[limit], news[book]];
  const priceAfter = (quote: Quote, units: number): number => quotedBook(instance, quote, side)?.priceAfter(units) ?? 0;
  if (newOrders) {
    const taken = gone > 0 ? [{ price: priceAfter(news, 0), units: gone }] : [];
    return withOrders(old, side, [...taken, ...newOrders]);
  }
  let quote = old[book]?.length === 0 ? { ...old, [book]: undefined } : old;
  if (newPrice !== undefined) {
    const [first, next] = [priceAfter(quote, 0), priceAfter(quote, gone)];
    const orders = quote[book];
    if (next > 0 && (orders || next !== first)) quote = withPricesScaled(quote, side, newPrice / next);
    else if (orders)
      quote = withOrders(
        quote,
        side,
        orders.map((order) => ({ ...order, price: order.price + newPrice })),
      );
    else quote = { ...quote, [price]: newPrice };
  }
  if (newUnits === undefined) return quote;
  if (!quote[book]) return { ...quote, [limit]: gone + newUnits };
  const orders = [...(quotedBook(instance, quote, side)?.orders() ?? [])];
  return withOrders(quote, side, withDepth(orders, gone + Math.floor(newUnits), priceAfter(quote, Infinity)));
}

/** Drops the worst orders, or adds units at the worst price. */
function withDepth(orders: readonly Required<Order>[], depth: number, worstPrice: number): Order[] {
  let left = depth;
  return [...orders, { price: worstPrice, units: Infinity }].flatMap(({ price, units }) => {
    const kept = Math.min(units, left);
    left -= kept;
    return kept > 0 ? [{ price, units: kept }] : [];
  });
}

/** One line for people. */
export function newsText({ port, good, contract, closed, withdrawn, ...fields }: NewsEvent): string {
  const { from, to, ...figures } = fields;
  const place = port === undefined ? `${from} → ${to}` : good === undefined ? port : `${good} at ${port}`;
  const changes = Object.entries(contract === undefined ? figures : fields).map(([field, value]) => {
    if (Array.isArray(value))
      return field === "windows" ? counted(value.length, "window") : `${field} of ${counted(value.length, "order")}`;
    return `${field} ${typeof value === "number" ? figure(value) : value}`;
  });
  if (closed !== undefined) changes.unshift(closed ? "closed" : "open");
  if (withdrawn !== undefined) changes.unshift(withdrawn ? "withdrawn" : "on offer");
  return printable(`${contract ?? place}: ${changes.join(", ")}`);
}
