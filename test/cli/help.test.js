import { expect, test } from "vitest";
import { flagsIn } from "../promises/fields.js";
import { dtpHere, scratch } from "../support/cli.js";
import { twoPorts } from "../support/instances.js";

const input = scratch().save("two.json", twoPorts());
const helpOf = async (...words) => (await dtpHere(words)).stdout;

test.each(["solve", "loop", "fleet", "check", "replan", "generate", "compare"])(
  "the help of %s fits a screen, and its topics have all other flags",
  async (command) => {
    const short = await helpOf(command, "--help");
    expect(short.split("\n").length).toBeLessThanOrEqual(command === "solve" ? 30 : 36);
    expect(short).toMatch(/^Examples:\n {2}dtp /m);
    const topics = /^Topics: (.*), all$/m.exec(short)[1].split(", ");
    const shown = new Set([...flagsIn(short), "-h", "--help"]);
    for (const topic of topics) for (const flag of flagsIn(await helpOf(command, "--help", topic))) shown.add(flag);
    expect(shown).toEqual(new Set(flagsIn(await helpOf(command, "--help", "all"))));
  },
);

test.each([
  ["solve --min-lap-time 3", "--min-lap-time has no effect on a voyage"],
  ["loop --capital 5", "--capital has no effect on a loop"],
  ["loop --start Lisbon", "--start has no effect on a loop without --within"],
  ["solve --mip-start", "--mip-start has no effect without --solver milp"],
  ["solve --units time=min --start-time 20:00", '"20:00" was read as a number of hours, but time is in "min"'],
  ["solve --lot 3", "--lot has no effect without an impact"],
  ["solve --restock --max-visits 1", "--restock has no effect unless --max-visits is above 1"],
])("%s warns", async (line, warning) => {
  const { status, stderr } = await dtpHere([...line.split(" "), input]);
  expect([status, stderr]).toEqual([0, expect.stringContaining(`warning: ${warning}`)]);
});

test("a message names the flag that was typed, and JSON the field", async () => {
  const args = ["solve", input, "--via", "Lisbon", "--max-time", "1"];
  expect((await dtpHere(args)).stdout).toMatch(/^No plan.* --max-time is 1/);
  expect((await dtpHere([...args, "--json"])).json().reason).toContain("maxTime");
  const { stderr } = await dtpHere(["solve", input, "--max-visits", "*", "--cargo", "pepper=1", "--max-volume=-1"]);
  expect(stderr).toMatch(/^error: --max-volume: expected/);
});

test.each([
  [["solve", input, "--capital=-1", "--json"], "--capital"],
  [["loop", "nowhere.json", "--format", "json"], "nowhere.json"],
  [["fleet", input, "--json", "--top", "2"], "--top"],
  [["inspect", input, "--json", "--capacity=-1"], expect.stringContaining("capacity")],
])("with JSON, the error of %j is on standard output too", async (args, place) => {
  const { status, stderr, json } = await dtpHere(args);
  expect([status, json().error.place]).toEqual([2, place]);
  expect(stderr).toContain(`error: ${json().error.message}`);
});
