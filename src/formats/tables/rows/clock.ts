import { InputError } from "../../../model/input-error.js";
import { quoted } from "../../../model/wording.js";
import { OpenChoice } from "../../table-options.js";
import { fromHours } from "../columns/measures.js";
import { NumberReader, numberAt } from "../columns/numbers.js";
import type { Table } from "../columns/table.js";
import { textOf } from "../grid/cell.js";
import { isDate, MS_PER_DAY, momentOf } from "../grid/dates.js";
import { rowsWhere } from "../grid/grid.js";
import type { Field } from "../headers.js";
import { Calendar } from "./calendar.js";

/** What is due on a day may come at any time of it. */
const ENDS: readonly Field[] = ["to", "closes", "loadBy", "unloadBy"];

/** By row: a moment on the voyage's clock, from a number, a time such as 06:30, or a date. */
export function momentsIn(table: Table, field: Field, rows = table.rows): (row: number) => number | undefined {
  const column = table.column(field);
  const isDated = column.memoized(isDate);
  const numbers = new NumberReader(table).read(
    [field],
    rowsWhere(rows, (row) => !isDated(row)),
  )[field];
  if (!rows.some(isDated)) return (row) => numberAt(table, row, field, numbers);

  const dates = table.alone("date", table.columnOf.get(field) as number);
  dates.rows = rowsWhere(rows, isDated);
  const calendar = new Calendar(dates);
  const momentAt = (row: number): number => calendar.agreed(row, (moments) => moments(row));
  const isWholeDay = (row: number): boolean =>
    column.at(row) instanceof Date ? momentAt(row) % MS_PER_DAY === 0 : !textOf(column.at(row)).includes(":");
  // The day that is advised must leave each deadline after the start.
  const lead = ENDS.includes(field) ? (table.reading.startHour * MS_PER_DAY) / 24 : 0;
  const latestZeroAt = (row: number): number => momentAt(row) - (isWholeDay(row) ? 0 : lead);
  const zero = clockZero(dates, latestZeroAt);
  return (row) => {
    if (!isDated(row)) return numberAt(table, row, field, numbers);
    const hours = (24 * (momentAt(row) - zero)) / MS_PER_DAY + (isWholeDay(row) && ENDS.includes(field) ? 24 : 0);
    if (hours >= 0) return fromHours(table, hours);
    throw earlierFirstDay(dates, row, latestZeroAt, "is before the first day");
  };
}

function clockZero(dates: Table, momentAt: (row: number) => number): number {
  const { firstDay } = dates.reading.options;
  if (firstDay === undefined)
    throw earlierFirstDay(dates, dates.rows[0], momentAt, "is a date, and the voyage's clock counts hours from 0");
  const zero = /^\d{4}-\d\d-\d\d$/.test(firstDay) ? momentOf(firstDay, "day first") : Number.NaN;
  if (Number.isNaN(zero))
    throw new InputError("--first-day", `expected a date such as 2024-12-31, found ${quoted(firstDay)}.`);
  return zero;
}

function earlierFirstDay(dates: Table, row: number, momentAt: (row: number) => number, why: string): OpenChoice {
  const earliest = dates.rows.reduce((best, other) => (momentAt(other) < momentAt(best) ? other : best));
  const firstDay = new Date(momentAt(earliest)).toJSON().slice(0, 10);
  const problem = `${quoted(dates.textAt(row, "date"))} ${why}. Name the day on which it begins.`;
  return new OpenChoice(dates.fault(row, "date", problem), [{ firstDay }]);
}
