import { quoted } from "../../../model/wording.js";
import { unitIn } from "../../masses.js";
import { areNumeric, type Cell, textOf } from "../grid/cell.js";
import { isDate } from "../grid/dates.js";
import { type Field, PRICE_FIELDS, wordsOf } from "../headers.js";
import type { Table } from "./table.js";

interface Likeness {
  /** Matched against a header's words, with spaces between. */
  readonly sure?: RegExp;
  readonly likely?: RegExp;
  fits(cells: readonly Cell[]): boolean;
}

const isText = (cells: readonly Cell[]): boolean => !areNumeric(cells);
const PRICE: Likeness = {
  sure: /\bprices?\b/,
  likely: /wholesale|retail|cost|value|rate|ask|bid|buy|sell/,
  fits: areNumeric,
};

const LIKENESSES: Partial<Record<Field, Likeness>> = {
  price: PRICE,
  ask: PRICE,
  bid: PRICE,
  date: {
    sure: /^(?!.*\b(expir\w*|until|end)\b).*\b(date|period|updated|reported|timestamp)\b/,
    fits: (cells) => cells.every(isDate),
  },
  unit: { sure: /\b(unit|uom)$/, fits: isText },
  currency: { sure: /\bcurrency\b/, fits: isText },
  port: { likely: /market|port|station|town|city|province|district|county|state|place/, fits: isText },
  good: { likely: /type|name|kind|item|good|commodity|product/, fits: isText },
  reward: { likely: /price|rate|freight|fee|amount|value|income/, fits: areNumeric },
  time: { likely: /time|distance|hours|days/, fits: areNumeric },
};

const FEW_CELLS = 5;
const SAMPLE_ROWS = 1000;
const NUMBERING = /\b(id|no|nr|code|index)$/;

function wordsAbove(table: Table, column: number): string {
  return wordsOf(table.frame.headers[column]).join(" ");
}

export function holdsPrices(table: Table, column: number): boolean {
  const cells = table.frame.columns[column].distinct(table.rows, FEW_CELLS);
  return (
    /price|wholesale|retail|cost|value/.test(wordsAbove(table, column)) &&
    cells.every((cell) => /^\W*\d/.test(textOf(cell)))
  );
}

/** The overlooked columns that could hold a field, the likeliest first. */
export function candidatesFor(table: Table, field: Field): number[] {
  const { sure, likely, fits } = LIKENESSES[field] ?? { fits: isText };
  const rank = (column: number) => [sure, likely, /./].findIndex((pattern) => pattern?.test(wordsAbove(table, column)));
  const candidates = table.overlooked().filter((column) => {
    const cells = table.frame.columns[column].distinct(table.rows.subarray(0, SAMPLE_ROWS));
    return cells.length > 0 && fits(cells) && !NUMBERING.test(wordsAbove(table, column));
  });
  return candidates.sort((a, b) => rank(a) - rank(b));
}

/** Takes a header such as `current_price_per_kg` or `date_reported` for its field, if no other could be it. A column of masses is the unit under any header. */
export function takeLooseHeaders(table: Table): void {
  const hasPrices = PRICE_FIELDS.some((field) => table.has(field));
  for (const field of ["price", "date", "unit", "currency"] as const) {
    if (table.has(field) || (field === "price" && hasPrices) || table.frame.fixed) continue;
    const [column, ...rivals] = candidatesFor(table, field).filter((one) =>
      LIKENESSES[field]?.sure?.test(wordsAbove(table, one)),
    );
    if (column === undefined || rivals.length > 0) continue;
    table.columnOf.set(field, column);
    if (field === "price") table.warn(`${quoted(table.headerOf(field))} was read as the price, for both ask and bid.`);
  }
  const masses = candidatesFor(table, "unit").find((column) => {
    const cells = table.frame.columns[column].distinct(table.rows.subarray(0, SAMPLE_ROWS), FEW_CELLS);
    return cells.length > 1 && cells.every((cell) => unitIn(textOf(cell)).grams);
  });
  if (masses !== undefined && !table.has("unit")) table.columnOf.set("unit", masses);
}
