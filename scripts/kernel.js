// Compiles the kernel to WebAssembly with AssemblyScript, and writes it as a module that holds the bytes.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";

const ENTRY = "src/solvers/kernel/main.wasm.ts";
const MARK = "// Kernel file: it keeps to the dialect in docs/architecture.md.\n";
const FLAGS = ["-O3", "--noAssert", "--runtime", "minimal", "--uncheckedBehavior", "always", "--initialMemory", "128"];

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

function spellOutDestructuring(_, names, source) {
  const pairs = names.match(/\w+(?:: \w+)?/g).map((pair) => pair.split(": "));
  return pairs.map(([field, name = field]) => `const ${name} = ${source}.${field};`).join(" ");
}

/** A field without a first value would be checked for null at every use. */
function dataInterfaceAsClass(declaration) {
  const field = (_, name, type) =>
    `  ${name}: ${type} = ${/^(Int|number|boolean)$/.test(type) ? `0 as ${type}` : `changetype<${type}>(0)`};`;
  return declaration.replace("interface", "class").replace(/^ {2}readonly (\w+): (.+);/gm, field);
}

/** The entry and all that it imports, by path. A file's `.wasm.ts` twin takes its place. */
function kernelSources(path = ENTRY, sources = new Map()) {
  const twin = path.replace(/\.ts$/, ".wasm.ts");
  const text = readFileSync(existsSync(twin) ? twin : path, "utf8").replaceAll("\r\n", "\n");
  if (!path.endsWith(".wasm.ts") && !existsSync(twin) && !text.startsWith(MARK))
    throw new Error(`${path} is compiled to WebAssembly, and so must begin with the line\n${MARK}`);
  sources.set(
    path,
    REWRITES.reduce((rewritten, [pattern, standIn]) => rewritten.replace(pattern, standIn), text),
  );
  for (const [, name] of text.matchAll(/ from "(.+)\.js";/g)) {
    const imported = posix.join(posix.dirname(path), `${name}.ts`);
    if (!sources.has(imported)) kernelSources(imported, sources);
  }
  return sources;
}

async function compileKernel(sources) {
  const { main } = await import("assemblyscript/asc");
  let binary;
  const { error, stderr } = await main([ENTRY, "--outFile", "kernel.wasm", ...FLAGS], {
    readFile: (name) => sources.get(posix.normalize(name)) ?? null,
    writeFile: (name, contents) => {
      if (name.endsWith(".wasm")) binary = contents;
    },
    listFiles: () => [],
  });
  if (error) throw new Error(`The kernel does not compile to WebAssembly:\n${stderr}`);
  return Buffer.from(binary);
}

/** Compiling takes seconds, so it is skipped while the sources are as they were. */
export async function buildKernel(output) {
  const sources = kernelSources();
  const inputs = JSON.stringify([
    FLAGS,
    [...sources],
    readFileSync("node_modules/assemblyscript/package.json", "utf8"),
  ]);
  const stamp = `// Generated from ${ENTRY}: ${createHash("sha256").update(inputs).digest("hex")}\n`;
  if (existsSync(output) && readFileSync(output, "utf8").startsWith(stamp)) return;
  const binary = await compileKernel(sources);
  mkdirSync(posix.dirname(output), { recursive: true });
  writeFileSync(output, `${stamp}export const KERNEL_BASE64: string =\n  "${binary.toString("base64")}";\n`);
}
