import { amount, described, isAmount, listOf, object, optional, shape, whole } from "./expect.js";
import { InputError } from "./input-error.js";
import type { Order, Quote } from "./instance.js";
import { SIDES } from "./order-book.js";
import { fieldsOf } from "./settings.js";

const anyAmount = optional(amount);

const orders = optional(listOf(shape<Order>({ price: amount, units: optional(whole) })));

const quoteFields = shape<Quote>({
  ask: anyAmount,
  bid: anyAmount,
  supply: anyAmount,
  demand: anyAmount,
  asks: orders,
  bids: orders,
  ...fieldsOf(["impact", "lot"]),
});

const bothGiven = Object.values(SIDES).flatMap(({ price, limit, book }) =>
  [price, limit].map((single) => ({
    required: [book, single],
    properties: { [book]: { type: "array" }, [single]: { type: "number" } },
  })),
);

export const quote = described({ ...quoteFields.schema, not: { anyOf: bothGiven } }, (value, place): Quote => {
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
});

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
