import { expect, test } from "vitest";
import { check, replan, solve } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { edited, routeOf, twoPorts } from "../support/instances.js";
import { expectSameProfit, optimumOf } from "../support/oracles.js";

function forVoyages(cases, property) {
  return forSeeds(cases, async (seed) => {
    const instance = tinyInstance(seed);
    const plan = await solve(instance, { solver: "exact" });
    const random = new Random(seed);
    if (plan.stops.length > 2) await property(instance, plan, random.below(plan.stops.length - 1), random);
  });
}

test("without news an optimal plan keeps its profit, and the joined voyage passes check", () =>
  forVoyages(500, async (instance, plan, at) => {
    const result = await replan(instance, plan, { at: plan.stops[at].port });
    expect(result).toMatchObject({ status: "optimal", at, carryOn: { valid: true } });
    expectSameProfit(result.profit, plan.profit);
    expectSameProfit(result.gain, 0);
    expect(check(instance, result).violations).toEqual([]);
  }));

test("with news it matches brute force on the rest, written out as an instance of its own", () =>
  forVoyages(1000, async (instance, plan, at, random) => {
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
    const result = await replan(instance, plan, { at: from, events, cash, cargo, clock });
    expectSameProfit(result.finalCapital, best === null ? null : cash + best);
  }));

test("it says what the change gains over carrying on", async () => {
  const plan = await solve(twoPorts());
  const events = [{ port: "Amsterdam", good: "pepper", bid: 20 }];
  const result = await replan(twoPorts(), plan, { at: "Lisbon", events });
  expect(result).toMatchObject({ profit: -160, carryOn: { profit: -235 }, gain: 75 });
  const cutOff = await replan(twoPorts(), plan, { at: "Lisbon", events: [{ port: "Amsterdam", closed: true }] });
  expect(cutOff).toMatchObject({ status: "infeasible", gain: null, carryOn: { fate: "stranded" } });
});
