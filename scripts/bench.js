// Bundles the benchmark as the package is bundled, but outside dist, which is published, and runs it.
import { rm } from "node:fs/promises";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { buildForNode } from "./bundling.js";

const outdir = "bench/dist";
await rm(outdir, { recursive: true, force: true });
await buildForNode({ main: "bench/main.ts", trial: "bench/trial.ts" }, outdir);
await import(pathToFileURL(resolve(outdir, "main.js")).href);
