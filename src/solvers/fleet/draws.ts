import { slackFor } from "../../math/tolerance.js";
import { type Instance, indexByName, own, purchaseLimit } from "../../model/instance.js";
import { type OrderBook, orderBook, type Side } from "../../model/order-book.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { contractOf } from "../problem/contracts.js";
import { unitsToFill } from "../problem/market.js";
import type { Itinerary } from "./itineraries.js";

/** One side of one quote, as all ships find it at first. */
export interface Book extends Pick<OrderBook, "depth" | "orders"> {
  readonly side: Side;
  readonly good: number;
  readonly best: number;
}

/** A ship with an itinerary. */
export interface Course extends Itinerary {
  readonly ship: Instance;
  readonly problem: CompiledProblem;
}

/** What one stop may trade on one book. */
export interface Draw {
  readonly stop: number;
  readonly book: Book;
  readonly mostUnits: number;
  /** No unit at this price, or a worse one, gains. */
  readonly limitPrice: number;
}

/** By port and side. */
export type BooksByPort = readonly Record<Side, Book[]>[];

export function booksOf({ ports, goods, voyage }: Instance): BooksByPort {
  const index = indexByName(goods);
  return ports.map((port) => {
    const booksFor = (side: Side): Book[] =>
      Object.keys(port.market ?? {}).flatMap((name) => {
        const book = orderBook(voyage, port, name, side);
        return book?.depth ? { ...book, side, good: index.get(name) as number, best: book.priceAfter(0) } : [];
      });
    return { sell: booksFor("sell"), buy: booksFor("buy") };
  });
}

export function staysHome({ route }: Itinerary): boolean {
  return route[0] === route[1];
}

/**
 * The trades on a course that could gain, in the order in which they are made. To leave out one that cannot gain costs its
 * ship nothing, and leaves the other ships better prices.
 */
export function drawsOn(course: Course, books: BooksByPort): Draw[] {
  const { ship, problem, route, handlings } = course;
  const { goods, voyage } = ship;
  const ports = (staysHome(course) ? [route[0]] : route).map((node) => books[problem.portOf[node]]);
  const aboard = goods.map(({ name }) => own(voyage.cargo, name) ?? 0);
  // Even a bid of 0 for starting cargo frees the hold.
  const lowestAsk = aboard.map((units) => (units > 0 ? -1 : Infinity));
  const fitting = goods.map((_, good) => Math.floor(unitsToFill(problem.market.capacity, problem.market.size, good)));
  let wealth = handlings.reduce(
    (sum, { step }) => sum + problem.contracts.reward[contractOf(step)] / 2,
    voyage.capital,
  );
  const draws: Draw[] = [];
  ports.forEach(({ sell, buy }, stop) => {
    for (const book of sell) {
      const { good, best, depth } = book;
      if (best <= lowestAsk[good]) continue;
      const mostUnits = Math.min(aboard[good], depth);
      draws.push({ stop, book, mostUnits, limitPrice: lowestAsk[good] });
      wealth += mostUnits * best;
    }
    const laterBids = ports.slice(stop + 1).flatMap((later) => later.sell);
    for (const book of buy) {
      const { good, best, depth } = book;
      const buyers = laterBids.filter((bid) => bid.good === good && bid.best > best);
      const demand = buyers.reduce((sum, bid) => sum + bid.depth, 0);
      const affordable = Math.floor((wealth + slackFor(2 * route.length * wealth)) / best);
      const mostUnits = Math.min(fitting[good], purchaseLimit(voyage, goods[good].name), depth, demand, affordable);
      if (mostUnits === 0) continue;
      draws.push({ stop, book, mostUnits, limitPrice: Math.max(...buyers.map((bid) => bid.best)) });
      aboard[good] = Math.min(fitting[good], aboard[good] + mostUnits);
      lowestAsk[good] = Math.min(lowestAsk[good], best);
    }
  });
  return draws;
}
