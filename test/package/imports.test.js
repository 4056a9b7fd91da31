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

/** The folders of src/solvers. Those that share a rank know nothing of each other. */
const SOLVER_LAYERS = [
  ["interface"],
  ["runtime"],
  ["problem"],
  ["route"],
  ["trading"],
  ["search", "bounds"],
  ["tree"],
  ["kernel"],
  ["threads"],
  ["run"],
  ["diagnosis"],
  ["portfolio"],
  ["fleet", "baselines"],
  ["entry"],
];
const solverFolderOf = (path) => /^src\/solvers\/([\w-]+)\//.exec(path)?.[1];
const solverRankOf = (path) => SOLVER_LAYERS.findIndex((folders) => folders.includes(solverFolderOf(path)));

test("every file of the solver is in one of its layers, and those too point one way", () => {
  const ofSolver = imports.filter(({ file }) => file.startsWith("src/solvers/"));
  expect(ofSolver.filter(({ file }) => solverRankOf(file) < 0)).toEqual([]);
  const across = ofSolver.filter(
    ({ file, target }) => ![undefined, solverFolderOf(file)].includes(solverFolderOf(target)),
  );
  expect(across.length).toBeGreaterThan(0);
  expect(across.filter(({ file, target }) => solverRankOf(target) >= solverRankOf(file))).toEqual([]);
});

test("only node, cli and bench use Node's modules", () => {
  const users = imports.filter(({ target }) => target.startsWith("node:")).map(({ file }) => LAYERS[rankOf(file)]);
  expect(new Set(users)).toEqual(new Set(["node", "cli", "bench"]));
});

/** One circle for each import that closes one, found by a depth-first search. */
function circlesIn(imports) {
  const withoutEnding = (path) => path.replace(/\.(js|tsx?)$/, "");
  const targets = new Map(imports.map(({ file }) => [withoutEnding(file), new Set()]));
  for (const { file, target } of imports) targets.get(withoutEnding(file)).add(withoutEnding(target));
  const [circles, done] = [[], new Set()];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" > "));
    else if (!done.has(file)) {
      for (const target of targets.get(file) ?? []) visit(target, [...path, file]);
      done.add(file);
    }
  };
  for (const file of targets.keys()) visit(file, []);
  return circles;
}

test("no file imports itself by way of others, even for a type or on demand", () => {
  const pair = [
    { file: "a.ts", target: "b.js" },
    { file: "b.tsx", target: "a.js" },
  ];
  expect(circlesIn(pair)).toEqual(["a > b > a"]);
  expect(circlesIn(imports)).toEqual([]);
});
