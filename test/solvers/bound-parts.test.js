// Cases on which one part of a bound is exact, where random instances seldom are.
import { expect, test } from "vitest";
import { FractionalKnapsack } from "../../src/math/fractional-knapsack.js";
import { Random } from "../../src/math/random.js";
import { LegRelaxation, LegTerms } from "../../src/solvers/bounds/leg-relaxation.js";
import { Multipliers } from "../../src/solvers/bounds/multipliers.js";
import { quickBound } from "../../src/solvers/bounds/quick-bound.js";
import { relaxationOf } from "../../src/solvers/bounds/relaxation-of.js";
import { Route } from "../../src/solvers/route/route.js";
import { HaulPricer } from "../../src/solvers/trading/exact/priced-hauls.js";
import { HaulList } from "../../src/solvers/trading/haul-list.js";
import { DualBound } from "../../src/solvers/trading/lp/dual-bound.js";
import { RouteLp } from "../../src/solvers/trading/lp/route-lp.js";
import { Dominance } from "../../src/solvers/tree/dominance.js";
import { coastWith, teaCoast } from "../support/markets.js";
import { problemOf } from "../support/solving.js";

const TEA_TRADE = { Ayr: { ask: 1 }, Oban: { bid: 2 } };

function toObanAndBack(instance) {
  const problem = problemOf(instance);
  const route = new Route(problem).assign([0, 1, 0]);
  const lp = new RouteLp(problem, route);
  return { lp, dual: new DualBound(lp), value: lp.solve(route, new HaulList()) };
}

test("in the manual's example, the quick bound lets each port buy a full hold", () => {
  const instance = teaCoast({ ...TEA_TRADE, Wick: { bid: 3 } });
  for (const port of instance.ports) port.fee = 10;
  expect(quickBound(problemOf(instance)).score).toBeCloseTo(270, 5);
});

test("with revisits, the quick bound counts a port's demand once", () => {
  const instance = teaCoast({ Ayr: { ask: 1 }, Oban: { bid: 2, demand: 150 } }, { maxVisits: 5 });
  expect(quickBound(problemOf(instance)).score).toBeCloseTo(150, 5);
});

test.each([
  ["beside a collateral that leaves it few digits", { reward: 28.9, collateral: 393147300020.3 }, 28.9, 28.91],
  ["only if the contract fits the hold", { reward: 5, weight: 101 }, 0, 0],
  ["only if its steps can keep their times", { reward: 5, loadTime: 3, unloadBy: 2 }, 0, 0],
])("the quick bound counts a reward %s", (_, terms, least, most) => {
  const contracts = [{ name: "mail", from: "Ayr", to: "Oban", ...terms }];
  const { score } = quickBound(problemOf(coastWith({ voyage: { capital: 1e12 }, Wick: { market: {} }, contracts })));
  expect(score).toBeGreaterThanOrEqual(least);
  expect(score).toBeLessThanOrEqual(most);
});

test("the quick bound is the rate of a loop whose legs gain alike", () => {
  const instance = teaCoast(TEA_TRADE);
  instance.goods.push({ name: "wool" });
  instance.ports[1].market.wool = { ask: 1 };
  instance.ports[0].market.wool = { bid: 2 };
  expect(quickBound(problemOf(instance, true)).score).toBeCloseTo(100, 5);
});

test.each([
  [200, -100],
  [200.01, -Infinity],
])("with 200 in hand for a last fee of %s, the certificate gives a profit of %s", (fee, profit) => {
  const instance = teaCoast(TEA_TRADE, { capital: 100 });
  instance.ports[0].fee = fee;
  const { dual } = toObanAndBack(instance);
  dual.read(-Infinity, 2);
  expect(dual.profit).toBeCloseTo(profit, 5);
});

test("one haul may earn all that the route's bound allows", () => {
  const { lp, dual, value } = toObanAndBack(teaCoast(TEA_TRADE, { capacity: 500 }));
  dual.read(value, 2);
  const pricer = new HaulPricer(lp.program);
  pricer.setPrices(dual);
  expect(pricer.best(0, 2, 10, 499.9)).toMatchObject([{ from: 0, to: 1, most: 500 }]);
});

test("a leg's gain is that of a load that fills both the weight and the volume", () => {
  const instance = teaCoast(TEA_TRADE, { capacity: 300, maxVolume: 300 }, { weight: 1, volume: 2 });
  instance.goods.push({ name: "lead", weight: 2, volume: 1 });
  for (const { market } of instance.ports) market.lead = market.tea;
  const problem = problemOf(instance);
  const legs = new LegRelaxation(problem, { mostWealth: Infinity, bookOrders: 1 }, new Multipliers(problem, 1));
  legs.readPrices();
  expect(legs.gain(0, 1, Object.assign(new LegTerms(), { aboard: legs.startingPrices(0) }))).toBeCloseTo(200, 5);
});

test("the fractional knapsack earns what taking the densest items first does", () => {
  const random = new Random(1);
  for (let round = 0; round < 200; round++) {
    const items = Array.from({ length: 12 }, () => [1 + random.below(6), random.below(4), random.below(5)]);
    const knapsack = new FractionalKnapsack(items.length);
    for (const item of items) knapsack.add(...item);
    const capacity = random.below(50);
    let [room, expected] = [capacity, 0];
    for (const [value, weight, units] of items.toSorted((a, b) => b[0] * a[1] - a[0] * b[1])) {
      const taken = weight > 0 ? Math.min(units, room / weight) : units;
      expected += taken * value;
      room -= taken * weight;
    }
    expect(knapsack.solve(capacity)).toBeCloseTo(expected, 9);
    expect(items.reduce((sum, [value], item) => sum + value * knapsack.taken(item), 0)).toBeCloseTo(expected, 9);
  }
});

test("a route that takes all the time takes all the steps", () => {
  const instance = teaCoast(TEA_TRADE, { maxTime: 240 });
  instance.ports[2].x = 120;
  const { grid } = relaxationOf(problemOf(instance), 2, Infinity, { stepsPerLeg: 120 });
  expect([grid.steps(120), grid.leastLeft(120), grid.stepsLeft(120, 1), grid.total]).toEqual([120, 121, 121, 241]);
});

test.each([
  [{ time: 1000, cost: 1000 }, true],
  [{ time: 999, cost: 2000 }, false],
  [{ time: 2000, cost: 999 }, false],
])("a prefix that takes 1000 and costs 1000 dominates one of %o: %s", (rival, dominates) => {
  const legsOf = (field) => [[0, 1000, rival[field], 0], ...Array(3).fill([0, 0, 0, 0])];
  const problem = problemOf({
    version: 1,
    voyage: { capital: 5000, capacity: 0, maxTime: 5000 },
    travel: { time: legsOf("time"), cost: legsOf("cost") },
    goods: [],
    ports: ["a", "b", "c", "d"].map((name) => ({ name })),
  });
  const dominance = new Dominance(problem);
  const rulesOut = (...nodes) => dominance.rulesOut(nodes);
  expect([rulesOut(0, 1, 2, 3), rulesOut(0, 2, 1, 3)]).toEqual([false, dominates]);
});
