// Compiles the kernel to WebAssembly with AssemblyScript, and writes it as a module that holds the bytes.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";

const ENTRY = "src/solvers/kernel/main.wasm.ts";
const MARK = "// Kernel file: it keeps to the dialect in docs/architecture.md.\n";
const FLAGS = ["--runtime", "minimal", "--initialMemory", "128"];
const QUICK = ["-O3", "--noAssert", "--uncheckedBehavior", "always"];
/** For the tests: every index and every cast is checked. */
const CHECKED = ["--uncheckedBehavior", "never"];

/** The TypeScript that the kernel may use beyond what AssemblyScript reads, and what stands in for it. */
const REWRITES = [
  [/import type \{/g, "import {"],
  [/([{,]\s+)type (?=\w+[,\s])(?!\w+ =)/g, "$1"],
  [/\.js";/g, '";'],
  [/readonly (\w+\[\])/g, "$1"],
  [/\/\* inline \*\/ /g, "@inline "],
  // A static array's numbers are reached without a detour over a buffer.
  [/\bFloat64Array\b/g, "StaticArray<f64>"],
  [/\bInt32Array\b/g, "StaticArray<i32>"],
  [/const \{([^}]+)\} =\s+([\w.[\]]+);/g, spellOutDestructuring],
  [/interface (\w+) \{\n(?:(?: {2}(?:readonly|\/\*\*).*)?\n)+?\}/g, dataInterfaceAsClass],
];

/** It keeps the number of lines, so that the compiler's messages name the right ones. */
function spellOutDestructuring(statement, names, source) {
  const pairs = names.match(/\w+(?:: \w+)?/g).map((pair) => pair.split(": "));
  return (
    pairs.map(([field, name = field]) => `const ${name} = ${source}.${field};`).join(" ") +
    statement.replace(/[^\n]/g, "")
  );
}

/** A field without a first value would be checked for null at every use. */
function dataInterfaceAsClass(declaration) {
  const field = (_, name, type) =>
    `  ${name}: ${type} = ${/^(Int|number|boolean)$/.test(type) ? `0 as ${type}` : `changetype<${type}>(0)`};`;
  return declaration.replace("interface", "class").replace(/^ {2}readonly (\w+): (.+);/gm, field);
}

/** The entry and all that it imports, by path. A file's `.wasm.ts` twin takes its place. */
export function kernelSources(path = ENTRY, sources = new Map()) {
  const twin = path.replace(/\.ts$/, ".wasm.ts");
  const text = readFileSync(existsSync(twin) ? twin : path, "utf8").replaceAll("\r\n", "\n");
  if (!path.endsWith(".wasm.ts") && !existsSync(twin) && !text.startsWith(MARK))
    throw new Error(`${path} is compiled to WebAssembly, and so must begin with the line\n${MARK}`);
  sources.set(path, text);
  for (const [, name] of text.matchAll(/ from "(.+)\.js";/g)) {
    const imported = posix.join(posix.dirname(path), `${name}.ts`);
    if (!sources.has(imported)) kernelSources(imported, sources);
  }
  return sources;
}

function rewritten(text) {
  return text && REWRITES.reduce((soFar, [pattern, standIn]) => soFar.replace(pattern, standIn), text);
}

function refuse(breaches) {
  if (breaches.length > 0)
    throw new Error(`The kernel must keep to the dialect in docs/architecture.md:\n${breaches.join("\n")}`);
}

/** The first of the sources is the entry. */
export async function compileKernel(sources, { isChecked = false } = {}) {
  const { main } = await import("assemblyscript/asc");
  const { syntaxBreaches, withArithmeticBreaches } = await import("./kernel-dialect.js");
  refuse([...sources].flatMap(([path, text]) => (text.startsWith(MARK) ? syntaxBreaches(path, text) : [])));
  const [entry] = sources.keys();
  let binary;
  const { compiled, breaches } = await withArithmeticBreaches(() =>
    main([entry, "--outFile", "kernel.wasm", ...FLAGS, ...(isChecked ? CHECKED : QUICK)], {
      readFile: (name) => rewritten(sources.get(posix.normalize(name))) ?? null,
      writeFile: (name, contents) => {
        if (name.endsWith(".wasm")) binary = contents;
      },
      listFiles: () => [],
    }),
  );
  refuse(breaches);
  if (compiled.error) throw new Error(`The kernel does not compile to WebAssembly:\n${compiled.stderr}`);
  return Buffer.from(binary);
}

/** Compiling takes seconds, so it is skipped while the sources are as they were. */
export async function buildKernel(output) {
  const sources = kernelSources();
  const inputs = JSON.stringify([
    [...sources],
    ...["scripts/kernel.js", "scripts/kernel-dialect.js"].map((path) => readFileSync(path, "utf8")),
    readFileSync("node_modules/assemblyscript/package.json", "utf8"),
  ]);
  const stamp = `// Generated from ${ENTRY}: ${createHash("sha256").update(inputs).digest("hex")}\n`;
  if (existsSync(output) && readFileSync(output, "utf8").startsWith(stamp)) return;
  const binary = await compileKernel(sources);
  mkdirSync(posix.dirname(output), { recursive: true });
  writeFileSync(output, `${stamp}export const KERNEL_BASE64: string =\n  "${binary.toString("base64")}";\n`);
}
