import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { bestLoop, check, generate, parseInstance, solve } from "../../src/index.js";
import { forSeeds, tinyInstance } from "../support/arbitraries.js";
import { edited, ROOT, routeOf, twoPorts, twoPortsWith } from "../support/instances.js";
import { optimumOf } from "../support/oracles.js";

const paper = (name, overrides) => parseInstance(readFileSync(`${ROOT}examples/paper/${name}.json`), { overrides });

describe.each([
  ["tiny", 400, 417],
  ["small", 420, 420],
  ["medium", 1900, 1950],
])("the paper's %s instance", (name, greedy, optimum) => {
  const finalCapital = async (options) => (await solve(paper(name, { visitAll: true }), options)).finalCapital;

  test("greedy ends as published", async () => expect(await finalCapital({ solver: "greedy" })).toBe(greedy));

  test.each([1, 2, 3, 4, 5])("aco and ga-beam reach the optimum with seed %i", async (seed) => {
    expect(await finalCapital({ solver: "aco", seed, iterations: 50 })).toBe(optimum);
    expect(await finalCapital({ solver: "ga-beam", seed, iterations: 100 })).toBe(optimum);
  });

  test("exact proves that, and that staying home is better still", async () => {
    const options = { solver: "exact", iterations: 1e8 };
    expect(await solve(paper(name, { visitAll: true }), options)).toMatchObject({
      status: "optimal",
      finalCapital: optimum,
    });
    const free = await solve(paper(name), options);
    expect([free.status, free.profit, routeOf(free)]).toEqual(["optimal", 0, ["0", "0"]]);
  });
});

const VARIANTS = [
  { solver: "greedy" },
  { solver: "greedy", greedy: { rule: "best", lookAhead: 2, improve: "3-opt" } },
  { solver: "aco", iterations: 4 },
  { solver: "ga-beam", iterations: 4 },
];

const RULES = ["revisits", "restock", "within", "books", "impact", "taxes", "volume", "lanes", "jumps"];
const MIXES = [{}, { rules: RULES }, { rules: RULES, also: ["windows", "startTime"] }];

test("under every rule their plans replay and never beat the optimum, and they nearly always find one", async () => {
  let [possible, missed] = [0, 0];
  await forSeeds(200, async (seed) => {
    const instance = tinyInstance(seed, MIXES[seed % MIXES.length]);
    const optimum = optimumOf(instance);
    for (const variant of VARIANTS) {
      const result = await solve(instance, { iterations: 1e6, ...variant });
      if (optimum === null) expect(result.profit).toBeNull();
      else if (result.profit === null) missed++;
      else expect([check(instance, result).valid, result.profit <= optimum + 1e-6]).toEqual([true, true]);
      possible += Number(optimum !== null);
    }
  });
  expect(missed / possible).toBeLessThan(0.03);
});

describe.each(["greedy", "aco", "ga-beam"])("%s", (solver) => {
  const options = { solver, iterations: 10 };

  test("refuses a loop and a free start by name", async () => {
    await expect(bestLoop(twoPorts(), options)).rejects.toThrow(new RegExp(`${solver} .*loop`));
    await expect(solve(twoPorts({ start: "*" }), options)).rejects.toThrow('start "*"');
  });

  test("refuses contracts and a region as the end by name", async () => {
    await expect(solve(twoPortsWith("contracts"), options)).rejects.toThrow(`${solver} knows no contracts`);
    await expect(solve(twoPortsWith("regions"), options)).rejects.toThrow(`${solver} knows no systems or regions`);
  });

  test("buys down a book only while that gains after tax", async () => {
    const asks = [20, 40, 55].map((price) => ({ price, units: 5 }));
    const instance = edited(twoPorts({ salesTax: 0.1 }), ({ ports }) =>
      Object.assign(ports[1].market, { pepper: { asks } }),
    );
    expect((await solve(instance, options)).profit).toBeCloseTo(5 * (54 - 20) + 5 * (54 - 40) - 160);
  });

  test("ends a voyage with a free end abroad, without the stay, or at home", async () => {
    const abroad = twoPorts({ start: "Lisbon", end: "*", maxTime: 25 });
    abroad.ports[0].stay = 9;
    expect(routeOf(await solve(abroad, options))).toEqual(["Lisbon", "Amsterdam"]);
    expect((await solve(twoPorts({ end: "*" }), options)).profit).toBe(365);
  });
});

test.each(["greedy", "aco", "ga-beam"])("%s gets home where legs are few, and repeats itself", async (solver) => {
  const instance = generate({ family: "spatial", ports: 60, goods: 8, seed: 5 });
  instance.travel.maxLeg = 55;
  Object.assign(instance.voyage, { end: "p9", maxTime: 700 });
  const run = () => solve(instance, { solver, iterations: solver === "greedy" ? 1000 : 3, seed: 2 });
  const result = await run();
  expect(check(instance, result).violations).toEqual([]);
  expect((await run()).stops).toEqual(result.stops);
});

test("each of greedy's improvements gains on some market, and best and k-opt never lose", async () => {
  const gains = { best: 0, lookAhead: 0, "2-opt": 0, "3-opt": 0 };
  for (let seed = 1; seed <= 8; seed++) {
    const instance = generate({ family: seed % 2 ? "uniform" : "spatial", ports: 14, goods: 6, seed });
    const profit = async (greedy) => (await solve(instance, { solver: "greedy", greedy, iterations: 1e6 })).profit;
    const [plain, twoOpt] = [await profit({}), await profit({ improve: "2-opt" })];
    const rules = await Promise.all(["min-cost", "min-time", "combined"].map((rule) => profit({ rule })));
    expect(await profit({ rule: "best" })).toBe(Math.max(...rules));
    expect(twoOpt).toBeGreaterThanOrEqual(plain);
    gains.best += Math.max(...rules) - plain;
    gains["2-opt"] += twoOpt - plain;
    gains["3-opt"] += (await profit({ improve: "3-opt" })) - twoOpt;
    gains.lookAhead += (await profit({ lookAhead: 3 })) - plain;
  }
  for (const gain of Object.values(gains)) expect(gain).toBeGreaterThan(0);
});

test("pheromone and selection help", async () => {
  const instance = generate({ family: "uniform", ports: 25, goods: 6, seed: 3 });
  const total = async (options) => {
    const results = await Promise.all(
      [1, 2, 3, 4].map((seed) => solve(instance, { ...options, seed, iterations: 40 })),
    );
    return results.reduce((sum, { profit }) => sum + profit, 0);
  };
  expect(await total({ solver: "aco" })).toBeGreaterThan(await total({ solver: "aco", aco: { alpha: 0 } }));
  expect(await total({ solver: "ga-beam" })).toBeGreaterThan(
    await total({ solver: "ga-beam", gaBeam: { tournament: 1, elites: 0 } }),
  );
});
