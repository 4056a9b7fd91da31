import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { InputError } from "../../model/input-error.js";
import { printable } from "../../model/wording.js";

/**
 * Keeps a second batch off a file, and returns the release. The lock names its process, so that one left by a kill is
 * taken over at once, where a lock that goes stale by age would make the user wait.
 */
export function lock(path: string): () => void {
  const file = `${path}.lock`;
  const mark = `dtp ${process.pid} ${hostname()}\n`;
  try {
    writeFileSync(file, mark, { flag: "wx" });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    if (!isAbandoned(readFileSync(file, "utf8"))) {
      const remedy = `Wait for it, or choose another file. If none is running, delete ${printable(file)}.`;
      throw new InputError(printable(path), `another batch is writing to it. ${remedy}`);
    }
    writeFileSync(file, mark);
  }
  return () => rmSync(file, { force: true });
}

function isAbandoned(mark: string): boolean {
  const [, pid, host] = /^dtp (\d+) (.*)\n$/.exec(mark) ?? [];
  if (host !== hostname()) return false;
  try {
    process.kill(Number(pid), 0);
    return Number(pid) === process.pid;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}
