import { describe, expect, test } from "vitest";
import { bestLoop, solve } from "../../src/index.js";
import { validateInstance, validateLoopInstance } from "../../src/model/validate.js";
import { whyNoTrade } from "../../src/solvers/diagnosis/blocked-trades.js";
import { obstacleTo } from "../../src/solvers/diagnosis/obstacles.js";
import { compile } from "../../src/solvers/problem/compile.js";
import { forSeeds, tinyInstance, tinyLoop } from "../support/arbitraries.js";
import { routeOf } from "../support/instances.js";
import { bestPlan } from "../support/oracles.js";

const OPTIONS = { iterations: 1e5 };

/** Mill, Lock and Quay lie in a row, 6 apart. Flour gains from Mill to Quay. */
function canal({ voyage, travel, mill, quay, flour } = {}) {
  return {
    version: 1,
    voyage: { capital: 100, capacity: 12, ...voyage },
    travel: { ...travel },
    goods: [{ name: "flour", weight: 3, ...flour }],
    ports: [
      { name: "Mill", x: 0, y: 0, market: { flour: { ask: 8, ...mill } } },
      { name: "Lock", x: 6, y: 0 },
      { name: "Quay", x: 12, y: 0, market: { flour: { bid: 10, ...quay } } },
    ],
  };
}

const SHORT_LEGS = { maxLeg: 7 };
const HINDRANCES = [
  [{ mill: { supply: 0 } }, '"Mill" has no supply of it'],
  [{ quay: { demand: 0 } }, '"Quay" has no demand for it'],
  [{ quay: { bid: 8 } }, "no good can be bought at one port and sold for more"],
  [{ voyage: { salesTax: 0.25 } }, "taxes take all of its margin"],
  [{ voyage: { avoidGoods: ["flour"] } }, "that good is to be avoided"],
  [{ voyage: { capacity: 2 } }, "a weight of 3, and the hold has room for 2"],
  [{ voyage: { maxVolume: 4 }, flour: { volume: 5 } }, "a volume of 5, and the hold has room for 4"],
  [{ voyage: { avoid: ["Quay"] } }, '"Quay" is to be avoided'],
  [{ voyage: { within: 7 } }, '"Quay" lies 12 from "Mill", and within is 7'],
];

describe("staying home is explained", () => {
  test.each([
    ...HINDRANCES,
    [{ voyage: { capital: 7 } }, "cannot afford it: a unit costs 8, and the cash is 7"],
    [{ voyage: { reserve: 95 } }, "a reserve of 95"],
    [{ voyage: { maxTime: 20 } }, 'by way of "Quay" takes at least 24, and maxTime is 20'],
    [{ voyage: { within: 5 } }, "only one port may be visited, with within at 5"],
    [{ travel: SHORT_LEGS }, '"Quay" lies in a dead end, and takes a second call at "Lock"'],
    [{ travel: SHORT_LEGS, voyage: { maxVisits: 2, maxStops: 2 } }, "than maxStops allows, which is 2"],
    [{ travel: { maxLeg: 5 } }, 'no legs lead from "Mill" to another port and back, with maxLeg at 5'],
    [{ travel: { costPerDistance: 1 } }, "legs and fees"],
    [
      { voyage: { start: "Lock", maxStops: 1 } },
      "no route leads from a seller to a buyer who pays more, with maxStops at 1",
    ],
  ])("%j", async (changes, note) => {
    const result = await solve(canal(changes), OPTIONS);
    expect(result.stops).toHaveLength(2);
    expect(result.note).toContain(note);
  });

  test("by starting cargo that fills the hold", async () => {
    const instance = canal({ voyage: { cargo: { sand: 10 } } });
    instance.goods.push({ name: "sand" });
    expect((await solve(instance, OPTIONS)).note).toContain("room for 2 beside starting cargo that nobody buys");
  });
});

test.each([
  [{ travel: SHORT_LEGS, voyage: { via: ["Quay"] } }, 'a second call at "Lock"'],
  [{ travel: SHORT_LEGS, voyage: { via: ["Quay"], start: "*" } }, undefined],
  [{ travel: SHORT_LEGS, voyage: { start: "Lock", end: "Quay", via: ["Mill"] } }, 'a second call at "Lock"'],
  [{ travel: SHORT_LEGS, voyage: { start: "Lock", visitAll: true } }, "without the rule of one call at each port"],
  [{ voyage: { via: ["Quay"], within: 7 } }, 'must stop at "Quay", but "Quay" lies 12 from "Mill"'],
  [{ voyage: { end: "Quay", within: 7 } }, "within is 7"],
  [{ voyage: { visitAll: true, maxStops: 1 } }, "2 ports must be visited, and maxStops is 1"],
  [{ voyage: { visitAll: true, maxStops: 1, start: "*", end: "*" } }, undefined],
  [{ voyage: { minCapital: 101 }, quay: { demand: 0 } }, '"Quay" has no demand for it'],
])("the reason for no plan with %j is %s", async (changes, reason) => {
  const result = await solve(canal(changes), OPTIONS);
  expect(result.reason).toEqual(reason && expect.stringContaining(reason));
});

test.each([
  ...HINDRANCES,
  [{ voyage: { maxStops: 1 } }, "a lap has at least two stops"],
  [{ voyage: { maxTime: 11 } }, "takes at least 12, and maxTime is 11"],
  [{ travel: SHORT_LEGS, voyage: { via: ["Mill"] } }, 'a second call at "Lock"'],
  [{ travel: { costPerDistance: 1 } }, "no loop gains, once its legs and fees are paid"],
])("no loop gains with %j", async (changes, reason) => {
  const result = await bestLoop(canal(changes), OPTIONS);
  expect(result).toMatchObject({ status: "infeasible", reason: expect.stringContaining(reason) });
});

test("a rule is blamed though a lap would gain in no time without it", async () => {
  const instance = canal({ voyage: { maxUnits: 1 } });
  Object.assign(instance.ports[2], { x: 0, fee: 3 });
  expect((await bestLoop(instance, OPTIONS)).reason).toContain("One would without maxUnits");
});

test.each([
  ["voyage", (seed) => validateInstance(tinyInstance(seed, { rules: "all" }))],
  ["timed voyage", (seed) => validateInstance(tinyInstance(seed, { rules: "all", also: "some" }))],
  ["loop", (seed) => validateLoopInstance(tinyLoop(seed))],
])("no obstacle is claimed against a %s that exists, nor any limit that is not set", async (kind, instanceOf) => {
  const loop = kind === "loop";
  let claims = 0;
  await forSeeds(300, (seed) => {
    const instance = instanceOf(seed);
    const problem = compile(instance, { isCyclic: loop });
    const obstacle = obstacleTo(instance, problem);
    const reason = obstacle ?? (!instance.contracts && whyNoTrade(instance, problem));
    if (!reason) return;
    claims++;
    expect(reason).not.toMatch(/Infinity|undefined|NaN/);
    const best = bestPlan(instance, { loop });
    if (loop || !best) expect(best).toBeNull();
    else if (obstacle) expect(routeOf(best)).toEqual([best.stops[0].port, best.stops[0].port]);
    else expect(best.profit).toBeLessThanOrEqual(bestPlan(withoutPurchases(instance)).profit + 1e-6);
  });
  expect(claims).toBeGreaterThan(20);
});

function withoutPurchases(instance) {
  return { ...instance, voyage: { ...instance.voyage, avoidGoods: instance.goods.map(({ name }) => name) } };
}

describe("staying home with cargo", () => {
  const homeOf = async (voyage, quay) => {
    const instance = canal({ voyage: { cargo: { flour: 4 }, maxTime: 1, ...voyage }, mill: { bid: 7 }, quay });
    const { stops, profit } = await solve(instance, OPTIONS);
    return [stops[0].port, profit];
  };

  test("sells down a book, after tax", async () => {
    const bids = [10, 6].map((price) => ({ price, units: 1 }));
    expect(await homeOf({ start: "Quay", salesTax: 0.5 }, { bid: undefined, bids })).toEqual(["Quay", 8]);
  });

  test.each([
    [{}, ["Quay", 40]],
    [{ avoid: ["Quay"] }, ["Mill", 28]],
    [{ end: "Mill" }, ["Mill", 28]],
    [{ via: ["Lock"] }, ["Lock", 0]],
  ])("from anywhere with %j is at the best port allowed", async (voyage, home) => {
    expect(await homeOf({ start: "*", ...voyage })).toEqual(home);
  });

  test("from anywhere weighs a port's impact", async () => {
    expect(await homeOf({ start: "*" }, { impact: 0.5 })).toEqual(["Mill", 28]);
  });
});
