import { readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { InputError } from "../../model/input-error.js";
import { printable } from "../../model/wording.js";

/** A lock is empty between its making and its writing. One that stays so has lost its process. */
const MS_TO_WRITE = 10_000;

/**
 * Keeps a second batch off a file, and returns the release. The lock names its process, so that one left by a kill is
 * taken over at once, where a lock that goes stale by age would make the user wait.
 */
export function lock(path: string): () => void {
  const file = `${path}.lock`;
  const release = (): void => rmSync(file, { force: true });
  while (!create(file)) {
    if (isHeld(file)) {
      const remedy = `Wait for it, or choose another file. If none is running, delete ${printable(file)}.`;
      throw new InputError(printable(path), `another batch is writing to it. ${remedy}`);
    }
    release();
  }
  return release;
}

/** False if the lock is there already. */
function create(file: string): boolean {
  try {
    writeFileSync(file, `dtp ${process.pid} ${hostname()}\n`, { flag: "wx" });
    return true;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === "EEXIST") return false;
    // A full disk takes the file, and refuses its text.
    if (syscall !== "open") rmSync(file, { force: true });
    throw error;
  }
}

function isHeld(file: string): boolean {
  const mark = readFileSync(file, "utf8");
  if (mark === "") return Date.now() - statSync(file).mtimeMs < MS_TO_WRITE;
  const [, pid, host] = /^dtp (\d+) (.*)\n$/.exec(mark) ?? [];
  if (host !== hostname()) return true;
  try {
    process.kill(Number(pid), 0);
    return Number(pid) !== process.pid;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== "ESRCH";
  }
}
