// Bundles the package into a few flat files, since loading many small modules would take longer than a tiny solve.
import { chmod, copyFile, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { build } from "esbuild";
import { BUNDLED, buildForNode } from "./bundling.js";
import { buildKernel } from "./kernel.js";

await buildKernel("src/solvers/kernel/kernel-bytes.ts");
for (const file of await readdir("dist").catch(() => [])) {
  if (file !== "types") await rm(`dist/${file}`, { recursive: true });
}
const builds = await Promise.all([
  buildForNode(
    {
      index: "src/index.ts",
      node: "src/node/index.ts",
      "lane-thread": "src/node/batch/lane-thread.ts",
      dtp: "src/cli/main.ts",
    },
    "dist",
  ),
  build({
    ...BUNDLED,
    entryPoints: ["web/main.ts", "web/worker.ts", "web/planner.css"],
    outdir: "dist/web",
    platform: "browser",
    target: "es2022",
    minify: true,
    // HiGHS asks for these only when it finds itself in Node.
    external: ["node:*", "module"],
  }),
]);
await copyFile("web/index.html", "dist/web/index.html");
await copyFile("node_modules/highs/build/highs.wasm", "dist/web/highs.wasm");
await writeFile("dist/web/licences.txt", await licencesOf(builds.flat()));
await chmod("dist/dtp.js", 0o755);

/** The notices of the packages whose code or data is in the bundles. */
async function licencesOf(results) {
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [await readFile("LICENSE", "utf8")];
  for (const folder of [...folders].sort()) {
    const file = (await readdir(folder)).find((name) => /^licen[cs]e/i.test(name));
    const { name, license } = JSON.parse(await readFile(`${folder}/package.json`, "utf8"));
    notices.push(`${name} (${license})\n\n${file ? await readFile(`${folder}/${file}`, "utf8") : ""}`);
  }
  return notices.join("\n\n----\n\n");
}
