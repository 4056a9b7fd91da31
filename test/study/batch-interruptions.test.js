import { existsSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { dtpHere, scratch } from "../support/cli.js";
import { DTP, twoPorts } from "../support/instances.js";
import { linesOf, startDtp, started, until } from "../support/processes.js";

const { folder, save } = scratch();
const input = save("two.json", twoPorts());
const seedsIn = (out) =>
  linesOf(out)
    .map(({ settings }) => settings.seed)
    .toSorted();

/** Eight jobs, of which those after the third wait until `proceed` is called. */
function stalling(name) {
  const [out, gate] = [join(folder, `${name}.jsonl`), join(folder, `${name}-gate`)];
  const solver = save(
    `${name}.mjs`,
    `import { existsSync, writeFileSync } from "node:fs";
    import { setTimeout } from "node:timers/promises";
    export default {
      name: "waits",
      async solve(_, context) {
        if (context.seed > 3) writeFileSync(${JSON.stringify(`${gate}-reached`)}, "");
        while (context.seed > 3 && !context.shouldStop() && !existsSync(${JSON.stringify(gate)})) await setTimeout(20);
      },
    };`,
  );
  const jobs = [input, "--solver", solver, "--seeds", "8", "--seconds", "600"];
  return {
    ...{ out, jobs, args: ["batch", ...jobs, "--jobs", "1", "--out", out] },
    stalled: () => until(() => existsSync(`${gate}-reached`)),
    proceed: () => save(`${name}-gate`, ""),
  };
}

test("a running batch keeps others off its file, and after a kill each job is there once", async () => {
  const { out, args, stalled, proceed } = stalling("killed");
  const first = startDtp(args);
  await stalled();
  expect((await dtpHere(args)).stderr).toMatch(/another batch/);
  await first.kill();
  proceed();
  expect((await dtpHere(args)).status).toBe(0);
  expect(seedsIn(out)).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
});

test.each(["SIGINT", "SIGTERM"])("at %s a batch sums up what it has, and leaves no lock", async (signal) => {
  const { out, args, stalled } = stalling(signal);
  const run = startDtp(args);
  await stalled();
  expect(await run.kill(signal)).toBe(1);
  expect(run.output).toContain("0/3");
  expect(run.output).toContain("stopped with 5 jobs to do");
  expect([seedsIn(out), existsSync(`${out}.lock`)]).toEqual([[1, 2, 3], false]);
});

test("at SIGTERM compare prints the finished runs", async () => {
  const { jobs, stalled } = stalling("compare");
  const run = startDtp(["compare", ...jobs]);
  await stalled();
  expect(await run.kill("SIGTERM")).toBe(0);
  expect(run.output).toContain("0/3");
});

test("a batch goes on when nobody reads its standard error", async () => {
  const out = join(folder, "unread.jsonl");
  const run = startDtp(["batch", input, "--seeds", "3", "--out", out]);
  run.child.stderr.destroy();
  expect(await run.ended).toBe(0);
  expect(seedsIn(out)).toEqual([1, 2, 3]);
});

// As on a full disk, files can be made under this limit, and writes to them fail.
test.each([
  ["the lock", 0],
  ["a line", 3],
])("a disk with no room for %s leaves no lock, and the batch resumes", async (_, blocks) => {
  const out = join(folder, `full-${blocks}.jsonl`);
  const args = ["batch", input, "--seeds", "8", "--out", out];
  const run = started("sh", ["-c", `ulimit -f ${blocks} && exec "$@"`, "sh", process.execPath, DTP, ...args]);
  expect(await run.ended).toBe(2);
  expect(run.output).toContain(`error: ${out}: `);
  expect(existsSync(`${out}.lock`)).toBe(false);
  expect((await dtpHere(args)).status).toBe(0);
  expect(seedsIn(out)).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
});

test("an empty lock is respected while it is new, and then taken over", async () => {
  const lock = save("empty.jsonl.lock", "");
  const batch = () => dtpHere(["batch", input, "--out", join(folder, "empty.jsonl")]);
  const inAnHour = Date.now() / 1000 + 3600;
  utimesSync(lock, inAnHour, inAnHour);
  expect((await batch()).stderr).toMatch(/another batch/);
  utimesSync(lock, 0, 0);
  expect((await batch()).status).toBe(0);
});
