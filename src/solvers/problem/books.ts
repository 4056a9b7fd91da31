// Kernel file: it keeps to the dialect in docs/architecture.md.
import { toInt } from "../../math/numbers.js";
import { bit, type Int } from "../../math/primitives.js";

/** The entry of an offer that has one price. */
export const FLAT: Int = -1;
/** An entry of `terms` is this, the change of price from lot to lot, the lot, and `log1p` of the change; or a number of orders, and those. */
export const IMPACT: number = 0;
/** An order's terms: the units before it, its slippage per unit, and the slippage of the units before it. */
const ORDER_TERMS: Int = 3;
const START: Int = 1;
const SLIP: Int = 2;
const TOTAL: Int = 3;

/**
 * The order books, as slippage: what a trade costs more, or fetches less, than at the best price. It is convex in the
 * units. Under impact it has a closed form, so no order is ever written out. The last order counts as endless.
 */
export class Books {
  /** `entry` is by offer, and empty if all are flat. */
  constructor(
    readonly entry: Int32Array,
    readonly terms: Float64Array,
    private readonly price: Float64Array,
  ) {}

  /** Whether any offer has more than one price. */
  get hasAny(): boolean {
    return this.entry.length > 0;
  }

  isFlat(offer: Int): boolean {
    return !this.hasAny || this.entry[offer] === FLAT;
  }

  /** The index of the order that the next unit comes from. Here and below, the offer must not be flat. */
  orderAfter(offer: Int, gone: number): number {
    const { terms } = this;
    const at = this.entry[offer];
    if (terms[at] === IMPACT) return Math.floor(gone / terms[at + 2]);
    return this.lastOrderUpTo(at, START, gone);
  }

  /** The units before an order. */
  unitsBefore(offer: Int, order: number): number {
    const { terms } = this;
    const at = this.entry[offer];
    if (terms[at] === IMPACT) return order * terms[at + 2];
    return order < terms[at] ? terms[at + ORDER_TERMS * toInt(order) + START] : Infinity;
  }

  /** The slippage of each unit of an order. */
  slipOf(offer: Int, order: number): number {
    const { terms } = this;
    const at = this.entry[offer];
    if (terms[at] === IMPACT) return this.price[offer] * Math.abs(Math.expm1(order * terms[at + 3]));
    return terms[at + ORDER_TERMS * toInt(order) + SLIP];
  }

  /** The slippage of the first units together. */
  slippage(offer: Int, units: number): number {
    return this.slippageInto(offer, this.orderAfter(offer, units), units);
  }

  /** As `slippage`, for a caller who has found the order after those units. */
  slippageInto(offer: Int, order: number, units: number): number {
    const { terms } = this;
    const at = this.entry[offer];
    if (order === 0) return 0;
    const slip = this.slipOf(offer, order);
    const rest = (units - this.unitsBefore(offer, order)) * slip;
    if (terms[at] !== IMPACT) return terms[at + ORDER_TERMS * toInt(order) + TOTAL] + rest;
    return terms[at + 2] * Math.abs(slip / Math.abs(terms[at + 1]) - order * this.price[offer]) + rest;
  }

  /** How many units slip by no more than this. */
  unitsWithin(offer: Int, slip: number): number {
    const { terms } = this;
    const at = this.entry[offer];
    if (terms[at] !== IMPACT) return this.unitsBefore(offer, 1 + this.lastOrderUpTo(at, SLIP, slip));
    const change = (Math.sign(terms[at + 1]) * slip) / this.price[offer];
    return change <= -1 ? Infinity : (1 + Math.floor(Math.log1p(change) / terms[at + 3] + 1e-9)) * terms[at + 2];
  }

  private lastOrderUpTo(at: Int, term: Int, limit: number): Int {
    const { terms } = this;
    let low = 0;
    for (let count = toInt(terms[at]); count > 1; count -= count >> 1) {
      const half = count >> 1;
      low += half * bit(terms[at + ORDER_TERMS * (low + half) + term] <= limit);
    }
    return low;
  }
}

/** Units that slip alike. */
export interface Segment {
  readonly slip: number;
  readonly units: number;
}

/**
 * An outer approximation of an offer's slippage from `first` units to `most`: the upper envelope of some orders' lines.
 * Up to `side` orders are taken on each side of the one at `centre` units, ever more thinly. It is exact if that is all.
 */
export function outerSegments(
  books: Books,
  offer: Int,
  first: number,
  most: number,
  centre: number,
  side: Int,
): Segment[] {
  const lowest = books.orderAfter(offer, first);
  const highest = Math.max(lowest, books.orderAfter(offer, Math.max(0, most - 1)));
  const middle = Math.min(highest, Math.max(lowest, books.orderAfter(offer, centre)));
  const segments: Segment[] = [];
  let order = lowest;
  let reached = first;
  for (let rank = -side; rank <= side; rank++) {
    const span = rank < 0 ? middle - lowest : highest - middle;
    const steps = Math.abs(rank as number);
    const offset = Math.min(span, Math.max(steps, Math.round(span * (steps / side) ** 2)));
    const next = rank < 0 ? middle - offset : middle + offset;
    if (next <= order) continue;
    const crossing = Math.max(reached, crossingOf(books, offer, order, next));
    segments.push({ slip: books.slipOf(offer, order), units: crossing - reached });
    order = next;
    reached = crossing;
  }
  segments.push({ slip: books.slipOf(offer, order), units: Math.max(0, most - reached) });
  return segments;
}

/** The units at which two orders' lines meet. */
function crossingOf(books: Books, offer: Int, order: number, later: number): number {
  const end = books.unitsBefore(offer, order + 1);
  const start = books.unitsBefore(offer, later);
  const slip = books.slipOf(offer, order);
  const steeper = books.slipOf(offer, later) - slip;
  if (start === end || !(steeper > 0)) return start;
  const excess = books.slippage(offer, start) - books.slippage(offer, end) - slip * (start - end);
  return Math.max(end, start - Math.max(0, excess) / steeper);
}
