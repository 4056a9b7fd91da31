import { expect, test } from "vitest";
import { check, solve } from "../../src/index.js";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { edited, routeOf } from "../support/instances.js";
import { expectSameProfit, routeByExhaustion } from "../support/oracles.js";

const setOf = (route) => [...new Set(route)].sort().join();
const sequences = (names) => [
  [],
  ...names.flatMap((name) => sequences(names.filter((other) => other !== name)).map((rest) => [name, ...rest])),
];

/** The best profit over each set of ports, the highest first. */
function profitsBySet(instance) {
  const names = instance.ports.map(({ name }) => name);
  const { start = names[0], end = start } = instance.voyage;
  const best = new Map();
  for (const last of end === "*" ? names : [end]) {
    for (const calls of sequences(names.filter((name) => name !== start && name !== last))) {
      const route = [start, ...calls, last];
      const profit = routeByExhaustion(instance, route);
      if (profit !== null) best.set(setOf(route), Math.max(profit, best.get(setOf(route)) ?? -Infinity));
    }
  }
  return [...best.values()].sort((a, b) => b - a);
}

test("the top three are the best over three different sets of ports", () =>
  forSeeds(50, async (seed) => {
    const instance = tinyInstance(seed);
    const profits = profitsBySet(instance).slice(0, 3);
    for (const solver of ["auto", "exact", "milp", "brute-force", "search", "greedy", "aco", "ga-beam"]) {
      const proves = ["auto", "exact", "milp", "brute-force"].includes(solver);
      const result = await solve(instance, {
        solver,
        top: 3,
        iterations: proves ? 1e8 : solver === "search" ? 500 : 5,
      });
      const plans = result.profit === null ? [] : [result, ...result.alternatives];
      expect(new Set(plans.map((plan) => setOf(routeOf(plan)))).size).toBe(plans.length);
      if (proves) expect(plans).toHaveLength(profits.length);
      for (const [rank, plan] of plans.entries()) {
        expect(check(instance, plan).violations).toEqual([]);
        if (proves || plan.proved) expectSameProfit(plan.profit, profits[rank]);
        if (proves && rank > 0) expect(plan.proved).toBe(true);
      }
    }
  }));

test("more capital, hold or time never gives a worse proved answer", () =>
  forSeeds(150, async (seed) => {
    const instance = tinyInstance(seed, { mostPorts: 6, scale: 2 });
    const profitOf = async (variant) => {
      const { status, profit } = await solve(variant, { iterations: 1e8 });
      expect(["optimal", "infeasible"]).toContain(status);
      return profit ?? -Infinity;
    };
    const base = await profitOf(instance);
    for (const setting of ["capital", "capacity", "maxTime"].filter((name) => instance.voyage[name] !== undefined)) {
      const looser = edited(instance, ({ voyage }) =>
        Object.assign(voyage, { [setting]: 1.2 * voyage[setting] + 0.5 }),
      );
      expect(await profitOf(looser)).toBeGreaterThanOrEqual(base - 1e-6 * Math.max(1, Math.abs(base)));
    }
  }));
