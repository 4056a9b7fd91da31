import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check } from "../../dist/node.js";
import { dtpHere, scratch } from "../support/cli.js";
import { edited, twoPorts } from "../support/instances.js";
import { linesOf } from "../support/processes.js";

const { folder, save } = scratch();
const input = save("two.json", twoPorts());
let count = 0;
const fresh = () => join(folder, `results-${count++}.jsonl`);
const batch = (out, ...args) => dtpHere(["batch", ...args, "--out", out]);

test("a sweep runs every combination, and the summary names the best setting", async () => {
  const out = fresh();
  const args = [
    input,
    "--solver",
    "auto,greedy",
    "--seeds",
    "2",
    "--sweep",
    "capacity=10,20",
    "--sweep",
    "start=*",
    "--json",
  ];
  const run = await batch(out, ...args);
  expect(run.status).toBe(0);
  const lines = linesOf(out);
  expect(new Set(lines.map(({ key }) => key)).size).toBe(16);
  expect(new Set(lines.map(({ version }) => version))).toEqual(new Set([(await dtpHere(["--version"])).stdout.trim()]));
  for (const { settings, result } of lines) {
    expect(check(twoPorts({ capacity: settings.capacity, start: settings.start }), result).valid).toBe(true);
  }
  expect(run.json().best).toMatchObject([{ sweep: { capacity: 20 }, plan: { profit: 190, status: "optimal" } }]);
  expect((await dtpHere(["summary", out, "--json"])).stdout).toBe(run.stdout);
});

test("a sweep may give a setting that the input lacks, and lists of ports", async () => {
  const bare = save("bare.json", twoPorts({ capacity: undefined }));
  const { rows } = (
    await batch(fresh(), bare, "--sweep", "capacity=40", "--sweep", "avoid=none,lisb", "--json")
  ).json();
  expect(rows.map(({ bestProfit }) => bestProfit).toSorted()).toEqual([0, 365]);
});

test("a bad instance or sweep value fails only its own jobs", async () => {
  const out = fresh();
  const args = [save("bad.json", "{"), input, "--sweep", "capacity=-1,40"];
  expect((await batch(out, ...args)).status).toBe(1);
  expect(
    linesOf(out)
      .map(({ result, error }) => result?.profit ?? /line 1|(?<= )-1/.exec(error)[0])
      .toSorted(),
  ).toEqual(["-1", 365, "line 1"]);
  expect((await batch(out, ...args)).status).toBe(1);
  expect(linesOf(out)).toHaveLength(3);
});

test("a solver that ends its thread fails only its own job", async () => {
  const solver = save(
    "quits.mjs",
    'export default { name: "quits", solve: (_, { seed }) => seed === 1 && process.exit(3) };',
  );
  const out = fresh();
  expect((await batch(out, input, "--solver", solver, "--seeds", "2", "--jobs", "1")).status).toBe(1);
  expect(linesOf(out)).toMatchObject([{ error: expect.stringContaining("exit code 3") }, { result: { profit: 0 } }]);
});

test("a resumed batch drops a cut line, keeps whole ones, and does only what is missing", async () => {
  const out = fresh();
  await batch(out, input, "--seeds", "2");
  const before = readFileSync(out, "utf8");
  appendFileSync(out, before.slice(0, 90));
  expect((await dtpHere(["summary", out])).stderr).toMatch(/last line is cut/);
  expect((await batch(out, input, "--seeds", "3")).stderr).toMatch(/2 in the file, 1 to do/);
  expect(readFileSync(out, "utf8").startsWith(before)).toBe(true);
  expect(
    linesOf(out)
      .map(({ settings }) => settings.seed)
      .toSorted(),
  ).toEqual([1, 2, 3]);

  const resaved = save("resaved.jsonl", `\ufeff${before.trimEnd().replaceAll("\n", "\r\n")}`);
  expect((await batch(resaved, input, "--seeds", "3")).stderr).toMatch(/2 in the file, 1 to do/);
  expect((await batch(resaved, input, "--seeds", "3")).stderr).toMatch(/3 in the file/);
  expect((await batch(save("first-cut.jsonl", before.slice(0, 20)), input)).status).toBe(0);
});

test("a key follows the content and the settings, not the name", async () => {
  const out = fresh();
  const toDo = async (...args) => Number(/(\d+) to do/.exec((await batch(out, ...args)).stderr)[1]);
  const file = save("changing.json", twoPorts());
  expect([await toDo(file), await toDo(input), await toDo(file, "--seconds", "1.5"), await toDo(file, input)]).toEqual([
    1, 0, 0, 1,
  ]);
  expect([await toDo(file, "--seconds", "1"), await toDo(file, "--capital", "500")]).toEqual([1, 1]);
  save(
    "changing.json",
    edited(twoPorts(), ({ ports }) => ports[1].fee++),
  );
  expect((await batch(out, file, "--json")).json().rows).toMatchObject([{ runs: 1, bestProfit: 364 }]);
  // From the file alone, no two of them are averaged.
  expect((await dtpHere(["summary", out, "--json"])).json().rows.map(({ runs }) => runs)).toEqual([1, 1, 1, 1, 1]);
});

test.each([
  ["notes", "my notes"],
  ["other lines", '{"key":"a","value":1}\n{"key":"b"'],
  ["unfinished JSON", '{"key":"a", "value": ['],
  ["lines run together", `{"key":"${"a".repeat(32)}","input":"a"}\r{"key":"b"}`],
  ["an instance", JSON.stringify(twoPorts())],
])("a file of %s is left as it is", async (_, content) => {
  const out = save(`foreign-${count++}`, content);
  expect(await batch(out, input)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/line 1: is not a job's line/),
  });
  expect(readFileSync(out, "utf8")).toBe(content);
  expect(existsSync(`${out}.lock`)).toBe(false);
});

test("the best plan comes with the tightest bound of any run", async () => {
  const out = fresh();
  await batch(out, input, "--seeds", "2");
  const [first, second] = linesOf(out);
  Object.assign(first.result, { status: "feasible", upperBound: 900 });
  Object.assign(second.result, { status: "feasible", upperBound: 400, profit: 0 });
  const best = join(folder, "best.json");
  await dtpHere([
    "summary",
    save("mixed.jsonl", `${JSON.stringify(first)}\n${JSON.stringify(second)}\n`),
    "--best",
    best,
  ]);
  expect(JSON.parse(readFileSync(best))).toMatchObject({ status: "feasible", profit: 365, upperBound: 400 });
  expect((await dtpHere(["check", input, best])).status).toBe(0);
  expect((await dtpHere(["summary", out, "--best", out])).status).toBe(2);
});
