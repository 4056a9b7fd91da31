import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";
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
