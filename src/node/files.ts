import { readFile } from "node:fs/promises";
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
