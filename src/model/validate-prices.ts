import {
  amount,
  type Expectation,
  finite,
  isAmount,
  listOf,
  object,
  optional,
  shape,
  whole,
  wholeFrom,
} from "./expect.js";
import { InputError } from "./input-error.js";
import type { Order, Quote } from "./instance.js";
import { SIDES } from "./order-book.js";

const anyAmount = optional(amount);

/** A share such as 0.05. People often write the percentage, so the message tells how. */
function share(range: string, isInRange: (value: number) => boolean): Expectation<number | undefined> {
  return optional((value, place) => {
    const number = finite(value, place);
    if (number >= 0 && isInRange(number)) return number;
    const hint =
      number >= 1 && number < 100 ? ` If you mean ${number}%, write ${Number((number / 100).toPrecision(12))}.` : "";
    throw new InputError(place, `expected a share ${range}, found ${number}.${hint}`);
  });
}

export const TAXES = {
  salesTax: share("from 0 to below 1 (100%)", (tax) => tax < 1),
  purchaseTax: share("of 0 or more", () => true),
};

export const IMPACT = {
  impact: share("from 0 to below 1 (100%)", (impact) => impact < 1),
  lot: optional(wholeFrom(1)),
};

const orders = optional(listOf(shape<Order>({ price: amount, units: optional(whole) })));

const quoteFields = shape<Quote>({
  ask: anyAmount,
  bid: anyAmount,
  supply: anyAmount,
  demand: anyAmount,
  asks: orders,
  bids: orders,
  ...IMPACT,
});

export function quote(value: unknown, place: string): Quote {
  const plain = plainQuote(object(value, place));
  if (plain) return plain;
  const checked = quoteFields(value, place);
  for (const { price, limit, book } of Object.values(SIDES)) {
    const single = [price, limit].find((field) => checked[field] !== undefined);
    if (checked[book] === undefined || single === undefined) continue;
    throw new InputError(
      place,
      `has both ${single} and ${book}. Give either ${price} and ${limit}, or the orders in ${book}.`,
    );
  }
  return checked;
}

/** A copy of a quote that has sound single prices and nothing else. A large market has millions, so this way is short. */
function plainQuote(source: Record<string, unknown>): Quote | undefined {
  for (const field in source) {
    const isPlain = field === "ask" || field === "bid" || field === "supply" || field === "demand";
    if (!isPlain || !isAmount(source[field])) return undefined;
  }
  const { ask, bid, supply, demand } = source;
  const copy: Quote = {};
  if (isAmount(ask)) copy.ask = ask;
  if (isAmount(bid)) copy.bid = bid;
  if (isAmount(supply)) copy.supply = supply;
  if (isAmount(demand)) copy.demand = demand;
  return copy;
}
