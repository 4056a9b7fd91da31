import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { ROOT } from "../support/instances.js";

/** Resolves to what the command prints, and rejects if it fails. */
export async function run(cwd, command, ...args) {
  return (await promisify(execFile)(command, args, { cwd })).stdout;
}

/**
 * Builds the package afresh from the repository's files, and installs it in a new project. CI has npm do that from git,
 * which installs the build's tools and then packs the same archive that is packed here directly.
 */
export async function installedProject(folder) {
  const [repository, project] = [join(folder, "repository"), join(folder, "project")];
  await copySources(repository);
  const source = process.env.CI ? await gitUrlOf(repository) : await archiveOf(repository);
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  await run(project, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund", source);
  return project;
}

/** With the sources that the build generates and git ignores, which take long to make and are checked against their stamps. */
async function copySources(repository) {
  const listed = async (...args) => (await run(ROOT, "git", "ls-files", "-z", ...args)).split("\0").slice(0, -1);
  const files = [...(await listed("--cached", "--others", "--exclude-standard")), ...(await listed("--others", "src"))];
  for (const file of files.filter((file) => existsSync(ROOT + file))) cpSync(ROOT + file, join(repository, file));
}

async function gitUrlOf(repository) {
  const git = (...args) =>
    run(repository, "git", "-c", "user.name=test", "-c", "user.email=t@example.invalid", ...args);
  await git("init", "--quiet");
  await git("add", "--all", "--force");
  await git("commit", "--quiet", "--message", "test");
  return `git+${pathToFileURL(repository)}`;
}

async function archiveOf(repository) {
  symlinkSync(join(ROOT, "node_modules"), join(repository, "node_modules"));
  return join(repository, (await run(repository, "npm", "pack", "--silent")).trim());
}
