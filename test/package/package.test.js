// The package as a user gets it: installed elsewhere, and used as the documentation says.
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { generate } from "../../dist/node.js";
import { dtp, dtpHere, scratch } from "../support/cli.js";
import { ROOT } from "../support/instances.js";
import { onPath } from "../support/processes.js";
import { installedProject, run } from "./install.js";

const { folder, save } = scratch();
const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((page) => `docs/${page}`)].filter((page) =>
  page.endsWith(".md"),
);
const blocksIn = (language) =>
  pages.flatMap((page) =>
    [...readFileSync(join(ROOT, page), "utf8").matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, "g"))].map(
      ([, code]) => [page, code],
    ),
  );

/** The slowest example, which has a test of its own. */
const PAPER = "dtp paper\n";

let project;
const installed = (path) => join(project, "node_modules/dutch-trader", path);
beforeAll(async () => {
  project = await installedProject(folder);
});

/** A folder in the project that has the examples, and no file of another test. */
function workplace() {
  const cwd = mkdtempSync(join(project, "work-"));
  cpSync(installed("examples"), join(cwd, "examples"), { recursive: true });
  return {
    shell: (lines) => run(cwd, "sh", "-ec", `PATH="$PWD/../node_modules/.bin:$PATH"\n${lines}`),
    node: (program) => run(cwd, process.execPath, "--input-type=module", "--eval", program),
  };
}

describe("the installed package", () => {
  test("solves on threads, as a command and as a library", async () => {
    const { shell, node } = workplace();
    // Large enough for the second thread to start at once.
    const input = save("market.json", generate({ family: "spatial", ports: 30, goods: 3 }));
    const args = ["solve", input, "--solver", "search", "--threads", "2", "--iterations", "1000", "--json"];
    const program = `import { loadInstance, solve } from "dutch-trader";
      const options = { solver: "search", threads: 2, iterations: 1000 };
      console.log(JSON.stringify(await solve(await loadInstance(${JSON.stringify(input)}), options)));`;
    const { stops } = (await dtpHere(args)).json();
    expect(JSON.parse(await shell(`dtp "${args.join('" "')}"`)).stops).toEqual(stops);
    expect(JSON.parse(await node(program)).stops).toEqual(stops);
  });

  test("has its types, and the files that threads and bundlers look for", () => {
    const needed = ["types/index.d.ts", "types/node/index.d.ts", "dtp-worker.js", "web/highs.js", "web/highs.wasm"];
    expect(needed.filter((file) => !existsSync(installed(`dist/${file}`)))).toEqual([]);
  });

  test.each(["dist", "dist/web"])("has in %s the notices of what it bundles", (place) => {
    const notices = readFileSync(installed(`${place}/licences.txt`), "utf8");
    // The bundles for Node are not minified, and name the source of each part.
    const bundles = readdirSync(installed("dist")).filter((file) => file.endsWith(".js"));
    const code = bundles.map((file) => readFileSync(installed(`dist/${file}`), "utf8")).join("\n");
    const named = new Set(code.match(/(?<=^\/\/ .*node_modules\/)(@[^/]+\/)?[^/]+/gm));
    expect(named).toContain("jsonc-parser");
    for (const name of [...named, "assemblyscript", "highs", "papaparse"]) {
      const source = join(ROOT, "node_modules", name);
      const licence = readdirSync(source).find((file) => /^licen[cs]e/i.test(file));
      expect(notices.includes(readFileSync(join(source, licence), "utf8").trim()), name).toBe(true);
    }
  });
});

describe("the documentation's examples work", () => {
  const untimed = (text) => text.replace(/[\d.]+ s$/gm, "").trim();
  const commands = blocksIn("sh").filter(([, code]) => code.startsWith("dtp"));

  test.each(blocksIn("js"))("a program in %s", async (_, code) => {
    expect(await workplace().node(code)).not.toBe("");
  });

  test.each([...new Set(commands.map(([page]) => page))])("the commands in %s", async (page) => {
    const lines = commands.flatMap(([source, code]) => (source === page && code !== PAPER ? code : []));
    await expect(workplace().shell(lines.join(""))).resolves.toBeTypeOf("string");
  });

  test("the paper command prints both tables beside the published figures", async () => {
    expect(commands.map(([, code]) => code)).toContain(PAPER);
    const output = await workplace().shell(PAPER);
    expect(output).toMatch(/medium .*1,900 \(1,900\) +1,950 \(1,950\) +1,950 \(1,920\) +1,950\n/);
    expect(output).toContain("(79.2 µs)");
  });

  test.each(blocksIn("console"))("the output shown in %s", async (_, code) => {
    const [command, ...output] = code.split("\n");
    // A slow machine must come to the same proof.
    const unhurried = command.slice(2).replace(/^dtp (solve|loop|fleet)\b/, "$& --seconds 100");
    expect(untimed(await workplace().shell(unhurried))).toBe(untimed(output.join("\n")));
  });

  test.skipIf(!onPath("python3")).each(blocksIn("python"))(
    "the Python client in %s prints what it says",
    async (_, code) => {
      const promised = code.match(/(?<= # ).*/g);
      expect((await workplace().shell(`python3 "${save("client.py", code)}"`)).trim().split("\n")).toEqual(promised);
    },
  );

  test("the table of five contracts is the example's", () => {
    const [, table] = blocksIn("csv").find(([page]) => page === "docs/contracts.md");
    expect(table).toBe(readFileSync(join(ROOT, "examples/carrier/contracts.csv"), "utf8"));
  });

  test("the instance that is said to earn 140", () => {
    const [, code] = blocksIn("json").find(([page]) => page === "docs/instances.md");
    expect(dtp(["solve", "-", "--json"], code).json().profit).toBe(140);
  });
});
