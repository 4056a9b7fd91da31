import { InputError } from "../../../model/input-error.js";
import { listed, printable, quoted } from "../../../model/wording.js";
import { type Cell, isBlank, textOf } from "../grid/cell.js";
import { BLANK, type Column } from "../grid/column.js";
import { type Grid, rowsWhere } from "../grid/grid.js";
import type { Field } from "../headers.js";
import type { Reading } from "../reading.js";

/** Where a cell stood in its file. */
export interface Origin {
  readonly grid: Pick<Grid, "source" | "rowWord">;
  readonly row: number;
  readonly header?: string;
}

/** Records under one row of headers: what every shape of table is brought into. */
export interface Frame {
  readonly sources: readonly string[];
  /** In words. */
  readonly shape: string;
  readonly delimiter?: string;
  readonly headers: readonly string[];
  readonly columns: readonly Column[];
  readonly rows: Int32Array;
  /** The columns whose field follows from the shape. */
  readonly fixed?: ReadonlyMap<Field, number>;
  /** In a list: the rows that were dropped for having no name. */
  readonly namelessRows?: number;
  /** All headers as the files have them. */
  readonly writtenHeaders: readonly string[];
  /** Without a row: where the header is. */
  originOf(row?: number, column?: number): Origin;
}

export function placeOf({ grid, row, header }: Origin): string {
  const column = header === undefined ? "" : `${row < 0 ? ":" : ","} column ${quoted(header)}`;
  return `${printable(grid.source)}${row < 0 ? "" : `: ${grid.rowWord} ${row + 1}`}${column}`;
}

export function isTagRow(cells: readonly Cell[]): boolean {
  const filled = cells.filter((cell) => !isBlank(cell));
  return filled.length > 1 && filled.every((cell) => /^#[a-z][\w\s+]*$/i.test(textOf(cell)));
}

export const TOTAL = /^((grand |sub)?totals?|sum)\b/i;

/**
 * The rows below the header, which is the one with this index among the filled rows. Tags and repeats of the header
 * are dropped, and so, with a warning, are remarks.
 */
export function bodyOf(grid: Grid, header: number, isRemark: (row: number) => boolean, reading: Reading): Int32Array {
  const headers = grid.head[header] ?? [];
  const below = grid.rows.subarray(header + (isTagRow(grid.head[header + 1] ?? []) ? 2 : 1));
  const headerRow = grid.rows[header];
  const named = headerRow < 0 ? [] : grid.columns.filter((column) => column.codeAt(headerRow) !== BLANK);
  const repeatsHeader = (row: number): boolean => {
    for (const column of named) if (column.codeAt(row) !== column.codeAt(headerRow)) return false;
    return named.length > 1;
  };
  if (grid.delimiter !== undefined) checkWidth(grid, headers.length, below);
  const remarks: number[] = [];
  const body = rowsWhere(below, (row) => !repeatsHeader(row) && !(isRemark(row) && remarks.push(row + 1)));
  const source = printable(grid.source);
  if (remarks.length > 0)
    reading.omitAndWarn(
      `${grid.rowWord} ${listed(remarks.map(String))} of ${source}`,
      "totals, notes or rows without a name",
    );
  const inBody = new Set(grid.hiddenRows.length > 0 ? body : []);
  const hidden = grid.hiddenRows.filter((row) => inBody.has(row)).map((row) => String(row + 1));
  if (hidden.length > 0)
    reading.warn(`${source}: hidden rows are used like the others: ${listed(hidden)}. To leave them out, delete them.`);
  return body;
}

function checkWidth(grid: Grid, width: number, rows: Int32Array): void {
  const beyond = grid.columns.slice(width);
  const row = beyond.length > 0 ? rows.find((row) => beyond.some((column) => column.codeAt(row) !== BLANK)) : undefined;
  if (row === undefined) return;
  const count = 1 + grid.cellsOf(row).map(isBlank).lastIndexOf(false);
  throw new InputError(
    placeOf({ grid, row }),
    `has ${count} cells, and the header ${width}. Put quotes round a name or number that contains ${quoted(grid.delimiter ?? "")}.`,
  );
}
