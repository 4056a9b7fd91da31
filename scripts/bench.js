// Bundles the benchmark as the package is bundled, but outside dist, which is published, and runs it.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { FOR_NODE } from "./bundling.js";

const outdir = "bench/dist";
await build({
  ...FOR_NODE,
  entryPoints: { main: "bench/main.ts", trial: "bench/trial.ts", worker: "src/node/worker.ts" },
  outdir,
});
await import(pathToFileURL(resolve(outdir, "main.js")).href);
