import { expect, test } from "vitest";
import { orderBook } from "../../src/model/order-book.js";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { bookOf } from "../support/oracle/rules.js";

const bookFor = (quote, side, voyage = {}) => orderBook(voyage, { name: "Ayr", market: { tea: quote } }, "tea", side);

test("orders come best first and after tax, without empty ones or any behind an endless one", () => {
  const asks = [{ price: 30, units: 1 }, { price: 20 }, { price: 5, units: 0 }, { price: 10, units: 2 }];
  expect([...bookFor({ asks }, "buy", { purchaseTax: 0.5 }).orders()]).toEqual([
    { price: 15, units: 2 },
    { price: 30, units: Infinity },
  ]);
});

test("a side without a price or orders has no book", () => {
  expect([bookFor({ bid: 3 }, "buy"), bookFor({ bids: [] }, "sell")]).toEqual([undefined, undefined]);
});

test("a trillion lots are summed without opening them", () => {
  expect(bookFor({ bid: 100, impact: 0.25 }, "sell").worth(1e12)).toBeCloseTo(400, 9);
  expect(bookFor({ ask: 1, impact: 1e-12 }, "buy").worth(1e12) / 1e12).toBeCloseTo(Math.E - 1, 9);
});

test("the worth of any run of units is the sum of their prices", () =>
  forSeeds(60, (seed) => {
    const instance = tinyInstance(seed, { rules: ["books", "impact", "taxes"] });
    for (const [port, { name }, side] of instance.ports.flatMap((port) =>
      instance.goods.flatMap((good) => ["buy", "sell"].map((side) => [port, good, side])),
    )) {
      const [book, expected] = [orderBook(instance.voyage, port, name, side), bookOf(instance, port, name, side)];
      expect(book?.depth ?? 0).toBe(expected.depth);
      const end = Math.min(expected.depth, 11);
      let sum = 0;
      for (let gone = end - 1; gone >= 0; gone--) {
        sum += expected.priceOf(gone);
        expect(book.priceAfter(gone)).toBeCloseTo(expected.priceOf(gone), 8);
        expect(book.worth(end - gone, gone)).toBeCloseTo(sum, 8);
      }
    }
  }));
