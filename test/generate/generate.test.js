import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { generate, SHAPE_NAMES } from "../../src/generate/generate.js";
import { solve } from "../../src/index.js";
import { validateFleetInstance, validateInstance } from "../../src/model/validate.js";

const base = { family: "spatial", ports: 80, goods: 6, seed: 3 };
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

/** The sizes of the groups that chains of `joins` make of the ports. */
function groupSizes(ports, joins) {
  const left = new Set(ports);
  const sizes = [];
  for (const first of left) {
    const group = new Set([first]);
    for (const member of group) for (const port of left) if (joins(member, port)) group.add(port);
    for (const member of group) left.delete(member);
    sizes.push(group.size);
  }
  return sizes;
}

test.each([
  ["uniform", "f466959b82fe"],
  ["spatial", "06e73723a712"],
  ["lumpy", "0abe8f9f59dc"],
])("%s gives the instance that version 0.1.0 gave", (family, hash) => {
  const text = JSON.stringify(generate({ family, ports: 15, goods: 4, seed: 9 }));
  expect(createHash("sha1").update(text).digest("hex").slice(0, 12)).toBe(hash);
});

test.each([1, 2, 3, 4])("islands have open water between them, and each is in reach (seed %i)", (seed) => {
  const { ports, voyage } = generate({ ...base, map: "islands", seed });
  const groups = (gap) => groupSizes(ports, (a, b) => distance(a, b) < gap).length;
  expect(groups(70)).toBeGreaterThanOrEqual(4);
  expect(groups(45)).toBeLessThanOrEqual(8);
  expect(ports.filter((port) => 2 * distance(ports[0], port) < voyage.maxTime).length).toBeGreaterThan(50);
});

test("a river is long and thin", () => {
  const { ports } = generate({ ...base, map: "river" });
  const extent = (axis) => Math.max(...ports.map((port) => port[axis])) - Math.min(...ports.map((port) => port[axis]));
  expect(extent("x")).toBeGreaterThan(5 * extent("y"));
});

test("a book has the best price and the units of the quote that it replaces", () => {
  const [plain, booked] = [generate(base), generate({ ...base, books: 4 })];
  const total = (orders) => orders?.reduce((sum, { units }) => sum + units, 0);
  for (const [index, { market }] of booked.ports.entries()) {
    for (const [good, { asks, bids }] of Object.entries(market)) {
      const quote = { ask: asks?.[0].price, supply: total(asks), bid: bids?.[0].price, demand: total(bids) };
      expect(quote).toEqual(plain.ports[index].market[good]);
      if (asks) expect(asks.length).toBe(Math.min(4, quote.supply));
      if (bids?.length > 1) expect(bids.at(-1).price).toBeLessThan(quote.bid);
    }
  }
});

test("lanes connect all ports", () => {
  const { ports, travel } = generate({ ...base, map: "islands", lanes: true });
  const joined = new Set(travel.lanes.flatMap(({ from, to }) => [`${from} ${to}`, `${to} ${from}`]));
  expect(groupSizes(ports, (a, b) => joined.has(`${a.name} ${b.name}`))).toEqual([80]);
});

test.each(SHAPE_NAMES)("the shape %s is valid on every map, however small", (shape) => {
  for (const map of ["plane", "islands", "river"])
    for (const ports of [1, 2, 3, 9])
      for (const goods of [0, 1, 5])
        expect(validateInstance(generate({ ...base, shape, map, ports, goods })).ports).toHaveLength(ports);
});

const share = (stops, holds) => stops.filter(holds).length / stops.length;

test.each([
  ["little-cash", "spends nearly all at most stops", (stops) => share(stops, ({ cash }) => cash < 40) > 0.5],
  ["hub", "keeps returning", (stops) => share(stops, ({ port }) => port === "p0") > 0.25],
  ["bulky", "fills weight and volume at once", (stops) => stops.some((s) => s.load > 270 && s.volume > 270)],
  ["supply-chain", "uses all of its 16 calls", (stops) => stops.length === 18],
])("a good plan for %s %s", async (shape, _, holds) => {
  const instance = generate({ family: "spatial", ports: 40, goods: 8, shape });
  const { stops } = await solve(instance, { solver: "search", iterations: 5000, threads: 1 });
  expect(stops).toSatisfy(holds);
});

test("on one-way rivers most lanes have no way back, yet every port leads to every other", () => {
  const { ports, travel } = generate({ ...base, shape: "one-way" });
  const arcs = travel.lanes.flatMap(({ from, to, oneWay }) => [`${from} ${to}`, oneWay || `${to} ${from}`]);
  expect(share(travel.lanes, ({ oneWay }) => oneWay)).toBeGreaterThan(0.7);
  expect(groupSizes(ports, (a, b) => arcs.includes(`${a.name} ${b.name}`))).toEqual([80]);
  expect(groupSizes(ports, (a, b) => arcs.includes(`${b.name} ${a.name}`))).toEqual([80]);
});

test.each([{}, { family: "uniform" }, { shape: "supply-chain" }, { shape: "bulky" }, { ports: 2, goods: 0 }])(
  "windows, contracts and ships are valid with %j, and leave the rest alone",
  (options) => {
    const instance = generate({ ...base, ...options, windows: true, contracts: 60, ships: 3 });
    const { contracts, fleet, ports, ...rest } = validateFleetInstance(instance);
    expect([contracts.length, fleet.length]).toEqual([60, 3]);
    expect(ports.filter(({ windows }) => windows)).toHaveLength(ports.length - 1);
    expect({ ...rest, ports: ports.map(({ windows, ...port }) => port) }).toEqual(generate({ ...base, ...options }));
    expect(contracts).toEqual(generate({ ...base, ...options, contracts: 60 }).contracts);
  },
);

test("each contract fits the hold, and its deadlines leave time for the way", () => {
  const { contracts, ports, voyage } = generate({ ...base, contracts: 200, volumes: true });
  const port = (name) => ports.find((port) => port.name === name);
  for (const { from, to, weight, volume, loadBy = 0, unloadBy = Infinity } of contracts) {
    expect(Math.max(weight / voyage.capacity, volume / voyage.maxVolume)).toBeLessThanOrEqual(1);
    expect(unloadBy - loadBy).toBeGreaterThanOrEqual(distance(port(from), port(to)));
  }
});

test("all rules together make a valid instance, and none changes another", () => {
  const overrides = { maxVisits: 2, restock: true, maxVolume: 50, minLapTime: 10 };
  const instance = generate({ ...base, map: "river", books: 3, portTaxes: true, lanes: true, overrides });
  expect(validateInstance(instance).voyage).toMatchObject(overrides);
  expect(instance.goods).toEqual(generate({ ...base, map: "river", volumes: true }).goods);
  expect(instance.ports.some(({ salesTax }) => salesTax > 0)).toBe(true);
});

test.each([
  [{ family: "uniform", map: "river" }, /map: .*has no map/],
  [{ map: "island" }, /Did you mean "islands"/],
  [{ shape: "hub", lanes: true }, /lanes: the shape hub has its own/],
  [{ ports: 1, contracts: 1 }, /contracts: a contract needs two ports/],
  [{ ships: 1e6 }, /ships: expected a number from 1 to/],
  [{ books: 0 }, /books: expected a whole number/],
])("%j is refused", (options, message) => expect(() => generate({ ...base, ...options })).toThrow(message));
