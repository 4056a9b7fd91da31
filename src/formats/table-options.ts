import { InputError } from "../model/input-error.js";
import { printable } from "../model/wording.js";
import type { Columns } from "./tables/headers.js";

export type DecimalMark = "point" | "comma";

/** What a table leaves open. Each is also a flag. */
export interface TableOptions {
  /** Your own header for a field, such as `{ ask: "Preis" }`. */
  columns?: Columns;
  /** Headers of columns that are not to be read. */
  ignoreColumns?: readonly string[];
  /** Conditions that rows must meet, such as `"pad=L"` or `"price>5"`. Of several `=` on one column, any will do. */
  where?: readonly string[];
  /** What a price of 0 means. Default: free under the header `ask`, and else that the good is not traded. */
  zeroPrice?: "free" | "none";
  /** Leaves out prices that are more than this many days older than the newest. Default: none is. */
  maxAge?: number;
  /** Of rows for one port, good and date that disagree, takes the worst prices for the trader, or the best. Default: they are an error. */
  repeats?: "worst" | "best";
  /** Leaves out asks with fewer units than this. It applies to any input. Default: none is. */
  minSupply?: number;
  /** The same for bids. */
  minDemand?: number;
  /** A leg that is listed one way also runs the other. Default: false. */
  twoWay?: boolean;
  /** What the rows of a grid of prices are. Default: its first header or the other tables must tell. */
  rows?: "ports" | "goods";
  /** The decimal mark, for numbers such as 1,234 that leave it open. Default: they are an error. */
  decimal?: DecimalMark;
  /** The day, such as `"2024-05-01"`, at whose midnight the clock reads 0. Times given as dates become hours from then. */
  firstDay?: string;
  /** The code page of text files, such as `"windows-1251"`. Default: UTF-8 or UTF-16, else Windows-1252. */
  encoding?: string;
}

/** A refusal that options may settle. The reader proposes remedies, the likeliest first, and `advice.ts` keeps those that work. */
export class OpenChoice extends InputError {
  constructor(
    { place, problem }: Pick<InputError, "place" | "problem">,
    readonly remedies: readonly TableOptions[],
    /** The settings that the input still lacks after the first remedy. */
    readonly missing: readonly ("capital" | "capacity")[] = [],
  ) {
    super(place, problem);
  }
}

export function mergeOptions<Options extends TableOptions>(options: Options, more: TableOptions): Options {
  const { columns, ignoreColumns, where } = more;
  return {
    ...options,
    ...more,
    ...(columns && { columns: { ...options.columns, ...columns } }),
    ...(ignoreColumns && { ignoreColumns: [...(options.ignoreColumns ?? []), ...ignoreColumns] }),
    ...(where && { where: [...(options.where ?? []), ...where] }),
  };
}

/** The arguments that give these options, or these settings. */
export function argumentsFor({ columns = {}, ignoreColumns = [], ...others }: TableOptions): string[] {
  const column = Object.entries(columns).map(([field, header]) => `${field}=${header}`);
  return Object.entries({ column, ignoreColumn: ignoreColumns, ...others }).flatMap(([name, values]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    return [values].flat().flatMap((value) => (value === true ? [flag] : [flag, String(value)]));
  });
}

/** Words to paste into a shell. Double quotes also work on Windows, so they are used where nothing expands in them. */
export function shellWords(words: readonly string[]): string {
  const inQuotes = (word: string): string =>
    /^[\p{L}\p{N}_./:=+-]+$/u.test(word)
      ? word
      : /[$`"!\\]/.test(word)
        ? `'${word.replaceAll("'", `'\\''`)}'`
        : `"${word}"`;
  return printable(words.map(inQuotes).join(" "));
}

export function flagsFor(options: TableOptions): string {
  return shellWords(argumentsFor(options));
}

/** The options under which a column has this role, or none. */
export function withRole<Options extends TableOptions>(
  options: Options,
  header: string,
  role: string | undefined,
): Options {
  const others = Object.entries(options.columns ?? {}).filter(([, taken]) => taken !== header);
  const ignored = (options.ignoreColumns ?? []).filter((other) => other !== header);
  return {
    ...options,
    columns: Object.fromEntries(role === undefined ? others : [...others, [role, header]]),
    ignoreColumns: role === undefined ? [...ignored, header] : ignored,
  };
}
