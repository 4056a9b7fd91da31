import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseInstance } from "../../src/index.js";
import { checkJsonLimits } from "../../src/model/limits.js";
import { dtpHere, scratch } from "../support/cli.js";
import { edited, ROOT, twoPorts } from "../support/instances.js";

const { save } = scratch();
const roads = JSON.parse(readFileSync(`${ROOT}examples/roads.json`, "utf8"));
const withTravel = (travel, rest) => ({ ...twoPorts(), travel, ...rest });
const bySea = (travel, ...ports) =>
  withTravel(
    { bySea: true, ...travel },
    { ports: [{ name: "Lisbon", lat: 38.7, lon: -9.1 }, ...ports.map(([name, lat, lon]) => ({ name, lat, lon }))] },
  );
const many = (length) => new Array(length).fill({});

test.each(
  [
    [withTravel({ speed: 2, jumpRange: 5 }), "travel.speed: applies to coordinates, but these legs come from jumps"],
    [withTravel({ lanes: [], maxJumps: 2 }), "travel.maxJumps: applies to jumps, but these legs come from lanes"],
    [withTravel({ jumpTime: 2 }), "travel.jumpRange: is missing"],
    [withTravel({ jumpRange: 5 }, { waypoints: [{ name: "Reef" }] }), 'waypoints[0] ("Reef"): has no coordinates'],
    [withTravel({ jumpRange: 5 }, { waypoints: [{ name: "Reef", lat: 0, lon: 0 }] }), "mixes x and y with lat and lon"],
    [edited(roads, ({ waypoints }) => waypoints.push({ name: "Mill" })), '"Mill" is also the name of a port'],
    [edited(roads, ({ waypoints }) => waypoints.push({ name: "Pass" })), "also the name of an earlier waypoint"],
    [
      edited(roads, ({ waypoints }) => Object.assign(waypoints[0], { name: "Bridges" })),
      'travel.lanes[0].to: unknown place "Bridge". Did you mean "Bridges"?',
    ],
    [
      withTravel({ lanes: [] }, { ports: [{ name: "A" }], voyage: { capital: 1, capacity: 1, within: 3 } }),
      "voyage.within needs x and y",
    ],
    [withTravel({ bySea: true }), "travel.bySea: needs lat and lon"],
    [withTravel({ closedPassages: ["suez"] }), "travel.closedPassages: applies only with bySea"],
    [bySea({ closedPassages: ["bosphorus"] }), 'unknown passage "bosphorus". Did you mean "bosporus"?'],
    [
      bySea({}, ["Madrid", 40.4, -3.7], ["Pole", 90, 0]),
      'ports[1] ("Madrid"): is more than 200 km from the open sea, like "Pole"',
    ],
    [withTravel({}, { ports: many(100_001) }), "there are 100,001 ports, and the limit is 100,000"],
    [withTravel({}, { waypoints: many(200_001) }), "there are 200,001 waypoints, and the limit is 200,000"],
    [withTravel({ lanes: many(1_000_001) }), "there are 1,000,001 lanes, and the limit is 1,000,000"],
  ].map((row) => row.toReversed()),
)("refused: %s", (message, instance) => {
  expect(() => parseInstance(instance)).toThrow(message);
});

test("a large JSON text is refused by its counts before it is parsed, and braces in names do not count", () => {
  const market = Object.fromEntries(Array.from({ length: 100 }, (_, good) => [good, {}]));
  const port = JSON.stringify({ name: 'a "{" and a \\', market });
  const text = `{ "name": "goods", "ports": [${new Array(50_001).fill(port)}] }`;
  expect(() => checkJsonLimits(text)).toThrow("there are 5,000,100 quotes, and the limit is 5,000,000");
});

const row = (length) => Array.from({ length }, (_, x) => ({ name: `p${x}`, x: x === length - 1 ? 2 * x : x, y: 0 }));

test.each([
  [
    'reach and leave "Lisbon". Is a lane missing or one-way',
    withTravel({ lanes: [{ from: "Amsterdam", to: "Lisbon", time: 1, oneWay: true }] }),
  ],
  ['reach and leave "Lisbon". Is jumpRange too small', withTravel({ jumpRange: 49 })],
  [
    'reach and leave "p9". Is jumpRange or maxJumps too small',
    withTravel({ jumpRange: 1, maxJumps: 1 }, { ports: row(10) }),
  ],
  ['reach and leave "p1199". Is maxLeg too short', withTravel({ maxLeg: 1 }, { ports: row(1200) })],
  ['reach and leave "Odesa". Is a passage closed', bySea({ closedPassages: ["bosporus"] }, ["Odesa", 46.5, 30.7])],
  [/^"Paris" is 1[45]\d km from the sea/, bySea({}, ["Paris", 48.86, 2.35])],
  ["the waypoints play no part", withTravel({}, { waypoints: [{ name: "Reef", x: 1, y: 1 }] })],
])("warned: %s", (message, instance) => {
  const warnings = [];
  parseInstance(instance, { onWarning: (warning) => warnings.push(warning) });
  expect(warnings).toHaveLength(1);
  expect(warnings[0]).toMatch(message);
});

test("convert --matrices writes every leg, and leaves the waypoints out", async () => {
  const written = (await dtpHere(["convert", "examples/roads.json", "--matrices", "--avoid", "Bridge"])).json();
  expect(written.travel).toEqual({
    time: [
      [0, 4, 5],
      [4, 0, 1],
      [null, null, 0],
    ],
    cost: [
      [0, 0, 0],
      [0, 0, 0],
      [null, null, 0],
    ],
  });
  expect(parseInstance(written)).not.toHaveProperty("waypoints");
});

test.each(["roads", "spice"])("the plan for %s is as good on its matrices", async (name) => {
  const file = `examples/${name}.json`;
  const matrices = save(`${name}.json`, (await dtpHere(["convert", file, "--matrices"])).stdout);
  const profitOn = async (input) =>
    (await dtpHere(["solve", input, "--max-stops", "2", "--threads", "1", "--seconds", "60", "--json"])).json().profit;
  const profit = await profitOn(file);
  expect(profit).toBeGreaterThan(0);
  expect(await profitOn(matrices)).toBeCloseTo(profit, 6);
});
