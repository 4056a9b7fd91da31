import { readFileSync } from "node:fs";
import { geoContains, geoDistance, geoInterpolate } from "d3-geo";
import { feature } from "topojson-client";
import { describe, expect, test } from "vitest";
import atlas from "world-atlas/land-110m.json";
import { PASSAGES } from "../../src/model/travel/sea/passages.js";
import { sailingOf } from "../../src/model/travel.js";
import { hasShared, ROOT, SHARED } from "../support/instances.js";

const PORTS = {
  Rotterdam: [51.95, 4.1],
  Singapore: [1.26, 103.83],
  Yokohama: [35.45, 139.66],
  Oakland: [37.8, -122.3],
  Halifax: [44.64, -63.56],
  Murmansk: [68.98, 33.06],
  Nome: [64.5, -165.4],
  Odesa: [46.49, 30.75],
  Suva: [-18.14, 178.42],
  Apia: [-13.83, -171.76],
  Cork: [51.8, -8.27],
  Galway: [53.26, -9.05],
  Hobart: [-42.88, 147.34],
  Durban: [-29.87, 31.03],
  Baku: [40.37, 49.85],
  Aktau: [43.6, 51.22],
};
const NAMES = Object.keys(PORTS);

function bySea(positions, closedPassages = []) {
  const ports = positions.map(([lat, lon]) => ({ lat, lon }));
  return sailingOf({ ports, voyage: {}, travel: { bySea: true, closedPassages } });
}

const open = bySea(Object.values(PORTS));
const withoutCanals = bySea(Object.values(PORTS), ["Suez", "panama"]);
const km = (sailing, from, to) => sailing.time(NAMES.indexOf(from), NAMES.indexOf(to));
const greatCircles = (...points) =>
  points.slice(1).reduce((sum, point, at) => sum + 6371 * geoDistance(points[at].toReversed(), point.toReversed()), 0);

function wayOf(sailing, from, to) {
  const turns = sailing.turns(NAMES.indexOf(from), NAMES.indexOf(to)).map(({ lat, lon }) => [lon, lat]);
  return turns.slice(1).flatMap((end, at) => [0.2, 0.4, 0.6, 0.8].map(geoInterpolate(turns[at], end)));
}

describe("distances", () => {
  const IBERIA = [
    [51, 1.5],
    [48.6, -5.5],
    [43, -9.6],
  ];
  const RED_SEA = [
    [31.3, 32.3],
    [29.9, 32.55],
    [27.7, 33.9],
    [12.6, 43.3],
  ];
  const MALACCA_STRAIT = [
    [6, 95.2],
    [2.9, 100.9],
    [1.15, 103.5],
  ];

  test.each([
    [
      "Rotterdam",
      "Singapore",
      open,
      [...IBERIA, [36.9, -9.2], [35.95, -5.6], [37.5, 10], ...RED_SEA, [12.8, 54], [5.8, 80.5], ...MALACCA_STRAIT],
    ],
    [
      "Rotterdam",
      "Singapore",
      withoutCanals,
      [...IBERIA, [21, -17.5], [14.5, -17.8], [11, -17], [-35, 19], [-34.3, 26], [-26, 47], ...MALACCA_STRAIT],
    ],
    [
      "Cork",
      "Galway",
      open,
      [
        [51.35, -9.6],
        [51.55, -10.3],
        [52.15, -10.6],
        [53.1, -9.5],
      ],
    ],
    [
      "Yokohama",
      "Oakland",
      open,
      [
        [34.85, 139.85],
        [35.7, 141],
      ],
    ],
    ["Suva", "Apia", open, []],
    ["Baku", "Aktau", open, [[40.2, 50.5]]],
  ])("%s to %s is as long as a course from cape to cape", (from, to, sailing, capes) => {
    expect(Math.abs(km(sailing, from, to) / greatCircles(PORTS[from], ...capes, PORTS[to]) - 1)).toBeLessThan(0.04);
  });

  test("they are the same both ways, whatever else is on the map, and never below the great circle", () => {
    const reversed = bySea(Object.values(PORTS).toReversed());
    const last = NAMES.length - 1;
    for (const from of NAMES.keys()) {
      for (const to of NAMES.keys()) {
        expect(reversed.time(last - to, last - from)).toBe(open.time(from, to));
        expect(open.time(from, to)).toBeGreaterThanOrEqual(open.leastTime(from, to));
      }
    }
  });

  test("all pairs of one sea have the lengths that each pair has alone", () => {
    const baltic = Array.from({ length: 24 }, (_, port) => [54.5 + (port % 6), 11 + 4 * Math.floor(port / 6)]);
    const { time } = bySea(baltic);
    const lengths = baltic.map((_, from) => baltic.map((_, to) => time(from, to)));
    for (const from of [5, 18, 23]) expect(bySea([baltic[from], baltic[2]]).time(0, 1)).toBe(lengths[from][2]);
  });

  test("the nearest ports are those nearest by sea", () => {
    const nearest = open.nearest(NAMES.indexOf("Odesa"), 2, "from");
    expect(nearest.map((port) => NAMES[port])).toEqual(["Cork", "Galway"]);
  });

  test("the Caspian has no way to the ocean", () => expect(km(open, "Baku", "Odesa")).toBe(Infinity));

  test("two quays of one river are a straight line apart", () => {
    const quays = [
      [44.84, -0.56],
      [44.9, -0.54],
    ];
    expect(bySea(quays).time(0, 1) / greatCircles(...quays)).toBeCloseTo(1, 1);
  });

  test.skipIf(!hasShared).each([
    ["with canals", [], 2],
    ["without", ["suez", "panama"], 3],
  ])("LINERLIB's are met %s", (_, closed, column) => {
    const rowsOf = (table) =>
      readFileSync(`${SHARED}data/sea-distances/${table}.csv`, "utf8")
        .trim()
        .split("\n")
        .slice(1)
        .map((row) => row.split(","));
    const ports = rowsOf("ports");
    const sailing = bySea(
      ports.map((row) => row.slice(1).map(Number)),
      closed,
    );
    const portOf = (name) => ports.findIndex((row) => row[0] === name);
    const errors = rowsOf("distances")
      .map((row) => Math.abs(sailing.time(portOf(row[0]), portOf(row[1])) / row[column] - 1))
      .sort((a, b) => a - b);
    expect(errors[errors.length >> 1]).toBeLessThan(0.02);
    expect(errors[Math.floor(0.9 * errors.length)]).toBeLessThan(0.07);
  });
});

describe("ways", () => {
  test("they stay off the land of another map", () => {
    const land = feature(atlas, atlas.objects.land);
    // That map is coarse, so only land that reaches well around a point counts.
    const isInland = ([lon, lat]) =>
      [
        [0.3, 0],
        [-0.3, 0],
        [0, 0.3],
        [0, -0.3],
      ].every(([x, y]) => geoContains(land, [lon + x, lat + y]));
    const points = [...wayOf(withoutCanals, "Rotterdam", "Yokohama"), ...wayOf(withoutCanals, "Galway", "Hobart")];
    expect(points.length).toBeGreaterThan(40);
    expect(points.filter(isInland)).toEqual([]);
  });

  test.each([
    ["Rotterdam", "Yokohama"],
    ["Murmansk", "Nome"],
    ["Halifax", "Nome"],
  ])("%s to %s does not cross the Arctic", (from, to) => {
    expect(wayOf(open, from, to).some(([, lat]) => lat < 10)).toBe(true);
  });

  test("they keep out of Antarctic waters", () => {
    expect(Math.min(...wayOf(open, "Hobart", "Durban").map(([, lat]) => lat))).toBeGreaterThan(-53);
  });
});

test.each(Object.entries(PASSAGES))("%s is open until it is closed", (name, [[lat0, lon0], [lat1, lon1]]) => {
  const step = 0.7 / Math.hypot(lat1 - lat0, lon1 - lon0);
  const sides = [step, -step].map((side) => [
    (lat0 + lat1) / 2 + side * (lon1 - lon0),
    (lon0 + lon1) / 2 - side * (lat1 - lat0),
  ]);
  expect(bySea(sides).time(0, 1)).toBeLessThan(200);
  expect(bySea(sides, [name]).time(0, 1)).toBeGreaterThan(280);
});

test("what Node loads at the start holds none of the chart", () => {
  const sample = /\w{12}/.exec(readFileSync(`${ROOT}dist/sea-chart.txt`, "utf8"))[0];
  const codeOf = (file) => readFileSync(`${ROOT}dist/${file}`, "utf8");
  const holdsChart = (...entries) => {
    const files = new Set(entries);
    for (const file of files)
      for (const [, chunk] of codeOf(file).matchAll(/(?:from|^import) "\.\/(.+)";$/gm)) files.add(chunk);
    return [...files].some((file) => codeOf(file).includes(sample));
  };
  expect(holdsChart("dtp.js", "node.js", "dtp-worker.js", "sea-chart-on-demand.js")).toBe(false);
  expect(holdsChart("index.js")).toBe(true);
});
