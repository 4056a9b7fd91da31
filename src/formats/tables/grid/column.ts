import { type Cell, isBlank, MarkedNumber } from "./cell.js";

const PAGE_BITS = 10;
const PAGE_ROWS = 1 << PAGE_BITS;
export const BLANK = 0;

/**
 * A column in two or four bytes a row, by dictionary encoding. A code above 0 is an index into the distinct cells, and one
 * below 0 is the complement of a whole number. Pages without a filled cell take no memory.
 */
export class Column {
  private readonly cells: Cell[] = [undefined];
  private readonly codes = new Map<unknown, number>();
  private readonly pages: (Int16Array | Int32Array | undefined)[] = [];

  private lastCode = BLANK;

  /** Of its cells that are not whole numbers. */
  get distinctCount(): number {
    return this.cells.length - 1;
  }

  /** Equal for equal cells. */
  codeAt(row: number): number {
    const page = this.pages[row >> PAGE_BITS];
    return page === undefined ? BLANK : page[row & (PAGE_ROWS - 1)];
  }

  at(row: number): Cell {
    const code = this.codeAt(row);
    return code < 0 ? ~code : this.cells[code];
  }

  /** Returns whether the cell is filled. */
  set(row: number, cell: Cell): boolean {
    return this.store(row, this.encode(cell));
  }

  clear(row: number): void {
    const page = this.pages[row >> PAGE_BITS];
    if (page) page[row & (PAGE_ROWS - 1)] = BLANK;
  }

  /** As `set`, for a part of a text, which is cut out only if it is no whole number. */
  setPart(row: number, text: string, start: number, end: number): boolean {
    if (start === end) return false;
    const whole = wholeNumberIn(text, start, end);
    if (whole >= 0) return this.store(row, ~whole);
    const part = text.slice(start, end);
    if (part !== this.cells[this.lastCode]) this.lastCode = this.encode(part);
    return this.store(row, this.lastCode);
  }

  private store(row: number, code: number): boolean {
    if (code === BLANK) return false;
    let page = this.pages[row >> PAGE_BITS];
    const isShort = code >= -0x8000 && code < 0x8000;
    if (page === undefined || (!isShort && page instanceof Int16Array)) {
      page = page ? Int32Array.from(page) : new (isShort ? Int16Array : Int32Array)(PAGE_ROWS);
      this.pages[row >> PAGE_BITS] = page;
    }
    page[row & (PAGE_ROWS - 1)] = code;
    return true;
  }

  /** Converts each distinct cell once, when it is first asked for. */
  memoized<T>(convert: (cell: Cell, row: number) => T): (row: number) => T {
    const known = new Map<number, T>();
    let [lastCode, last] = [Number.NaN, undefined as T];
    return (row) => {
      const code = this.codeAt(row);
      if (code === lastCode) return last;
      let value = known.get(code) as T;
      if (value === undefined && !known.has(code)) {
        value = convert(this.at(row), row);
        known.set(code, value);
      }
      lastCode = code;
      last = value;
      return value;
    };
  }

  /** The first of the rows with each filled cell, up to `most` of them. */
  firstRows(rows: Iterable<number>, most = Infinity): number[] {
    const first = new Map<number, number>();
    for (const row of rows) {
      const code = this.codeAt(row);
      if (code !== BLANK && !first.has(code) && first.set(code, row).size >= most) break;
    }
    return [...first.values()];
  }

  distinct(rows: Iterable<number>, most = Infinity): Cell[] {
    return this.firstRows(rows, most).map((row) => this.at(row));
  }

  private encode(cell: Cell): number {
    if (cell === "" || cell === undefined || cell === null) return BLANK;
    const whole = typeof cell === "string" ? wholeNumberIn(cell, 0, cell.length) : typeof cell === "number" ? cell : -1;
    if (whole >= 0 && whole < 1e9 && Number.isInteger(whole)) return ~whole;
    const key = typeof cell !== "object" ? cell : `\0${cell instanceof MarkedNumber ? cell.mark + cell : +cell}`;
    const known = this.codes.get(key);
    if (known !== undefined) return known;
    if (isBlank(cell)) return BLANK;
    // A part of a string keeps the whole of it in memory, until it is copied.
    const kept = typeof cell === "string" ? ` ${cell}`.slice(1) : cell;
    this.codes.set(typeof cell === "string" ? kept : key, this.cells.length);
    return this.cells.push(kept) - 1;
  }
}

/** Works something out once for each distinct set of cells in these columns. */
export function memoizedBy<T>([first, ...others]: readonly Column[], make: (row: number) => T): (row: number) => T {
  if (others.length === 0) return first.memoized((_, row) => make(row));
  const inner = first.memoized(() => memoizedBy(others, make));
  return (row) => inner(row)(row);
}

/** The number that would be written just so, or -1. */
function wholeNumberIn(text: string, start: number, end: number): number {
  if (end - start > 9 || (end - start > 1 && text.charCodeAt(start) === 48)) return -1;
  let number = 0;
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - 48;
    if (digit < 0 || digit > 9) return -1;
    number = 10 * number + digit;
  }
  return number;
}
