import { readFileSync } from "node:fs";
import { copyFile, writeFile } from "node:fs/promises";
import { relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const { version, dependencies } = JSON.parse(readFileSync("package.json", "utf8"));

const BUNDLED = { bundle: true, splitting: true, format: "esm", metafile: true };

/**
 * esbuild makes a chunk for each set of entries that share a file, and each chunk adds a millisecond to every start.
 * Code that is loaded on demand is made to import the whole core, which is loaded by then, so that this stays one chunk.
 * What the command line loads on demand likewise imports all the commands.
 */
const wholeCore = {
  name: "whole-core",
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ kind, path, resolveDir }) =>
      kind === "dynamic-import"
        ? { path: relative(".", resolve(resolveDir, path)), namespace: "on-demand", pluginData: resolveDir }
        : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "on-demand" }, ({ path, pluginData: importingFolder }) => {
      const loaded = ["./src/index.js", ...(importingFolder === resolve("src/cli") ? ["./src/cli/commands.js"] : [])];
      const imports = loaded.map((file) => `import "${file}";`).join(" ");
      return { contents: `${imports} export * from ${JSON.stringify(resolve(path))};`, resolveDir: process.cwd() };
    });
  },
};

const FOR_NODE = {
  ...BUNDLED,
  platform: "node",
  target: "node20",
  // The small packages that every start needs are bundled, and so are not among these.
  external: Object.keys(dependencies),
  mainFields: ["module", "main"],
  define: { PACKAGE_VERSION: JSON.stringify(version) },
};

/** A bundled CommonJS package has no `require`, so the modules of Node that it asks for are imported for it. */
const builtInsByImport = {
  name: "built-ins-by-import",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ kind, path }) =>
      kind === "require-call" ? { path, namespace: "required" } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: "required" }, ({ path }) => ({
      contents: `import builtIn from "${path}"; module.exports = builtIn;`,
    }));
  },
};

const SEA_CHART = { inline: "src/model/travel/sea/chart-text.ts", onDemand: "src/node/sea-chart.ts" };

const seaChartByImportMap = {
  name: "sea-chart",
  setup: (bundler) =>
    bundler.onResolve({ filter: /\/chart-text\.js$/ }, () => ({ path: "#sea-chart", external: true })),
};

/**
 * The worker thread is bundled apart, since it shares no objects and starts sooner with less to read. By the `imports`
 * of package.json, Node reads the sea chart on demand, while a user's bundler takes it in.
 */
export async function buildForNode(entryPoints, outdir) {
  await writeSeaChart(outdir);
  return Promise.all([
    build({
      ...FOR_NODE,
      outdir,
      entryPoints,
      plugins: [wholeCore, seaChartByImportMap, builtInsByImport],
    }),
    build({
      ...FOR_NODE,
      outdir,
      entryPoints: { "dtp-worker": "src/node/worker.ts", "sea-chart-on-demand": SEA_CHART.onDemand },
      splitting: false,
      plugins: [seaChartByImportMap],
    }),
  ]);
}

async function writeSeaChart(outdir) {
  const file = resolve(outdir, "sea-chart.js");
  await build({ entryPoints: [SEA_CHART.inline], outfile: file });
  const { chartText } = await import(pathToFileURL(file).href);
  await writeFile(`${outdir}/sea-chart.txt`, chartText());
}

/** The library for wherever there are no files to read, and so with the sea chart in it. */
export function buildPortable(entryPoints, outdir) {
  return build({ ...FOR_NODE, outdir, entryPoints, plugins: [wholeCore] });
}

const HIGHS = "./node_modules/highs/build/highs";

/** HiGHS imports `node:module` only when it finds itself in Node, but a bundler for browsers stops at the mere mention. */
const withoutNodeModule = {
  name: "without-node-module",
  setup(bundler) {
    bundler.onResolve({ filter: /^node:module$/ }, ({ path }) => ({ path, namespace: "absent" }));
    bundler.onLoad({ filter: /./, namespace: "absent" }, () => ({ contents: "export {};" }));
  },
};

/** Also writes `highs.js`, which the `browser` field of package.json gives to users' bundlers in place of HiGHS's own. */
export async function buildForBrowsers(entryPoints, outdir) {
  const result = await build({
    ...BUNDLED,
    entryPoints: { ...entryPoints, highs: `${HIGHS}.mjs` },
    outdir,
    platform: "browser",
    target: "es2022",
    minify: true,
    alias: { highs: `${HIGHS}.mjs` },
    plugins: [withoutNodeModule],
  });
  await copyFile(`${HIGHS}.wasm`, `${outdir}/highs.wasm`);
  return result;
}
