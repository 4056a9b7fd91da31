import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import { MOST_FILE_BYTES } from "../model/limits.js";
import type { Overrides } from "../model/settings.js";
import { printable } from "../model/wording.js";
import { decodeText, textPieces } from "./decode.js";
import { type Draft, type InputFile, type SourceFile, type StreamedFile, streamed } from "./draft.js";
import { foreignFormat, SIGNATURE_BYTES } from "./foreign.js";
import { inFile, placedIn } from "./in-file.js";
import { parseJson } from "./json.js";
import { hasOwnField, isRecordStream, tableIn } from "./json-records.js";
import { checkRecordCount } from "./json-stream.js";
import { isPaperForm } from "./paper.js";
import { formatOf, type LoadOptions, readDraft, settle } from "./parse.js";
import { argumentsFor, mergeOptions, OpenChoice, type TableOptions } from "./table-options.js";
import { Reading } from "./tables/reading.js";
import { dropThinQuotes } from "./thin-quotes.js";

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

/** An input's files, unpacked. */
async function opened(inputs: readonly InputFile[]): Promise<StreamedFile[]> {
  const files = inputs.map(streamed);
  for (const [index, file] of files.entries()) {
    checkFileSize(file.name, file.size);
    if (!signatureOf(file).startsWith("\x1f\x8b")) continue;
    const { gunzipped } = await import("./gzip.js");
    files[index] = inFile(file.name, () => gunzipped(file));
  }
  return files;
}

function signatureOf(file: StreamedFile): string {
  return String.fromCharCode(...file.read(0, SIGNATURE_BYTES));
}

export async function draftOf(source: string, inputs: readonly InputFile[], reading: Reading): Promise<Draft> {
  const files = await opened(inputs);
  const { options } = reading;
  try {
    const draft = await draftOfFiles(source, files, reading);
    dropThinQuotes(draft, reading);
    return draft;
  } catch (error) {
    if (!(error instanceof OpenChoice)) throw error;
    const bytes = files.reduce((sum, { size }) => sum + size, 0);
    const readWith = (remedy: TableOptions) =>
      draftOfFiles(source, files, new Reading(mergeOptions(options, remedy), () => {}));
    throw await (await import("./advice.js")).withTriedAdvice(error, bytes, readWith);
  }
}

/** The table readers are loaded only for tables. */
async function draftOfFiles(source: string, files: readonly StreamedFile[], reading: Reading): Promise<Draft> {
  const tables = () => import("./tables/read-tables.js");
  if (files.length !== 1) return (await tables()).draftFromFiles(source, files, reading);

  const [file] = files;
  const { name, size } = file;
  const { options, warn } = reading;
  const signature = signatureOf(file);
  const foreign = /^\s*[{[]/.test(signature) ? undefined : foreignFormat(signature, name);
  if (foreign) throw placedIn(name, foreign);
  if (signature.startsWith("PK\x03\x04") || (/\.xlsx$/i.test(name) && size === 0))
    return (await tables()).draftFromWorkbook(file, reading);
  const start = inFile(name, () => textPieces(file, () => {}, options.encoding).next().value ?? "");
  const format = formatOf(start, name);
  if (format === "table" || format === "prices" || (format === "json" && isRecordStream(start, name)))
    return (await tables()).draftFromFiles(source, files, reading);

  if (format === "json" && !hasOwnField(start)) inFile(name, () => checkRecordCount(file));
  const text = inFile(name, () => decodeText(file.read(0, size), warn, options.encoding));
  const data = format === "json" ? inFile(name, () => parseJson(text)) : undefined;
  const records = isPaperForm(data) ? undefined : tableIn(data);
  if (records) return (await tables()).draftFromRecords(name, records, start, reading);
  const idle = (["where", "maxAge", "zeroPrice", "repeats", "twoWay"] as const).find(
    (option) => ![options[option]].flat().every((value) => value === undefined || value === false),
  );
  if (idle) {
    const [flag] = argumentsFor({ [idle]: true });
    throw new InputError(flag, `applies to tables, and ${printable(name)} is none. Leave it out.`);
  }
  return inFile(name, () => readDraft(typeof data === "object" && data !== null ? data : text, warn, name));
}
