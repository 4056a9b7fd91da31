import { numberIn } from "../../numerals.js";
import type { TableOptions } from "../../table-options.js";
import { rolesIn } from "../columns/roles.js";
import { type Cell, isBlank, isNumeric, textOf } from "../grid/cell.js";
import { BLANK } from "../grid/column.js";
import type { Grid } from "../grid/grid.js";
import { COORDINATES, type Field, TABLES, type TableName } from "../headers.js";
import type { Reading } from "../reading.js";
import { bodyOf, type Frame, isTagRow, TOTAL } from "./frame.js";

export type Head = readonly (readonly Cell[])[];

export interface Header {
  /** Among the filled rows. */
  readonly index: number;
  readonly fields: readonly (Field | undefined)[];
  readonly score: number;
  /** It has the fields that its table must have. */
  readonly isComplete: boolean;
}

const MOST_HEADERS_TRIED = 200;
/** Begins with a mark or a label, or is as long as a sentence. */
const NOTE = /^[#*`]|^[\p{L} ]+:\s|^(\S+\s+){5}/u;

/** The row that looks most like the table's header. Having all the required fields counts most, and tags are a last resort. */
export function findHeader(head: Head, table: TableName, options: TableOptions): Header {
  const firstWide = head.findIndex((row) => row.filter((cell) => !isBlank(cell)).length > 1);
  let best: Header = { index: Math.max(0, firstWide), fields: [], score: 0, isComplete: false };
  for (const [index, row] of head.entries()) {
    if (best.isComplete && row.some(isNumeric)) continue;
    const { fields } = rolesIn(row.slice(0, MOST_HEADERS_TRIED).map(textOf), table, options);
    const isComplete = TABLES[table].keys.every((key) => fields.includes(key));
    const score = new Set(fields.filter(Boolean)).size + (isComplete ? (isTagRow(row) ? 50 : 100) : 0);
    if (score > best.score) best = { index, fields, score, isComplete };
  }
  return best;
}

/** A table with a row for each record, which is a frame as it stands. */
export function longFrame(grid: Grid, header: Header, table: TableName, reading: Reading): Frame {
  const headers = (grid.head[header.index] ?? []).map(textOf);
  const keys = TABLES[table].keys.map((key) => header.fields.indexOf(key)).filter((column) => column >= 0);
  const [first, second = first] = keys.map((column) => grid.column(column));
  const isOneMarket = table === "market" && keys.length === 1;
  const mayHaveRemarks = table !== "voyage" && keys.length > 0 && grid.rows[0] >= 0;
  const isList = table === "ports" || table === "goods" || table === "waypoints";
  const belowHeader = grid.rows[header.index + 1];

  /** A total, a note or a row of units. */
  const isRemark = (row: number): boolean => {
    if (isList) return first.codeAt(row) === BLANK || isSumOfOthers(grid, header, row);
    if (!mayHaveRemarks) return false;
    if (keys.length > 1 && first.codeAt(row) !== BLANK && second.codeAt(row) !== BLANK) return false;
    const filled = grid.cellsOf(row).filter((cell) => !isBlank(cell));
    const givesUnits =
      row === belowHeader && first.codeAt(row) === BLANK && filled.every((cell) => !/\d/.test(textOf(cell)));
    // A ship may have nothing but its name.
    const isName = table === "fleet" && first.codeAt(row) !== BLANK && !NOTE.test(textOf(filled[0]));
    const isNote = filled.length === 1 && typeof filled[0] === "string" && !isName;
    const isTotal =
      TOTAL.test(textOf(filled[0])) && (table === "market" || /^\w+( total)?:?$/i.test(textOf(filled[0])));
    return givesUnits || isNote || isTotal;
  };
  return {
    sources: [grid.source],
    shape: `a row for each ${isOneMarket && header.fields.includes("good") ? "good at one port" : TABLES[table].record}`,
    delimiter: grid.delimiter,
    headers,
    writtenHeaders: headers,
    namelessRows:
      isList && first ? grid.rows.subarray(header.index + 1).filter((row) => first.codeAt(row) === BLANK).length : 0,
    columns: headers.map((_, column) => grid.column(column)),
    rows:
      header.isComplete || isOneMarket
        ? bodyOf(grid, header.index, isRemark, reading)
        : grid.rows.subarray(header.index + 1),
    originOf: (row = grid.rows[header.index] ?? 0, column = -1) => ({ grid, row, header: headers[column] }),
  };
}

/** In a list, "Total" may also be a name, so its figures must bear it out. */
function isSumOfOthers(grid: Grid, { index, fields }: Header, row: number): boolean {
  if (row !== grid.rows.at(-1) || !grid.cellsOf(row).some((cell) => TOTAL.test(textOf(cell)))) return false;
  const figureIn = (column: number, at: number) => Number(numberIn(textOf(grid.column(column).at(at)), "point")) || 0;
  return fields.some((field, column) => {
    const parts = Array.from(grid.rows.subarray(index + 1, -1), (at) => figureIn(column, at)).filter(Boolean);
    const isSum = parts.length > 1 && Math.abs(parts.reduce((sum, part) => sum + part) - figureIn(column, row)) < 1e-6;
    return (
      isSum &&
      (field === "fee" || field === "stay") &&
      COORDINATES.every((axis) => grid.column(fields.indexOf(axis)).codeAt(row) === BLANK)
    );
  });
}
