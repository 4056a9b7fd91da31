import type { Cell } from "./cell.js";
import { Column } from "./column.js";

/** A header is looked for among this many filled rows. */
export const HEAD_ROWS = 50;
/** As many as a workbook's sheet has. */
export const MOST_COLUMNS = 16_384;

/** A file or a sheet as cells. Rows are known by their index from 0, so that messages can give their number. */
export class Grid {
  readonly columns: Column[] = [];
  /** The first filled rows, as they came. */
  readonly head: (readonly Cell[])[] = [];
  readonly hiddenRows: number[] = [];
  private filled = new Int32Array(256);
  private filledCount = 0;

  constructor(
    /** How messages name it. */
    readonly source: string,
    /** What stands between a text file's cells. */
    readonly delimiter?: string,
    /** What messages call a row. */
    readonly rowWord = "row",
  ) {}

  /** The rows that have a filled cell. */
  get rows(): Int32Array {
    return this.filled.subarray(0, this.filledCount);
  }

  add(row: number, cells: readonly Cell[]): void {
    let isFilled = false;
    while (this.columns.length < cells.length) this.columns.push(new Column());
    for (let column = 0; column < cells.length; column++)
      if (this.columns[column].set(row, cells[column])) isFilled = true;
    if (!isFilled) return;
    if (this.head.length < HEAD_ROWS) this.head.push(Array.from(cells));
    this.countFilled(row);
  }

  /** The same for a line in which no cell is quoted, and below the head. */
  addLine(row: number, text: string, start: number, end: number): void {
    const delimiter = this.delimiter?.charCodeAt(0);
    let isFilled = false;
    for (let column = 0, first = start, at = start; at <= end; at++) {
      if (at < end && text.charCodeAt(at) !== delimiter) continue;
      if (column === this.columns.length) this.columns.push(new Column());
      if (this.columns[column++].setPart(row, text, first, at)) isFilled = true;
      first = at + 1;
    }
    if (isFilled) this.countFilled(row);
  }

  /** For a grid whose header is found as it is read. That is no row of the file, and stands before the first. */
  addHeader(header: string): number {
    if (this.head.length === 0) this.countFilled(-1);
    this.head[0] = [...(this.head[0] ?? []), header];
    const index = this.head[0].length - 1;
    this.columns[index] ??= new Column();
    this.columns[index].set(-1, header);
    return index;
  }

  private countFilled(row: number): void {
    if (this.filledCount === this.filled.length) {
      const longer = new Int32Array(2 * this.filledCount);
      longer.set(this.filled);
      this.filled = longer;
    }
    this.filled[this.filledCount++] = row;
  }

  column(index: number): Column {
    return this.columns[index] ?? new Column();
  }

  cellsOf(row: number): Cell[] {
    return this.columns.map((column) => column.at(row));
  }
}

/** The rows that pass a test. Unlike `filter`, it makes no list of millions on the way. */
export function rowsWhere(rows: Int32Array, passes: (row: number) => boolean): Int32Array {
  let first = 0;
  while (first < rows.length && passes(rows[first])) first++;
  if (first === rows.length) return rows;
  const kept = rows.slice();
  let count = first;
  for (let at = first + 1; at < rows.length; at++) if (passes(rows[at])) kept[count++] = rows[at];
  return kept.subarray(0, count);
}
