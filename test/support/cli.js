import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, vi } from "vitest";
import { DTP, ROOT } from "./instances.js";

/** Runs the built command. */
export function dtp(args, input) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [DTP, ...args], {
    input,
    cwd: ROOT,
    encoding: "utf8",
    maxBuffer: 1e9,
  });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}

let runsHere = 0;

/**
 * As `dtp`, but in this process, which saves most of a short run's time. It takes no standard input, and only one may
 * run at a time.
 */
export async function dtpHere(args, cwd = ROOT) {
  const before = { argv: process.argv, cwd: process.cwd() };
  const printed = { stdout: "", stderr: "" };
  const spies = Object.keys(printed).flatMap((stream) => [
    vi.spyOn(process[stream], "write").mockImplementation((text) => {
      printed[stream] += text;
      return true;
    }),
    vi.spyOn(process[stream], "on").mockReturnThis(),
  ]);
  process.argv = [process.execPath, DTP, ...args];
  process.chdir(cwd);
  try {
    // A new query runs the entry file again, while all that it imports stays loaded.
    await import(`${pathToFileURL(DTP)}?run=${runsHere++}`);
    return { status: process.exitCode ?? 0, ...printed, json: () => JSON.parse(printed.stdout) };
  } finally {
    for (const spy of spies) spy.mockRestore();
    process.chdir(before.cwd);
    Object.assign(process, { argv: before.argv, exitCode: undefined });
  }
}

/** A folder that lasts for one test file, and a way to put a file in it. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), "dtp-"));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const save = (name, content) => {
    const isData = typeof content !== "string" && !(content instanceof Uint8Array);
    writeFileSync(join(folder, name), isData ? JSON.stringify(content) : content);
    return join(folder, name);
  };
  return { folder, save };
}
