import { within } from "../../../math/tolerance.js";
import { type Instance, purchaseLimit } from "../../../model/instance.js";
import { type OrderBook, orderBook, SIDES, type Side } from "../../../model/order-book.js";
import type { Trade } from "../plan-of-trades.js";
import { startingCargo } from "../route-limits.js";
import type { ListedRoute } from "./all-routes.js";

/** Yields after each small step of work. */
export type Work = Generator<void>;

/** One side of one good at one stop. */
interface Choice extends Omit<Trade, "units"> {
  readonly book: OrderBook;
  /** The same for choices that share their stock. */
  readonly stock: string;
}

interface State {
  /** The units on board by good, and after them those gone from each stock that a later stop shares. */
  readonly counts: readonly number[];
  readonly profit: number;
  readonly turnover: number;
  readonly unitsTraded: number;
  readonly last?: { readonly trade: Trade; readonly before: State };
}

/** Of equally rich states the one with fewer units traded is the better. */
function beats(state: State, rival: State | undefined): boolean {
  if (!rival) return true;
  const lead = state.profit - rival.profit;
  const roundingError = 4 * Number.EPSILON * Math.max(state.turnover, rival.turnover);
  return Math.abs(lead) > roundingError ? lead > 0 : state.unitsTraded < rival.unitsTraded;
}

/** Tries every quantity of every trade on one route, but for purchases that no later bid pays for. */
export class TradeEnumeration {
  private readonly choices: Choice[];
  private readonly sharedStocks: string[];
  /** States are merged in batches of this size, so that memory stays bounded however many there are. */
  private readonly batchSize: number;
  private firstCargo: readonly number[] = [];
  private richest: State | undefined;

  constructor(
    private readonly instance: Instance,
    private readonly route: ListedRoute,
    private readonly isLoop: boolean,
  ) {
    const offered = route.dues.flatMap((_, stop) => this.choicesAt(stop));
    const cargo = startingCargo(instance, isLoop);
    this.choices = offered.filter(
      (choice) => (choice.side === "sell" && cargo[choice.good] > 0) || this.partnersOf(choice, offered).length > 0,
    );
    const stocks = this.choices.map(({ stock }) => stock);
    this.sharedStocks = [...new Set(stocks.filter((stock, index) => stocks.indexOf(stock) < index))];
    this.batchSize = Math.max(50, Math.floor(3e6 / (1 + stocks.length * (cargo.length + this.sharedStocks.length))));
  }

  /** The best trades so far. Their profit is -Infinity while there are none. */
  get best(): { profit: number; trades: Trade[] } {
    const trades: Trade[] = [];
    for (let step = this.richest?.last; step; step = step.before.last) trades.unshift(step.trade);
    return { profit: this.richest?.profit ?? -Infinity, trades };
  }

  *all(): Work {
    const cargo = startingCargo(this.instance, this.isLoop);
    for (this.firstCargo of this.isLoop ? this.cargoesToCarry(cargo, 0) : [cargo]) {
      const counts = [...this.firstCargo, ...this.sharedStocks.map(() => 0)];
      yield* this.proceed([{ counts, profit: 0, turnover: 0, unitsTraded: 0 }], 0, 0);
      yield;
    }
  }

  /** A lap runs from the purchases at its first port to the sales there. */
  private choicesAt(stop: number): Choice[] {
    const { voyage, goods, ports } = this.instance;
    const port = this.route.ports[stop];
    const sides: Side[] = [];
    if (stop > 0 || !this.isLoop) sides.push("sell");
    if (stop < this.route.dues.length - 1) sides.push("buy");
    return sides.flatMap((side) =>
      goods.flatMap(({ name }, good) => {
        const book = orderBook(voyage, ports[port], name, side);
        if (!book || book.depth === 0 || (side === "buy" && purchaseLimit(voyage, name) === 0)) return [];
        const isEndless = book.depth === Infinity && book.priceAfter(0) === book.priceAfter(Number.MAX_SAFE_INTEGER);
        const standsAlone = voyage.restock || isEndless || (stop === 0 && side === "sell");
        return { stop, side, good, book, stock: `${side} ${good} ${port} ${standsAlone ? stop : ""}` };
      }),
    );
  }

  /** The sales that would pay for a purchase, or the purchases that a sale would pay for. */
  private partnersOf({ stop, side, good, book }: Choice, among = this.choices): Choice[] {
    const { sign } = SIDES[side];
    return among.filter(
      (other) =>
        other.good === good &&
        other.side !== side &&
        (this.isLoop || sign * (other.stop - stop) > 0) &&
        sign * (other.book.priceAfter(0) - book.priceAfter(0)) > 0,
    );
  }

  /** Every cargo that might pay to keep on board from one lap into the next, varying the goods from `good` on. */
  private *cargoesToCarry(cargo: readonly number[], good: number): Generator<readonly number[]> {
    const wraps = (sale: Choice): boolean => this.partnersOf(sale).some(({ stop }) => stop >= sale.stop);
    const sales = this.choices.filter((choice) => choice.side === "sell" && choice.good >= good && wraps(choice));
    if (sales.length === 0) return yield cargo;
    const next = Math.min(...sales.map((sale) => sale.good));
    const buyers = sales.filter((sale) => sale.good === next);
    const sellers = [...new Set(buyers.flatMap((sale) => this.partnersOf(sale)))];
    const bestBid = Math.max(...buyers.map(({ book }) => book.priceAfter(0)));
    const bestAsk = Math.min(...sellers.map(({ book }) => book.priceAfter(0)));
    const isOnOffer = (units: number, side: Choice[], limit: number): boolean =>
      side.some((choice) => this.hasUnit(choice, Math.ceil(units / side.length) - 1, limit));
    for (let units = 0; this.fits(cargo.with(next, units)); units++) {
      if (units > 0 && !(isOnOffer(units, buyers, bestAsk) && isOnOffer(units, sellers, bestBid))) return;
      yield* this.cargoesToCarry(cargo.with(next, units), next + 1);
    }
  }

  /** Whether a choice has a unit after `before` others, at a price better than `limit`. */
  private hasUnit({ book, side, good }: Choice, before: number, limit: number): boolean {
    const { voyage, goods } = this.instance;
    const most = Math.min(book.depth, side === "buy" ? purchaseLimit(voyage, goods[good].name) : Infinity);
    return before < most && SIDES[side].sign * (limit - book.priceAfter(before)) > 0;
  }

  /** Goes on from states that have made the choices before `index` and reached `stop`. */
  private *proceed(states: readonly State[], index: number, stop: number): Work {
    if (states.length === 0) return;
    if (this.choices[index]?.stop === stop) return yield* this.choose(states, index);
    if (stop === this.route.dues.length - 1) return this.finish(states);
    const { reserve = 0 } = this.instance.voyage;
    const arrived = states.map((state) => ({ ...state, profit: state.profit - this.route.dues[stop + 1] }));
    yield* this.proceed(
      arrived.filter((state) => this.hasCash(state, reserve)),
      index,
      stop + 1,
    );
  }

  /** Of states with equal counts only the richest goes on: it can do all that the others can. */
  private *choose(states: readonly State[], index: number): Work {
    const richest = new Map<string, State>();
    const { stop } = this.choices[index];
    const successors = this.quantitiesOf(index);
    for (const state of states) {
      for (const next of successors(state)) {
        yield;
        if (!next) continue;
        const key = next.counts.join();
        if (beats(next, richest.get(key))) richest.set(key, next);
        if (richest.size < this.batchSize) continue;
        yield* this.proceed([...richest.values()], index + 1, stop);
        richest.clear();
      }
    }
    yield* this.proceed([...richest.values()], index + 1, stop);
  }

  /** The states after each quantity of a choice; `undefined` for one that leaves more on board than can be sold. */
  private quantitiesOf(index: number): (state: State) => Generator<State | undefined> {
    const choice = this.choices[index];
    const { stop, side, good, book, stock } = choice;
    const { sign } = SIDES[side];
    const later = this.choices.slice(index + 1);
    const demandLeft = later.reduce(
      (sum, next) => sum + (next.good === good && next.side === "sell" ? next.book.depth : 0),
      0,
    );
    const bestBid = Math.max(...this.partnersOf(choice).map((sale) => sale.book.priceAfter(0)));
    const slot = this.sharedStocks.includes(stock) ? this.instance.goods.length + this.sharedStocks.indexOf(stock) : -1;
    const isSharedLater = later.some((next) => next.stock === stock);
    const mostKept = this.firstCargo[good] + demandLeft;
    const mayBuy = (state: State, units: number, gone: number): boolean =>
      this.hasUnit(choice, units - 1, Infinity) &&
      book.priceAfter(gone + units - 1) < bestBid &&
      state.counts[good] <= mostKept &&
      this.fits(state.counts) &&
      this.hasCash(state, 0);

    return function* (before) {
      const gone = slot < 0 ? 0 : before.counts[slot];
      for (let units = 0; gone + units <= book.depth; units++) {
        const counts = before.counts.with(good, before.counts[good] + sign * units);
        if (slot >= 0) counts[slot] = isSharedLater ? gone + units : 0;
        const amount = book.worth(units, gone);
        const state = {
          counts,
          profit: before.profit - sign * amount,
          turnover: before.turnover + amount,
          unitsTraded: before.unitsTraded + units,
          last: { trade: { stop, side, good, units }, before },
        };
        if (units > 0 && (side === "buy" ? !mayBuy(state, units, gone) : counts[good] < 0)) return;
        yield counts[good] <= mostKept ? state : undefined;
      }
    };
  }

  private finish(states: readonly State[]): void {
    const { minCapital = 0 } = this.instance.voyage;
    for (const state of states) {
      const hasFirstCargo = !this.isLoop || this.firstCargo.every((units, good) => state.counts[good] === units);
      if (hasFirstCargo && this.hasCash(state, minCapital) && beats(state, this.richest)) this.richest = state;
    }
  }

  private hasCash({ profit, turnover }: State, least: number): boolean {
    const { capital } = this.instance.voyage;
    return this.isLoop || within(least, capital + profit, capital + turnover);
  }

  private fits(cargo: readonly number[]): boolean {
    const { capacity, maxVolume = Infinity } = this.instance.voyage;
    let [load, bulk] = [0, 0];
    for (const [good, { weight = 1, volume = 0 }] of this.instance.goods.entries()) {
      load += cargo[good] * weight;
      bulk += cargo[good] * volume;
    }
    return within(load, capacity, capacity) && within(bulk, maxVolume, maxVolume);
  }
}
