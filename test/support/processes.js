import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { delimiter, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { DTP, ROOT } from "./instances.js";

export function onPath(...names) {
  return names
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
}

export const until = (holds) => vi.waitUntil(holds, { timeout: 90_000, interval: 20 });

/**
 * A process that ends with its test at the latest. `output` gathers both its streams. A concurrent test must give its
 * own `onTestFinished` as `atEnd`.
 */
export function started(command, args, { env, atEnd = onTestFinished } = {}) {
  const child = spawn(command, args, { cwd: ROOT, env: { ...process.env, ...env } });
  const ended = once(child, "close").then(([code, signal]) => code ?? signal);
  const kill = (signal = "SIGKILL") => {
    child.kill(signal);
    return ended;
  };
  const run = { output: "", ended, kill, child };
  const gather = (text) => {
    run.output += text;
  };
  for (const stream of [child.stdout, child.stderr]) stream.on("data", gather);
  atEnd(() => run.kill());
  return run;
}

export const startDtp = (args, options) => started(process.execPath, [DTP, ...args], options);

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** The whole lines of a results file. */
export function linesOf(file) {
  return (existsSync(file) ? readFileSync(file, "utf8") : "").split("\n").slice(0, -1).map(JSON.parse);
}
