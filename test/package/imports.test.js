import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/instances.js";

/** As in docs/architecture.md. Each may import only from those before it. */
const LAYERS = [
  "math",
  "kernel",
  "model",
  "solvers",
  "scenarios",
  "study",
  "generate",
  "formats",
  "report",
  "api",
  "index",
  "web",
  "node",
  "cli",
  "bench",
];
const rankOf = (path) => LAYERS.indexOf(/^(?:src\/)?(\w+)/.exec(path)[1]);

const imports = ["src", "web", "bench"]
  .flatMap((folder) => readdirSync(ROOT + folder, { recursive: true }).map((file) => `${folder}/${file}`))
  .filter((file) => /\.tsx?$/.test(file))
  .flatMap((file) =>
    [...readFileSync(ROOT + file, "utf8").matchAll(/(?:from |import\(|^import )"([^"]+)"/gm)].map(([, name]) => ({
      file,
      target: name.startsWith(".") ? posix.join(posix.dirname(file), name) : name,
    })),
  );

test("every source file is in a layer, and imports point one way", () => {
  expect(imports.filter(({ file }) => rankOf(file) < 0)).toEqual([]);
  const inner = imports.filter(({ target }) => /^(src|web|bench)\//.test(target));
  expect(inner.length).toBeGreaterThan(0);
  expect(inner.filter(({ file, target }) => rankOf(target) > rankOf(file))).toEqual([]);
});

test("only node, cli and bench use Node's modules", () => {
  const users = imports.filter(({ target }) => target.startsWith("node:")).map(({ file }) => LAYERS[rankOf(file)]);
  expect(new Set(users)).toEqual(new Set(["node", "cli", "bench"]));
});
