import { describe, expect, test } from "vitest";
import { validateInstance } from "../../src/model/validate.js";
import { Access } from "../../src/solvers/diagnosis/access.js";
import { uncountedTolerance } from "../../src/solvers/run/cash-tolerance.js";
import { Run } from "../../src/solvers/run/run.js";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { bestPlan } from "../support/oracles.js";
import { ONE_THREAD, problemOf, resultOf } from "../support/solving.js";

/** Mill, Lock and Quay lie in a row, 6 apart, and Lock and Quay are in the East. Flour gains from Mill to Quay. */
function canal({ voyage, travel, mill, lock, quay, contracts, goods = [{ name: "flour" }] } = {}) {
  const market = (quote) => (goods.length > 0 ? { market: { flour: quote } } : {});
  return {
    version: 1,
    voyage: { capital: 100, capacity: 12, ...voyage },
    travel: { ...travel },
    goods,
    ports: [
      { name: "Mill", x: 0, y: 0, ...market({ ask: 8 }), ...mill },
      { name: "Lock", x: 6, y: 0, region: "East", ...lock },
      { name: "Quay", x: 12, y: 0, region: "East", ...market({ bid: 10 }), ...quay },
    ],
    contracts,
  };
}

const open = (from, to) => ({ windows: [{ from, to }] });
const via = (ports, voyage) => ({ via: ports, ...voyage });
const mail = (terms) => ({ name: "mail", from: "Lock", to: "Quay", reward: 5, ...terms });

async function expectReason(instance, reason) {
  expect(await resultOf(instance)).toMatchObject({ status: "infeasible", reason: expect.stringContaining(reason) });
}

test.each([
  [
    { voyage: via(["Quay"]), quay: open(2, 11) },
    '"Quay" is reached at 12 at the earliest, and its window (2 to 11) is over',
  ],
  [{ voyage: via(["Quay"], { startTime: 5 }), quay: open(2, 16) }, '"Quay" is reached at 17 at the earliest'],
  [{ voyage: via(["Quay"]), quay: { windows: [] } }, '"Quay" is never open'],
  [{ voyage: { end: "Quay", startTime: 9 }, mill: open(0, 8) }, 'starts at "Mill" at 9, and its window (0 to 8)'],
  [{ voyage: via(["Quay"]), mill: open(0, 20) }, '"Mill" is reached at 24 at the earliest, and its window (0 to 20)'],
  [
    { voyage: via(["Quay"], { maxTime: 40 }), quay: { windows: [{ from: 6, to: 10, every: 24 }] } },
    'after waiting for the window of "Quay" (30 to 34), the voyage takes at least 42, and maxTime is 40',
  ],
  [
    { voyage: { end: "Quay" }, travel: { maxLeg: 7 }, lock: open(0, 5) },
    'no way to "Quay" is open: "Lock" is reached at 6 at the earliest, and its window (0 to 5)',
  ],
  [
    { voyage: via(["Lock", "Quay"]), lock: open(10, 11), quay: open(12, 13) },
    'without the window of "Lock" (10 to 11)',
  ],
  [{ voyage: { end: "East", within: 5 } }, 'must stop in "East", but "Lock" lies 6 from "Mill", and within is 5'],
  [{ voyage: { end: "East", maxTime: 5 } }, "takes at least 6, and maxTime is 5"],
])("with %j the reason is that %s", (changes, reason) => expectReason(canal(changes), reason));

const UNCARRIED = [
  [{ weight: 13 }, {}, "its weight is 13, and the hold has room for 12"],
  [{ volume: 3 }, { maxVolume: 2 }, "its volume is 3, and the hold has room for 2"],
  [{ collateral: 101 }, {}, "its collateral is 101, and the trader never has more than 100"],
  [{}, { avoid: ["Lock"] }, '"Lock" is to be avoided'],
  [{ loadBy: 5 }, {}, 'it is loaded at "Lock" at 6 at the earliest, and loadBy is 5'],
  [
    { loadFrom: 9, loadTime: 2, unloadBy: 16 },
    {},
    'after waiting for its loadFrom at 9, it is unloaded at "Quay" at 17 at the earliest, and unloadBy is 16',
  ],
  [{ unloadTime: 7 }, { maxTime: 30 }, "the voyage takes at least 31, and maxTime is 30"],
];

describe("a contract that cannot be carried", () => {
  test.each([...UNCARRIED, [{}, { end: "Lock" }, 'the voyage ends at "Lock", and calls there only once']])(
    "is named with the cause if it is required: %j %j",
    (terms, voyage, cause) =>
      expectReason(
        canal({ voyage, goods: [], contracts: [mail({ ...terms, required: true })] }),
        `the contract "mail" is required, but ${cause}`,
      ),
  );

  test.each(UNCARRIED)("explains staying home: %j %j", async (terms, voyage, cause) => {
    const { note } = await resultOf(canal({ voyage, goods: [], contracts: [mail(terms)] }));
    expect(note).toBe(`no contract can be carried. "mail" would pay, but ${cause}`);
  });
});

test("a window that keeps a trade from being made explains staying home", async () => {
  expect((await resultOf(canal({ quay: open(2, 11) }))).note).toContain('would gain, but "Quay" is reached at 12');
});

test("a trader is not said to be too poor to trade where a reward could pay for it", async () => {
  const contracts = [mail({ from: "Lock", to: "Mill", reward: 20 })];
  const { note } = await resultOf(canal({ voyage: { capital: 7, maxVisits: 2 }, lock: { fee: 50 }, contracts }));
  expect(note).toMatch(/^no voyage earns more/);
});

test("more capital is not offered as a way to a profit that no capital gives", async () => {
  expect((await resultOf(canal({ voyage: { minCapital: 900 } }))).reason).not.toContain("the limit on capital");
});

test("the cash tolerance counts rewards and collateral", () => {
  const toleranceWith = (contracts) =>
    uncountedTolerance(new Run(validateInstance(canal({ lock: { fee: 200 }, goods: [], contracts })), {}, ONE_THREAD));
  expect(toleranceWith([mail()])).toBe(0);
  expect(toleranceWith([mail({ reward: 1e12 })])).toBeGreaterThan(1000);
});

test("no port is said to be out of reach, and no contract, where the oracle has a voyage for it", async () => {
  const claims = { ports: 0, contracts: 0 };
  await forSeeds(60, (seed) => {
    const instance = validateInstance(tinyInstance(seed, { rules: "all", also: ["contracts", "some"], mostPorts: 3 }));
    const access = new Access(instance, problemOf(instance));
    const expectNoVoyage = (kind, cause, changes) => {
      claims[kind]++;
      expect(cause).not.toMatch(/Infinity|undefined|NaN/);
      const stops = bestPlan({ ...instance, ...changes })?.stops;
      if (stops) expect(stops[1].port, cause).toBe(stops[0].port);
    };
    instance.ports.forEach(({ name }, port) => {
      const cause = access.whyBarred(port) ? undefined : access.whyOutOfReach(port);
      if (cause) expectNoVoyage("ports", cause, { voyage: { ...instance.voyage, via: [name], visitAll: false } });
    });
    instance.contracts?.forEach((contract, index, all) => {
      const cause = access.whyNotCarried(index);
      if (cause) expectNoVoyage("contracts", cause, { contracts: all.with(index, { ...contract, required: true }) });
    });
  });
  expect(Math.min(claims.ports, claims.contracts)).toBeGreaterThan(5);
});
