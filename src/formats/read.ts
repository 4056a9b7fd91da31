import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { MOST_FILE_BYTES } from "../model/limits.js";
import type { Overrides } from "../model/settings.js";
import { printable } from "../model/wording.js";
import { decodeText, type Warn } from "./decode.js";
import type { Draft, SourceFile } from "./draft.js";
import { inFile, placedIn } from "./in-file.js";
import { formatOf, type LoadOptions, readDraft, settle } from "./parse.js";
import type { TableOptions } from "./tables/assemble.js";

export interface ReadOptions extends LoadOptions, TableOptions {}

/**
 * Reads an instance from the bytes of one file of any format, or of several CSV or TSV tables.
 * @throws InputError with the file and the place of the first fault.
 */
export function readInstance(files: readonly SourceFile[], options: ReadOptions = {}): Promise<Instance> {
  return readNamed(files.length === 1 ? files[0].name : "the tables", files, options);
}

export async function readNamed(
  source: string,
  files: readonly SourceFile[],
  options: ReadOptions,
  standIns?: (draft: Draft) => Overrides,
): Promise<Instance> {
  const draft = await draftOf(source, files, options, options.onWarning ?? (() => {}));
  try {
    return settle(draft, { ...options, overrides: { ...standIns?.(draft), ...options.overrides } });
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
export async function draftOf(
  source: string,
  files: readonly SourceFile[],
  options: TableOptions,
  warn: Warn,
): Promise<Draft> {
  for (const { name, bytes } of files) checkFileSize(name, bytes.length);
  const tables = () => import("./tables/read-tables.js");
  if (files.length !== 1) return (await tables()).draftFromTexts(source, files, options, warn);

  const [{ name, bytes }] = files;
  const signature = String.fromCharCode(...bytes.subarray(0, 4));
  if (signature === "PK\x03\x04" || (/\.xlsx$/i.test(name) && bytes.length === 0))
    return (await tables()).draftFromWorkbook(files[0], options, warn);
  if (signature === "\xd0\xcf\x11\xe0") {
    throw new InputError(
      printable(name),
      "is an old or password-protected Excel file. Save it as a plain .xlsx or as CSV.",
    );
  }
  if (signature.startsWith("\x1f\x8b")) throw new InputError(printable(name), "is compressed. Unpack it first.");
  if (!/\.(csv|tsv|tab)$/i.test(name)) {
    const notices: string[] = [];
    const text = inFile(name, () => decodeText(bytes, (message) => notices.push(message)));
    if (formatOf(text, name) !== "table") {
      notices.forEach(warn);
      return inFile(name, () => readDraft(text, warn, name));
    }
  }
  return (await tables()).draftFromTexts(source, files, options, warn);
}
