// Kernel file: it keeps to the dialect in docs/architecture.md.
import { grownInts } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { NO_STOP } from "../../route/route.js";
import { ABOARD } from "../../route/solution.js";
import { CARRIAGE, Column, HAUL, type HaulProgram, IDLE_CASH, IDLE_ROOM, SLACK, SLIPPAGE } from "./haul-program.js";
import { ITEM, KIND, PARTNER, STOCK_ROW, STOP } from "./row-index.js";

const LEAST_GAIN = 1e-9;

/** Column generation: chooses the column that enters the basis next. */
export class Pricing {
  readonly chosen: Column = new Column();
  /** The chosen column's reduced cost. */
  gain: number = 0;
  /** While set, any gaining column may be chosen, which ends a cycle of degenerate pivots. */
  isRandom: boolean = false;
  /** Nothing is sold at the first `openingStops` stops of a route, nor bought at the last `closingStops`. */
  openingStops: Int = 0;
  closingStops: Int = 1;
  private bestAppeal: number = 0;
  private dice: Int = 1;
  /** Hauls that gained at the last scan: ask, bid and their stops. */
  private shortlist: Int32Array = new Int32Array(256);
  private shortlistLength: Int = 0;
  /** By good: the least outlay for a unit so far, with its ask and stop. */
  private readonly cheapest: Float64Array;
  private readonly cheapestAsk: Int32Array;
  private readonly cheapestStop: Int32Array;
  /** By stop plus one, so that starting cargo has prices of 0, and by resource. They are in the instance's units. */
  private readonly cashPrice: Float64Array;
  private readonly roomPrice: Float64Array;
  private readonly resources: Int;
  private readonly isPlain: boolean;

  constructor(private readonly program: HaulProgram) {
    const { goodCount, capacity } = program.problem.market;
    this.cheapest = new Float64Array(goodCount);
    this.cheapestAsk = new Int32Array(goodCount);
    this.cheapestStop = new Int32Array(goodCount);
    const stops = program.route.nodes.length + 1;
    this.cashPrice = new Float64Array(stops);
    this.roomPrice = new Float64Array(stops * capacity.length);
    this.resources = capacity.length;
    this.isPlain = program.problem.allowsShortcuts && !program.problem.sharesStock;
  }

  clearShortlist(): void {
    this.shortlistLength = 0;
    this.dice = 1;
  }

  addToShortlist(ask: Int, bid: Int, from: Int, to: Int): void {
    const at = this.shortlistLength;
    if (at === this.shortlist.length) this.shortlist = grownInts(this.shortlist, 2 * at);
    const { shortlist } = this;
    shortlist[at] = ask;
    shortlist[at + 1] = bid;
    shortlist[at + 2] = from;
    shortlist[at + 3] = to;
    this.shortlistLength = at + 4;
  }

  /** Returns false if no column gains: the basis is then optimal. */
  choose(): boolean {
    this.bestAppeal = 0;
    this.priceStops();
    this.considerIdleColumns();
    this.considerLimitRows();
    this.considerCarriages();
    this.considerShortlist();
    if (this.bestAppeal > 0) return true;
    this.scanHauls();
    this.considerShortlist();
    return this.bestAppeal > 0;
  }

  /** `reach` is roughly how far the column can rise, by which gains per unit become comparable. Returns whether it leads. */
  private consider(kind: Int, from: Int, to: Int, item: Int, gain: number, reach: number): boolean {
    if (this.isRandom) this.dice = (this.dice * 75 + 74) % 65537;
    const appeal = this.isRandom ? ((this.dice + 1) as number) : gain * reach;
    if (appeal <= this.bestAppeal) return false;
    const { chosen } = this;
    this.bestAppeal = appeal;
    this.gain = gain;
    chosen.kind = kind;
    chosen.from = from;
    chosen.to = to;
    chosen.item = item;
    return true;
  }

  private considerIdleColumns(): void {
    const { roomRow, cashRow } = this.program.index;
    const { price } = this.program.basis;
    const { last } = this.program.route;
    const { resources } = this;
    for (let stop = 0; stop < last; stop++) {
      for (let resource = 0, at = stop * resources; resource < resources; resource++, at++) {
        const roomGain = price[roomRow[at + resources]] - price[roomRow[at]];
        if (roomGain > LEAST_GAIN) this.consider(IDLE_ROOM, stop, stop + 1, resource, roomGain, 1);
      }
      const cashGain = price[cashRow[stop + 1]] - price[cashRow[stop]];
      if (cashGain > LEAST_GAIN) this.consider(IDLE_CASH, stop, stop + 1, 0, cashGain, 1);
    }
  }

  private considerLimitRows(): void {
    const { program } = this;
    const { price, size } = program.basis;
    const hasBooks = program.problem.market.books.hasAny;
    for (let row = 1; row < size; row++) {
      if (price[row] < -LEAST_GAIN && program.index.field(row, KIND) >= STOCK_ROW && program.mayHaveSlack(row))
        this.consider(SLACK, 0, 0, row, -price[row], 0.1);
      else if (hasBooks && price[row] > LEAST_GAIN && program.isBookRow(row)) this.considerDepth(row);
    }
  }

  /** The best depth takes every order whose slippage is worth less than the row's price. */
  private considerDepth(row: Int): void {
    const { program } = this;
    const { index } = program;
    const { price, rightSide } = program.basis;
    const { books } = program.problem.market;
    const stop = index.field(row, STOP);
    const offer = index.field(row, ITEM);
    const refundStop = program.refundStop(row);
    const refund = refundStop === NO_STOP ? 0 : price[index.cashRow[refundStop]];
    const cashPrice = (price[index.cashRow[stop]] - refund) * program.perCash;
    const profitableUnits = cashPrice > 0 ? books.unitsWithin(offer, price[row] / cashPrice) : Infinity;
    const depth = Math.min(Math.min(profitableUnits, program.stockLimit(stop, offer)), 1e15);
    const worth = price[row] * (depth - rightSide[row]);
    const gain = worth - cashPrice * books.slippage(offer, depth) - price[index.field(row, PARTNER)];
    if (gain > LEAST_GAIN * (1 + worth) && this.consider(SLIPPAGE, 0, 0, row, gain, 0.1)) this.chosen.depth = depth;
  }

  private considerCarriages(): void {
    const { carriages, index, timeRow } = this.program;
    const { price } = this.program.basis;
    for (let at = 0; at < carriages.list.length; at++) {
      if (carriages.isOpen[at] === 0) continue;
      const worth = carriages.worth(at, this.cashPrice, this.roomPrice, 1, price[timeRow]);
      const gain = worth - price[index.contractRow[carriages.list[at].contract]];
      if (gain > LEAST_GAIN * (1 + Math.abs(worth))) this.consider(CARRIAGE, 0, 0, at, gain, 0.1);
    }
  }

  private considerShortlist(): void {
    const { shortlist, program, cashPrice, roomPrice, resources } = this;
    const { good, price, size } = program.problem.market;
    const { perCash, perRoom } = program;
    let kept = 0;
    for (let at = 0; at < this.shortlistLength; at += 4) {
      const ask = shortlist[at];
      const bid = shortlist[at + 1];
      const from = shortlist[at + 2];
      const to = shortlist[at + 3];
      const sizes = good[ask] * resources;
      let gain = price[bid] * cashPrice[to + 1] - price[ask] * cashPrice[from + 1];
      for (let resource = 0; resource < resources; resource++)
        gain +=
          size[sizes + resource] *
          (roomPrice[(to + 1) * resources + resource] - roomPrice[(from + 1) * resources + resource]);
      if (gain > LEAST_GAIN) gain -= this.limitPrice(from, ask) + this.limitPrice(to, bid);
      if (gain <= LEAST_GAIN) continue;
      shortlist[kept++] = ask;
      shortlist[kept++] = bid;
      shortlist[kept++] = from;
      shortlist[kept++] = to;
      const reach = 1 / (size[sizes] * perRoom[0] + price[ask] * perCash + 0.01);
      if (this.consider(HAUL, from, to, ask, gain, reach)) this.chosen.bid = bid;
    }
    this.shortlistLength = kept;
  }

  /** A haul's reduced cost is a term of its bid less a term of its ask, so a running minimum per good prices them all. */
  private scanHauls(): void {
    const { program, cheapest, cheapestAsk, cheapestStop, resources } = this;
    const { nodes, last } = program.route;
    const { firstBid, firstAsk, firstCargo, good, price, size } = program.problem.market;
    cheapest.fill(Infinity);
    for (let cargo = firstCargo; cargo < good.length; cargo++) this.noteAsk(ABOARD, cargo, 0);
    for (let stop = 0; stop <= this.finalStop(); stop++) {
      const node = nodes[stop];
      const cashPrice = this.cashPrice[stop + 1];
      // A hold has one resource or two, and the first and the last are the same if it has one.
      const firstPrice = this.roomPrice[(stop + 1) * resources];
      const lastPrice = resources > 1 ? this.roomPrice[(stop + 2) * resources - 1] : 0;
      const asksBegin = firstAsk[node];
      const first = stop >= this.openingStops ? firstBid[node] : asksBegin;
      const after = stop <= last - this.closingStops ? firstBid[node + 1] : asksBegin;
      for (let offer = first; offer < after; offer++) {
        const item = good[offer];
        const worth =
          price[offer] * cashPrice + size[item * resources] * firstPrice + size[(item + 1) * resources - 1] * lastPrice;
        const margin = worth - cheapest[item];
        if (offer >= asksBegin) {
          if (margin < 0) this.noteAsk(stop, offer, worth);
        } else if (margin > LEAST_GAIN && margin - this.limitPrice(stop, offer) > LEAST_GAIN) {
          // A unit carried for more than a lap could have been sold a lap sooner.
          const to = stop - cheapestStop[item] > last && stop > last ? stop - last : stop;
          this.addToShortlist(cheapestAsk[item], offer, cheapestStop[item], to);
        }
      }
    }
  }

  private noteAsk(stop: Int, ask: Int, worth: number): void {
    const good = this.program.problem.market.good[ask];
    const outlay = worth + this.limitPrice(stop, ask);
    if (outlay >= this.cheapest[good]) return;
    this.cheapest[good] = outlay;
    this.cheapestAsk[good] = ask;
    this.cheapestStop[good] = stop;
  }

  /** On a loop's next lap, room is worth less by the price of a whole lap's. */
  private priceStops(): void {
    const { cashPrice, roomPrice, resources } = this;
    const { perCash, perRoom } = this.program;
    const { cashRow, roomRow } = this.program.index;
    const { price } = this.program.basis;
    const { last } = this.program.route;
    for (let stop = 0, final = this.finalStop(); stop <= final; stop++) {
      const at = stop > last ? stop - last : stop;
      cashPrice[stop + 1] = price[cashRow[at]] * perCash;
      for (let resource = 0; resource < resources; resource++) {
        const lap = stop > last ? price[roomRow[resource]] : 0;
        roomPrice[(stop + 1) * resources + resource] =
          (price[roomRow[at * resources + resource]] - lap) * perRoom[resource];
      }
    }
  }

  private finalStop(): Int {
    const { last } = this.program.route;
    return this.program.problem.isCyclic ? 2 * last - 1 : last;
  }

  private limitPrice(stop: Int, offer: Int): number {
    const { program } = this;
    if (!this.isPlain || stop === ABOARD) return program.limitPrice(stop, offer, program.basis.price);
    return program.basis.price[program.index.stockRow[program.route.base[stop] + offer]];
  }
}
