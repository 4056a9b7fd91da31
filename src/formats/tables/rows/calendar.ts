import { quoted } from "../../../model/wording.js";
import type { Table } from "../columns/table.js";
import { type Cell, isNumeric, textOf } from "../grid/cell.js";
import { type DateOrder, momentOf } from "../grid/dates.js";

/** By row: milliseconds, or NaN. */
export type Moments = (row: number) => number;

const isNow = (cell: Cell): boolean => typeof cell === "string" && /^now$/i.test(cell);

/** "Now" is later than any date beside it, whatever this machine's clock says. */
function presentAfter(cells: readonly Cell[], order: DateOrder): number {
  return cells.reduce((latest: number, cell) => Math.max(latest, momentOf(cell, order) + 1 || 0), Date.now());
}

/** A table's dates, in each order of day and month that makes sense of the most of them. */
export class Calendar {
  readonly readings: readonly Moments[];

  constructor(private readonly table: Table) {
    const dates = table.column("date");
    const [years, months] = [table.column("year"), table.column("month")];
    const firstRows = dates.firstRows(table.rows).filter((row) => dates.codeAt(row) > 0);
    const orders = (["day first", "month first"] as DateOrder[]).map((order): Moments => {
      if (table.has("date") && !this.isDayOfMonth)
        return dates.memoized((cell) =>
          isNow(cell) ? presentAfter(dates.distinct(table.frame.rows), order) : momentOf(cell, order),
        );
      const momentIn = (cells: Cell[]) => momentOf(cells.map((cell) => textOf(cell ?? 1)).join("-"), order);
      const known = new Map<string, number>();
      return (row) => {
        const cells = [years.at(row), months.at(row), dates.at(row)];
        const key = String(cells);
        if (!known.has(key)) known.set(key, cells[0] === undefined ? Number.NaN : momentIn(cells));
        return known.get(key) as number;
      };
    });
    const failures = orders.map((momentAt) => firstRows.filter((row) => Number.isNaN(momentAt(row))).length);
    const [first, second] = orders.filter((_, index) => failures[index] === Math.min(...failures));
    const differ = second && firstRows.some((row) => !Object.is(first(row), second(row)));
    this.readings = differ ? [first, second] : [first];
  }

  static of(table: Table): Calendar | undefined {
    const calendar = table.has("date") || table.has("year") ? new Calendar(table) : undefined;
    if (!calendar?.isByParts) for (const field of ["year", "month"] as const) table.reassign(field);
    return calendar;
  }

  private get isDayOfMonth(): boolean {
    const days = this.table.column("date").distinct(this.table.rows, 32);
    return this.table.has("year") && this.table.has("month") && days.every((day) => isNumeric(day) && Number(day) < 32);
  }

  /** The date is spread over a year's, a month's and perhaps a day's column. */
  private get isByParts(): boolean {
    return !this.table.has("date") || this.isDayOfMonth;
  }

  /** As written if that is for people, and else as 2024-12-31. */
  textAt(row: number): string {
    const cell = this.table.column("date").at(row);
    if (typeof cell === "string" && !isNumeric(cell)) return textOf(cell);
    const isCount = typeof cell === "number" && cell < 10_000 && !this.table.has("year");
    return isCount ? `day ${cell}` : (new Date(this.readings[0](row)).toJSON()?.slice(0, 10) ?? textOf(cell));
  }

  /** What every reading makes of a question about a row whose date matters. */
  agreed<T>(row: number, answer: (momentAt: Moments, reading: number) => T): T {
    this.check(row);
    const first = answer(this.readings[0], 0);
    if (this.readings.length > 1 && answer(this.readings[1], 1) !== first) throw this.unsure(row);
    return first;
  }

  check(row: number): void {
    if (!this.readings.some((momentAt) => Number.isNaN(momentAt(row)))) return;
    const field = this.table.has("date") ? "date" : "year";
    const found = quoted(this.table.textAt(row, field));
    throw this.table.fault(row, field, `expected a date such as 2024-12-31, found ${found}.`);
  }

  unsure(row: number): Error {
    const problem = `${quoted(this.table.textAt(row, "date"))} could have the day or the month first, and it matters which.`;
    return this.table.fault(row, "date", `${problem} Write dates as 2024-12-31.`);
  }
}
