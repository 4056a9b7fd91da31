import { describe, expect, test } from "vitest";
import { check } from "../../src/index.js";
import { forSeeds, someLap, someRoute, tinyInstance, tinyLoop } from "../support/arbitraries.js";
import { edited, hasShared, sharedCases } from "../support/instances.js";
import { teaCoast, teaStops } from "../support/markets.js";
import { bestOnRoute, expectSameProfit, replayed } from "../support/oracles.js";

const plain = { Ayr: { ask: 10, supply: 8 }, Oban: { bid: 15, demand: 9 } };
const sail = (instance, text) => check(instance, { stops: teaStops(text) });
const lap = (instance, text, claims = {}) => check(instance, { stops: teaStops(text), rate: null, ...claims });
const breaches = ({ violations }) => violations.map(({ rule, stop }) => [rule, stop]);

describe("a voyage", () => {
  test.each([
    [[], { maxVisits: 2 }, "Ayr+5 Oban-5 Ayr+3 Oban-3 Ayr"],
    [[["supply", 2]], { maxVisits: 2 }, "Ayr+5 Oban-5 Ayr+4 Oban-4 Ayr"],
    [[], { maxVisits: 2, restock: true }, "Ayr+8 Oban-8 Ayr+8 Oban-8 Ayr"],
    [[["repeat", 5]], { maxVisits: 2 }, "Ayr Oban Wick Oban Wick Oban Ayr"],
    [[["repeat", 2]], { maxVisits: 3 }, "Ayr Oban Oban Ayr"],
    [[["repeat", 3]], { maxVisits: 3 }, "Ayr Oban Ayr Ayr"],
    [[], { start: "Oban", cargo: { tea: 10 } }, "Oban-9 Ayr+8 Oban-9"],
    [[], { start: "*" }, "Wick Ayr+8 Oban-8 Wick"],
    [[], { start: "*" }, "Wick Wick"],
    [[["end", 1]], { start: "*" }, "Ayr+8 Oban-8"],
    [[], { start: "*", end: "*" }, "Oban Wick"],
    [[["within", 2]], { within: 1.5 }, "Ayr Oban Wick Ayr"],
    [[["max-volume", 0]], { maxVolume: 15 }, "Ayr+8 Oban-8 Ayr"],
  ])("breaks %j under %j as %s", (expected, voyage, text) => {
    expect(breaches(sail(teaCoast(plain, voyage, { volume: 2 }), text))).toEqual(expected);
  });

  test("goes on in a book where its last stop there left off, and pays each port's tax", () => {
    const asks = [{ price: 12 }, { price: 10, units: 3 }];
    const instance = teaCoast(
      { Ayr: { asks }, Oban: { bid: 100, impact: 0.5, lot: 2 } },
      { maxVisits: 2, salesTax: 0.5, purchaseTax: 0.25 },
    );
    instance.ports[1].salesTax = 0.2;
    const { profit } = sail(instance, "Ayr+2 Oban-1 Ayr+2 Oban-3 Ayr");
    expect(profit).toBeCloseTo(0.8 * (100 + 100 + 50 + 50) - 1.25 * (10 + 10 + 10 + 12), 9);
  });

  test("keeps its profit beside a huge capital", () => {
    expect(sail(teaCoast(plain, { capital: 1e19 }), "Ayr+8 Oban-8 Ayr").profit).toBe(40);
  });

  test("logs volume and the places passed only where the instance has them", () => {
    const keysOf = (instance) => Object.keys(sail(instance, "Ayr+1 Wick Ayr").stops[1]);
    expect(keysOf(teaCoast(plain))).toEqual(["port", "sell", "buy", "time", "cash", "load"]);
    const byJumps = { ...teaCoast(plain, {}, { volume: 3 }), travel: { jumpRange: 1 } };
    expect(sail(byJumps, "Ayr+1 Wick Ayr").stops[1]).toMatchObject({ volume: 3, through: ["Oban"] });
  });

  test("may name ports and goods as flags do, but not by a part that several have", () => {
    const stops = [{ port: "AYR", buy: { Téa: 2 } }, { port: "ob", sell: { TEA: 2 } }, { port: "ayr" }];
    expect(check(teaCoast(plain), { stops })).toMatchObject({ valid: true, profit: 10 });
    const twoObans = edited(teaCoast(plain), ({ ports }) => Object.assign(ports[2], { name: "Hobart" }));
    expect(breaches(check(twoObans, { stops }))).toEqual([["unknown-port", 1]]);
  });
});

describe("a loop", () => {
  const coast = (voyage) =>
    edited(teaCoast(plain, { capital: undefined, ...voyage }), ({ ports }) =>
      Object.assign(ports[1], { fee: 4, stay: 2 }),
    );

  test("pays every fee and takes every stay", () => {
    expect(lap(coast(), "Ayr+8 Oban-8")).toMatchObject({
      valid: true,
      profit: 36,
      time: 4,
      rate: 9,
      capitalNeeded: 84,
    });
  });

  test("waits for the markets, which does not count against maxTime", () => {
    expect(lap(coast({ minLapTime: 6, maxTime: 4 }), "Ayr+8 Oban-8")).toMatchObject({ valid: true, time: 6, rate: 6 });
  });

  test("needs no cash for the first fee, and gets none from cargo not yet bought", () => {
    const verdict = lap(coast(), "Oban-8 Ayr+8", { cargo: { tea: 8 } });
    expect(verdict).toMatchObject({ valid: true, profit: 36, cargo: { tea: 8 }, capitalNeeded: 84 });
  });

  test("may need the most cash on its second lap", () => {
    const instance = teaCoast({ Ayr: { ask: 10 }, Oban: { bid: 15 }, Wick: { ask: 10 } });
    // The first lap gains 5 and spends 50 at Wick. The second spends 10 more before it sells.
    expect(lap(instance, "Ayr+1 Oban-6 Wick+5", { cargo: { tea: 5 } }).capitalNeeded).toBe(55);
  });

  test("that loses has no capital that lasts", () => {
    expect(lap(coast(), "Ayr Oban")).toMatchObject({ valid: true, rate: -1, capitalNeeded: null });
  });

  test.each([
    [[["stops", null]], { minLapTime: 1 }, "Ayr", {}],
    [[["repeat", 0]], { maxVisits: 2 }, "Ayr Oban Ayr", {}],
    [[["max-stops", null]], { maxStops: 2 }, "Ayr Oban Wick", {}],
    [[["max-time", null]], { maxTime: 3.5 }, "Ayr Oban", {}],
    [[["via", null]], { via: ["Wick"] }, "Ayr Oban", {}],
    [[], { avoid: ["Ayr"], end: "Ayr", reserve: 1e6 }, "Oban Wick", {}],
    [[["supply", 2]], { maxVisits: 2 }, "Ayr+5 Oban-5 Ayr+4 Oban-4", {}],
    [[["lap-cargo", null]], {}, "Ayr+8 Oban-7", {}],
    [[["units", null]], {}, "Ayr Oban", { cargo: { tea: 0.5 } }],
    [[["unknown-good", 0]], {}, "Ayr Oban", { cargo: { rum: 1 } }],
    [[["rate", null]], {}, "Ayr+8 Oban-8", { rate: 10 }],
    [[["profit", null]], {}, "Ayr+8 Oban-8", { profit: 40 }],
  ])("breaks %j under %j as %s", (expected, voyage, text, claims) => {
    expect(breaches(lap(coast(voyage), text, claims))).toEqual(expected);
  });

  test("of no time has no rate", () => {
    const instance = edited(teaCoast(plain), ({ ports }) => Object.assign(ports[1], { x: 0 }));
    expect(breaches(lap(instance, "Ayr+8 Oban-8"))).toEqual([["lap-time", null]]);
  });
});

test.each([
  ["plans", false, (seed) => tinyInstance(seed, { rules: "all" }), someRoute],
  ["loops", true, tinyLoop, someLap],
])(
  "the best %s on random routes, and those with one unit more, are judged as the oracle does",
  (_, loop, draw, drawRoute) =>
    forSeeds(150, (seed) => {
      const instance = draw(seed);
      const route = drawRoute(instance, seed);
      const { stops = route.map((port) => ({ port })), cargo } = bestOnRoute(instance, route, { loop }) ?? {};
      const best = loop ? { stops, cargo, rate: null } : { stops };
      const greedier = instance.goods.map(({ name }) =>
        edited(best, ({ stops }) => {
          for (const [side, at] of [
            ["buy", seed % (stops.length - 1 || 1)],
            ["sell", stops.length - 1],
          ]) {
            const units = new Map(Object.entries(stops[at][side] ?? {}));
            stops[at][side] = Object.fromEntries(units.set(name, (units.get(name) ?? 0) + 1));
          }
        }),
      );
      for (const plan of [best, ...greedier]) {
        const [verdict, expected] = [check(instance, plan), replayed(instance, plan, { loop })];
        expect(verdict.valid).toBe(!expected.broken);
        if (verdict.valid) expectSameProfit(verdict.rate ?? verdict.profit, expected.score);
      }
    }),
);

const PUBLISHED = ["visits", "books", "maps", "loop", "windows", "contracts", "fleets"];
test.skipIf(!hasShared).each(PUBLISHED)("the known optima of the %s cases replay", (name) => {
  const solved = sharedCases(name).filter(({ best }) => best?.stops ?? best?.ships);
  expect(solved.length).toBeGreaterThan(20);
  for (const { instance, best } of solved) expect(check(instance, best).violations).toEqual([]);
});

test("a call too many names the setting that forbids it", () => {
  const { violations } = check(teaCoast({}), { stops: teaStops("Ayr Wick Ayr Wick Ayr") });
  expect(violations[0].message).toBe('"Ayr" was already stop 0, and maxVisits allows 1 visit');
});
