import type { Setting } from "../model/settings.js";
import type { TableOptions } from "./table-options.js";

/** What was understood of an input, as plain data. */
export interface Inspection {
  /** After a refusal, those that were understood before it. */
  readonly tables: readonly TableSummary[];
  readonly counts?: {
    readonly ports: number;
    readonly goods: number;
    readonly quotes: number;
    readonly windows?: number;
    readonly contracts?: number;
    readonly ships?: number;
  };
  readonly leftOut: readonly Omission[];
  readonly warnings: readonly string[];
  /** Whether a table has a price of 0, whose meaning the option `zeroPrice` settles. */
  readonly hasZeroPrices: boolean;
  /** For the goods with the widest margins: the lowest ask, and the highest bid at another port. */
  readonly hauls: readonly SingleHaul[];
  /** The settings that neither the input nor the overrides give. */
  readonly missing: readonly Setting[];
  /** Each of the remedies, merged into the options, has been tried, and leads to a reading. The likeliest is first. */
  readonly refusal?: { readonly message: string; readonly place?: string; readonly remedies: readonly TableOptions[] };
}

export interface TableSummary {
  /** Such as `market`, `ports` or `contracts`. */
  readonly table: string;
  readonly sources: readonly string[];
  /** In words, such as "a row for each port, and a column for each good". */
  readonly shape: string;
  /** The game or tool whose export it is. */
  readonly recognised?: string;
  readonly rows: number;
  readonly columns: readonly ColumnSummary[];
  /** The roles that a column of this table may be given. */
  readonly roles: readonly string[];
}

export interface ColumnSummary {
  readonly header: string;
  /** Absent: the column is not used. */
  readonly role?: string;
  /** Its cells in the first rows. */
  readonly samples: readonly string[];
  /** All its values, if they are few and not numbers. */
  readonly values?: readonly string[];
}

export interface Omission {
  readonly what: string;
  readonly why: string;
}

export interface SingleHaul {
  readonly good: string;
  readonly from: string;
  readonly to: string;
  readonly ask: number;
  readonly bid: number;
  /** The most that can be had and sold at these prices. Absent: no limit. */
  readonly units?: number;
}
