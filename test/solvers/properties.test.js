// What must hold between the answers to related instances, whatever those answers are.
import { describe, expect, test } from "vitest";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { plain, quotesOf } from "../support/dice.js";
import { edited } from "../support/instances.js";
import { justBelow, KINDS, PROOF_ALONE, provedScore } from "../support/solving.js";

const withVoyage = (instance, settings) => edited(instance, ({ voyage }) => Object.assign(voyage, settings));

function expectNoWorse(score, other) {
  expect(score).toBeGreaterThanOrEqual(justBelow(other));
}

function expectEqual(score, other) {
  expectNoWorse(score, other);
  expectNoWorse(other, score);
}

function weightsAsVolumes({ voyage, goods }) {
  for (const good of goods) Object.assign(good, { volume: good.weight ?? 1, weight: 0 });
  voyage.maxVolume = voyage.capacity;
}

function taxesInPrices({ voyage, ports }) {
  for (const port of ports) {
    for (const quote of Object.values(port.market)) {
      if (quote.ask) quote.ask *= 1 + (port.purchaseTax ?? voyage.purchaseTax ?? 0);
      if (quote.bid) quote.bid *= 1 - (port.salesTax ?? voyage.salesTax ?? 0);
    }
  }
  for (const taxed of [voyage, ...ports]) Object.assign(taxed, { purchaseTax: undefined, salesTax: undefined });
}

function quotesAsThreeOrders(instance) {
  for (const quote of quotesOf(instance)) {
    for (const [side, stock] of Object.entries({ ask: "supply", bid: "demand" })) {
      const price = quote[side];
      if (price === undefined) continue;
      const isEndless = quote[stock] === undefined;
      const third = (part) => Math.floor((quote[stock] + part) / 3);
      const orders = (isEndless ? [1, 1, undefined] : [0, 1, 2].map(third)).map((units) => ({ price, units }));
      Object.assign(quote, { [`${side}s`]: orders, [side]: undefined, [stock]: undefined });
    }
  }
}

describe.each(KINDS)("of $kind", ({ loop, make }) => {
  const scoreOf = (instance) => provedScore(plain(instance), { loop, solver: PROOF_ALONE });

  test.each([
    ["weights restated as volumes", weightsAsVolumes, ["books", "taxes"]],
    ["taxes folded into the prices", taxesInPrices, ["taxes", "impact", "volume"]],
    ["quotes split into three orders of one price", quotesAsThreeOrders, ["taxes", "volume"]],
  ])("%s change nothing", (_, restate, rules) =>
    forSeeds(10, async (seed) => {
      const instance = make(seed, { rules: seed % 2 ? [...rules, "revisits"] : rules, scale: 2 });
      expectEqual(await scoreOf(edited(instance, restate)), await scoreOf(instance));
    }),
  );

  test("more visits never give a worse answer", () =>
    forSeeds(10, async (seed) => {
      const instance = withVoyage(make(seed), { maxStops: 4, restock: undefined });
      let fewer = -Infinity;
      for (const maxVisits of [1, 2, "*"]) {
        const score = await scoreOf(withVoyage(instance, { maxVisits }));
        expectNoWorse(score, fewer);
        fewer = score;
      }
    }));

  test("more capital, hold or time never gives a worse answer", () =>
    forSeeds(10, async (seed) => {
      const instance = make(seed + 1, { scale: 2 });
      const base = await scoreOf(instance);
      for (const setting of ["capital", "capacity", "maxTime"].filter((name) => name in instance.voyage))
        expectNoWorse(await scoreOf(withVoyage(instance, { [setting]: 1.2 * instance.voyage[setting] + 0.5 })), base);
    }));
});

test("a free start earns what the best fixed start does", () =>
  forSeeds(12, async (seed) => {
    const instance = tinyInstance(seed, { rules: ["anyStart", ...(seed % 2 ? ["revisits", "books"] : [])], scale: 2 });
    delete instance.voyage.avoid;
    const fixed = [];
    for (const { name } of instance.ports)
      fixed.push(await provedScore(withVoyage(instance, { start: name }), { solver: PROOF_ALONE }));
    expectEqual(await provedScore(instance), Math.max(...fixed));
  }));
