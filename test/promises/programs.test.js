// Programs and scripts written against a release keep working. The answers in released/ are those releases' own.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { transform } from "esbuild";
import { expect, test } from "vitest";
import { fieldsOf, flagsIn } from "./fields.js";
import { dtpAmongReleased, nodeAmongReleased, RELEASED, released } from "./released.js";

const RELEASES = ["", "b408cd6/"];
const commands = RELEASES.map((release) => released(`${release}commands.json`));
const flags = commands.flatMap(({ flags }) => Object.entries(flags));
const calls = commands.flatMap(({ calls }) => calls);
const lacking = (promised, present) => promised.filter((item) => !present.includes(item));

test("typed programs compile against the build, and no type has changed", () => {
  const compiler = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  expect(nodeAmongReleased(compiler, "--project", "..")).toMatchObject({ stdout: "", status: 0 });
});

test.each(RELEASES)("%sprogram.ts prints what it did", async (release) => {
  const { code } = await transform(readFileSync(join(RELEASED, release, "program.ts"), "utf8"), { loader: "ts" });
  const { stdout, stderr } = nodeAmongReleased("--input-type=module", "--eval", code);
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual(released(`${release}program-output.json`));
});

test.each(flags)("dtp %s keeps its flags", async (command, promised) => {
  expect(lacking(promised.split(" "), flagsIn((await dtpAmongReleased(command, "--help", "all")).stdout))).toEqual([]);
});

test.each(calls)("dtp $call keeps its exit code and JSON fields", async ({ call, status, fields }) => {
  const run = await dtpAmongReleased(...call.split(" "), "--json");
  expect(run.status, run.stderr).toBe(status);
  expect(lacking(fields, fieldsOf(JSON.parse(run.stdout)))).toEqual([]);
});
