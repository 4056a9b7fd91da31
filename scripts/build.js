// Bundles the package into a few flat files, since loading many small modules would take longer than a tiny solve.
import { chmod, copyFile, readdir, rm, writeFile } from "node:fs/promises";
import { buildForBrowsers, buildForNode, buildPortable } from "./bundling.js";
import { buildKernel } from "./kernel.js";
import { noticesOf } from "./notices.js";

await buildKernel("src/solvers/kernel/kernel-bytes.ts");
for (const file of await readdir("dist").catch(() => [])) {
  if (file !== "types") await rm(`dist/${file}`, { recursive: true });
}
const builds = await Promise.all([
  buildForNode(
    {
      node: "src/node/index.ts",
      "job-worker": "src/node/batch/job-worker.ts",
      dtp: "src/cli/main.ts",
    },
    "dist",
  ),
  buildPortable({ index: "src/index.ts" }, "dist"),
  buildForBrowsers({ main: "web/main.ts", worker: "web/worker.ts", planner: "web/planner.css" }, "dist/web"),
]);
await copyFile("web/index.html", "dist/web/index.html");
// The planner's folder may be hosted alone, and so has a copy.
for (const folder of ["dist", "dist/web"]) await writeFile(`${folder}/licences.txt`, noticesOf(builds.flat()));
await chmod("dist/dtp.js", 0o755);
