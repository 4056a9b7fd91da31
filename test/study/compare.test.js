import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { generate, parseInstance } from "../../dist/node.js";
import { curvesOf, summarise } from "../../src/study/summary.js";
import { dtpHere, scratch } from "../support/cli.js";
import { twoPorts } from "../support/instances.js";

const { save, folder } = scratch();
const file = save("two.json", twoPorts());
const trial = (solver, profit, trace) => ({
  input: "x",
  solver,
  seed: 1,
  trace,
  result: { profit, status: "feasible", upperBound: 300, seconds: 4 },
});

test("a summary has each solver's best, mean and gap to the best of all", () => {
  const rows = summarise([
    trial("a", 200),
    trial("a", 100),
    trial("b", 50),
    trial("b", null),
    { input: "x", solver: "c", seed: 1, error: "no" },
  ]);
  expect(rows).toMatchObject([
    { solver: "a", bestProfit: 200, meanProfit: 150, gap: 25, failed: 0, meanSeconds: 4 },
    { solver: "b", bestProfit: 50, meanProfit: 50, gap: 75, failed: 1 },
    { solver: "c", bestProfit: null, gap: null, failed: 1, error: "no" },
  ]);
});

test("a curve is the mean over the runs, once all have a plan", () => {
  const trials = [
    trial("a", 30, [
      [1, 10],
      [3, 30],
    ]),
    trial("a", 20, [[2, 20]]),
  ];
  expect(curvesOf(trials)[0].points).toEqual([
    [2, 15],
    [3, 25],
    [4, 25],
  ]);
});

test("compare prints each format, takes a user's solver, and keeps names as text", async () => {
  const mine = save("mine.mjs", 'export default { name: "=<b>|mine", solve() {} };');
  const compare = (...flags) => dtpHere(["compare", file, "--solver", `greedy,${mine}`, "--seeds", "2", ...flags]);
  expect((await compare("--json")).json().rows).toMatchObject([
    { solver: "greedy", runs: 2, gap: 0, bestProfit: 365 },
    { gap: 100 },
  ]);
  expect((await compare()).stdout).toMatch(/greedy +365 +365 +0.00%/);
  expect((await compare("--format", "csv")).stdout).toContain(`"'=<b>|mine"`);
  expect((await compare("--format", "markdown", "--svg", `${folder}/plot.svg`)).stdout).toContain(
    "| =\\<b\\>\\|mine |",
  );
  expect(readFileSync(`${folder}/plot.svg`, "utf8")).toContain("=&lt;b&gt;|mine");
  expect((await compare("--svg", file)).stderr).toContain("is an input");
});

test("solver parameters come from flags, and are checked", async () => {
  expect((await dtpHere(["solve", file, "--solver", "ga-beam", "--population", "4", "--json"])).json().profit).toBe(
    365,
  );
  expect((await dtpHere(["solve", file, "--solver", "aco", "--evaporation", "2"])).stderr).toContain(
    "--evaporation: expected a number from 0 to 1",
  );
  expect((await dtpHere(["solve", file, "--ants", "2"])).stderr).toContain("--ants has no effect without --solver aco");
});

test("the flags of generate are its options", async () => {
  const flags = "--ports 7 --goods 2 --map river --books 3 --volumes --port-taxes --lanes".split(" ");
  const rules = { map: "river", books: 3, volumes: true, portTaxes: true, lanes: true };
  const expected = generate({ family: "spatial", ports: 7, goods: 2, ...rules });
  expect((await dtpHere(["generate", ...flags])).json()).toEqual(expected);
});

test("generate is seeded, and its instances are valid at any size", async () => {
  const printed = async (seed) =>
    (await dtpHere(["generate", "lumpy", "--ports", "7", "--goods", "2", "--seed", seed])).json();
  expect(await printed("3")).toEqual(generate({ family: "lumpy", ports: 7, goods: 2, seed: 3 }));
  expect((await printed("4")).ports).not.toEqual((await printed("3")).ports);
  for (const family of ["uniform", "spatial", "lumpy"]) {
    for (const [ports, goods] of [
      [1, 0],
      [2, 1],
      [90, 12],
    ])
      expect(parseInstance(generate({ family, ports, goods })).ports).toHaveLength(ports);
  }
});

test("a bound or a proof that another solver's plan refutes is not accepted", async () => {
  const boaster = save("boaster.mjs", 'export default { name: "boaster", solve: (_, context) => context.bound(0) };');
  const args = ["compare", save("refuted.json", twoPorts()), "--solver", `auto,${boaster}`, "--seeds", "2", "--json"];
  const { stderr, json } = await dtpHere(args);
  expect(json().rows).toMatchObject([
    { solver: "auto", proved: 2, upperBound: 365 },
    { solver: "boaster", proved: 0, upperBound: null, refuted: 2 },
  ]);
  expect(stderr).toContain("another run's plan refutes what boaster claims to prove");
});
