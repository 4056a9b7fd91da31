import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { sweepFrom, sweepPoints } from "../../src/cli/sweep.js";
import { SETTING_KINDS } from "../../src/model/settings.js";
import { dtpHere, scratch } from "../support/cli.js";
import { twoPorts } from "../support/instances.js";
import { linesOf } from "../support/processes.js";

const { folder, save } = scratch();
const input = save("two.json", twoPorts());
const valuesOf = (sweep, flags) =>
  sweepPoints(sweepFrom({ sweep: [sweep], ...flags }), twoPorts()).flatMap(Object.values);

const SAMPLES = {
  number: ["1,0.5", [1, 0.5]],
  numberOrAny: ["1,2,*", [1, 2, "*"]],
  switch: ["true,false", [true, false]],
  port: ["lisbon,*", ["Lisbon", "*"]],
  ports: ["none,lisb+amst", [[], ["Lisbon", "Amsterdam"]]],
  goods: ["none,pepper", [[], ["pepper"]]],
  words: ["none,Suez,suez+panama", [[], ["suez"], ["suez", "panama"]]],
  cargo: ["none,pepper=3", [{}, { pepper: 3 }]],
};

test.each(Object.entries(SETTING_KINDS))("%s can be swept", (setting, kind) => {
  const [typed, values] = SAMPLES[kind];
  expect(valuesOf(`${setting}=${typed}`, { loop: setting === "minLapTime" })).toEqual(values);
});

test("a lone * is each port or passage in turn, and for visits any number", () => {
  expect(valuesOf("start=*")).toEqual(["Amsterdam", "Lisbon"]);
  expect(valuesOf("closed-passages=*")).toEqual(expect.arrayContaining([["suez"], ["panama"]]));
  expect(valuesOf("max-visits=*")).toEqual(["*"]);
});

test.each([
  ["max-visits=many", {}, 'max-visits cannot be "many". Give plain numbers or *'],
  ["restock=1", {}, "Give true or false"],
  ["min-lap-time=5,9", {}, "min-lap-time plays no part in a voyage. Add --loop."],
  ["capital=5,9", { loop: true }, "capital plays no part in a loop"],
])("%s is refused by name", (sweep, flags, message) => {
  expect(() => valuesOf(sweep, flags)).toThrow(message);
});

test("swept rules reach the solver", async () => {
  const sweeps = ["--sweep", "max-visits=1,2", "--sweep", "sales-tax=0,0.1"];
  const limits = ["--max-time", "110", "--restock", "--solver", "brute-force", "--seconds", "100", "--jobs", "1"];
  const { rows } = (
    await dtpHere(["batch", input, ...sweeps, ...limits, "--out", join(folder, "rules.jsonl"), "--json"])
  ).json();
  // A round earns 365, or 275 after a tenth of its 900 in sales. With two visits there is time for two.
  expect(rows.map(({ bestProfit }) => bestProfit).toSorted()).toEqual([275, 365, 550, 730]);
});

test("a swept speed turns a table's distances into times, and keeps its keys as the sweep grows", async () => {
  mkdirSync(join(folder, "roads"));
  save("roads/market.csv", "port,good,ask,bid\nA,salt,,9\nB,salt,4,\n");
  save("roads/legs.csv", "from,to,distance\nA,B,60\nB,A,60\n");
  const out = join(folder, "roads.jsonl");
  const voyage = ["--capital", "40", "--capacity", "10", "--max-time", "50", "--jobs", "1", "--out", out];
  const batch = (speeds) => dtpHere(["batch", join(folder, "roads"), ...voyage, "--sweep", `speed=${speeds}`]);
  await batch("3,0");
  expect((await batch("2,3,0,6")).stderr).toContain("2 in the file, 2 to do");
  expect(linesOf(out)).toMatchObject([
    { settings: { speed: 3 }, result: { profit: 50, stops: [{}, {}, { time: 40 }] } },
    { settings: { speed: 0 }, error: expect.stringContaining("speed") },
    { settings: { speed: 2 }, result: { profit: 0 } },
    { settings: { speed: 6 }, result: { profit: 50, stops: [{}, {}, { time: 20 }] } },
  ]);
});

test("labels of units are no part of a job's key", async () => {
  const out = join(folder, "labels.jsonl");
  await dtpHere(["batch", input, "--out", out]);
  const labelled = save("labelled.json", { ...twoPorts(), units: { money: "guilders" } });
  expect((await dtpHere(["batch", labelled, "--out", out])).stderr).toContain("1 in the file, 0 to do");
});

test("loops are batched and ranked by their rate, apart from voyages in the same file", async () => {
  const [out, best] = [join(folder, "loops.jsonl"), join(folder, "loop.json")];
  const market = save("market.json", twoPorts({ capital: undefined }));
  const args = ["batch", market, "--solver", "brute-force", "--out", out, "--json"];
  const run = await dtpHere([...args, "--loop", "--sweep", "min-lap-time=0,100", "--best", best]);
  // A lap earns 365 and takes 53.
  expect(run.json().rows).toMatchObject([
    { bestProfit: 365, bestRate: 365 / 53, proved: 1 },
    { bestProfit: 365, bestRate: 3.65, proved: 1 },
  ]);
  expect(JSON.parse(readFileSync(best))).toMatchObject({ status: "optimal", rate: 365 / 53, time: 53 });

  await dtpHere([...args, "--loop", "--capital", "600"]);
  await dtpHere([...args, "--capital", "600"]);
  expect(linesOf(out).map(({ settings }) => settings.loop)).toEqual([true, true, true, undefined]);
  const { stdout } = await dtpHere(["summary", out]);
  expect(stdout).toMatch(/ Best +Mean .*\n.*capital=600 +brute-force +365 +365 /);
  expect(stdout).toMatch(/Best rate +Mean rate.*\n.*loop=true +brute-force +6\.8\d+ +6\.8\d+ /);
});

test("compare takes loops, and names a solver that does not", async () => {
  const run = await dtpHere([
    "compare",
    input,
    "--loop",
    "--solver",
    "brute-force,greedy",
    "--seeds",
    "1",
    "--format",
    "csv",
  ]);
  expect(run.stdout).toMatch(/,bestRate,meanRate\r?\n.*brute-force.*,6\.8867\d+,6\.8867\d+/);
  expect(run.stderr).toMatch(/greedy refused .*loop/);
});
