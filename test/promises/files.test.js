// What a release stored opens whole and unchanged. The releases wrote the files in released/: never edit them.
import { copyFileSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { check, loadInstance } from "../../dist/node.js";
import { validateScenario } from "../../src/scenarios/scenario.js";
import { scratch } from "../support/cli.js";
import { dtpAmongReleased, RELEASED, released } from "./released.js";

const { folder } = scratch();
const LATER = ["books", "lanes", "jumps", "sea"].map((name) => `b408cd6/${name}`);

test.each([
  ["spice.json", released("spice.json")],
  ["baltic.json", released("baltic.json")],
  ...Object.entries(released("instances.json")),
  ...LATER.map((name) => [`${name}.json`, released(`${name}.json`)]),
  ...Object.entries(released("b408cd6/instances.json")).map(([name, instance]) => [`b408cd6/${name}`, instance]),
])("%s opens as the same instance, with no warning", async (name, instance) => {
  const warnings = [];
  expect(await loadInstance(join(RELEASED, name), { onWarning: (text) => warnings.push(text) })).toEqual(instance);
  expect(warnings).toEqual([]);
});

test.each([
  ...["spice", "baltic", ...LATER].map((name) => ["plan", name]),
  ...LATER.slice(0, 2).map((name) => ["loop", name]),
])("the %s for %s is valid, with the same figures at each stop", (kind, name) => {
  const plan = released(`${name}-${kind}.json`);
  const stops = plan.stops.map((stop) => ({ ...stop, cash: expect.closeTo(stop.cash, 8) }));
  expect(check(released(`${name}.json`), plan)).toMatchObject({ valid: true, stops });
});

test("the scenario opens whole", () => {
  expect(validateScenario(released("scenario.json"), released("spice.json"))).toEqual(released("scenario.json"));
});

test.each([
  [9, "spice.json spice-tables spice.xlsx baltic.json baltic-tables baltic.xlsx paper-form.json five.tsp four.kp"],
  [
    8,
    "baltic.json --solver greedy,aco,ga-beam,milp --iterations 30 --seeds 2 --seed 4 --rule best --ants 4 --population 8 --mip-start --gap 1 --threads 2",
  ],
  [5, "baltic.json --sweep start=* --avoid= --end * --seconds 1"],
  [5, "baltic.json --sweep end=* --seconds 1"],
  [
    8,
    "spice.json --max-stops 1 --speed 200 --cargo cloth=5 --sweep capacity=50,1e2 --sweep avoid=none,goa+Galle --sweep visit-all=false --sweep end=lisb,*",
  ],
  [8, "baltic.json --sweep avoid-goods=* --sweep cargo=none,salt=2+amber=1"],
  [4, "b408cd6/books.json b408cd6/lanes-tables --loop --sweep max-stops=2,3 --seconds 20"],
  [4, "b408cd6/books.json --sweep max-visits=1,* --sweep sales-tax=0,5% --restock --seconds 20"],
  [2, "b408cd6/jumps.json --sweep jump-range=6,11 --seconds 20"],
  [2, "b408cd6/sea.json --sweep closed-passages=none,suez --seconds 20"],
])("the results file resumes with none of %i jobs redone: %s", async (jobs, call) => {
  const out = join(folder, "results.jsonl");
  const stored = join(RELEASED, dirname(call.split(" ")[0]), "results.jsonl");
  copyFileSync(stored, out);
  const { stderr } = await dtpAmongReleased("batch", ...call.split(" "), "--out", out);
  expect(stderr).toContain(`${jobs} jobs: ${jobs} in the file, 0 to do.`);
  expect(readFileSync(out, "utf8")).toBe(readFileSync(stored, "utf8"));
});

test.each(["", "b408cd6/"])("%sresults.jsonl has the same summary", async (release) => {
  const { stdout } = await dtpAmongReleased("summary", `${release}results.jsonl`, "--json");
  expect(JSON.parse(stdout)).toMatchObject(released(`${release}summary.json`));
});
