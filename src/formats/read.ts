import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { MOST_FILE_BYTES } from "../model/limits.js";
import type { Overrides } from "../model/settings.js";
import { printable } from "../model/wording.js";
import { decodeText, textPieces } from "./decode.js";
import { type Draft, type InputFile, type SourceFile, streamed } from "./draft.js";
import { inFile, placedIn } from "./in-file.js";
import { isJsonTable, parseJsonOrLines } from "./json-records.js";
import { formatOf, type LoadOptions, readDraft, settle } from "./parse.js";
import type { TableOptions } from "./table-options.js";
import { Reading } from "./tables/reading.js";

export interface ReadOptions extends LoadOptions, TableOptions {}

/**
 * Reads an instance from the bytes of one file of any format, or of several tables.
 * @throws InputError with the file and the place of the first fault.
 */
export function readInstance(files: readonly SourceFile[], options: ReadOptions = {}): Promise<Instance> {
  return readNamed(files.length === 1 ? files[0].name : "the tables", files, options);
}

export async function readNamed(
  source: string,
  files: readonly InputFile[],
  options: ReadOptions,
  standIns?: (draft: Draft) => Overrides,
): Promise<Instance> {
  const draft = await draftOf(source, files, new Reading(options, options.onWarning ?? (() => {})));
  return settleNamed(source, draft, { ...options, overrides: { ...standIns?.(draft), ...options.overrides } });
}

export function settleNamed(source: string, draft: Draft, options: LoadOptions): Instance {
  try {
    return settle(draft, options);
  } catch (error) {
    throw error instanceof InputError ? (draft.locate?.(error) ?? placedIn(source, error)) : error;
  }
}

export function checkFileSize(name: string, bytes: number): void {
  if (bytes > MOST_FILE_BYTES)
    throw new InputError(
      printable(name),
      `is larger than the limit of ${MOST_FILE_BYTES / 1e6} MB. Leave some ports or goods out.`,
    );
}

/** The table readers are loaded only for tables. */
export async function draftOf(source: string, inputs: readonly InputFile[], reading: Reading): Promise<Draft> {
  const files = inputs.map(streamed);
  for (const { name, size } of files) checkFileSize(name, size);
  const tables = () => import("./tables/read-tables.js");
  if (files.length !== 1) return (await tables()).draftFromFiles(source, files, reading);

  const [file] = files;
  const { name, size } = file;
  const { options, warn } = reading;
  const signature = String.fromCharCode(...file.read(0, 4));
  if (signature === "PK\x03\x04" || (/\.xlsx$/i.test(name) && size === 0))
    return (await tables()).draftFromWorkbook(file, reading);
  if (signature === "\xd0\xcf\x11\xe0") {
    throw new InputError(
      printable(name),
      "is an old or password-protected Excel file. Save it as a plain .xlsx or as CSV.",
    );
  }
  if (signature.startsWith("\x1f\x8b")) throw new InputError(printable(name), "is compressed. Unpack it first.");
  const format = formatOf(
    inFile(name, () => textPieces(file, () => {}, options.encoding).next().value ?? ""),
    name,
  );
  if (format === "table" || format === "prices") return (await tables()).draftFromFiles(source, files, reading);

  const text = inFile(name, () => decodeText(file.read(0, size), warn, options.encoding));
  const data = format === "json" ? inFile(name, () => parseJsonOrLines(text)) : undefined;
  if (isJsonTable(data)) return (await tables()).draftFromRecords(name, data, reading);
  const idle = (["where", "maxAge", "zeroPrice", "twoWay"] as const).find(
    (option) => ![options[option]].flat().every((value) => value === undefined || value === false),
  );
  if (idle) {
    const flag = `--${idle.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)}`;
    throw new InputError(flag, `applies to tables, and ${printable(name)} is none. Leave it out.`);
  }
  return inFile(name, () => readDraft(typeof data === "object" && data !== null ? data : text, warn, name));
}
