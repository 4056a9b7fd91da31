import { expect, test } from "vitest";
import { Random } from "../../src/math/random.js";
import { Route } from "../../src/solvers/route/route.js";
import { GreedyLoader } from "../../src/solvers/trading/greedy-loader.js";
import { HaulList } from "../../src/solvers/trading/haul-list.js";
import { LoadPlan } from "../../src/solvers/trading/load-plan.js";
import { forSeeds } from "../support/arbitraries.js";
import { listToTrade, marginOf } from "../support/lists.js";
import { problemOf } from "../support/solving.js";

const PORTS = 30;

/** The trades on a round trip by way of some ports: the greedy ones, and then exchanges. */
function exchanged(instance, calls) {
  const problem = problemOf(instance);
  const route = new Route(problem).assign([0, ...calls, 0]);
  const plan = new LoadPlan(problem, route);
  const loader = new GreedyLoader(plan, new Random(1));
  loader.complete(route, new HaulList());
  loader.prices.improve();
  loader.prices.read();
  return { plan, prices: loader.prices };
}

const CALLS = Array.from({ length: PORTS - 2 }, (_, index) => index + 1);

test.each(["buy", "sell"])("with a list to %s, exchanges find the best ports however far from home", (side) =>
  forSeeds(10, (seed) => {
    const instance = listToTrade(side, seed, PORTS, 0);
    const { plan } = exchanged(instance, CALLS);
    expect(plan.isFeasible()).toBe(true);
    expect(plan.profit).toBeCloseTo(marginOf(instance, CALLS), 6);
  }),
);

test.each(["buy", "sell"])("with a list to %s, the prices tell what a port adds and what it brings", (side) =>
  forSeeds(10, (seed) => {
    const instance = listToTrade(side, seed, PORTS, 0);
    const calls = CALLS.slice(0, 6);
    const { prices } = exchanged(instance, calls);
    const margin = marginOf(instance, calls);
    expect(prices.gainOf(9, 2)).toBeCloseTo(marginOf(instance, [...calls, 9]) - margin, 6);
    expect(prices.lossWithout(3, Infinity)).toBeCloseTo(margin - marginOf(instance, calls.toSpliced(2, 1)), 6);
  }),
);
