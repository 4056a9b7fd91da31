import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { geometricMean, median, percent } from "../../bench/figures.js";
import { generatedSets } from "../../bench/generated.js";
import { Lab } from "../../bench/lab.js";
import { boundGap, secondsToReach, shortfall } from "../../bench/outcome.js";
import { StoredPlans } from "../../bench/plans.js";
import { shortfalls } from "../../bench/quality.js";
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
  expect(shortfall(970, 1000, 20)).toBe(150);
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

test("the gap to a bound is of the score, however small a rate is", () => {
  const gapOf = (status, score, upperBound) => boundGap({ status, score, upperBound });
  expect([gapOf("feasible", 0.25, 0.5), gapOf("optimal", 7, 7), gapOf("feasible", 7, null)]).toEqual([
    100,
    0,
    Infinity,
  ]);
});

test("a later, longer run raises the reference of a table made before it", async () => {
  const entry = { name: "one", known: { profit: 90 } };
  const lab = new Lab({ scale: 1 }, new StoredPlans(join(folder, "absent.jsonl")));
  const ran = (seconds, score) => lab.trials.push({ entry, order: { solver: "auto", seed: 1, seconds }, score });
  ran(1, 90);
  const table = await shortfalls(lab, { title: "some", entries: [entry] }, { seconds: 1 });
  expect(table().rows).toEqual([["some", "1 s", "1", "0", "0", "", "0 of 1", "1 s"]]);
  ran(60, 100);
  expect(table().rows).toEqual([["some", "1 s", "1", "10.0%", "10.0%", "one", "1 of 1", "60 s"]]);
});

test("every generated instance has a stored plan that replays", async () => {
  const stored = new StoredPlans(join(ROOT, "bench/plans.jsonl"));
  for (const entry of Object.values(generatedSets(folder)).flatMap(({ entries }) => entries)) {
    await stored.load(entry);
    expect(stored.scoreOf(entry), entry.name).toBeGreaterThanOrEqual(0);
  }
});

test("only a better plan is kept, none of outside data, and one that does not replay is refused", async () => {
  const file = join(folder, "kept.jsonl");
  const entry = { name: "two", path: save("kept.json", twoPorts()), isLoop: false, isOutsideData: true };
  const plan = { stops: [{ port: twoPorts().ports[0].name }] };
  const stored = new StoredPlans(file);
  for (const score of [5, 4]) stored.keep(entry, score, plan);
  expect(JSON.parse(readFileSync(file, "utf8"))).toEqual({ name: "two", digest: expect.any(String), score: 5 });
  stored.keep({ ...entry, isOutsideData: false }, 6, plan);
  await expect(new StoredPlans(file).load(entry)).rejects.toThrow("the plan for two does not replay to 6");
});

test("it measures a generated loop, and keeps its plan", () => {
  const plans = join(folder, "loop.jsonl");
  const flags = ["--only", "loops-spatial-50x", "--rows", "loops", "--scale", "0.15", "--plans", plans];
  const { status, stdout } = bench("--generated", "--keep", ...flags);
  expect(status).toBe(0);
  expect(stdout).toMatch(/Shortfall of auto\n.*\nloops +300 ms +1 +0 +0 +0 of 1 +300 ms\n/);
  expect(stdout).toMatch(/Bound of auto .*\n.*\nloops .* of 1/);
  expect(JSON.parse(readFileSync(plans, "utf8")).plan.stops.length).toBeGreaterThan(1);
});

test("it shows recorded peers, and fails on a profit that a record refutes", () => {
  save("two.json", twoPorts());
  save("best-known.json", { "small/../two.json": { profit: 300, proved: true, peers: { abacus: 150 } } });
  const { status, stdout, stderr } = bench("--sets", folder, "--rows", "small", "--scale", "100", "--only", "two");
  expect(stdout).toMatch(/abacus +1 of small +58.9% +58.9% +0 +0 +50 s\n/);
  expect(readFileSync(join(folder, "out/report.md"), "utf8")).toContain("| two | 300 | 365 | 21.7% |");
  expect([status, stderr]).toEqual([1, expect.stringContaining("auto on two: its score of 365 is above")]);
});

test("it runs a set's plain baseline beside a fleet's plans, and counts gaps as shares of a cost", () => {
  for (const path of ["sets/tramp", "tools/baselines"]) mkdirSync(join(folder, path), { recursive: true });
  save("sets/tramp/one.json", { ...twoPorts(), fleet: [{ name: "Anna" }] });
  save("sets/best-known.json", { "tramp/one.json": { profit: 365, cost: 730, proved: true } });
  const home = { ships: [{ name: "Anna", stops: [{ port: "Amsterdam" }, { port: "Amsterdam" }] }] };
  save("tools/baselines/tramp.mjs", `console.log('${JSON.stringify(home)}');`);
  const { status, stdout } = bench("--sets", join(folder, "sets"), "--rows", "baselines");
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/tramp +auto +10 s +1 +0 .*\ntramp +baseline +10 s +1 +50.0%/),
  ]);
});
