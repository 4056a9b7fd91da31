import { grownInts } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { NO_STOP } from "../../problem/route.js";
import { ABOARD } from "../../problem/solution.js";
import { Column, HAUL, type HaulProgram, IDLE_CASH, IDLE_ROOM, SLACK, SLIPPAGE } from "./haul-program.js";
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
  /** The prices of the stop that is being looked at, in the instance's units. */
  private cashPrice: number = 0;
  private readonly roomPrice: Float64Array;

  constructor(private readonly program: HaulProgram) {
    const { goodCount, capacity } = program.problem.market;
    this.cheapest = new Float64Array(goodCount);
    this.cheapestAsk = new Int32Array(goodCount);
    this.cheapestStop = new Int32Array(goodCount);
    this.roomPrice = new Float64Array(capacity.length);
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
    this.considerIdleColumns();
    this.considerLimitRows();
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
    const resources = this.roomPrice.length;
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
    const hasBooks = program.problem.market.books.entry.length > 0;
    for (let row = 1; row < size; row++) {
      if (price[row] < -LEAST_GAIN && program.index.field(row, KIND) >= STOCK_ROW)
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
    const worthwhile = cashPrice > 0 ? books.unitsWithin(offer, price[row] / cashPrice) : Infinity;
    const depth = Math.min(Math.min(worthwhile, program.stockLimit(stop, offer)), 1e15);
    const worth = price[row] * (depth - rightSide[row]);
    const gain = worth - cashPrice * books.slippage(offer, depth) - price[index.field(row, PARTNER)];
    if (gain > LEAST_GAIN * (1 + worth) && this.consider(SLIPPAGE, 0, 0, row, gain, 0.1)) this.chosen.depth = depth;
  }

  private considerShortlist(): void {
    const { shortlist, program } = this;
    const { good, price, size } = program.problem.market;
    let kept = 0;
    for (let at = 0; at < this.shortlistLength; at += 4) {
      const ask = shortlist[at];
      const bid = shortlist[at + 1];
      const from = shortlist[at + 2];
      const to = shortlist[at + 3];
      this.lookAt(to);
      const income = this.worthOf(bid) - this.limitPrice(to, bid);
      this.lookAt(from);
      const gain = income - this.worthOf(ask) - this.limitPrice(from, ask);
      if (gain <= LEAST_GAIN) continue;
      for (let field = 0; field < 4; field++) shortlist[kept++] = shortlist[at + field];
      const bulk = size[good[ask] * this.roomPrice.length] * program.perRoom[0] + price[ask] * program.perCash;
      if (this.consider(HAUL, from, to, ask, gain, 1 / (bulk + 0.01))) this.chosen.bid = bid;
    }
    this.shortlistLength = kept;
  }

  /** A haul's reduced cost is a term of its bid less a term of its ask, so a running minimum per good prices them all. */
  private scanHauls(): void {
    const { program, cheapest, cheapestAsk, cheapestStop } = this;
    const { nodes, last } = program.route;
    const { firstBid, firstAsk, firstCargo, good } = program.problem.market;
    cheapest.fill(Infinity);
    this.lookAt(ABOARD);
    this.noteAsks(ABOARD, firstCargo, good.length);
    for (let stop = 0; stop <= (program.problem.isLoop ? 2 * last - 1 : last); stop++) {
      const node = nodes[stop];
      this.lookAt(stop);
      for (let bid = firstBid[node]; stop >= this.openingStops && bid < firstAsk[node]; bid++) {
        if (cheapest[good[bid]] === Infinity) continue;
        const margin = this.worthOf(bid) - cheapest[good[bid]];
        if (margin <= LEAST_GAIN || margin - this.limitPrice(stop, bid) <= LEAST_GAIN) continue;
        // A unit carried for more than a lap could have been sold a lap sooner.
        const to = stop - cheapestStop[good[bid]] > last && stop > last ? stop - last : stop;
        this.addToShortlist(cheapestAsk[good[bid]], bid, cheapestStop[good[bid]], to);
      }
      if (stop <= last - this.closingStops) this.noteAsks(stop, firstAsk[node], firstBid[node + 1]);
    }
  }

  private noteAsks(stop: Int, first: Int, after: Int): void {
    const { cheapest } = this;
    const { good } = this.program.problem.market;
    for (let ask = first; ask < after; ask++) {
      const worth = this.worthOf(ask);
      const outlay = worth < cheapest[good[ask]] ? worth + this.limitPrice(stop, ask) : worth;
      if (outlay >= cheapest[good[ask]]) continue;
      cheapest[good[ask]] = outlay;
      this.cheapestAsk[good[ask]] = ask;
      this.cheapestStop[good[ask]] = stop;
    }
  }

  /** On a loop's next lap, room is worth less by the price of a whole lap's. */
  private lookAt(stop: Int): void {
    const { roomPrice } = this;
    const { index, perCash, perRoom, route } = this.program;
    const { price } = this.program.basis;
    const wraps = stop > route.last;
    const at = wraps ? stop - route.last : stop;
    this.cashPrice = at === ABOARD ? 0 : price[index.cashRow[at]] * perCash;
    for (let resource = 0; resource < roomPrice.length; resource++) {
      const here = at === ABOARD ? 0 : price[index.roomRow[at * roomPrice.length + resource]];
      roomPrice[resource] = (here - (wraps ? price[index.roomRow[resource]] : 0)) * perRoom[resource];
    }
  }

  /** What one unit is worth at the stop that is being looked at, before its own limit is priced. */
  private worthOf(offer: Int): number {
    const { roomPrice } = this;
    const { good, price, size } = this.program.problem.market;
    let worth = price[offer] * this.cashPrice;
    for (let resource = 0; resource < roomPrice.length; resource++)
      worth += size[good[offer] * roomPrice.length + resource] * roomPrice[resource];
    return worth;
  }

  private limitPrice(stop: Int, offer: Int): number {
    return this.program.limitPrice(stop, offer, this.program.basis.price);
  }
}
