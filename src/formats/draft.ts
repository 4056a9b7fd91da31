import type { InputError } from "../model/input-error.js";
import type { OldPrices } from "./old-prices.js";

export type ClassicProblem = "tsp" | "orienteering" | "knapsack";

export interface SourceFile {
  /** Tells the format and the table, and is used in messages. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** An input in the shape of JSON version 1, not yet checked: overrides may still complete it. */
export interface Draft {
  readonly data: unknown;
  /** Used only to word the answer. No solver sees it. */
  readonly reducedFrom?: ClassicProblem;
  readonly oldPrices?: OldPrices;
  /** Words a fault of the data in the input's own terms, if it can. */
  locate?(error: InputError): InputError | undefined;
}

/** The files of a folder that may be tables. */
export const TABLE_FILE = /\.(csv|tsv|txt|tab)$/i;
