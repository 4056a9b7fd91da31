// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import { outerSegments } from "../problem/books.js";
import type { Problem } from "../problem/problem.js";
import { affordable } from "../trading/lp/haul-program.js";
import type { Relaxation } from "./relaxation.js";

export const NONE: Int = -1;
const SEVERAL: Int = -2;

/** The market as a leg's relaxation reads it: by node and good, with each book as a few segments. */
export class OfferTable {
  /** By node and good: its offers, and their best prices. A missing ask is infinite, and a missing bid 0. */
  readonly askAt: Int32Array;
  readonly bidAt: Int32Array;
  readonly askPrice: Float64Array;
  readonly bidPrice: Float64Array;
  /** By good: the starting cargo, and the most units on board at once. */
  readonly cargo: Float64Array;
  readonly most: Float64Array;
  /** An offer's segments, as one stop finds them. Without books, each has its offer's index. */
  readonly firstSegment: Int32Array;
  readonly slip: Float64Array;
  readonly units: Float64Array;
  /** By good: the one node that sells it, and that buys it. It is negative if there is no such node, or the good is on board at the start. */
  readonly onlySeller: Int32Array;
  readonly onlyBuyer: Int32Array;

  constructor(
    private readonly problem: Problem,
    relaxation: Relaxation,
  ) {
    const { firstCargo, goodCount, books } = problem.market;
    const entries = problem.nodeCount * goodCount;
    const segments = firstCargo * (books.hasAny ? relaxation.bookOrders + 1 : 1);
    this.askAt = new Int32Array(entries).fill(NONE);
    this.bidAt = new Int32Array(entries).fill(NONE);
    this.askPrice = new Float64Array(entries).fill(Infinity);
    this.bidPrice = new Float64Array(entries);
    this.cargo = new Float64Array(goodCount);
    this.most = new Float64Array(goodCount);
    this.firstSegment = new Int32Array(firstCargo + 1);
    this.slip = new Float64Array(segments);
    this.units = new Float64Array(segments);
    this.onlySeller = new Int32Array(goodCount).fill(NONE);
    this.onlyBuyer = new Int32Array(goodCount).fill(NONE);
    this.fill(relaxation);
  }

  /** Whether a unit can both arrive at a node and leave it on board. */
  mayPass(node: Int, good: Int): boolean {
    const isOnlyEnd = this.onlySeller[good] === node || this.onlyBuyer[good] === node;
    return this.most[good] > 0 && (this.problem.maxVisits > 1 || !isOnlyEnd);
  }

  /** What a floor under an offer's slippage charges its whole stock. */
  stockConstant(offer: Int, floor: number): number {
    let constant: number = 0;
    let covered: number = 0;
    for (let segment = this.firstSegment[offer]; this.isCovered(offer, segment, floor); segment++) {
      const units = this.unitsOfStock(offer, segment, covered);
      if (floor > 0) constant += units * (floor - this.slip[segment]);
      covered += units;
    }
    return constant;
  }

  /** The units of an offer's stock that slip no more than a floor. */
  coveredUnits(offer: Int, floor: number): number {
    let covered: number = 0;
    for (let segment = this.firstSegment[offer]; this.isCovered(offer, segment, floor); segment++)
      covered += this.unitsOfStock(offer, segment, covered);
    return covered;
  }

  private isCovered(offer: Int, segment: Int, floor: number): boolean {
    return segment < this.firstSegment[offer + 1] && this.slip[segment] <= floor;
  }

  /** The last segment stands for all the stock beyond what one stop can trade. */
  private unitsOfStock(offer: Int, segment: Int, before: number): number {
    return segment + 1 < this.firstSegment[offer + 1] ? this.units[segment] : this.problem.market.stock[offer] - before;
  }

  private fill(relaxation: Relaxation): void {
    const { cargo, most, onlySeller, onlyBuyer, problem } = this;
    const { firstBid, firstAsk, firstCargo, good, price, stock, goodCount, mostAboard, mostBought } = problem.market;
    for (let offer = firstCargo; offer < good.length; offer++) {
      cargo[good[offer]] = stock[offer];
      onlySeller[good[offer]] = SEVERAL;
      onlyBuyer[good[offer]] = SEVERAL;
    }
    for (let node = 0; node < problem.nodeCount; node++) {
      for (let bid = firstBid[node]; bid < firstAsk[node]; bid++) {
        this.bidAt[node * goodCount + good[bid]] = bid;
        this.bidPrice[node * goodCount + good[bid]] = price[bid];
        onlyBuyer[good[bid]] = onlyBuyer[good[bid]] === NONE ? node : SEVERAL;
        this.addSegments(bid, Math.min(stock[bid], mostAboard[good[bid]]), relaxation.bookOrders);
      }
      for (let ask = firstAsk[node]; ask < firstBid[node + 1]; ask++) {
        const units = affordable(Math.min(stock[ask], mostBought[good[ask]]), price[ask], relaxation.mostWealth);
        this.askAt[node * goodCount + good[ask]] = ask;
        this.askPrice[node * goodCount + good[ask]] = price[ask];
        onlySeller[good[ask]] = onlySeller[good[ask]] === NONE ? node : SEVERAL;
        this.addSegments(ask, units, relaxation.bookOrders);
        most[good[ask]] += units * problem.maxVisits;
      }
    }
    for (let index = 0; index < goodCount; index++)
      most[index] = Math.min(mostAboard[index], most[index] + cargo[index]);
  }

  private addSegments(offer: Int, units: number, bookOrders: Int): void {
    const { books } = this.problem.market;
    let after = this.firstSegment[offer];
    if (books.isFlat(offer)) {
      this.units[after++] = units;
    } else {
      const segments = outerSegments(books, offer, 0, units, 0, bookOrders);
      for (let index = 0; index < segments.length; index++, after++) {
        this.slip[after] = segments[index].slip;
        this.units[after] = segments[index].units;
      }
    }
    this.firstSegment[offer + 1] = after;
  }
}
