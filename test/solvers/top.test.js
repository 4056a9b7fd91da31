import { describe, expect, test } from "vitest";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { teaCoast } from "../support/markets.js";
import { missedAlternative } from "../support/oracles.js";
import { ALL_KINDS, trueResult } from "../support/solving.js";

describe.each(ALL_KINDS)("the top three $kind", ({ loop, make }) => {
  test.each(["auto", "exact"])("of %s are proved the best that trade at different ports", (solver) =>
    forSeeds(10, async (seed) => {
      const instance = make(seed + 4, { mostPorts: 4 });
      const result = await trueResult(instance, { solver, loop, top: 3 });
      const plans = result.profit === null ? [] : [result, ...result.alternatives];
      expect(plans.slice(1).filter(({ proved }) => !proved)).toEqual([]);
      if (plans.length < 3) expect(missedAlternative(instance, plans, { loop })).toBeUndefined();
    }),
  );
});

test.each(["search", "greedy", "aco", "ga-beam"])("the top three of %s are valid and differ", (solver) =>
  forSeeds(8, async (seed) => {
    await trueResult(tinyInstance(seed), { solver, top: 3, iterations: solver === "search" ? 500 : 5 });
  }),
);

test("with a free start, the cargo may be sold on the spot at any port", async () => {
  const quotes = { Ayr: { bid: 5 }, Oban: { bid: 4 }, Wick: { bid: 3 } };
  const instance = teaCoast(quotes, { start: "*", cargo: { tea: 10 }, maxTime: 0.5 });
  const { profit, alternatives } = await trueResult(instance, { top: 3 });
  expect([profit, ...alternatives.map((plan) => plan.profit)]).toEqual([50, 40, 30]);
});
