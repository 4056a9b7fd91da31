// `brute-force` and `milp` read the instance itself, and are held against the oracle under every rule.
import { describe, expect, test } from "vitest";
import { bestLoop, solve } from "../../src/index.js";
import { forSeeds, scaled, tinyInstance, tinyLoop } from "../support/arbitraries.js";
import { twoPorts, twoPortsWith } from "../support/instances.js";
import { faultsOf, missedAlternative } from "../support/oracles.js";

const KINDS = [
  { kind: "voyages", loop: false, make: (seed, size) => tinyInstance(seed, { rules: "all", ...size }) },
  { kind: "loops", loop: true, make: tinyLoop },
];

const isProved = ({ status }) => status === "optimal" || status === "infeasible";

describe.each([
  { solver: "brute-force", cases: 20, keeps: ["windows", "startTime", "regions"], refuses: ["contracts"] },
  { solver: "milp", cases: 10, keeps: ["startTime", "regions"], refuses: ["windows", "contracts"] },
])("$solver", ({ solver, cases, keeps, refuses }) => {
  async function trueResult(instance, { loop, top, iterations = 1e8 }) {
    const result = await (loop ? bestLoop : solve)(instance, { solver, top, iterations });
    expect(faultsOf(instance, result, { loop, top })).toEqual([]);
    return result;
  }

  test.each(KINDS)("proves the best of all $kind", ({ loop, make }) =>
    forSeeds(cases, async (seed) => {
      expect(await trueResult(make(seed, { mostPorts: 4, mostGoods: 2 }), { loop })).toSatisfy(isProved);
    }),
  );

  test.each(KINDS)("says nothing untrue of $kind at any scale, and proves nine in ten", async ({ loop, make }) => {
    const results = [];
    await forSeeds(cases, async (seed) => {
      results.push(await trueResult(scaled(make(seed + 1, { mostPorts: 4, mostGoods: 2 }), seed), { loop }));
    });
    expect(results.filter(isProved).length).toBeGreaterThanOrEqual(0.9 * results.length);
  });

  test.each(KINDS)("ranks $kind that trade at different ports", ({ loop, make }) =>
    forSeeds(cases / 2, async (seed) => {
      const instance = make(seed + 2, { mostPorts: 3, mostGoods: 2 });
      const result = await trueResult(instance, { loop, top: 3 });
      const plans = result.profit === null ? [] : [result, ...result.alternatives];
      expect(plans.slice(1).filter(({ proved }) => !proved)).toEqual([]);
      if (plans.length < 3) expect(missedAlternative(instance, plans, { loop })).toBeUndefined();
    }),
  );

  test.each(KINDS)("says nothing untrue of $kind when it is stopped early", ({ loop, make }) =>
    forSeeds(cases / 2, async (seed) => {
      await trueResult(make(seed + 3, { mostPorts: 4, mostGoods: 2 }), { loop, iterations: 1 + (seed % 5) });
    }),
  );

  test.each(keeps)("proves the best voyage with %s", (rule) =>
    forSeeds(cases, async (seed) => {
      const instance = tinyInstance(seed, { rules: "all", also: [rule, "startTime"], mostPorts: 4, mostGoods: 2 });
      expect(await trueResult(instance, {})).toSatisfy(isProved);
    }),
  );

  test.each(refuses)("refuses %s by name", async (rule) => {
    await expect(solve(twoPortsWith(rule), { solver })).rejects.toThrow(`knows no ${rule}`);
  });

  test("gives starting cargo away to make room", async () => {
    const instance = twoPorts({ cargo: { sand: 40 } });
    instance.goods.push({ name: "sand" });
    instance.ports[0].market.sand = { bid: 0 };
    expect(await solve(instance, { solver, seconds: 100 })).toMatchObject({ status: "optimal", profit: 365 });
  });

  test("refuses a lap that gains in no time", async () => {
    const instance = twoPorts();
    Object.assign(instance.ports[1], { x: 0, y: 0, stay: 0 });
    await expect(bestLoop(instance, { solver, seconds: 100 })).rejects.toThrow("takes no time");
  });
});
