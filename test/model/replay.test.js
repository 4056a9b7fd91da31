import { describe, expect, test } from "vitest";
import { check } from "../../src/index.js";
import { edited, twoPorts } from "../support/instances.js";

const base = edited(twoPorts(), ({ ports }) => ports.push({ name: "Bergen", x: 0, y: 10, fee: 4, stay: 9 }));
const withVoyage = (voyage) => edited(base, (instance) => Object.assign(instance.voyage, voyage));
const pepperRun = (bought = 15, sold = bought) => [
  { port: "Amsterdam" },
  { port: "Lisbon", buy: { pepper: bought } },
  { port: "Amsterdam", sell: { pepper: sold } },
];
const through = (...ports) => ports.map((port) => ({ port }));
const breaches = (instance, stops, profit) =>
  check(instance, { stops, profit }).violations.map(({ rule, stop }) => [rule, stop]);

test("a valid plan gets its time, cash and load at each stop", () => {
  expect(check(base, { stops: pepperRun() })).toMatchObject({
    valid: true,
    profit: 365,
    finalCapital: 965,
    stops: [
      { time: 0, cash: 600, load: 0 },
      { time: 28, cash: 140, load: 30 },
      { time: 53, cash: 965, load: 0 },
    ],
  });
});

describe("each rule is caught, alone and at its stop", () => {
  const selling = (quote) => edited(base, ({ ports }) => Object.assign(ports[0].market.pepper, quote));
  test.each([
    ["stops", null, base, through("Amsterdam")],
    ["unknown-port", 1, base, through("Amsterdam", "Lisbn", "Amsterdam")],
    ["start", 0, base, through("Lisbon", "Amsterdam")],
    ["end", 1, base, through("Amsterdam", "Lisbon")],
    ["repeat", 3, withVoyage({ maxTime: 200 }), through("Amsterdam", "Lisbon", "Bergen", "Lisbon", "Amsterdam")],
    ["repeat", 2, base, through("Amsterdam", "Bergen", "Amsterdam", "Lisbon", "Amsterdam")],
    ["repeat", 3, withVoyage({ end: "*" }), through("Amsterdam", "Bergen", "Lisbon", "Bergen")],
    ["max-stops", null, withVoyage({ maxStops: 0 }), pepperRun()],
    ["via", null, withVoyage({ via: ["Bergen"] }), pepperRun()],
    ["via", null, withVoyage({ visitAll: true }), pepperRun()],
    ["avoid", 1, withVoyage({ avoid: ["Lisbon"] }), pepperRun()],
    [
      "leg",
      1,
      {
        ...base,
        travel: {
          time: [
            [0, null, 1],
            [1, 0, 1],
            [1, 1, 0],
          ],
        },
      },
      pepperRun(),
    ],
    ["leg", 3, { ...base, travel: { speed: 2, maxLeg: 45 } }, through("Amsterdam", "Bergen", "Lisbon", "Amsterdam")],
    ["max-time", 2, withVoyage({ maxTime: 52.9 }), pepperRun()],
    ["cash", 2, withVoyage({ capital: 534 }), pepperRun()],
    ["cash", 2, withVoyage({ reserve: 66 }), pepperRun()],
    ["unknown-good", 1, base, [{ port: "Amsterdam" }, { port: "Lisbon", buy: { salt: 1 } }, { port: "Amsterdam" }]],
    ["units", 1, base, pepperRun(1.5, 1)],
    ["units", 1, base, pepperRun(-1, 0)],
    ["no-ask", 0, base, [{ port: "Amsterdam", buy: { pepper: 1 } }, ...through("Lisbon", "Amsterdam")]],
    ["no-bid", 2, selling({ bid: null }), pepperRun()],
    ["avoid-good", 1, withVoyage({ avoidGoods: ["pepper"] }), pepperRun()],
    ["max-units", 1, withVoyage({ maxUnits: 14 }), pepperRun()],
    ["supply", 1, base, pepperRun(16)],
    ["demand", 2, selling({ demand: 14 }), pepperRun()],
    ["demand", 2, selling({ demand: 0 }), pepperRun(1)],
    ["not-on-board", 2, base, pepperRun(3, 4)],
    [
      "last-stop",
      2,
      selling({ ask: 70 }),
      [...through("Amsterdam", "Lisbon"), { port: "Amsterdam", buy: { pepper: 1 } }],
    ],
    ["stay-home", 0, selling({ ask: 70 }), [{ port: "Amsterdam", buy: { pepper: 1 } }, { port: "Amsterdam" }]],
    [
      "stay-home",
      1,
      withVoyage({ cargo: { pepper: 1 } }),
      [{ port: "Amsterdam" }, { port: "Amsterdam", sell: { pepper: 1 } }],
    ],
    ["capacity", 1, withVoyage({ capacity: 29.9 }), pepperRun()],
    ["min-capital", null, withVoyage({ minCapital: 966 }), pepperRun()],
  ])("%s at stop %s", (rule, stop, instance, stops) => {
    expect(breaches(instance, stops)).toEqual([[rule, stop]]);
  });

  test("a false claim of profit", () => {
    expect(breaches(base, pepperRun(), 366)).toEqual([["profit", null]]);
  });
});

test("every broken rule is listed, with its figures", () => {
  const { violations } = check(withVoyage({ maxTime: 50, capacity: 30 }), { stops: pepperRun(18) });
  expect(violations.map(({ message }) => message)).toEqual([
    'buys 18 of "pepper", but the supply is 15',
    "the load is 36, and the capacity is 30",
    "cash is -10 after paying for the leg and the fee, and must be at least 0",
    "time runs out here: the voyage takes 53, and the limit is 50",
  ]);
});

test("limits that are met exactly hold, despite rounding", () => {
  expect(breaches(withVoyage({ maxTime: 53, capital: 535, capacity: 30, minCapital: 900 }), pepperRun())).toEqual([]);
  const light = edited(withVoyage({ capacity: 0.3 }), ({ goods }) => Object.assign(goods[0], { weight: 0.1 }));
  expect(breaches(light, pepperRun(3))).toEqual([]);
});

test("staying home pays no fee, needs no reserve, and may sell cargo", () => {
  const instance = edited(withVoyage({ cargo: { pepper: 2 }, reserve: 9000 }), ({ ports }) =>
    Object.assign(ports[0], { fee: 50 }),
  );
  const stops = [{ port: "Amsterdam", sell: { pepper: 2 } }, { port: "Amsterdam" }];
  expect(check(instance, { stops })).toMatchObject({ valid: true, profit: 120 });
});

test("the last stop of an open voyage pays its fee, has no stay and is no port of call", () => {
  const verdict = check(withVoyage({ end: "*", maxStops: 0 }), { stops: through("Amsterdam", "Bergen") });
  expect(verdict).toMatchObject({ valid: true, profit: -19, stops: [{}, { time: 5 }] });
});

test("great circles are in km, also across the date line", () => {
  const ports = [
    { name: "a", lat: 0, lon: 179.5 },
    { name: "b", lat: 0, lon: -179.5 },
  ];
  const instance = { version: 1, voyage: { capital: 0, capacity: 0, end: "b" }, travel: {}, goods: [], ports };
  expect(check(instance, { stops: through("a", "b") }).stops[1].time).toBeCloseTo((6371.0088 * Math.PI) / 180, 9);
});
