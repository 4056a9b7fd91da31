// Bundles the package into a few flat files, since loading many small modules would take longer than a tiny solve.
import { chmod, readdir, readFile, rm } from "node:fs/promises";
import { build } from "esbuild";

const { version } = JSON.parse(await readFile("package.json", "utf8"));

for (const file of await readdir("dist").catch(() => [])) {
  if (file.endsWith(".js")) await rm(`dist/${file}`);
}
await build({
  entryPoints: {
    index: "src/index.ts",
    node: "src/node/index.ts",
    worker: "src/node/worker.ts",
    dtp: "src/cli/main.ts",
  },
  outdir: "dist",
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  packages: "external",
  define: { PACKAGE_VERSION: JSON.stringify(version) },
});
await chmod("dist/dtp.js", 0o755);
