import { describe, expect, test } from "vitest";
import { replayLoop } from "../../src/model/replay-loop.js";
import { validateLoopInstance } from "../../src/model/validate.js";
import { forSeeds, tinyInstance, tinyLoop } from "../support/arbitraries.js";
import { edited, routeOf } from "../support/instances.js";
import { teaCoast, teaStops } from "../support/markets.js";
import { routeOptima } from "../support/oracle/optimum.js";
import { replayed } from "../support/oracles.js";
import { justBelow, KINDS, resultOf } from "../support/solving.js";

const withFreeLegs = (instance) =>
  edited(instance, ({ travel, ports }) => {
    for (const field of ["cost", "costPerDistance", "costPerJump"]) delete travel[field];
    for (const lane of travel.lanes ?? []) delete lane.cost;
    for (const port of ports) delete port.fee;
  });

/** The stops without one idle call, or without one unit that is sold and bought back. */
function* simplerStops(stops) {
  for (const [index, { port, sell, buy }] of stops.entries()) {
    if (Object.keys({ ...sell, ...buy }).length === 0 && stops.length > 2) yield stops.toSpliced(index, 1);
    for (const good of Object.keys(sell).filter((sold) => sold in buy)) {
      const less = (trades) => ({ ...trades, [good]: trades[good] - 1 });
      yield stops.with(index, { port, sell: less(sell), buy: less(buy) });
    }
  }
}

describe.each(["auto", "search"])("%s", (solver) => {
  test.each(KINDS)("leaves in $kind no idle call and no resale that earns nothing", ({ loop, make }) =>
    forSeeds(15, async (seed) => {
      const instance = withFreeLegs(make(seed));
      const { stops, cargo, profit, rate } = await resultOf(instance, { solver, loop, iterations: 1000 });
      for (const simpler of simplerStops(stops)) {
        const { broken, score } = replayed(instance, { stops: simpler, cargo }, { loop });
        if (!broken) expect(score).toBeLessThan(loop ? rate : profit);
      }
    }),
  );

  test("does not repeat a lap", async () => {
    const instance = teaCoast({ Ayr: { ask: 1 }, Oban: { bid: 3 } }, { maxVisits: "*", restock: true, maxStops: 6 });
    const twice = { stops: teaStops("Ayr+100 Oban-100 Ayr+100 Oban-100") };
    const result = await resultOf(instance, { solver, loop: true, initial: twice, iterations: 2000 });
    expect([result.rate, routeOf(result).sort()]).toEqual([100, ["Ayr", "Oban"]]);
  });
});

test("of the best voyages, it gives one with the fewest stops", () =>
  forSeeds(15, async (seed) => {
    const instance = withFreeLegs(tinyInstance(seed, { rules: "all", mostPorts: 4 }));
    const { profit, stops } = await resultOf(instance);
    const ties = routeOptima(instance).filter(({ score }) => score > justBelow(profit));
    if (profit !== null) expect(stops).toHaveLength(Math.min(...ties.map(({ route }) => route.length)));
  }));

test.each([
  ["fewer stops", { Oban: { bid: 3, demand: 5 }, Wick: { bid: 3 } }, "Ayr+10 Oban-5 Wick-5 Ayr", "Ayr Wick Ayr"],
  ["less time", { Oban: { bid: 3 }, Wick: { bid: 3 } }, "Ayr+10 Wick-10 Ayr", "Ayr Oban Ayr"],
])("a best plan gives way to one with %s", async (_, bids, initial, route) => {
  const instance = teaCoast({ Ayr: { ask: 1, supply: 10 }, ...bids });
  const result = await resultOf(instance, { initial: { stops: teaStops(initial) } });
  expect([result.profit, routeOf(result).join(" ")]).toEqual([20, route]);
});

test("a best plan gives way to one that trades fewer units", async () => {
  const quotes = { Ayr: { ask: 1, supply: 10 }, Oban: { ask: 2, bid: 2, supply: 4 }, Wick: { bid: 3, demand: 10 } };
  const initial = { stops: teaStops("Ayr+10 Oban-4+4 Wick-10") };
  const { stops } = await resultOf(teaCoast(quotes, { end: "Wick", via: ["Oban"] }), { initial });
  expect(stops.map(({ port, sell, buy }) => ({ port, sell, buy }))).toEqual(teaStops("Ayr+10 Oban Wick-10"));
});

test("a quicker plan is found on a clock that begins late", async () => {
  const instance = teaCoast({ Ayr: { ask: 1, supply: 10 }, Oban: { bid: 3 }, Wick: { bid: 3 } }, { startTime: 1000 });
  const result = await resultOf(instance, { initial: { stops: teaStops("Ayr+10 Wick-10 Ayr") } });
  expect(routeOf(result)).toEqual(["Ayr", "Oban", "Ayr"]);
});

test("a plan keeps its contracts when a resale is taken out", async () => {
  const quotes = { Ayr: { ask: 1, supply: 10 }, Oban: { ask: 2, bid: 2, supply: 4 }, Wick: { bid: 3, demand: 10 } };
  const instance = teaCoast(quotes, { end: "Wick" });
  instance.contracts = [{ name: "mail", from: "Oban", to: "Wick", reward: 5 }];
  const withMail = ([first, call, last]) => [
    first,
    { ...call, contracts: [{ load: "mail" }] },
    { ...last, contracts: [{ unload: "mail" }] },
  ];
  const initial = { stops: withMail(teaStops("Ayr+10 Oban-4+4 Wick-10")) };
  const { stops } = await resultOf(instance, { initial, route: ["Ayr", "Oban", "Wick"] });
  expect(stops).toMatchObject(withMail(teaStops("Ayr+10 Oban Wick-10")));
  expect(stops[1].sell).toEqual({});
});

describe("a loop", () => {
  const instance = teaCoast({ Ayr: { bid: 3 }, Oban: { ask: 1 } });
  for (const port of instance.ports) port.fee = 7;

  test("that was searched for begins where it needs least capital", () =>
    forSeeds(30, async (seed) => {
      const drawn = tinyLoop(seed);
      const { stops, capitalNeeded } = await resultOf(drawn, { loop: true, iterations: 1000 });
      for (const start of stops.keys()) {
        const turned = [...stops.slice(start), ...stops.slice(0, start)];
        const rival = replayLoop(validateLoopInstance(drawn), { stops: turned });
        expect(capitalNeeded).toBeLessThanOrEqual((rival.capitalNeeded ?? Infinity) * (1 + 1e-6));
      }
    }));

  test("that was given keeps its first stop", async () => {
    const [given, found] = [{ route: ["Ayr", "Oban"] }, {}].map((options) =>
      resultOf(instance, { loop: true, ...options }),
    );
    expect([routeOf(await given), routeOf(await found)]).toEqual([
      ["Ayr", "Oban"],
      ["Oban", "Ayr"],
    ]);
  });
});
