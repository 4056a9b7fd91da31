import { closeSync, constants, fstatSync, openSync, readSync } from "node:fs";
import { access, readdir, readFile, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { decodeText, PIECE_BYTES } from "../formats/decode.js";
import { type InputFile, JSON_FILE, type StreamedFile, TABLE_FILE } from "../formats/draft.js";
import { parseJson } from "../formats/json.js";
import { isRecordStream, tableIn } from "../formats/json-records.js";
import { checkFileSize } from "../formats/read.js";
import { InputError } from "../model/input-error.js";
import { printable } from "../model/wording.js";

const READ_FAULTS: Record<string, string> = {
  ENOENT: "no such file. Check the path.",
  ENOTDIR: "no such file. Check the path.",
  EISDIR: "is a folder. Give a file.",
  EACCES: "may not be read. Check its permissions.",
};

export function readFault(path: string, error: unknown): InputError {
  if (error instanceof InputError) return error;
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new InputError(printable(path), READ_FAULTS[code] ?? `cannot be read: ${printable(message)}.`);
}

export async function readBytes(path: string): Promise<Uint8Array> {
  try {
    checkFileSize(path, (await stat(path)).size);
    return await readFile(path);
  } catch (error) {
    throw readFault(path, error);
  }
}

/** The file itself, or a folder's tables without the hidden and lock files that editors leave. */
async function filesAt(path: string): Promise<string[]> {
  if (!(await stat(path)).isDirectory()) return [path];
  const names = (await readdir(path)).filter((name) => TABLE_FILE.test(name) && !/^(\.|~\$)/.test(name));
  if (names.length === 0)
    throw new InputError(printable(path), "has no .csv, .tsv, .json or .prices file. Put the prices in market.csv.");
  return names.sort().map((name) => join(path, name));
}

/** A larger file is read a part at a time. */
const MOST_BYTES_AT_ONCE = 1 << 20;

function streamedFile(name: string, size: number): StreamedFile {
  const read = (start: number, end: number): Uint8Array => {
    const bytes = new Uint8Array(Math.min(end, size) - start);
    let descriptor: number | undefined;
    try {
      descriptor = openSync(name, "r");
      if (readSync(descriptor, bytes, 0, bytes.length, start) === bytes.length) return bytes;
      throw new InputError("", "changed while it was being read. Try again.");
    } catch (error) {
      throw readFault("", error);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  };
  return { name, size, read };
}

export async function readSource(path: string): Promise<InputFile[]> {
  const files: InputFile[] = [];
  for (const name of await filesAt(path).catch((error) => Promise.reject(readFault(path, error)))) {
    const { size } = await stat(name).catch((error) => Promise.reject(readFault(name, error)));
    if (size > MOST_BYTES_AT_ONCE)
      await access(name, constants.R_OK).catch((error) => Promise.reject(readFault(name, error)));
    files.push(size > MOST_BYTES_AT_ONCE ? streamedFile(name, size) : { name, bytes: await readBytes(name) });
  }
  return files;
}

/** A plan or an instance that is kept in a folder of tables is not read with them. */
async function isReadWithFolder(path: string): Promise<boolean> {
  if (!JSON_FILE.test(path) || /\.gz$/i.test(path)) return true;
  return readBytes(path)
    .then((bytes) => decodeText(bytes, () => {}))
    .then((text) => isRecordStream(text.slice(0, PIECE_BYTES), path) || tableIn(parseJson(text)) !== undefined)
    .catch(() => false);
}

const WRITE_FAULTS: Record<string, string> = {
  ENOENT: "its folder does not exist. Create it first.",
  EISDIR: "is a folder. Give a file's name.",
  EACCES: "may not be written. Check its folder's permissions.",
  EEXIST: "is a file. Name a folder.",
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
  const sources = await Promise.all(inputs.map((input) => filesAt(input).catch(() => [input])));
  for (const input of target ? sources.flat() : []) {
    const source = input === "-" ? fstatSync(0) : await stat(input).catch(() => undefined);
    if (source?.isFile() && source.ino === target?.ino && source.dev === target.dev) {
      if (!inputs.includes(input) && !(await isReadWithFolder(input))) continue;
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
