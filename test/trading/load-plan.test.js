// The load plan, against the replay of the plan that it stands for.
import { expect, test } from "vitest";
import { replay } from "../../src/model/replay.js";
import { validateInstance } from "../../src/model/validate.js";
import { compile } from "../../src/solvers/problem/compile.js";
import { toNodes, toPlan } from "../../src/solvers/route/plans.js";
import { Route } from "../../src/solvers/route/route.js";
import { ABOARD } from "../../src/solvers/route/solution.js";
import { HaulList } from "../../src/solvers/trading/haul-list.js";
import { CASH, LoadPlan } from "../../src/solvers/trading/load-plan.js";
import { forSeeds, someRoute, tinyInstance } from "../support/arbitraries.js";
import { Dice } from "../support/dice.js";
import { edited, twoPorts } from "../support/instances.js";

const RULES_OF_LOADS = ["cash", "capacity", "max-volume", "supply", "demand", "max-units", "not-on-board"];

function emptyPlanOn(instance, ports, handlings = []) {
  const problem = compile(instance);
  const route = new Route(problem).follow({ route: toNodes(instance, problem, ports), handlings });
  const plan = new LoadPlan(problem, route);
  plan.load(route, new HaulList());
  return plan;
}

/** Every way to buy at one stop, or take from the starting cargo, and sell for more at a later one. */
function haulsOn({ problem: { market }, route }) {
  const { firstBid, firstAsk, firstCargo, good, price } = market;
  const between = (first, after) => Array.from({ length: after - first }, (_, index) => first + index);
  const offers = (range) =>
    route.toArray().flatMap((node, stop) => between(...range(node)).map((offer) => [offer, stop]));
  const cargo = between(firstCargo, good.length).map((offer) => [offer, ABOARD]);
  const asks = [...cargo, ...offers((node) => [firstAsk[node], firstBid[node + 1]])];
  const bids = offers((node) => [firstBid[node], firstAsk[node]]);
  return asks.flatMap(([ask, from]) =>
    bids
      .filter(([bid, to]) => good[bid] === good[ask] && to > from && price[bid] > price[ask])
      .map(([bid, to]) => [ask, bid, from, to]),
  );
}

test("as hauls come and go, it has the replay's profit, breaks no rule unnoticed, and equals a plan loaded anew", async () => {
  const seen = { feasible: 0, infeasible: 0 };
  await forSeeds(300, async (seed) => {
    const [dice, drawn] = [new Dice(seed), tinyInstance(seed, { rules: "all" })];
    const [instance, ports] = [validateInstance(drawn), someRoute(drawn, seed)];
    const isSailable = replay(instance, { stops: ports.map((port) => ({ port })) }).valid && ports[0] !== ports[1];
    if (!isSailable) return;
    const plan = emptyPlanOn(instance, ports);
    const hauls = haulsOn(plan);
    for (let change = 0; change < 8 && hauls.length > 0; change++) {
      const [ask, bid, from, to] = dice.pick(hauls);
      const units = Math.min(1 + dice.below(6), plan.unitsLeft(from, ask), plan.unitsLeft(to, bid));
      if (plan.hauls.count > 0 && dice.chance(0.3)) plan.change(dice.below(plan.hauls.count), -1);
      else if (units > 0) plan.add(ask, bid, from, to, units);

      const verdict = replay(instance, toPlan(instance, plan.problem, plan.toSolution()));
      expect(plan.profit).toBeCloseTo(verdict.profit, 6);
      expect(plan.isFeasible()).toBe(!verdict.violations.some(({ rule }) => RULES_OF_LOADS.includes(rule)));
      seen[plan.isFeasible() ? "feasible" : "infeasible"]++;

      const anew = new LoadPlan(plan.problem, plan.route);
      anew.load(plan.route, plan.hauls);
      for (let leg = 0; leg < plan.route.last; leg++) {
        expect(plan.freeRoom[leg]).toBeCloseTo(anew.freeRoom[leg], 6);
        expect(plan.freeCash[leg]).toBeCloseTo(anew.freeCash[leg], 6);
      }
    }
  });
  expect(Math.min(seen.feasible, seen.infeasible)).toBeGreaterThan(20);
});

test("a loading ahead of an unloading must find room and cash beside it", () => {
  const withContracts = (terms) =>
    edited(twoPorts(), (draft) => {
      draft.contracts = [
        { name: "out", from: "Amsterdam", to: "Lisbon", reward: 5, weight: 25, collateral: 300 },
        { name: "back", from: "Lisbon", to: "Amsterdam", reward: 5, ...terms },
      ];
    });
  const planFor = (terms, stepsAtLisbon) => {
    const handlings = [{ stop: 0, step: 0 }, ...stepsAtLisbon.map((step) => ({ stop: 1, step })), { stop: 2, step: 3 }];
    return emptyPlanOn(validateInstance(withContracts(terms)), ["Amsterdam", "Lisbon", "Amsterdam"], handlings);
  };
  const [unloadingFirst, loadingFirst] = [
    [1, 2],
    [2, 1],
  ];
  const fitting = planFor({ weight: 15, collateral: 200 }, loadingFirst);
  expect([fitting.isFeasible(), fitting.freeAfter(1, 0), fitting.freeAfter(1, CASH)]).toEqual([
    true,
    expect.closeTo(0),
    expect.closeTo(600 - 300 - 85 - 200),
  ]);
  for (const terms of [{ weight: 16 }, { collateral: 216 }])
    expect([unloadingFirst, loadingFirst].map((steps) => planFor(terms, steps).isFeasible())).toEqual([true, false]);
});
