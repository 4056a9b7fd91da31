// The library inside a user's own bundle, run far from any node_modules.
import { appendFileSync, copyFileSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { generate, solve } from "../../dist/node.js";
import { browserPath, launchBrowser } from "../support/browser.js";
import { dtpHere, scratch } from "../support/cli.js";
import { ROOT, twoPorts } from "../support/instances.js";
import { run } from "./install.js";

const { folder, save } = scratch();
const project = join(folder, "project");
const LACKS_WASM = expect.stringContaining("highs.wasm");

/** In the open Atlantic, so that it needs the sea chart, and large enough for a second thread to start at once. */
function atSea() {
  const { ports, ...instance } = generate({ family: "spatial", ports: 30, goods: 3 });
  const afloat = ports.map(({ x, y, ...port }) => ({ ...port, lat: 25 + y / 10, lon: -50 + x / 10 }));
  return { ...instance, travel: { bySea: true, speed: 10, costPerDistance: 0.1 }, ports: afloat };
}

const inputs = { instance: atSea() };
const searchOn = async (threads) =>
  (await solve(inputs.instance, { solver: "search", threads, iterations: 500 })).profit;
let expected;

beforeAll(async () => {
  mkdirSync(join(project, "node_modules"), { recursive: true });
  symlinkSync(ROOT, join(project, "node_modules/dutch-trader"));
  copyFileSync(join(ROOT, "test/package/bundled-program.js"), join(project, "program.js"));
  await dtpHere(["convert", save("two.json", twoPorts()), "--out", join(folder, "two.xlsx")]);
  inputs.workbook = [...readFileSync(join(folder, "two.xlsx"))];
  const report = `answersFor(${JSON.stringify(inputs)}).then((answers) => console.log(JSON.stringify(answers)));`;
  save("project/main.js", `import { answersFor } from "./program.js";\n${report}`);
  save("project/index.html", '<!doctype html><script type="module" src="./main.js"></script>');
  expected = { search: await searchOn(1), workbook: 365, milp: 365 };
});

/** Returns the new folder that the bundle is in. */
async function bundled(name, options) {
  const outdir = join(folder, name);
  await esbuild.build({ absWorkingDir: project, entryPoints: ["main.js"], bundle: true, outdir, ...options });
  return outdir;
}

const addWasm = (outdir) => copyFileSync(join(ROOT, "dist/web/highs.wasm"), join(outdir, "highs.wasm"));

describe("esbuild for Node", () => {
  const answersIn = async (outdir, type) => {
    writeFileSync(join(outdir, "package.json"), JSON.stringify({ type }));
    return JSON.parse(await run(outdir, process.execPath, "main.js"));
  };

  test.each([
    ["esm", "module"],
    ["cjs", "commonjs"],
  ])("as one %s file solves on one thread, and says what milp lacks", async (format, type) => {
    const outdir = await bundled(format, { platform: "node", format, logLevel: "error" });
    writeFileSync(join(outdir, "worker.js"), 'throw new Error("This file is the user\'s own.");');
    expect(await answersIn(outdir, type)).toEqual({ ...expected, milp: LACKS_WASM });
  });

  test("with the worker as a second entry and highs.wasm has threads and milp", async () => {
    const entryPoints = { main: "main.js", "dtp-worker": "./node_modules/dutch-trader/dist/dtp-worker.js" };
    const outdir = await bundled("threads", { platform: "node", format: "esm", entryPoints });
    addWasm(outdir);
    appendFileSync(join(outdir, "dtp-worker.js"), '(await import("node:fs")).writeFileSync("started", "");');
    expect(await answersIn(outdir, "module")).toEqual({ ...expected, search: await searchOn(2) });
    expect(existsSync(join(outdir, "started"))).toBe(true);
  });
});

test("a bundle for browsers needs no Node API", async () => {
  const stdin = { contents: 'export * from "dutch-trader"', resolveDir: project };
  const options = { stdin, bundle: true, globalName: "library", write: false, logLevel: "error" };
  const { outputFiles } = await esbuild.build(options);
  const library = runInNewContext(`${outputFiles[0].text}; library`, { performance, MessageChannel, TextDecoder });
  expect((await library.solve(library.parseInstance(JSON.stringify(twoPorts())))).profit).toBe(365);
});

describe.skipIf(!browserPath && !process.env.CI)("in a browser", () => {
  let browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  async function answersIn(outDir) {
    const preview = { host: "127.0.0.1", port: 0 };
    const server = await vite.preview({ root: project, configFile: false, appType: "mpa", build: { outDir }, preview });
    const page = await browser.newPage();
    try {
      const answers = page.waitForEvent("console", { predicate: (line) => line.text().startsWith("{"), timeout: 0 });
      const failure = new Promise((_, reject) => page.on("pageerror", reject));
      const [line] = await Promise.race([Promise.all([answers, page.goto(server.resolvedUrls.local[0])]), failure]);
      return JSON.parse(line.text());
    } finally {
      await Promise.all([page.close(), server.close()]);
    }
  }

  test("esbuild's bundle solves, and has milp once highs.wasm is beside it", async () => {
    const outdir = await bundled("browser", { format: "esm" });
    copyFileSync(join(project, "index.html"), join(outdir, "index.html"));
    expect(await answersIn(outdir)).toEqual({ ...expected, milp: LACKS_WASM });
    addWasm(outdir);
    expect(await answersIn(outdir)).toEqual(expected);
  });

  test("Vite's build solves, milp too, with no setting", async () => {
    const outDir = join(project, "vite");
    await vite.build({ root: project, configFile: false, logLevel: "error", build: { outDir } });
    expect(await answersIn(outDir)).toEqual(expected);
  });
});
