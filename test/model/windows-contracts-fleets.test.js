import { describe, expect, test } from "vitest";
import { check } from "../../src/index.js";
import { shipInstances } from "../../src/model/fleet.js";
import { endPorts, startPorts } from "../../src/model/places.js";
import { replay } from "../../src/model/replay.js";
import { sailingOf } from "../../src/model/travel.js";
import { validateFleetInstance, validateInstance, validateLoopInstance } from "../../src/model/validate.js";
import { warningsAbout } from "../../src/model/warnings.js";
import { forSeeds, tinyFleet } from "../support/arbitraries.js";
import { coastWith, teaStops } from "../support/markets.js";
import { bestFleetPlan, expectSameProfit, replayedFleet } from "../support/oracles.js";

const breaches = (instance, plan) =>
  check(instance, typeof plan === "string" ? { stops: teaStops(plan) } : plan).violations.map(({ ship, stop, rule }) =>
    [ship, stop, rule].filter((part) => part !== undefined && part !== null).join(" "),
  );
const mail = { name: "mail", from: "Oban", to: "Wick", reward: 50 };
const plansOf = (ships) => ({ ships: Object.entries(ships).map(([name, text]) => ({ name, stops: teaStops(text) })) });

describe("windows", () => {
  test.each([
    [[{ from: 4, to: 6 }], 0, { arrival: 1, waiting: 3, window: { from: 4, to: 6 }, time: 6 }],
    [[{ to: 1 }], 0, { arrival: 1, window: { from: 0, to: 1 }, time: 3 }],
    [[{ from: 22, to: 30, every: 24 }], 2, { arrival: 3, window: { from: -2, to: 6 }, time: 5 }],
    [[{ from: 6, to: 10, every: 24 }], 10, { arrival: 11, waiting: 19, window: { from: 30, to: 34 }, time: 32 }],
    [[{ from: 9 }, { from: 3, to: 4 }], 0, { waiting: 2, window: { from: 3, to: 4 }, time: 5 }],
  ])("a stop waits for %j, from the start time %d", (windows, startTime, logged) => {
    const instance = coastWith({ voyage: { startTime }, Oban: { windows, stay: 2 } });
    expect(check(instance, { stops: teaStops("Ayr Oban Ayr") })).toMatchObject({
      valid: true,
      stops: [{}, logged, {}],
    });
  });

  test.each([
    [{ Oban: { windows: [{ to: 0.5 }] } }, "Ayr Oban Ayr", ["1 window"]],
    [{ Ayr: { windows: [{ to: 1 }] } }, "Ayr Oban Ayr", ["2 window"]],
    [{ Ayr: { windows: [] } }, "Ayr Oban Ayr", ["0 window", "2 window"]],
    [{ Ayr: { windows: [] } }, "Ayr Ayr", []],
    [{ Ayr: { windows: [{ from: 9 }] }, voyage: { startTime: 5, maxTime: 6 } }, "Ayr Oban Ayr", []],
    [{ Ayr: { windows: [{ from: 9 }] }, voyage: { startTime: 4, maxTime: 6 } }, "Ayr Oban Ayr", ["2 max-time"]],
  ])("with %j, %s breaks %j", (parts, plan, expected) => {
    expect(breaches(coastWith(parts), plan)).toEqual(expected);
  });

  test("an endless gain behind a closed door is no error", () => {
    const free = (windows) =>
      coastWith({ goods: [{ name: "tea", weight: 0 }], Oban: { market: { tea: { ask: 0 } }, windows } });
    expect(() => validateInstance(free([{ to: 1 }]))).toThrow("profit is unbounded");
    expect(() => validateInstance(free([{ to: 0.5 }]))).not.toThrow();
  });
});

describe("contracts", () => {
  const carried = "Ayr Oban>mail Wick<mail Ayr";

  test("a step waits, takes its time and moves cash and load", () => {
    const terms = { weight: 7, collateral: 300, loadFrom: 3, loadBy: 4, loadTime: 2, unloadBy: 10, unloadTime: 1 };
    const instance = coastWith({ contracts: [{ ...mail, ...terms }], voyage: { salesTax: 0.5 } });
    const verdict = check(instance, { stops: teaStops(carried) });
    expect(verdict).toMatchObject({ valid: true, profit: 50 });
    expect(verdict.stops.slice(1, 3)).toMatchObject([
      { arrival: 1, waiting: 2, time: 5, cash: 700, load: 7, contracts: [{ load: "mail", time: 3, spare: 1 }] },
      { arrival: 6, time: 7, cash: 1050, load: 0, contracts: [{ unload: "mail", time: 6, spare: 4 }] },
    ]);
    expect(check(instance, verdict).valid).toBe(true);
  });

  test.each([
    [{}, "Ayr>mail Wick<mail Ayr", ["0 contract-port"]],
    [{}, "Ayr Oban>mail Ayr", ["1 undelivered"]],
    [{}, "Ayr Wick<mail Ayr", ["1 not-on-board"]],
    [{}, "Ayr Oban>mail>mail Wick<mail Ayr", ["1 contract-repeat"]],
    [{}, "Ayr Oban>coal Ayr", ["1 unknown-contract"]],
    [{ required: true }, "Ayr Ayr", ["required"]],
    [{ from: "Ayr" }, "Ayr>mail Ayr", ["0 stay-home", "0 undelivered"]],
    [{ loadBy: 0.9 }, carried, ["1 deadline"]],
    [{ loadTime: 1, unloadBy: 2.9 }, carried, ["2 deadline"]],
    [{ weight: 101 }, carried, ["1 capacity"]],
    [{ weight: 96 }, "Ayr+5 Oban>mail Wick-5<mail Ayr", ["1 capacity"]],
    [{ weight: 100, to: "Wick" }, "Ayr Oban>mail Wick<mail+0 Ayr", []],
    [{ collateral: 1001 }, carried, ["1 cash", "2 cash"]],
  ])("with %j, %s breaks %j", (terms, plan, expected) => {
    expect(breaches(coastWith({ contracts: [{ ...mail, ...terms }] }), plan).sort()).toEqual(expected.toSorted());
  });

  test("the order of steps matters to the hold", () => {
    const contracts = [
      { ...mail, weight: 60 },
      { name: "wool", from: "Wick", to: "Ayr", reward: 1, weight: 60 },
    ];
    expect(breaches(coastWith({ contracts }), "Ayr Oban>mail Wick<mail>wool Ayr<wool")).toEqual([]);
    expect(breaches(coastWith({ contracts }), "Ayr Oban>mail Wick>wool<mail Ayr<wool")).toEqual(["2 capacity"]);
  });

  test("those that cannot be carried, and ports that never open, earn a warning", () => {
    const instance = coastWith({ contracts: [{ ...mail, weight: 101 }], Wick: { windows: [] } });
    expect(warningsAbout(validateInstance(instance)).join("\n")).toMatch(/never open: "Wick".*\n"mail" fits no hold/);
  });
});

describe("a voyage under way", () => {
  const plan = { stops: teaStops("Ayr+200 Oban Wick-5 Ayr"), arrival: { stop: 2, cash: 70, clock: 8 } };

  test("is judged from its arrival on, by check alone", () => {
    const instance = coastWith({ voyage: { capacity: 199, maxTime: 10 } });
    expect(check(instance, plan)).toMatchObject({ valid: true, judgedFrom: 2, finalCapital: 85, profit: -915 });
    expect(breaches(coastWith({ voyage: { capacity: 199, maxTime: 9 } }), plan)).toEqual(["3 max-time"]);
    expect(replay(validateInstance(instance), plan).valid).toBe(false);
  });
});

describe("fleets", () => {
  const Ayr = {
    market: {
      tea: {
        asks: [
          { price: 1, units: 5 },
          { price: 2, units: 5 },
        ],
        bid: 1,
        demand: 2,
      },
    },
  };
  const both = plansOf({ Anna: "Ayr+5 Wick-5 Ayr", Berta: "Ayr+5 Wick-5 Ayr" });

  test.each([
    [{}, {}, [10, 5]],
    [{ startTime: 1 }, {}, [5, 10]],
    [{ startTime: 1e-12 }, {}, [10, 5]],
    [{}, { restock: true }, [10, 10]],
  ])("ships trade in the order in which they begin: Anna with %j, all with %j", (anna, voyage, profits) => {
    const verdict = check(coastWith({ Ayr, voyage, fleet: [{ name: "Anna", ...anna }, { name: "Berta" }] }), both);
    expect(verdict).toMatchObject({ valid: true, profit: profits[0] + profits[1] });
    expect(verdict.ships.map(({ profit }) => profit)).toEqual(profits);
  });

  const carried = "Ayr Oban>mail Wick<mail Ayr";
  test.each([
    [{}, { Anna: "Ayr+6 Wick Ayr", Berta: "Ayr+5 Wick Ayr" }, ["Berta 0 supply"]],
    [{ voyage: { cargo: { tea: 2 } } }, { Anna: "Ayr-2 Ayr", Berta: "Ayr-2 Ayr" }, []],
    [{ voyage: { via: ["Oban", "Wick"] } }, { Anna: "Ayr Oban Ayr", Berta: "Ayr Wick Ayr" }, []],
    [{ voyage: { visitAll: true } }, { Anna: "Ayr Oban Ayr", Berta: "Ayr Ayr" }, ["via"]],
    [{ contracts: [{ ...mail, required: true }] }, { Anna: "Ayr Ayr", Berta: carried }, []],
    [{ contracts: [mail] }, { Anna: carried, Berta: carried }, ["Berta 1 contract-repeat"]],
    [
      { contracts: [{ ...mail, ships: { Anna: {} } }] },
      { Anna: "Ayr Ayr", Berta: carried },
      ["Berta 1 contract-ship", "Berta 2 contract-ship"],
    ],
    [{}, { Anna: "Ayr Ayr" }, ["ships", "Berta stops"]],
  ])("with %j, %j breaks %j", (parts, plans, expected) => {
    const fleet = [{ name: "Anna" }, { name: "Berta" }];
    expect(breaches(coastWith({ Ayr, fleet, ...parts }), plansOf(plans))).toEqual(expected);
  });

  test("each ship is an instance of its own, and those that travel alike share their legs", () => {
    const fast = { travel: { speed: 2 } };
    const fleet = [
      { name: "Anna", capacity: 5 },
      { name: "Berta", ...fast },
      { name: "Cora", ...fast },
    ];
    const contracts = [{ ...mail, required: true, ships: { Berta: { reward: 9 } } }];
    const instance = validateFleetInstance(coastWith({ fleet, contracts, voyage: { via: ["Oban"] } }));
    const [anna, berta, cora] = shipInstances(instance);
    expect([anna.voyage, anna.contracts]).toEqual([{ capital: 1000, capacity: 5 }, []]);
    expect(berta.contracts).toEqual([{ ...mail, reward: 9 }]);
    expect([anna, berta].map((ship) => sailingOf(ship).time(0, 2))).toEqual([2, 1]);
    expect(sailingOf(cora)).toBe(sailingOf(berta));
  });

  test("a number of ships replaces the fleet, and the voyage needs no hold where each ship has one", () => {
    const instance = coastWith({ voyage: { capacity: undefined }, fleet: [{ name: "Anna", capacity: 3 }] });
    expect(validateFleetInstance(instance).fleet).toHaveLength(1);
    expect(() => validateFleetInstance(instance, { ships: 2 })).toThrow("voyage.capacity: is missing");
    expect(validateFleetInstance(coastWith({}), { ships: 2 }).fleet).toEqual([{ name: "Ship 1" }, { name: "Ship 2" }]);
  });
});

test("a huge collateral does not round the profit away", () => {
  const instance = coastWith({
    voyage: { capital: 1e15 },
    contracts: [{ ...mail, reward: 0.01, collateral: 1e15 - 100 }],
  });
  const [carrying, empty] = [teaStops("Ayr Oban Wick Ayr"), teaStops("Ayr Oban Wick Ayr")];
  [carrying[1].contracts, carrying[2].contracts] = [[{ load: "mail" }], [{ unload: "mail" }]];
  expect(check(instance, { stops: carrying }).profit - check(instance, { stops: empty }).profit).toBeCloseTo(0.01, 9);
});

test("plans of fleets under every rule, and those plans spoiled, are judged as the oracle does", () =>
  forSeeds(60, (seed) => {
    const instance = tinyFleet(seed, { mostGoods: 1 });
    const best = bestFleetPlan(instance);
    const spoilers = [
      () => {},
      (stops) => stops.reverse(),
      (stops) => stops.map(({ contracts }) => contracts?.reverse()),
      (stops, all) => stops.splice(0, stops.length, ...all.at(-1).stops),
      (stops) => stops.splice(1, 1),
    ];
    for (const spoil of best ? spoilers : []) {
      const ships = structuredClone(best.ships).map(({ name, stops }) => ({ name, stops }));
      spoil(ships[0].stops, ships);
      const [verdict, expected] = [check(instance, { ships }), replayedFleet(instance, { ships })];
      expect(verdict.valid).toBe(!expected.broken);
      if (verdict.valid) expectSameProfit(verdict.profit, expected.profit);
    }
  }));

describe("systems and regions", () => {
  const north = (voyage) =>
    coastWith({ voyage, Ayr: { system: "Oban" }, Oban: { region: "North" }, Wick: { system: "North" } });

  test.each([
    [{ start: "North" }, [1, 2], undefined],
    [{ start: "North", end: "North", avoid: ["Wick"] }, [1], [1]],
    [{ start: "Oban", end: "Oban" }, [1], undefined],
    [{ start: "*", end: "*", avoid: ["North"] }, [0], [0]],
  ])("%j starts at %j and ends at %j", (voyage, starts, ends) => {
    const instance = validateInstance(north(voyage));
    expect([startPorts(instance), endPorts(instance)]).toEqual([starts, ends]);
  });

  test.each([
    [{ start: "North" }, "Wick Ayr Wick", []],
    [{ start: "North" }, "Wick Wick", []],
    [{ start: "North" }, "Wick Oban", ["1 end"]],
    [{ start: "North" }, "Ayr Wick", ["0 start"]],
    [{ end: "North" }, "Ayr Wick", []],
    [{ avoid: ["North"] }, "Ayr Wick Ayr", ["1 avoid"]],
    [{ avoid: ["North"], visitAll: true }, "Ayr Ayr", []],
  ])("with %j, %s breaks %j", (voyage, plan, expected) => {
    expect(breaches(north(voyage), plan)).toEqual(expected);
  });

  test.each([
    [{ via: ["North"] }, 'voyage.via: "North" is a system or region. Name one of its ports: "Oban", "Wick".'],
    [{ start: "Wick", avoid: ["North"] }, '"Wick" is the start and cannot be avoided'],
    [{ start: "North", within: 5 }, 'the ports of "North" lie apart'],
    [{ end: "Nort" }, 'voyage.end: unknown port "Nort". Did you mean "North"?'],
  ])("%j is refused", (voyage, message) => {
    expect(() => validateInstance(north(voyage))).toThrow(message);
  });
});

const anna = (settings) => ({ fleet: [{ name: "Anna", ...settings }] });
test.each([
  [
    { Oban: { windows: [{ from: 22, to: 6, every: 24 }] } },
    'ports[1].windows[0] ("Oban"): ends at 6, before it begins at 22. To run into the next period, end it at 30.',
  ],
  [{ Oban: { windows: [{ from: 2, every: 24 }] } }, "repeats every 24 and never closes"],
  [{ Oban: { windows: [{ to: 2, every: 0 }] } }, 'windows[0].every ("Oban"): expected a number above 0'],
  [{ contracts: [{ ...mail, to: "Oban" }] }, 'contracts[0].to ("mail"): is "Oban", where it is also loaded'],
  [{ contracts: [{ ...mail, to: "Wik" }] }, 'contracts[0].to ("mail"): unknown port "Wik". Did you mean "Wick"?'],
  [{ contracts: [{ ...mail, unloadFrom: 5, unloadBy: 4 }] }, 'contracts[0].unloadBy ("mail"): is 4, which is before'],
  [{ contracts: [mail, mail] }, 'contracts[1].name: "mail" is also the name of contracts[0]'],
  [{ contracts: [{ ...mail, ships: {} }] }, "names ships, and there is no fleet"],
  [{ contracts: [{ ...mail, ships: { Ana: {} } }], ...anna() }, 'unknown ship "Ana". Did you mean "Anna"?'],
  [{ contracts: Array(20_001).fill(null) }, "contracts: there are 20,001 contracts, and the limit is 20,000"],
  [{ fleet: Array(1001).fill(null) }, "fleet: there are 1,001 ships, and the limit is 1,000"],
  [{ fleet: [] }, "fleet: is empty"],
  [anna({ via: [] }), 'fleet[0] ("Anna"): unknown field "via"'],
  [anna({ start: "Wik" }), 'fleet[0].start ("Anna"): unknown port "Wik"'],
  [anna({ cargo: { tea: 101 } }), 'fleet[0].cargo ("Anna"): weighs 101, and the capacity is 100'],
  [anna({ travel: { jumpRange: 3 } }), 'fleet[0].travel.jumpRange ("Anna"): applies to jumps'],
  [
    { ...anna({ start: "Wick" }), voyage: { avoid: ["Wick"] } },
    'voyage.avoid: for the ship "Anna": "Wick" is the start',
  ],
  [{ fleet: [{ name: "A", maxStops: 2 }, { name: "B" }], voyage: { maxVisits: "*" } }, "could go on for ever"],
])("bad input %# is refused with its place", (parts, message) => {
  expect(() => validateFleetInstance(coastWith(parts))).toThrow(message);
});

test("loops refuse windows, contracts and fleets by name, and one ship's voyage a fleet", () => {
  expect(() => validateLoopInstance(coastWith({ Oban: { windows: [] } }))).toThrow("a loop knows no windows");
  expect(() => validateLoopInstance(coastWith({ contracts: [mail] }))).toThrow("a loop knows no contracts");
  expect(() => validateLoopInstance(coastWith(anna()))).toThrow("a loop knows no fleet");
  expect(() => validateInstance(coastWith(anna()))).toThrow("dtp fleet");
});
