import { grownInts } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { Route } from "../../problem/route.js";
import { HAUL, type HaulProgram, IDLE_CASH, IDLE_ROOM, UNTAKEN } from "./haul-program.js";

const LEAST_GAIN = 1e-9;

/** Chooses the column that enters the basis next. */
export class HaulPricing {
  kind: Int = HAUL;
  from: Int = 0;
  to: Int = 0;
  /** The chosen column's reduced cost. */
  gain: number = 0;
  /** While set, any gaining column may be chosen, which ends a cycle of degenerate pivots. */
  erratic: boolean = false;

  private bestAppeal: number = 0;
  private dice: Int = 1;
  /** Hauls that gained at the last scan, as pairs of ask and bid. */
  private shortlist: Int32Array = new Int32Array(256);
  private shortlistLength: Int = 0;
  private readonly cheapest: Float64Array;
  private readonly cheapestAsk: Int32Array;

  constructor(
    private readonly program: HaulProgram,
    private readonly closingStops: Int,
  ) {
    this.cheapest = new Float64Array(program.problem.goodCount);
    this.cheapestAsk = new Int32Array(program.problem.goodCount);
  }

  clearShortlist(): void {
    this.shortlistLength = 0;
    this.dice = 1;
  }

  addToShortlist(ask: Int, bid: Int): void {
    if (this.shortlistLength === this.shortlist.length)
      this.shortlist = grownInts(this.shortlist, 2 * this.shortlistLength);
    this.shortlist[this.shortlistLength++] = ask;
    this.shortlist[this.shortlistLength++] = bid;
  }

  /** Returns false if no column gains: the basis is then optimal. */
  choose(route: Route): boolean {
    this.bestAppeal = 0;
    this.considerSlacks(route);
    this.considerShortlist();
    if (this.bestAppeal > 0) return true;
    this.scanHauls(route);
    this.considerShortlist();
    return this.bestAppeal > 0;
  }

  /** `reach` is roughly how far the column can rise, by which gains per unit become comparable. */
  private consider(kind: Int, from: Int, to: Int, gain: number, reach: number): void {
    if (this.erratic) this.dice = (this.dice * 75 + 74) % 65537;
    const appeal = this.erratic ? ((this.dice + 1) as number) : gain * reach;
    if (appeal <= this.bestAppeal) return;
    this.bestAppeal = appeal;
    this.kind = kind;
    this.from = from;
    this.to = to;
    this.gain = gain;
  }

  private considerSlacks(route: Route): void {
    const { nodes, last } = route;
    const { roomRow, cashRow, rowKind, rowOwner, basis } = this.program;
    const { price, size } = basis;
    for (let stop = 0; stop < last; stop++) {
      const from = nodes[stop];
      const to = nodes[stop + 1];
      const roomGain = price[roomRow[to]] - price[roomRow[from]];
      if (roomGain > LEAST_GAIN) this.consider(IDLE_ROOM, from, to, roomGain, 1);
      const cashGain = price[cashRow[to]] - price[cashRow[from]];
      if (cashGain > LEAST_GAIN) this.consider(IDLE_CASH, from, to, cashGain, 1);
    }
    for (let row = 1; row < size; row++) {
      if (price[row] < -LEAST_GAIN && rowKind[row] === UNTAKEN) {
        this.consider(UNTAKEN, rowOwner[row], rowOwner[row], -price[row], 0.1);
      }
    }
  }

  private considerShortlist(): void {
    const { program, shortlist } = this;
    const { limitRow } = program;
    const { price } = program.basis;
    let kept = 0;
    for (let at = 0; at < this.shortlistLength; at += 2) {
      const ask = shortlist[at];
      const bid = shortlist[at + 1];
      const gain = program.worthOf(bid) - price[limitRow[bid]] - (program.worthOf(ask) + price[limitRow[ask]]);
      if (gain <= LEAST_GAIN) continue;
      shortlist[kept++] = ask;
      shortlist[kept++] = bid;
      this.consider(HAUL, ask, bid, gain, 1 / (program.weight[ask] + program.price[ask] + 0.01));
    }
    this.shortlistLength = kept;
  }

  /** A haul's reduced cost is a term of its bid less a term of its ask, so a running minimum per good prices them all. */
  private scanHauls(route: Route): void {
    const { nodes, last } = route;
    const { program, cheapest, cheapestAsk } = this;
    const { firstBid, firstAsk, firstCargo, count, good } = program.problem.market;
    const { price: offerPrice, weight, limitRow } = program;
    const { price } = program.basis;
    cheapest.fill(Infinity);
    for (let cargo = firstCargo; cargo < count; cargo++) {
      cheapest[good[cargo]] = price[limitRow[cargo]];
      cheapestAsk[good[cargo]] = cargo;
    }
    for (let stop = 0; stop <= last; stop++) {
      const node = nodes[stop];
      const cashPrice = price[program.cashRow[node]];
      const roomPrice = price[program.roomRow[node]];
      const asksBegin = firstAsk[node];
      const asksEnd = stop <= last - this.closingStops ? firstBid[node + 1] : asksBegin;
      for (let bid = firstBid[node]; bid < asksBegin; bid++) {
        const income = offerPrice[bid] * cashPrice + weight[bid] * roomPrice - price[limitRow[bid]];
        if (income - cheapest[good[bid]] > LEAST_GAIN) this.addToShortlist(cheapestAsk[good[bid]], bid);
      }
      for (let ask = asksBegin; ask < asksEnd; ask++) {
        const outlay = offerPrice[ask] * cashPrice + weight[ask] * roomPrice + price[limitRow[ask]];
        if (outlay >= cheapest[good[ask]]) continue;
        cheapest[good[ask]] = outlay;
        cheapestAsk[good[ask]] = ask;
      }
    }
  }
}
