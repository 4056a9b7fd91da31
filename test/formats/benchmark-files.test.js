import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseInstance, readInstance, solve } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { classicAnswer } from "../../src/report/classic-answer.js";
import { forSeeds } from "../support/arbitraries.js";
import { hasShared, SHARED } from "../support/instances.js";

const PURCHASER = `NAME :
TYPE : TPP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION :
1 0 0
2 2 2
3 30 40
DEMAND_SECTION :
2
1 3
2 1
OFFER_SECTION :
1 0
2 2  2 7 1 1 5 2
3 1  1 1 2
EOF`;

const WINDOWS = `4 1 2 1
0 200
0 0.00 0.00 0 0 0 0 0 100
1 2.00 2.00 5 10 1 1 1 20 30
2 0.00 9.00 5 25 1 3 1 2 4 0 15`;

const TEAM = "n 4\nm 2\ntmax 12.5\n0 0 0\n3 4 7\n3 -4 5\n6 0 0";

const VEHICLES = `TYPE : OP
DIMENSION : 2
VEHICLES : 3
COST_LIMIT : 10
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 3 4
NODE_SCORE_SECTION
1 2
2 5`;

const TRAMP = `% number of nodes
2
% number of vehicles
2
% for each vehicle: vehicle index, home node, starting time, capacity
1,1,0,100
2,2,7,150
% number of calls
2
% for each vehicle, vehicle index, and then a list of calls that can be transported using that vehicle
1,1
2,1,2
% for each call: call index, origin node, destination node, size, cost of not transporting, and the time windows
1,1,2,80,900,0,10,5,50
2,2,1,120,700,20,30,0,90
% travel times and costs: vehicle, origin node, destination node, travel time, travel cost
1,1,1,0,0
2,1,1,0,0
1,1,2,10,100
2,1,2,8,130
1,2,1,11,110
2,2,1,9,140
1,2,2,0,0
2,2,2,0,0
% node times and costs: vehicle, call, origin node time, origin node costs, destination node time, destination node costs
1,1,2,20,3,30
1,2,-1,-1,-1,-1
2,1,4,40,5,50
2,2,6,60,7,70
% EOF`;

const answer = (...given) => Object.fromEntries(classicAnswer(...given));

test("a purchaser's distances are cut down, and the answer is the cost", async () => {
  const instance = parseInstance(PURCHASER);
  const result = await solve(instance, { iterations: 1e6 });
  // Legs of 2, 47 and 50; good 1 at 1, 1 and 5; good 2 at 7.
  expect(answer("purchaser", instance, result).Cost).toBe("113 for travel and purchases");
  const unproved = { ...result, status: "feasible", upperBound: result.profit + 13 };
  expect(answer("purchaser", instance, unproved).Cost).toContain("no plan costs less than 100");
});

test("a plan that leaves part of the list unbought says so", async () => {
  const instance = parseInstance(PURCHASER, { overrides: { avoid: ["3"] } });
  const { Cost } = answer("purchaser", instance, await solve(instance, { iterations: 1e6 }));
  expect(Cost).toBe("21 for only 3 of the 4 units on the list, which is no solution");
});

test("the best plan buys the whole list at the cost of the cheapest tour, whatever the distances", () =>
  forSeeds(12, async (seed) => {
    const random = new Random(seed);
    const markets = [1, 2, 3];
    const legs = [0, ...markets].map(() => [0, ...markets].map(() => random.below(10) ** 3));
    const offers = markets.map(() => ({ price: random.below(50), units: 1 + random.below(2) }));
    const cheapest = (tour, length) => {
      const prices = tour.slice(1).flatMap((market) => Array(offers[market - 1].units).fill(offers[market - 1].price));
      const [first, second, third = Infinity] = prices.sort((a, b) => a - b);
      const onward = markets.filter((market) => !tour.includes(market));
      return Math.min(
        third < Infinity ? length + legs[tour.at(-1)][0] + first + second + third : Infinity,
        ...onward.map((market) => cheapest([...tour, market], length + legs[tour.at(-1)][market])),
      );
    };
    const instance = parseInstance(`TYPE: TPP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX
      DEMAND_SECTION\n1\n1 3
      OFFER_SECTION\n${offers.map(({ price, units }, at) => `${at + 2} 1 1 ${price} ${units}`).join("\n")}
      EDGE_WEIGHT_SECTION\n${legs.flat().join(" ")}`);
    const { Cost } = answer("purchaser", instance, await solve(instance, { iterations: 1e6 }));
    expect(Cost).toBe(`${cheapest([0], 0).toLocaleString("en")} for travel and purchases`);
  }));

test("time windows are the last two fields, and home's closing is the time limit", () => {
  const { voyage, ports, fleet } = parseInstance(WINDOWS);
  expect([voyage.maxTime, fleet]).toEqual([100, undefined]);
  expect(ports.slice(1)).toMatchObject([
    { name: "1", stay: 5, windows: [{ from: 20, to: 30 }], market: { score: { ask: 0, supply: 10 } } },
    { name: "2", stay: 5, windows: [{ from: 0, to: 15 }], market: { score: { ask: 0, supply: 25 } } },
  ]);
});

test("distances keep one decimal where all coordinates are whole, and else two", () => {
  expect(parseInstance(WINDOWS).travel.time[0]).toEqual([0, 2.8, 9]);
  expect(parseInstance(WINDOWS.replace("9.00", "1.13")).travel.time[0]).toEqual([0, 2.82, 1.13]);
});

test.each([" ", "\t", ";"])("a team sails from the first point to the last, with %j between fields", (separator) => {
  expect(parseInstance(TEAM.replaceAll(" ", separator))).toMatchObject({
    voyage: { start: "0", end: "3", maxTime: 12.5 },
    travel: { speed: 1 },
    ports: [{}, { x: 3, y: 4, market: { score: { supply: 7 } } }, { y: -4 }, { market: { score: { bid: 1 } } }],
    fleet: [{}, {}],
  });
});

test("VEHICLES makes a fleet, and the depot's score counts once however the fleet is given", () => {
  const sailing = { stops: ["1", "2", "1"].map((port, at) => ({ port, time: 5 * at })) };
  const staying = { stops: ["1", "1"].map((port) => ({ port, time: 0 })) };
  const scoreOf = (instance, profit) =>
    answer("orienteering", instance, { profit, ships: [sailing, staying, staying] });
  const instance = parseInstance(VEHICLES);
  expect(instance.fleet.map(({ cargo = instance.voyage.cargo }) => cargo)).toEqual([{ score: 2 }, {}, {}]);
  const expected = { "Tour 1": "1 2 1", Score: "7, with lengths 10, 0, 0 of at most 10" };
  expect(scoreOf(instance, 7)).toMatchObject(expected);
  expect(scoreOf(parseInstance(VEHICLES, { overrides: { ships: 3 } }), 11)).toMatchObject(expected);
});

test("a key that plays no part gets a warning", () => {
  const warnings = [];
  parseInstance(PURCHASER.replace("NAME :", "VEHICLES : 2"), { onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toEqual(["line 1: VEHICLES plays no part in this problem, and is ignored."]);
});

test("a tramp's calls are contracts, with each ship's port costs taken off the reward", () => {
  const instance = parseInstance(TRAMP);
  const { contracts, fleet, voyage } = instance;
  expect(voyage).toMatchObject({ end: "*", maxVisits: "*", maxStops: 4 });
  expect(fleet[1]).toMatchObject({ start: "2", startTime: 7, capacity: 150 });
  expect(fleet.map(({ travel }) => `${travel.time} ${travel.cost}`)).toEqual([
    "0,10,11,0 0,100,110,0",
    "0,8,9,0 0,130,140,0",
  ]);
  expect(contracts[0]).toMatchObject({ from: "1", to: "2", weight: 80, loadBy: 10, unloadFrom: 5, unloadBy: 50 });
  expect(contracts.map(({ ships }) => ships)).toEqual([
    { "Ship 1": { reward: 850, loadTime: 2, unloadTime: 3 }, "Ship 2": { reward: 810, loadTime: 4, unloadTime: 5 } },
    { "Ship 2": { reward: 570, loadTime: 6, unloadTime: 7 } },
  ]);
  const ships = [
    { stops: [{ contracts: [{ load: "call 1" }] }, { contracts: [{ unload: "call 1" }] }] },
    { stops: [] },
  ];
  // Sailing for 100, ports for 20 and 30, and 700 for the second call.
  expect(answer("tramp", instance, { status: "optimal", profit: 750, ships })).toEqual({
    Cost: "850 for sailing, ports and 1 call not carried",
  });
});

test.each([
  ["barred", "2,2,-1,-1,-1,-1"],
  ["dearer in port than leaving it", "2,2,6,600,7,700"],
])("a call stays in the cost where every ship is %s", (_, line) => {
  const { contracts } = parseInstance(TRAMP.replace("2,2,6,60,7,70", line));
  expect(contracts[1].reward).toBe(700);
  expect(contracts[1].ships).toEqual({});
});

test.each([PURCHASER, WINDOWS, TEAM, TRAMP])("file %# is told by its content, as Windows saves it", async (text) => {
  const bytes = Buffer.from(`\ufeff\r\n${text.replaceAll("\n", " \r\n")}\r\n\r\n`, "utf16le");
  expect(await readInstance([{ name: "some.txt", bytes }])).toEqual(parseInstance(text));
});

test.each([
  [PURCHASER, "1 3\n", "1 5\n", "line 11: good 1 needs 5 units, but the markets offer 4"],
  [PURCHASER, "2 1\nOFFER", "OFFER", "line 10: promises 2 goods, but 1 follow"],
  [PURCHASER, "3 1  1 1 2", "3 1  1 1", "line 16: promises 1 offer"],
  [PURCHASER, "3 1  1 1 2", "3 1  3 1 2", "line 16: a good: expected a number from 1 to 2"],
  [PURCHASER, "3 1  1 1 2", "", "line 13: OFFER_SECTION has no line for market 3"],
  [PURCHASER, "2 7 1 1", "1 7 1 1", "line 15: good 1 is offered twice"],
  [PURCHASER, "1 0\n", "1 1 1 1 1\n", "line 14: node 1 is home"],
  [WINDOWS, " 0 15", " 0", "line 5: its seventh field calls for 3 visit patterns"],
  [WINDOWS, "20 30", "30 20", "line 4: node 1 closes at 20"],
  [WINDOWS, "4 1 2 1", "4 1 3 1", "line 5: the file ends where node 3 should be"],
  [WINDOWS, "4 1 2 1", "4 1 1 1", "line 5: the first line promises 1 customer"],
  [WINDOWS, "0 200\n", "", "line 2: expected a second head line"],
  [TEAM, "12.5", "12,5", 'line 3: expected a number such as 12 or 3.5, found "12,5"'],
  [TEAM, "tmax", "limit", 'line 3: expected "tmax"'],
  [TEAM, "3 4 7", "3 4 7 1", "line 5: should end with the score"],
  [VEHICLES, ": 3", ": 0", "line 3: VEHICLES: expected a whole number of 1 or more"],
  [VEHICLES, "2 5", "2 -5", "line 11: a score is negative"],
  [TRAMP, "2,2,1,9,140\n", "", "line 16: the travel times and costs should take 8 lines after this one, not 7"],
  [TRAMP, "2,2,1,9,140", "2,1,2,9,140", "line 22: 2,1,2 is given twice"],
  [TRAMP, "1,1,2,80", "1,1,3,80", "line 14: the destination: expected a number from 1 to 2"],
  [TRAMP, "1,1,2,80", "1,1,1,80", "line 14: the call begins and ends at node 1"],
  [TRAMP, "7,70\n% EOF", "7", "line 29: ends where the destination's cost should be"],
])("fault %# names its line", (text, right, wrong, message) => {
  expect(() => parseInstance(text.replace(right, wrong))).toThrow(message);
});

/** What an instance means, without its names, its ample capital and the price that makes a list worth buying. */
function essence({ voyage, travel, ports, contracts = [], fleet = [] }) {
  const { capacity, maxTime, maxStops, maxVisits, end } = voyage;
  const stock = (market = {}) =>
    Object.entries(market).map(([good, { bid, ...quote }]) => [good.replace(/\D/g, ""), bid > 0, quote]);
  const places = ports.map(({ market, ...port }) => ({ ...port, stock: stock(market) }));
  const ships = fleet.map(({ cargo, ...ship }) => ship);
  const all = { capacity, maxTime, maxStops, maxVisits, end, travel, places, contracts, ships };
  return JSON.parse(JSON.stringify(all).replaceAll("Ship", "ship"));
}

test.skipIf(!hasShared).each([
  ["EEuclideo.50.50.1.tpp", "purchases/EEuclideo.50.50.1"],
  ["CapEuclideo.50.50.5.1.tpp", "purchases/CapEuclideo.50.50.5.1"],
  ["c101.txt", "windows/c101-m1"],
  ["pr01.txt", "teams/pr01-m2", 2],
  ["p4.2.a.txt", "teams/p4.2.a"],
  ["Call_7_Vehicle_3.txt", "tramp/Call_7_Vehicle_3"],
  ["Call_18_Vehicle_5.txt", "tramp/Call_18_Vehicle_5"],
])("%s is the instance that was converted independently", (file, converted, ships) => {
  const instance = parseInstance(readFileSync(`${SHARED}data/benchmark-files/${file}`), { overrides: { ships } });
  expect(essence(instance)).toEqual(essence(JSON.parse(readFileSync(`${SHARED}bench/${converted}.json`, "utf8"))));
});
