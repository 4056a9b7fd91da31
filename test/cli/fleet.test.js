import { join } from "node:path";
import { expect, test } from "vitest";
import { dtpHere, scratch } from "../support/cli.js";
import { twoPorts } from "../support/instances.js";

const { folder, save } = scratch();
// One ship takes 10 of the 20 pepper, and earns 190.
const instance = twoPorts({ capacity: 20 });
instance.ports[1].market.pepper.supply = 20;
const alone = save("alone.json", instance);
const pair = save("pair.json", { ...instance, fleet: [{ name: "Anna" }, { name: "Berta" }] });
const QUICK = ["--iterations", "3000", "--threads", "1", "--json"];

test("--ships makes like ships, and without a fleet there is one", async () => {
  const profitsOf = async (...args) =>
    (await dtpHere(["fleet", ...args, ...QUICK])).json().ships.map(({ profit }) => profit);
  expect(await profitsOf(alone)).toEqual([190]);
  expect((await profitsOf(pair, "--ships", "3")).sort()).toEqual([0, 190, 190]);
});

test.each([["solve"], ["loop"], ["fleet", "--ships", "2"]])(
  "%s --stats prints the search's operators",
  async (...args) => {
    const flags = ["--solver", "search", "--iterations", "3000", "--threads", "1", "--stats"];
    const { stdout } = await dtpHere([...args, "examples/spice.json", ...flags]);
    expect(stdout).toMatch(/Operator +Tried +Accepted +Improved\n\w.* \d+\n/);
  },
);

test("generate makes a fleet", async () => {
  expect((await dtpHere(["generate", "--ships", "2"])).json().fleet).toHaveLength(2);
});

test("its plans pass the check, and serve as a start", async () => {
  const plans = save("plans.json", (await dtpHere(["fleet", pair, ...QUICK])).stdout);
  expect((await dtpHere(["check", pair, plans])).stdout).toBe(
    "The plans are valid. Profit 380: Anna 190, Berta 190.\n",
  );
  expect(await dtpHere(["check", pair, plans, "--capacity", "10"])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("Berta, stop 1 (Lisbon)"),
  });
  expect((await dtpHere(["fleet", pair, "--initial", plans, "--iterations", "1", "--json"])).json().profit).toBe(380);
  expect((await dtpHere(["fleet", pair, "--initial", plans, "--ships", "3"])).stderr).toMatch(
    /^error: --initial.*are for "Anna"/,
  );
});

test("a flag that every ship overrides earns a warning", async () => {
  const input = save("own.json", { ...instance, fleet: [{ name: "Anna", capacity: 4 }] });
  expect((await dtpHere(["fleet", input, "--capacity", "9"])).stderr).toContain(
    "--capacity has no effect here, since each ship",
  );
});

const plan = save("plan.json", { stops: [{ port: "Amsterdam" }, { port: "Amsterdam" }] });
test.each([
  ["solve", pair],
  ["solve", alone, "--ships", "2"],
  ["loop", pair],
  ["check", pair, plan],
  ["simulate", pair, plan],
  ["replan", pair, plan, "--at", "Amsterdam"],
  ["compete", pair, "--merchants", "2"],
  ["convert", pair, "--to", "lp"],
])("%s refuses a fleet by name", async (...args) => {
  expect(await dtpHere(args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/no fleet/) });
});

test("compare runs the solvers that plan fleets, and tells of one that does not", async () => {
  const rowsOf = async (...args) => (await dtpHere(["compare", pair, "--seeds", "1", ...args, ...QUICK])).json().rows;
  expect(await rowsOf()).toMatchObject(["auto", "search"].map((solver) => ({ solver, bestProfit: 380 })));
  expect(await rowsOf("--solver", "aco")).toMatchObject([{ error: expect.stringContaining("plans no fleet") }]);
});

test("a batch sweeps the number of ships, resumes, and keeps the best plans", async () => {
  const [out, best] = ["ships.jsonl", "best.json"].map((name) => join(folder, name));
  const args = ["batch", alone, "--sweep", "ships=1,2", "--out", out, "--best", best, ...QUICK];
  expect((await dtpHere(args)).json().rows.map(({ bestProfit }) => bestProfit)).toEqual([190, 380]);
  expect((await dtpHere(args)).stderr).toContain("2 in the file, 0 to do");
  expect((await dtpHere(["summary", out])).stdout).toContain("Amsterdam → Lisbon → Amsterdam, Amsterdam → Lisbon");
  expect((await dtpHere(["check", alone, best, "--ships", "2"])).status).toBe(0);
});
