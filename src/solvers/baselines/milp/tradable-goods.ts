import { slackFor } from "../../../math/tolerance.js";
import { type Order, purchaseLimit } from "../../../model/instance.js";
import { type OrderBook, orderBook, SIDES, type Side } from "../../../model/order-book.js";
import { figure, quoted } from "../../../model/wording.js";
import { startingCargo } from "../route-limits.js";
import { refuse } from "./model-size.js";
import type { ReachableLegs } from "./reachable-legs.js";

/** Past this, HiGHS's tolerance for a whole number is worth many units. */
const MOST_UNITS = 1e9;

/** A good that can be traded at a gain, or is on board at the start. */
export interface TradableGood {
  readonly good: number;
  readonly cargo: number;
  /** By side and port: the books whose best order can be part of a gain. */
  readonly books: Readonly<Record<Side, ReadonlyMap<number, OrderBook>>>;
  readonly bestBid: number;
  readonly bestAsk: number;
  /** The most units on board at once, beside the starting cargo, in a plan that loses on no unit. */
  mostBought: number;
}

/** What can be traded within reach, with limits that keep the model's constants as small as they can safely be. */
export class TradableGoods {
  readonly all: readonly TradableGood[];
  /** No plan gains more by its trades. */
  readonly mostGain: number;

  constructor(private readonly reach: ReachableLegs) {
    const { instance, isLoop, legs } = reach;
    const ports = [...new Set(legs.flatMap(({ from, to }) => [from, to]))];
    const tradables = startingCargo(instance, isLoop).map((cargo, good) => this.tradableOf(good, cargo, ports));
    this.mostGain = this.limitByCash(tradables);
    this.all = tradables.filter(({ cargo, mostBought }) => cargo + mostBought > 0);
    const endless = this.all.find(({ cargo, mostBought }) => cargo + mostBought > MOST_UNITS);
    if (!endless) return;
    const name = quoted(instance.goods[endless.good].name);
    refuse(
      `counts to ${figure(MOST_UNITS)} units, and the hold may take more of ${name}`,
      "Limit its supply or demand, set maxUnits",
    );
  }

  /** The most units of one trade. */
  mostTraded({ good, cargo, mostBought }: TradableGood, side: Side): number {
    const { voyage, goods } = this.reach.instance;
    return side === "sell" ? cargo + mostBought : Math.min(mostBought, purchaseLimit(voyage, goods[good].name));
  }

  /** The orders of a book that all of a route's stops at its port can reach and gain by. */
  *ordersAt(tradable: TradableGood, side: Side, port: number): Generator<Required<Order>> {
    const { instance, callsAt } = this.reach;
    const sharers = instance.voyage.restock ? 1 : 1 + (callsAt.get(port) ?? 0);
    const wanted = this.mostTraded(tradable, side) * sharers;
    let opened = 0;
    for (const { price, units } of tradable.books[side].get(port)?.orders() ?? []) {
      const pays = side === "buy" ? price < tradable.bestBid : price > tradable.bestAsk;
      // Starting cargo may be worth selling at any price, even 0, to make room.
      const room = (pays ? wanted : side === "sell" ? tradable.cargo : 0) - opened;
      if (room <= 0) return;
      yield { price, units: Math.min(units, room) };
      opened += units;
    }
  }

  private tradableOf(good: number, cargo: number, ports: readonly number[]): TradableGood {
    const { instance, callsAt } = this.reach;
    const { voyage } = instance;
    const { name, weight = 1, volume = 0 } = instance.goods[good];
    const cap = purchaseLimit(voyage, name);
    const [bids, asks] = (["sell", "buy"] as const).map((side) =>
      (side === "buy" && cap === 0 ? [] : ports).flatMap((port) => {
        const book = orderBook(voyage, instance.ports[port], name, side);
        return book && book.depth > 0 ? [[port, book] as const] : [];
      }),
    );
    const bestBid = bids.reduce((best, [, book]) => Math.max(best, book.priceAfter(0)), 0);
    const bestAsk = asks.reduce((best, [, book]) => Math.min(best, book.priceAfter(0)), Infinity);
    const total = (books: typeof bids, side: Side, limit: number, perStop: number): number =>
      books.reduce((sum, [port, book]) => {
        const [units, stops] = [unitsBetterThan(book, side, limit), 1 + (callsAt.get(port) ?? 0)];
        return sum + Math.min(stops * perStop, voyage.restock ? stops * units : units);
      }, 0);
    const room = (limit: number, size: number): number => Math.floor((limit + 1.02 * slackFor(limit)) / size);
    const mostBought = Math.min(
      room(voyage.capacity, weight),
      room(voyage.maxVolume ?? Infinity, volume),
      total(asks, "buy", bestBid, cap),
      total(bids, "sell", bestAsk, Infinity),
    );
    return { good, cargo, books: { sell: new Map(bids), buy: new Map(asks) }, bestBid, bestAsk, mostBought };
  }

  /** Lowers `mostBought` to what the trader can ever afford, if each stop sold a full load at the best margin. */
  private limitByCash(tradables: readonly TradableGood[]): number {
    const { instance, isLoop, mostCalls } = this.reach;
    const capital = isLoop ? Infinity : instance.voyage.capital;
    const forSale = tradables.filter(({ mostBought }) => mostBought > 0);
    let gain = tradables.reduce((sum, { cargo, bestBid }) => sum + cargo * bestBid, 0);
    let affordable: number[] = [];
    for (let leg = 0; leg <= Math.max(0, mostCalls); leg++) {
      // The tolerance for cash grows with all sums traded, which pass through the trader's hands twice a leg at most.
      const wealth = capital + gain + (3 + 2 * leg) * slackFor(capital + gain);
      affordable = forSale.map(({ mostBought, bestAsk }) => Math.min(mostBought, Math.floor(wealth / bestAsk)));
      gain += forSale.reduce((sum, { bestBid, bestAsk }, index) => sum + affordable[index] * (bestBid - bestAsk), 0);
    }
    for (const [index, tradable] of forSale.entries()) tradable.mostBought = affordable[index];
    return gain;
  }
}

/** By bisection, since a book under an impact may be too deep to walk. It is infinite past what a model can count. */
function unitsBetterThan(book: OrderBook, side: Side, limit: number): number {
  const pays = (gone: number): boolean => SIDES[side].sign * (limit - book.priceAfter(gone)) > 0;
  let [low, high] = [0, Math.min(book.depth, 2 * MOST_UNITS)];
  if (pays(high - 1)) return book.depth;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (pays(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
