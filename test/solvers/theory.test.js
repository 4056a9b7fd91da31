// The constructions of docs/theory.md.
import { expect, test } from "vitest";
import { generate, solve } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { forSeeds } from "../support/arbitraries.js";

const exactly = (instance) => solve(instance, { solver: "exact", iterations: 1e8 });
const matrix = (size, entry) =>
  Array.from({ length: size }, (_, from) =>
    Array.from({ length: size }, (_, to) => (from === to ? 0 : entry(from, to))),
  );
const orders = (items) =>
  items.length === 0
    ? [[]]
    : items.flatMap((item) => orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
const tokenPorts = (size, home) =>
  Array.from({ length: size }, (_, port) => ({
    name: `${port}`,
    market: { token: port === 0 ? home : { ask: 0, supply: 1 } },
  }));
const token = [{ name: "token", weight: 0 }];

function shortestTour(distance) {
  const length = (order) => [...order, 0].reduce((sum, city, stop) => sum + distance[order[stop - 1] ?? 0][city], 0);
  return Math.min(...orders([...distance.keys()].slice(1)).map(length));
}

test("the repaired reduction meets its target exactly when a tour is short enough", () =>
  forSeeds(5, async (seed) => {
    const random = new Random(seed);
    const time = matrix(6, () => 1 + random.below(30));
    const target = async (maxTime) => {
      const voyage = { capital: 0, capacity: 0, maxTime, profitTarget: 5 };
      return (await exactly({ version: 1, voyage, travel: { time }, goods: token, ports: tokenPorts(6, { bid: 1 }) }))
        .target;
    };
    expect([await target(shortestTour(time)), await target(shortestTour(time) - 1)]).toEqual(["met", "unreachable"]);
  }));

test("the paper's own reduction gives no reason to sail", async () => {
  const time = matrix(4, () => 1);
  const ports = [0, 1, 2, 3].map((port) => ({
    name: `${port}`,
    market: { token: { ask: 1, bid: 1, supply: port && 1 } },
  }));
  const voyage = { capital: 3, capacity: 3, maxTime: 4 };
  expect((await exactly({ version: 1, voyage, travel: { time, cost: time }, goods: token, ports })).stops).toHaveLength(
    2,
  );
});

test("whether any voyage pays is whether a Hamiltonian cycle exists", () =>
  forSeeds(25, async (seed) => {
    const random = new Random(seed);
    const time = matrix(6, () => (random.below(2) ? 1 : null));
    const ports = tokenPorts(6, { bid: 2 });
    ports[0].fee = 9;
    const { profit } = await exactly({
      version: 1,
      voyage: { capital: 9, capacity: 0 },
      travel: { time },
      goods: token,
      ports,
    });
    const hasCycle = shortestTour(time.map((row) => row.map((leg) => leg ?? Infinity))) < Infinity;
    expect(profit).toBe(hasCycle ? 1 : 0);
  }));

test.each([10, 1000, 1e6])("greedy earns 1 where %i is possible, whatever its rule", async (prize) => {
  const time = [
    [0, 1, 2],
    [1, 0, 3],
    [2, 3, 0],
  ];
  const ports = [
    { name: "home", market: { token: { ask: 0, supply: 1 } } },
    { name: "near", market: { token: { bid: 3 } } },
    { name: "far", market: { token: { bid: prize + 4 } } },
  ];
  const instance = {
    version: 1,
    voyage: { capital: 4, capacity: 0, maxTime: 4 },
    travel: { time, cost: time },
    goods: token,
    ports,
  };
  expect((await solve(instance, { solver: "greedy", greedy: { rule: "best", improve: "3-opt" } })).profit).toBe(1);
  expect((await exactly(instance)).profit).toBe(prize);
});

test("with equal weights and ample cash, a route's first bound is its optimum", () =>
  forSeeds(20, async (seed) => {
    const instance = generate({ family: "spatial", ports: 9, goods: 5, seed });
    for (const good of instance.goods) good.weight = 1;
    Object.assign(instance.voyage, { capital: 1e6, capacity: 50, maxTime: undefined });
    const route = [...instance.ports.map(({ name }) => name), "p0"];
    expect((await solve(instance, { route, iterations: 1 })).status).toBe("optimal");
  }));
