import { expect, test } from "vitest";
import { bestLoop, check, solve, solveFleet, whyNot } from "../../src/index.js";
import { subjectNamed } from "../../src/scenarios/why-not.js";
import { forSeeds, tinyFleet, tinyInstance, tinyLoop } from "../support/arbitraries.js";
import { edited, routeOf, twoPorts } from "../support/instances.js";
import { expectSameProfit, optimumOf, replayed } from "../support/oracles.js";
import { bestProfit } from "./exhaustive.js";

const limit = { iterations: 1e6, threads: 1 };
const sells = ({ stops }, good) => stops.some(({ sell }) => sell[good] > 0);
const via = (instance, port) => ({
  ...instance,
  voyage: { ...instance.voyage, via: [...(instance.voyage.via ?? []), port] },
});
const isAvoided = ({ voyage, ports }, port) => {
  const { name, system, region } = ports.find(({ name }) => name === port);
  return [name, system, region].some((place) => voyage.avoid?.includes(place));
};
const optimumVia = (instance, port, options) =>
  isAvoided(instance, port) ? null : optimumOf(via(instance, port), options);

/** The ports pay little for the first good, so that the best plan seldom sells it. None both buys and sells a good. */
const withPoorGoods = (instance) =>
  edited(instance, ({ ports }) => {
    for (const quote of ports.flatMap(({ market }) => market.g0 ?? [])) {
      quote.bid &&= quote.bid / 5;
      for (const order of quote.bids ?? []) order.price /= 5;
    }
    for (const quote of ports.flatMap(({ market }) => Object.values(market)))
      if ((quote.ask ?? quote.asks) !== undefined) for (const field of ["bid", "bids", "demand"]) delete quote[field];
  });

test("for a port it is what via proves", () =>
  forSeeds(40, async (seed) => {
    const instance = tinyInstance(seed, { rules: "all", also: "some", mostPorts: 4 });
    const result = await solve(instance, limit);
    for (const { name: port } of result.profit === null ? [] : instance.ports) {
      const answer = await whyNot(instance, result, { port }, limit);
      expect(answer.proved).toBe(true);
      expectSameProfit(answer.profit, optimumVia(instance, port));
      if (answer.profit === null) continue;
      expectSameProfit(replayed(via(instance, port), answer).profit, answer.profit);
      expectSameProfit(answer.loss, result.profit - answer.profit);
    }
  }));

test("for a contract it is the best plan that carries it, for one ship and for a fleet", () =>
  forSeeds(40, async (seed) => {
    const size = { also: ["contracts"], mostPorts: 3, mostGoods: 1 };
    const instance = seed % 2 ? tinyInstance(seed, { rules: "all", ...size }) : tinyFleet(seed, size);
    const result = await (instance.fleet ? solveFleet : solve)(instance, limit);
    for (const [index, { name: contract }] of result.profit === null ? [] : instance.contracts.entries()) {
      const answer = await whyNot(instance, result, { contract }, limit);
      const forced = edited(instance, ({ contracts }) => Object.assign(contracts[index], { required: true }));
      expectSameProfit(answer.profit, optimumOf(forced));
      expect(answer.proved).toBe(true);
    }
  }));

test("for a good it is the best plan that sells a unit, and all but a few are proved", async () => {
  const proofs = [];
  await forSeeds(150, async (seed) => {
    const instance = withPoorGoods(tinyInstance(seed, { rules: "all", mostPorts: 4, mostGoods: 2 }));
    const result = await solve(instance, limit);
    for (const { name: good } of result.profit === null ? [] : instance.goods) {
      if (sells(result, good)) continue;
      const [answer, best] = [
        await whyNot(instance, result, { good }, limit),
        bestProfit(instance, { mustSell: good }),
      ];
      if (answer.proved) expectSameProfit(answer.profit, best);
      if (best !== null) proofs.push(answer.proved);
      if (answer.profit === null) continue;
      expect(sells(answer, good)).toBe(true);
      expectSameProfit(replayed(instance, answer).profit, answer.profit);
    }
  });
  expect(proofs.filter(Boolean).length).toBeGreaterThan(Math.max(10, 0.8 * proofs.length));
});

test("for a loop it speaks of the rate", () =>
  forSeeds(15, async (seed) => {
    const instance = withPoorGoods(tinyLoop(seed, { mostPorts: 3, mostGoods: 2 }));
    const result = await bestLoop(instance, limit);
    if (result.rate === null) return;
    const { name: port } = instance.ports.at(-1);
    expectSameProfit(
      (await whyNot(instance, result, { port }, limit)).rate,
      optimumVia(instance, port, { loop: true }),
    );
    for (const { name: good } of instance.goods) {
      const answer = await whyNot(instance, result, { good }, limit);
      if (answer.rate === null) continue;
      expect(sells(answer, good)).toBe(true);
      expectSameProfit(replayed(instance, answer, { loop: true }).score, answer.rate);
    }
  }));

/** Beside the pepper that earns 35 a unit there is salt that earns 5, and a second source of pepper further off. */
const market = (voyage) =>
  edited(twoPorts({ capacity: 20, ...voyage }), ({ goods, ports }) => {
    goods.push({ name: "salt", weight: 2 }, { name: "iron", weight: 50 }, { name: "silk" });
    Object.assign(ports[0].market, { salt: { bid: 15 }, iron: { bid: 900 } });
    Object.assign(ports[1].market, { salt: { ask: 10 }, iron: { ask: 1 }, silk: { ask: 1 } });
    ports.push({ name: "Porto", x: -60, y: 0, market: { pepper: { ask: 30 } } });
  });

test.each([
  [
    {},
    { port: "porto" },
    120,
    /^"Porto" takes the place of "Lisbon"; trading earns 50 less; legs and fees cost 20 more$/,
  ],
  [
    {},
    { good: "salt" },
    160,
    /^"salt" earns 5 on 1 unit, bought at 10 and sold at 15; the other goods earn 35 less; with twice the hold, the best plan trades "salt"$/,
  ],
  [{ capital: 1e12 }, { good: "salt" }, 160, /^"salt" earns 5 on 1 unit/],
  [{}, { port: "Lisbon" }, 190, /already stops at/],
  [{}, { good: "pepper" }, 190, /already trades/],
  [{ avoid: ["Porto"] }, { port: "Porto" }, null, /avoid forbids/],
  [{ within: 55 }, { port: "Porto" }, null, /lies 60 from the start, and within is 55/],
  [{ maxTime: 55 }, { port: "Porto" }, null, /maxTime is 55/],
  [{ avoidGoods: ["salt"] }, { good: "salt" }, null, /avoidGoods forbids/],
  [{}, { good: "iron" }, null, /weight of 50, and capacity is 20/],
  [{}, { good: "silk" }, null, /no port buys "silk"/],
])("with %j, why not %j", async (voyage, subject, profit, reason) => {
  const answer = await whyNot(market(voyage), await solve(market(voyage), limit), subject, limit);
  expect(answer).toMatchObject({ profit, proved: true, reason: expect.stringMatching(reason) });
});

test.each([
  ["the time", { maxTime: 60 }, {}, "twice the time"],
  ["the stops", { maxStops: 1 }, {}, "twice the stops"],
  ["its window", {}, { windows: [{ to: 1 }, { from: 1e3 }] }, undefined],
  ["its fee, though time is short too", { maxTime: 60 }, { fee: 200 }, null],
])("a port that is kept out by %s", async (_, voyage, terms, cause) => {
  // Faro lies nearer, and has five more sacks for the room that Lisbon's fifteen leave.
  const instance = edited(twoPorts({ capital: 900, ...voyage }), ({ ports }) =>
    ports.push({ name: "Faro", x: 40, y: 0, market: { pepper: { ask: 25, supply: 5 } }, ...terms }),
  );
  const { reason } = await whyNot(instance, await solve(instance, limit), { port: "Faro" }, limit);
  if (cause === undefined) expect(reason).toMatch(/^no plan that stops at "Faro" exists/);
  else expect(/with (.*), the best plan stops/.exec(reason)?.[1] ?? null).toBe(cause);
});

test.each([
  [
    { weight: 20, reward: 249 },
    190 + 249 - 350,
    /^"wine" earns 249; trading earns 350 less; with twice the hold, the best/,
  ],
  [{ weight: 21 }, null, /"wine" has a weight of 21, and capacity is 20/],
  [{ loadBy: 3 }, null, /^no plan that carries "wine" exists: .*wine/],
])("why not a contract with %j", async (terms, profit, reason) => {
  const instance = { ...market(), contracts: [{ name: "wine", from: "Lisbon", to: "Amsterdam", reward: 9, ...terms }] };
  const answer = await whyNot(instance, await solve(instance, limit), { contract: "WINE" }, limit);
  expect(answer).toMatchObject({ contract: "wine", profit, proved: true, reason: expect.stringMatching(reason) });
});

test("on a voyage of 2,000 stops, it gives up no more than the subject needs", async () => {
  const instance = market({ maxVisits: "*", restock: true, maxTime: 53 * 1000 });
  const lap = [
    { port: "Lisbon", buy: { pepper: 10 } },
    { port: "Amsterdam", sell: { pepper: 10 } },
  ];
  const { profit, stops } = check(instance, { stops: [{ port: "Amsterdam" }, ...Array(1000).fill(lap).flat()] });
  const result = { status: "feasible", profit, upperBound: null, stops };
  const lossOf = async (subject) => (await whyNot(instance, result, subject, { iterations: 20, threads: 1 })).loss;
  expect(await lossOf({ good: "salt" })).toBe(35 - 5);
  // The way round Porto costs 180 and two laps of 190 each, if nothing is traded there.
  expect(await lossOf({ port: "Porto" })).toBeLessThanOrEqual(180 + 2 * 190);
});

test("a fleet's answer has its ships", async () => {
  const instance = { ...market(), fleet: [{ name: "Anna" }, { name: "Berta", avoidGoods: ["pepper", "salt"] }] };
  const answer = await whyNot(instance, await solveFleet(instance, limit), { good: "salt" }, limit);
  expect(answer).toMatchObject({ profit: 160, loss: 30, stops: [], ships: [{ profit: 160 }, { profit: 0 }] });
});

test("a forced sale leaves a loop's other trades alone", async () => {
  const answer = await whyNot(market(), await bestLoop(market(), limit), { good: "salt" }, limit);
  expect(answer).toMatchObject({ profit: 160, proved: true });
  expect(routeOf(answer).sort()).toEqual(["Amsterdam", "Lisbon"]);
});

test("a name is a port's or a good's, and a clash is refused", () => {
  const instance = edited(market(), ({ goods }) => goods.push({ name: "Porto" }));
  const named = (typed) => subjectNamed(instance, typed, "--why-not");
  expect(["lisb", "SALT", "good:porto", "port:Porto"].map(named)).toEqual([
    { port: "Lisbon" },
    { good: "salt" },
    { good: "Porto" },
    { port: "Porto" },
  ]);
  expect(() => named("Porto")).toThrow(/both a port and a good/);
});
