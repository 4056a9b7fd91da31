import type { Column } from "../grid/column.js";
import type { Field, TableName } from "../headers.js";

/** What a game may do to its table, once the columns have their fields. */
export interface GameTable {
  readonly rows: Int32Array;
  column(field: Field): Column;
  columnCalled(header: string): Column | undefined;
  keepRows(isKept: (row: number) => boolean, why: string, how: "omitAndWarn"): void;
  warn(message: string): void;
}

/** A game's or a tool's price list. */
export interface KnownExport {
  readonly name: string;
  /** Default: the market. */
  readonly table?: TableName;
  /** It is known by having all of these headers, of which `or` takes any one. */
  readonly signature: readonly string[];
  /** The headers that do not mean what they usually do, or whose side is otherwise open. */
  readonly columns: Partial<Record<Field, string>>;
  readonly unused?: readonly string[];
  /** What holds a port's whole market: all its rows in a file, or those of one date. */
  readonly whole?: "file" | "message";
  readonly emptySupplyIsNone?: boolean;
  /** The units of an order are below 0 if it is an ask. */
  readonly signsUnits?: boolean;
  /** Ports go by `System/Station` even where the station's name would do. */
  readonly namesSystems?: boolean;
  /** What a plan made from it does not know. */
  readonly caveat?: string;
  /** Corrects what does not mean what it says. It is called once, on all files together. */
  mend?(table: GameTable): void;
}

export type JsonRecord = Record<string, unknown>;

export interface Game {
  /** The first that fits is taken. */
  readonly exports: readonly KnownExport[];
  /** Brings a JSON record of this game into the form of a price list. Nothing for any other record. */
  asListed?(record: JsonRecord): JsonRecord | undefined;
}

/** A market without prices is still a port, so it has one row with every field empty. */
export function orBlank(goods: unknown, fields: readonly string[]): unknown[] {
  return Array.isArray(goods) && goods.length > 0 ? goods : [Object.fromEntries(fields.map((field) => [field, null]))];
}
