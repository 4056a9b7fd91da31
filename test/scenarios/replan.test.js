import { describe, expect, test } from "vitest";
import { check, replan, solve } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { forSeeds, someRoute, tinyInstance } from "../support/arbitraries.js";
import { edited, routeOf, twoPorts } from "../support/instances.js";
import { bestOnRoute, bestPlan, expectSameProfit, optimumOf, replayed } from "../support/oracles.js";
import { bestProfit } from "./exhaustive.js";

function forVoyages(cases, property) {
  return forSeeds(cases, async (seed) => {
    const instance = tinyInstance(seed);
    const plan = { stops: bestPlan(instance)?.stops ?? [] };
    const random = new Random(seed);
    if (plan.stops.length > 2) await property(instance, plan, random.below(plan.stops.length - 1), random);
  });
}

test("under all rules, the rest of any voyage is the best one that the stops already made leave", () =>
  forSeeds(200, async (seed) => {
    const rules = seed % 2 ? "all" : ["revisits", ["books", "impact"][seed % 4 ? 0 : 1]];
    const instance = tinyInstance(seed, { rules, mostPorts: 4, mostGoods: 2 });
    const plan = bestOnRoute(instance, someRoute(instance, seed));
    if (!plan || plan.stops.length < 3) return;
    const stop = new Random(seed).below(plan.stops.length - 1);
    const at = plan.stops[stop].port;
    const result = await replan(instance, { stops: plan.stops }, { at, stop, iterations: 1e6 });
    expect(result).toMatchObject({ status: "optimal", at: stop, carryOn: { valid: true } });
    expectSameProfit(result.carryOn.profit, plan.profit);
    expectSameProfit(result.profit, bestProfit(instance, { past: plan.stops.slice(0, stop), at }));
    expect(check(instance, result).violations).toEqual([]);
  }));

test("under windows, contracts and regions, the rest of a best voyage earns just what that does", () =>
  forSeeds(150, async (seed) => {
    const instance = tinyInstance(seed, { rules: "all", also: "some", mostPorts: 4, mostGoods: 2 });
    const plan = bestPlan(instance);
    if (!plan || plan.stops.length < 3) return;
    const stop = new Random(seed).below(plan.stops.length - 1);
    const result = await replan(instance, { stops: plan.stops }, { at: plan.stops[stop].port, stop, iterations: 1e6 });
    expect(result).toMatchObject({ status: "optimal", carryOn: { valid: true, fate: "home" } });
    for (const { profit } of [result, result.carryOn, replayed(instance, result)])
      expectSameProfit(profit, plan.profit);
    expect(check(instance, result)).toMatchObject({ valid: true, stops: result.stops.map(({ time }) => ({ time })) });
  }));

test("with news it matches brute force on the rest, written out as an instance of its own", () =>
  forVoyages(200, async (instance, plan, at, random) => {
    const { voyage, ports, goods, travel } = instance;
    if (!travel.time || voyage.end === "*" || voyage.visitAll) return;
    const pick = (items) => items[random.below(items.length)];
    const route = routeOf(plan);
    const [priced, good, from, to] = [pick(ports).name, pick(goods)?.name, route[at], route[at + 1]];
    const [figures, delay] = [{ bid: random.below(25), demand: random.below(4) }, random.below(6)];
    const shut = pick(ports.filter(({ name }) => ![from, route.at(-1)].includes(name)))?.name;
    const events = [
      { from, to, delay },
      ...(good ? [{ port: priced, good, ...figures }] : []),
      { port: shut, closed: true },
    ];
    const [cash, clock] = [8 + random.below(20), random.below(3)];
    const cargo = good && (goods.find(({ name }) => name === good).weight ?? 1) <= voyage.capacity ? { [good]: 1 } : {};
    if (!shut) return;

    const indexOf = (port) => ports.findIndex(({ name }) => name === port);
    const rest = edited(instance, (copy) => {
      const { market } = copy.ports[indexOf(priced)];
      if (good) market[good] = { ...market[good], ...figures };
      copy.travel.time[indexOf(from)][indexOf(to)] += delay;
      for (const gone of [shut, ...route.slice(0, at).filter((port) => port !== route.at(-1))])
        for (const row of copy.travel.time) row[indexOf(gone)] = null;
      Object.assign(copy.voyage, { start: from, end: route.at(-1), capital: cash, cargo });
      copy.voyage.via = voyage.via?.filter((port) => !route.slice(0, at + 1).includes(port));
      if (voyage.maxStops !== undefined) copy.voyage.maxStops -= at;
      if (voyage.maxTime !== undefined) copy.voyage.maxTime -= clock + (at > 0 ? (ports[indexOf(from)].stay ?? 0) : 0);
    });
    const best = rest.voyage.maxTime < 0 ? null : await optimumOf(rest);
    const result = await replan(instance, plan, { at: from, events, cash, cargo, clock, iterations: 1e6 });
    expectSameProfit(result.finalCapital, best === null ? null : cash + best);
  }));

test("it says what the change gains over carrying on", async () => {
  const plan = await solve(twoPorts());
  const events = [{ port: "Amsterdam", good: "pepper", bid: 20 }];
  const result = await replan(twoPorts(), plan, { at: "Lisbon", events });
  expect(result).toMatchObject({
    profit: -160,
    carryOn: { profit: -235 },
    gain: 75,
    news: ["pepper at Amsterdam: bid 20"],
  });
  const cutOff = await replan(twoPorts(), plan, { at: "Lisbon", events: [{ port: "Amsterdam", closed: true }] });
  expect(cutOff).toMatchObject({ status: "infeasible", gain: null, carryOn: { fate: "stranded" } });
});

describe("on a second call at Lisbon, where 10 of the pepper are gone", () => {
  const shuttle = (quote) =>
    edited(twoPorts({ capacity: 20, maxVisits: 2, maxTime: 110 }), ({ ports }) =>
      Object.assign(ports[1].market, { pepper: quote }),
    );
  const stops = [
    { port: "Amsterdam" },
    { port: "Lisbon", buy: { pepper: 10 } },
    { port: "Amsterdam", sell: { pepper: 10 } },
    { port: "Lisbon" },
    { port: "Amsterdam" },
  ];
  const single = { ask: 25, supply: 15 };
  const book = {
    asks: [
      { price: 25, units: 12 },
      { price: 50, units: 3 },
    ],
  };

  test.each([
    ["what is left", single, undefined, 5, 5 * 25],
    ["a new supply as what is left", single, { supply: 7 }, 7, 7 * 25],
    ["the rest of a book", book, undefined, 5, 2 * 25 + 3 * 50],
    ["a new price for the whole book", book, { ask: 10 }, 5, 2 * 10 + 3 * 20],
    ["a smaller book", book, { supply: 3 }, 3, 2 * 25 + 50],
    ["a new book", single, { asks: [{ price: 61 }, { price: 5, units: 4 }] }, 4, 4 * 5],
    ["the rest of a lot", { ask: 20, impact: 0.5, lot: 6 }, undefined, 8, 2 * 30 + 6 * 45],
    ["a new price as that of the next unit", { ask: 20, impact: 0.5, lot: 6 }, { ask: 50 }, 2, 2 * 50],
  ])("it takes %s", async (_, quote, news, units, cost) => {
    const events = news ? [{ port: "lisbon", good: "Pepper", ...news }] : [];
    const result = await replan(shuttle(quote), { stops }, { at: "Lisbon", stop: 3, events });
    expect(result.stops[3].buy).toEqual({ pepper: units });
    expect(result.gain).toBeCloseTo(60 * units - cost, 8);
  });

  test("it asks which call is meant", async () => {
    await expect(replan(shuttle(single), { stops }, { at: "Lisbon" })).rejects.toThrow(/is stop 1, 3 of the plan/);
    await expect(replan(shuttle(single), { stops }, { at: "Lisbon", stop: 2 })).rejects.toThrow(/stop: is 2/);
  });
});

test("given the whole present, it takes the past as it is logged", async () => {
  const plan = await solve(twoPorts());
  plan.stops[0].cash = 777;
  const present = { at: "Lisbon", cash: 175, cargo: {}, clock: 30 };
  const result = await replan(twoPorts({ capacity: 8 }), plan, present);
  expect(result.stops).toMatchObject([{ cash: 777 }, { buy: { pepper: 4 }, time: 33 }, { cash: 240, time: 58 }]);
});

test("with its own cash and clock, the result states them and passes the check", async () => {
  const result = await replan(twoPorts(), await solve(twoPorts()), { at: "Lisbon", cash: 175, clock: 30 });
  expect(result.arrival).toEqual({ stop: 1, cash: 175, clock: 30 });
  expect(check(twoPorts(), result)).toMatchObject({ valid: true, profit: -360 });
  expect(await replan(twoPorts(), result, { at: "Lisbon" })).toMatchObject({ profit: -360, gain: 0 });
});

test("past the time limit there is no valid rest, and the quickest way home is given with its trades", async () => {
  // Porto would pay more, but lies off the way.
  const instance = edited(twoPorts(), ({ ports }) =>
    ports.push({ name: "Porto", x: 30, y: -90, market: { pepper: { bid: 200 } } }),
  );
  const late = await replan(instance, await solve(instance), { at: "Lisbon", clock: 98 });
  expect(late).toMatchObject({ status: "infeasible", reason: "the deadline has passed", stops: [] });
  expect(late.wayHome).toMatchObject({ profit: 365, fate: "late", lateBy: 26 });
  expect(routeOf(late.wayHome)).toEqual(["Amsterdam", "Lisbon", "Amsterdam"]);
});

test("however late a trader is, a way home breaks no rule but those of time and of what is required", () =>
  forSeeds(80, async (seed) => {
    const instance = tinyInstance(seed, { rules: "all", also: "some", mostPorts: 4, mostGoods: 2 });
    const plan = bestPlan(instance);
    if (!plan || plan.stops.length < 3) return;
    const { stops } = check(instance, { stops: plan.stops });
    const stop = 1 + new Random(seed).below(stops.length - 2);
    const arrival = { stop, cash: 1000, clock: stops[stop].time + (seed % 30) };
    const result = await replan(instance, { stops }, { at: stops[stop].port, ...arrival, iterations: 1e6 });
    const { profit, violations } = check(instance, { stops: (result.wayHome ?? result).stops, arrival });
    const excused = result.wayHome ? ["max-time", "window", "deadline", "undelivered", "via", "required"] : [];
    expect(violations.filter(({ rule }) => !excused.includes(rule))).toEqual([]);
    expectSameProfit(profit, (result.wayHome ?? result).profit);
  }));

describe("in Lisbon, with wine on board for Porto", () => {
  const instance = edited(twoPorts({ startTime: 10 }), (copy) => {
    copy.ports.push({ name: "Porto", x: 30, y: 0 });
    copy.contracts = [
      { name: "wine", from: "Amsterdam", to: "Porto", reward: 100, weight: 20, collateral: 200, unloadBy: 70 },
      { name: "cork", from: "Lisbon", to: "Amsterdam", reward: 30 },
    ];
  });
  const stops = [
    { port: "Amsterdam", contracts: [{ load: "wine" }] },
    { port: "Lisbon", buy: { pepper: 10 }, contracts: [{ load: "cork" }] },
    { port: "Porto", contracts: [{ unload: "wine" }] },
    { port: "Amsterdam", sell: { pepper: 10 }, contracts: [{ unload: "cork" }] },
  ];
  // The collateral leaves 315 in Lisbon, and 60 of that are for the leg to Porto. The legs and the fee come to 190.
  const planned = 10 * 35 + 130 - 190;
  const replanned = (options) => replan(instance, { stops }, { at: "Lisbon", ...options });

  test("the wine takes its room and its collateral, and is delivered", async () => {
    expect(await replanned({})).toMatchObject({ status: "optimal", profit: planned, gain: 0, aboard: ["wine"] });
    await expect(replanned({ cargo: { pepper: 11 } })).rejects.toThrow(/with the contracts on board.*the load is 42/);
  });

  test("contracts are withdrawn, changed and offered by news", async () => {
    const salt = { contract: "salt", from: "porto", to: "Amsterdam", reward: 70, weight: 20 };
    const events = [{ contract: "Cork", withdrawn: true }, salt, { contract: "wine", reward: 105 }];
    const result = await replanned({ events });
    expect(result).toMatchObject({ profit: planned - 30 + 70 + 5, gain: 70 });
    expect(result.news).toEqual([
      "cork: withdrawn",
      "salt: from Porto, to Amsterdam, reward 70, weight 20",
      "wine: reward 105",
    ]);
    expect((await replan(instance, { stops: result.stops }, { at: "Porto", events })).profit).toBe(result.profit);
  });

  test.each([
    [{ contract: "wine", withdrawn: true }, /"wine" is on board/],
    [{ contract: "salt", reward: 5 }, /events\[0\].contract: unknown contract "salt"/],
    [{ contract: "cork", to: "Lisbon" }, /events\[0\].to: .*also loaded/],
  ])("the news %j is refused", (news, message) => expect(replanned({ events: [news] })).rejects.toThrow(message));

  test("new windows make the ship wait", async () => {
    const result = await replanned({ events: [{ port: "Porto", windows: [{ from: 66 }] }] });
    expect(result.stops[2]).toMatchObject({ arrival: 58, waiting: 8, contracts: [{ unload: "wine", spare: 4 }] });
  });

  test("too late for the deadline, the way home still delivers it", async () => {
    const { status, carryOn, wayHome } = await replanned({ clock: 55 });
    expect([status, carryOn.fate]).toEqual(["infeasible", "late"]);
    expect(wayHome).toMatchObject({ profit: planned, fate: "late", lateBy: 0 });
    expect(wayHome.stops[2].contracts).toEqual([{ unload: "wine", time: 78, spare: -8 }]);
  });

  test("with Porto closed, it stays on board and its collateral is lost", async () => {
    const { reason, wayHome } = await replanned({ events: [{ port: "Porto", closed: true }] });
    expect(reason).toBe('"wine" needs a stop at "Porto", which takes no more');
    expect(wayHome).toMatchObject({ profit: 9 * 35 + 30 - 160 - 200, fate: "late" });
  });
});

test("lanes still pass a port that has had its call, or is closed", async () => {
  const lane = (from, to) => ({ from, to, time: 1 });
  const instance = {
    voyage: { capital: 10, capacity: 5 },
    goods: [{ name: "tea" }],
    travel: { lanes: [lane("A", "B"), lane("B", "C"), lane("C", "D")] },
    ports: [
      { name: "A", market: { tea: { bid: 3 } } },
      { name: "B" },
      { name: "C" },
      { name: "D", market: { tea: { ask: 1 } } },
    ],
  };
  const stops = ["A", "B", "D", "A"].map((port) => ({ port }));
  const result = await replan(instance, { stops }, { at: "D", events: [{ port: "C", closed: true }] });
  expect(result.stops.at(-1)).toMatchObject({ port: "A", through: ["C", "B"], cash: 20, time: 6 });
});
