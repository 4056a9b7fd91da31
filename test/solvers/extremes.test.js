// Numbers far apart, and instances whose best plan lies on the very edge of a limit.
import { describe, expect, test } from "vitest";
import { InputError, solve } from "../../src/index.js";
import { edited } from "../support/instances.js";
import { teaCoast, teaStops } from "../support/markets.js";
import { PROOF_ALONE, provedScore, resultOf } from "../support/solving.js";

/** Ports a unit of time apart that are sailed in order, with a good for each of `trades`: [from, ask, bid, units]. */
function relay(voyage, trades) {
  const size = 2 + Math.max(...trades.map(([from]) => from));
  const ports = Array.from({ length: size }, (_, port) => ({ name: `p${port}`, market: {} }));
  for (const [good, [from, ask, bid, supply]] of trades.entries()) {
    ports[from].market[`g${good}`] = { ask, supply };
    ports[from + 1].market[`g${good}`] = { bid };
  }
  return {
    version: 1,
    voyage: { capacity: 1000, end: `p${size - 1}`, ...voyage },
    travel: { time: ports.map((_, from) => ports.map((_, to) => (to === from + 1 ? 1 : null))) },
    goods: trades.map((_, good) => ({ name: `g${good}` })),
    ports,
  };
}

describe.each([
  ["auto", () => ({})],
  ["the proof alone", () => ({ solver: PROOF_ALONE })],
  ["a fixed route", ({ ports }) => ({ route: ports.map(({ name }) => name) })],
])("%s", (_, optionsFor) => {
  const profitOf = (instance) => provedScore(instance, optionsFor(instance));

  test("is not put off by goods that nobody can afford", async () => {
    const jewels = Array.from({ length: 12 }, (_, index) => [0, 3e10 + index, 4e10]);
    const instance = relay({ capital: 6 }, [[0, 0.02, 0.09], [1, 7e11, 9e11], ...jewels]);
    instance.ports[2].fee = 25;
    expect(await profitOf(instance)).toBeCloseTo(300 * 0.07 - 25, 9);
  });

  test("buys a good that takes all the cash there can ever be", async () => {
    const steps = [
      [0, 100, 101, 1],
      [1, 101, 201, 1],
      [2, 201, 201.5, 1],
    ];
    expect(await profitOf(relay({ capital: 100 }, [...steps, [0, 1e9, 2e9, 1]]))).toBe(101.5);
  });

  test("minds a capital that all but fills the hold", async () => {
    expect(await profitOf(relay({ capital: 9995 }, [[0, 10, 11]]))).toBe(999);
  });

  test("spends all the capital on the first leg", async () => {
    const instance = relay({ capital: 100 }, [[1, 0, 150, 1]]);
    instance.ports[1].fee = 100;
    expect(await profitOf(instance)).toBe(50);
  });

  test("counts a small profit beside a huge capital", async () => {
    expect(await profitOf(relay({ capital: 1e19 }, [[0, 2, 5, 7]]))).toBe(21);
  });

  test("buys from an endless supply with impact, in lots of 1, until the next unit would lose", async () => {
    const instance = relay({ capital: 1e12, capacity: 1e12 }, [[0, 10, 20]]);
    Object.assign(instance.ports[0].market.g0, { impact: 1e-4, lot: 1 });
    let profit = 0;
    for (let price = 10; price < 20; price *= 1.0001) profit += 20 - price;
    expect(await profitOf(instance)).toBeCloseTo(profit, 1);
  });
});

test("a voyage has as many calls as its time allows", async () => {
  const voyage = { maxVisits: "*", restock: true, maxTime: 5 };
  const instance = teaCoast({ Ayr: { ask: 1 }, Oban: { bid: 2 } }, voyage);
  for (const port of instance.ports) Object.assign(port, { x: 0, stay: 1 });
  expect(await provedScore(instance, { solver: PROOF_ALONE })).toBe(300);
});

test("the proof improves on a plan that is a hair from the best", async () => {
  const quotes = { Ayr: { ask: 1 }, Oban: { bid: 2 }, Wick: { bid: 2.0001 } };
  const initial = { stops: teaStops("Ayr+100 Oban-100 Ayr") };
  expect(await provedScore(teaCoast(quotes), { solver: PROOF_ALONE, initial })).toBeCloseTo(100.01, 9);
});

describe("it refuses", () => {
  const expectRefusal = (result, words) =>
    expect(result).rejects.toSatisfy((error) => error instanceof InputError && error.message.includes(words));

  test.each([false, true])("more units than can be counted (loop: %s)", (loop) => {
    const instance = teaCoast({ Ayr: { ask: 1 }, Oban: { bid: 2 } }, { capital: 1e18, capacity: 1e17 });
    return expectRefusal(resultOf(instance, { loop, iterations: 500 }), "only up to 2^53");
  });

  test("a profit too small to count beside the sums that make it", () => {
    const instance = relay({ capital: 2e13 }, [[0, 1e13, 1e13 + 8, 1]]);
    return expectRefusal(resultOf(instance, { iterations: 500 }), "cannot be counted to a millionth");
  });

  test.each([{}, { solver: "search" }, { solver: PROOF_ALONE }, { route: ["Ayr", "Oban"] }])(
    "a lap that gains in no time, unless a lap has a least time (%#)",
    async (options) => {
      const instance = teaCoast({ Ayr: { ask: 1 }, Oban: { bid: 2 } });
      instance.ports[1].x = 0;
      const run = (variant) => resultOf(variant, { ...options, loop: true, iterations: 2000 });
      await expectRefusal(run(instance), "gains and takes no time");
      expect((await run(edited(instance, ({ voyage }) => Object.assign(voyage, { minLapTime: 4 })))).rate).toBe(25);
    },
  );
});

test("a leg that only the tolerance on sums traded can pay for is not cut off", async () => {
  const instance = {
    version: 1,
    voyage: { capital: 6e9, capacity: 5 },
    travel: { speed: 1 },
    goods: [{ name: "gem" }],
    ports: [
      { name: "Mine", x: 0, y: 0, market: { gem: { ask: 3e9 } } },
      { name: "Court", x: 1, y: 0, fee: 10, market: { gem: { bid: 4e9 } } },
    ],
  };
  expect(await solve(instance, { iterations: 1e5 })).toMatchObject({ status: "optimal", profit: 2e9 - 10 });
});

test("a lane's cost keeps its digits below a billionth", async () => {
  const instance = {
    version: 1,
    voyage: { capital: 1, capacity: 1, end: "B" },
    travel: { lanes: [{ from: "A", to: "B", time: 1, cost: 1.25e-10 }] },
    goods: [],
    ports: [{ name: "A" }, { name: "B" }],
  };
  expect((await solve(instance, { iterations: 100 })).profit / 1.25e-10).toBeCloseTo(-1, 9);
});
