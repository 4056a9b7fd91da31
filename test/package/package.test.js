// The package as a user gets it: packed or cloned, installed elsewhere, and used as the documentation says.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { runInNewContext } from "node:vm";
import { build } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { dtp, scratch } from "../support/cli.js";
import { ROOT, twoPorts } from "../support/instances.js";

const { folder } = scratch();
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8", stdio: "pipe" });
const pages = ["README.md", ...readdirSync(join(ROOT, "docs")).map((page) => `docs/${page}`)].filter((page) =>
  page.endsWith(".md"),
);
const blocksIn = (language) =>
  pages.flatMap((page) =>
    [...readFileSync(join(ROOT, page), "utf8").matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, "g"))].map(
      ([, code]) => [page, code],
    ),
  );

function install(name, source) {
  const project = join(folder, name);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  cpSync(join(project, "node_modules/dutch-trader/examples"), join(project, "examples"), { recursive: true });
  return project;
}

const projects = {};
beforeAll(() => {
  const repository = join(folder, "repository");
  cpSync(ROOT, repository, {
    recursive: true,
    filter: (path) => !/^(\.git|node_modules|dist)$/.test(path.slice(ROOT.length)),
  });
  run(repository, "git", "init", "-q");
  run(repository, "git", "add", "-A");
  run(repository, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "-qm", "test");
  projects.git = install("git", `git+${pathToFileURL(repository)}`);
  symlinkSync(join(ROOT, "node_modules"), join(repository, "node_modules"));
  projects.archive = install("archive", join(repository, run(repository, "npm", "pack", "--silent").trim()));
});

describe.each(["git", "archive"])("installed from %s", (kind) => {
  const flags = ["--solver", "search", "--threads", "2", "--iterations", "20000", "--json"];
  const expected = () => dtp(["solve", "examples/spice.json", ...flags]).json().stops;

  test("the command solves the example on threads", () => {
    expect(
      JSON.parse(run(projects[kind], "node_modules/.bin/dtp", "solve", "examples/spice.json", ...flags)).stops,
    ).toEqual(expected());
  });

  test("so does the library, which comes with types", () => {
    const program = `import { loadInstance, solve } from "dutch-trader";
      const options = { solver: "search", threads: 2, iterations: 20000 };
      console.log(JSON.stringify(await solve(await loadInstance("examples/spice.json"), options)));`;
    expect(JSON.parse(run(projects[kind], "node", "--input-type=module", "-e", program)).stops).toEqual(expected());
    expect(existsSync(join(projects[kind], "node_modules/dutch-trader/dist/types/node/index.d.ts"))).toBe(true);
  });
});

describe("the documentation's examples work", () => {
  const shell = (line) => run(projects.archive, "sh", "-ec", `PATH="$PWD/node_modules/.bin:$PATH"\n${line}`);
  const untimed = (text) => text.replace(/[\d.]+ s$/gm, "").trim();

  test.each(blocksIn("js"))("a program in %s", (_, code) => {
    expect(run(projects.archive, "node", "--input-type=module", "-e", code)).not.toBe("");
  });

  test.each(blocksIn("sh").filter(([, code]) => code.startsWith("dtp")))("commands in %s", (_, code) => {
    expect(() => shell(code)).not.toThrow();
  });

  test.each(blocksIn("console"))("the output shown in %s", (_, code) => {
    const [command, ...output] = code.split("\n");
    expect(untimed(shell(`${command.slice(2)}`))).toBe(untimed(output.join("\n")));
  });

  test("the instance that is said to earn 140", () => {
    const [, code] = blocksIn("json").find(([page]) => page === "docs/instances.md");
    expect(dtp(["solve", "-", "--json"], code).json().profit).toBe(140);
  });
});

test("the core runs without any Node API", async () => {
  const { outputFiles } = await build({
    stdin: { contents: 'export * from "dutch-trader"', resolveDir: projects.archive },
    bundle: true,
    platform: "browser",
    globalName: "library",
    external: ["highs"],
    write: false,
  });
  const library = runInNewContext(`${outputFiles[0].text}; library`, { performance, MessageChannel, TextDecoder });
  expect((await library.solve(library.parseInstance(JSON.stringify(twoPorts())))).profit).toBe(365);
});

test("the exports are the promised ones", async () => {
  expect(Object.keys(await import("../../dist/node.js")).sort()).toEqual([
    "InputError",
    "check",
    "compete",
    "explain",
    "generate",
    "loadInstance",
    "parseInstance",
    "readInstance",
    "replan",
    "simulate",
    "solve",
    "solveAverse",
  ]);
});
