import type { InputError } from "../model/input-error.js";
import type { Setting } from "../model/settings.js";
import type { OldPrices } from "./old-prices.js";

export type ClassicProblem = "tsp" | "orienteering" | "knapsack" | "purchaser" | "tramp";

export interface SourceFile {
  /** Tells the format and the table, and is used in messages. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** A file that is read a part at a time, and need never be in memory as a whole. */
export interface StreamedFile {
  readonly name: string;
  readonly size: number;
  read(start: number, end: number): Uint8Array;
}

export type InputFile = SourceFile | StreamedFile;

export function streamed(file: InputFile): StreamedFile {
  if ("read" in file) return file;
  return { name: file.name, size: file.bytes.length, read: (start, end) => file.bytes.subarray(start, end) };
}

/** An input in the shape of JSON version 1, not yet checked: overrides may still complete it. */
export interface Draft {
  readonly data: unknown;
  /** Used only to word the answer. No solver sees it. */
  readonly reducedFrom?: ClassicProblem;
  readonly oldPrices?: OldPrices;
  /** The input has neither positions nor legs, so that every leg takes 1. */
  readonly hasNoMap?: boolean;
  /** Folded: the ports, areas and goods that there were before `where` left some out. */
  readonly namesBeforeFilters?: ReadonlySet<string>;
  /** The reader has checked every quote. */
  readonly marketsChecked?: boolean;
  /** Overrides that have gone into the data, as a speed does into legs given by their distance. */
  readonly takenIn?: readonly Setting[];
  /** Words a fault of the data in the input's own terms, if it can. */
  locate?(error: InputError): InputError | undefined;
}

/** The files of a folder that may be tables. */
export const TABLE_FILE = /\.(csv|tsv|txt|tab|prices|jsonl?|ndjson)(\.gz)?$/i;
export const JSON_FILE = /\.(jsonl?|ndjson)(\.gz)?$/i;
