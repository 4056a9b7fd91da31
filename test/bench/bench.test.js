import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { geometricMean, median, percent } from "../../bench/figures.js";
import { secondsToReach, shortfall } from "../../bench/outcome.js";
import { scratch } from "../support/cli.js";
import { ROOT, twoPorts } from "../support/instances.js";

const { folder, save } = scratch();
const bench = (...flags) =>
  spawnSync(process.execPath, ["scripts/bench.js", "--seeds", "1", "--out", join(folder, "out"), ...flags], {
    cwd: ROOT,
    encoding: "utf8",
  });

test("a new best hides no miss, and no plan is the whole shortfall", () => {
  expect([110, 100, 99, -500, null].map((profit) => shortfall(profit, 100))).toEqual([0, 0, 1, 100, 100]);
  expect(shortfall(-110, -100)).toBe(10);
  expect([0, 0.001, 1.234].map(percent)).toEqual(["0", "<0.01%", "1.23%"]);
});

test("times and their means", () => {
  const trace = [
    [0.1, 5],
    [0.2, 9],
  ];
  expect([5, 6, 10].map((goal) => secondsToReach({ trace }, goal))).toEqual([0.1, 0.2, undefined]);
  expect(geometricMean([2, 8])).toBeCloseTo(4);
  expect([median([3, 1, 2]), median([4, 1, 2, 3])]).toEqual([2, 2.5]);
});

test("it runs on generated instances alone", () => {
  const { status, stdout } = bench("--generated", "--only", "uniform-8x3", "--rows", "small", "--scale", "0.1");
  expect(status).toBe(0);
  expect(stdout).toMatch(/generated small at 50 ms\n.*\nauto .*\nmilp .*\ngreedy .*\naco .*\nga-beam /);
});

test("it shows recorded peers, and fails on a profit that a record refutes", () => {
  save("two.json", twoPorts());
  save("best-known.json", { "small/../two.json": { profit: 300, proved: true, peers: { abacus: 150 } } });
  const { status, stdout, stderr } = bench("--sets", folder, "--rows", "small", "--scale", "100", "--only", "two");
  expect(stdout).toMatch(/abacus +1 +50.0% +0\n/);
  expect(readFileSync(join(folder, "out/report.md"), "utf8")).toContain("| two | 300 | 365 | 21.7% |");
  expect([status, stderr]).toEqual([1, expect.stringContaining("auto on two: its profit of 365 is above")]);
});
