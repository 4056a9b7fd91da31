// Kernel file: it keeps to the dialect in docs/architecture.md.
import { bit, type Int } from "../../math/primitives.js";
import { ANY, endFrom, type Problem } from "../problem/problem.js";
import { NONE, type OfferTable } from "./offer-table.js";

const BUYS: Int = 1;
const SELLS: Int = -1;
const BISECTIONS: Int = 50;

/**
 * A voyage whose hold takes all its goods at once, each of which is bought to be sold at the end, or is on board from the
 * start to be sold on the way: the travelling purchaser's problem, and its mirror. Its profit is mostly fixed, and the
 * travel that a bound must find is small beside it, so the multipliers need a start of their own.
 */
export class ShoppingList {
  /** By good: `BUYS`, `SELLS`, or 0 if it cannot be traded. */
  readonly side: Int32Array;
  /** By good: the price at which supply meets demand, and the one beyond which it is better left. */
  readonly clearingPrice: Float64Array;
  readonly reservePrice: Float64Array;
  /** The goods on the list; 0 if the voyage is not of this kind. */
  length: Int = 0;

  constructor(
    private readonly problem: Problem,
    private readonly offers: OfferTable,
    hasPrizes: boolean,
  ) {
    const { goodCount } = problem.market;
    this.side = new Int32Array(goodCount);
    this.clearingPrice = new Float64Array(goodCount);
    this.reservePrice = new Float64Array(goodCount);
    const isList = !hasPrizes && !problem.isCyclic && problem.start !== ANY && problem.end !== ANY && this.findSides();
    for (let good = 0; isList && good < goodCount; good++) if (this.side[good] !== 0) this.clear(good);
  }

  /** The price that a node on the way offers for a good; NaN if it has none. */
  priceAt(node: Int, good: Int): number {
    const offer = this.offerAt(node, good);
    return offer === NONE ? Number.NaN : this.problem.market.price[offer];
  }

  /** What a call at a node gains at the clearing prices. */
  prizeAt(node: Int): number {
    let prize: number = 0;
    for (let good = 0; good < this.side.length; good++) prize += this.gainAt(node, good, this.clearingPrice[good]);
    return prize;
  }

  private offerAt(node: Int, good: Int): Int {
    const { side, offers } = this;
    return side[good] === 0 ? NONE : (side[good] === BUYS ? offers.askAt : offers.bidAt)[node * side.length + good];
  }

  private gainAt(node: Int, good: Int, price: number): number {
    const margin = this.side[good] * (price - this.priceAt(node, good));
    return margin > 0
      ? margin * Math.min(this.offers.most[good], this.problem.market.stock[this.offerAt(node, good)])
      : 0;
  }

  private findSides(): boolean {
    const { problem, side, reservePrice } = this;
    const { size, capacity } = problem.market;
    const { most, onlyBuyer, cargo, bidPrice } = this.offers;
    const end = endFrom(problem, problem.start);
    let filled: number = 0;
    for (let good = 0; good < side.length; good++) {
      if (most[good] === 0) continue;
      if (most[good] === Infinity || (onlyBuyer[good] !== end && cargo[good] < most[good])) return false;
      side[good] = onlyBuyer[good] === end ? BUYS : SELLS;
      reservePrice[good] = bidPrice[end * side.length + good] * bit(side[good] === BUYS);
      filled += most[good] * size[good * capacity.length];
    }
    return filled <= capacity[0];
  }

  /** Finds a good's clearing price by bisection. */
  private clear(good: Int): void {
    let low: number = 0;
    let high = this.reservePrice[good];
    for (let node = 0; node < this.problem.nodeCount; node++)
      if (this.priceAt(node, good) > high) high = this.priceAt(node, good);
    for (let round = 0; round < BISECTIONS; round++) {
      const price = (low + high) / 2;
      if (this.isShortAt(good, price) === (this.side[good] === BUYS)) low = price;
      else high = price;
    }
    this.clearingPrice[good] = this.side[good] === BUYS ? Math.min(high, this.reservePrice[good]) : low;
    this.length++;
  }

  private isShortAt(good: Int, price: number): boolean {
    let units: number = 0;
    for (let node = 0; node < this.problem.nodeCount; node++)
      if (this.side[good] * (price - this.priceAt(node, good)) >= 0)
        units += this.problem.market.stock[this.offerAt(node, good)];
    return units < this.offers.most[good];
  }
}
