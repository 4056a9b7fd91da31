// What the build says of kernel code that would not mean the same in JavaScript and in WebAssembly.
import { expect, test } from "vitest";
import { compileKernel } from "../../scripts/kernel.js";

const MARK = "// Kernel file: it keeps to the dialect in docs/architecture.md.";

/** The statements begin at line 5 of the file. */
function compiled(...statements) {
  const head = ["type Int = i32;", "function toInt(x: number): Int { return Math.trunc(x) as Int; }"];
  const lines = [
    MARK,
    ...head,
    "export function f(a: Int, b: Int, x: number): number {",
    ...statements,
    "return x;",
    "}",
  ];
  return compileKernel(new Map([["src/sample.ts", lines.join("\n")]]), { isChecked: true });
}

test.each([
  ["[a].sort((p: Int, q: Int): Int => p - b);", "a closure"],
  ["[a].sort((p: Int, q: Int): Int => this.rank(p));", "a closure"],
  ["x = [x]?.length;", "an optional chain"],
  ["for (const y of [x]) x += y;", "for…of"],
  ["const g = ({ y }: Point): number => y;", "a destructured parameter"],
  ["const [y, z] = [x, x];", "destructuring"],
  ["const { y } = pointAt(a++);", "destructuring"],
  ["[a, b] = [b, a];", "destructuring"],
  ["x = Math.min(x, 1, 2);", "Math.min"],
  ["[a, b].sort();", "a sort without a comparison"],
  ["x = a >>> 0;", "a shift"],
  ["x = [...[x]].length;", "a spread"],
  ["if (x === undefined) x = 0;", "undefined"],
  ["x = x * (a / b);", "an Int divided by an Int"],
  ["a /= 2;", "an Int divided by an Int"],
  ["x = a ** b;", "an Int raised to an Int"],
  ["a = x as Int;", "a number cast"],
])("%s is named with its file, line and rule", async (statement, rule) => {
  await expect(compiled(statement)).rejects.toThrow(`src/sample.ts:5: ${rule}`);
});

test("a line keeps its number below a destructuring of several lines", async () => {
  const statements = ["const list = [a];", "const {", "length,", "} = list;", "x = length / b;"];
  await expect(compiled(...statements)).rejects.toThrow("src/sample.ts:9: an Int divided");
});

test("what means the same in both passes", async () => {
  const statements = ["x = (a as number) / b + toInt(a / b) + (a >>> 1);", "[a].sort((a: Int, b: Int): Int => a - b);"];
  const { instance } = await WebAssembly.instantiate(await compiled(...statements), { env: { abort() {} } });
  expect(instance.exports.f(7, 2, 0)).toBe(3.5 + 3 + 3);
});
