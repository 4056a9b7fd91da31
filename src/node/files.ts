import { constants, fstatSync } from "node:fs";
import { access, readFile, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname } from "node:path";
import { InputError } from "../model/input-error.js";
import { printable } from "../model/wording.js";

const READ_FAULTS: Record<string, string> = {
  ENOENT: "no such file. Check the path.",
  ENOTDIR: "no such file. Check the path.",
  EISDIR: "is a folder. Give a file.",
  EACCES: "may not be read. Check its permissions.",
};

export async function readBytes(path: string | URL): Promise<Uint8Array> {
  try {
    return await readFile(path);
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(printable(String(path)), READ_FAULTS[code] ?? `cannot be read: ${printable(message)}.`);
  }
}

/** Puts the file's name before the place of any fault that `read` finds. */
export function inFile<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? locate(file, error) : error;
  }
}

export function locate(file: string, { place, problem }: InputError): InputError {
  return new InputError(place === "" ? printable(file) : `${printable(file)}: ${place}`, problem);
}

const WRITE_FAULTS: Record<string, string> = {
  ENOENT: "its folder does not exist. Create it first.",
  EISDIR: "is a folder. Give a file's name.",
  EACCES: "may not be written. Check its folder's permissions.",
  ENOSPC: "the disk is full.",
};

export function writeFault(path: string, error: unknown): InputError {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new InputError(printable(path), WRITE_FAULTS[code] ?? `cannot be written: ${printable(message)}.`);
}

/** Refuses, before any long work, an output that cannot be written, or that is an input under any name. */
export async function checkOutput(path: string, inputs: readonly string[]): Promise<void> {
  const target = await stat(path).catch(() => undefined);
  if (target?.isDirectory()) throw writeFault(path, { code: "EISDIR" });
  await access(target ? path : dirname(path), constants.W_OK).catch((error) => Promise.reject(writeFault(path, error)));
  for (const input of target ? inputs : []) {
    const source = input === "-" ? fstatSync(0) : await stat(input).catch(() => undefined);
    if (source?.isFile() && source.ino === target?.ino && source.dev === target.dev) {
      throw new InputError(printable(path), "is an input, and will not be written over. Choose another name.");
    }
  }
}

/** Writes beside the file and then renames, so that a reader or a crash never meets half of it. */
export async function writeAtomically(path: string, content: string | Uint8Array): Promise<void> {
  const existing = await stat(path).catch(() => undefined);
  const target = existing?.isFile() ? await realpath(path) : path;
  const draft = `${target}.${process.pid}.tmp`;
  try {
    // A pipe or a device cannot be replaced.
    if (existing && !existing.isFile()) return await writeFile(path, content);
    await writeFile(draft, content, { mode: existing?.mode, flush: true });
    await rename(draft, target);
  } catch (error) {
    await rm(draft, { force: true }).catch(() => {});
    throw writeFault(path, error);
  }
}
