import { type Cell, isNumeric, textOf } from "./cell.js";

export type DateOrder = "day first" | "month first";

const MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
const CLOCK = /[T\s,]+(\d{1,2}):(\d\d)(?::(\d\d(?:\.\d+)?))?\s*([ap]m)?\s*(?:z|utc|gmt|([+-]\d\d):?(\d\d)?)?$/i;
export const MS_PER_DAY = 86_400_000;
/** 1 January 1970 as a spreadsheet counts days. */
export const SERIAL_EPOCH = 25_569;

/** A date as milliseconds, or NaN if it is none in this order of day and month. */
export function momentOf(cell: Cell, order: DateOrder): number {
  if (cell instanceof Date) return cell.getTime();
  const text = textOf(cell);
  const clock = CLOCK.exec(text);
  const date = text.slice(0, clock?.index).replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3");
  if (!clock && /^\d+([.,]\d+)?$/.test(date)) {
    const count = Number(date.replace(",", "."));
    return count < 1e6 ? (count - SERIAL_EPOCH) * MS_PER_DAY : count < 1e11 ? count * 1000 : count;
  }
  const [year, month, day] = partsOf(date, order);
  const midnight = Date.UTC(year < 100 ? year + (year < 70 ? 2000 : 1900) : year, month - 1, day);
  if (month > 12 || month < 1 || new Date(midnight).getUTCDate() !== day) return Number.NaN;
  if (!clock) return midnight;
  const [, hours, minutes, seconds = 0, half, zoneHours = "0", zoneMinutes = 0] = clock;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : Number(hours);
  const zone = 60 * Number(zoneHours) + (zoneHours.startsWith("-") ? -1 : 1) * Number(zoneMinutes);
  return midnight + 1000 * (60 * (60 * hour + Number(minutes) - zone) + Number(seconds));
}

/** A date as people write one, and no mere number. */
export function isDate(cell: Cell): boolean {
  const orders: DateOrder[] = ["day first", "month first"];
  const isWritten = cell instanceof Date || /^(?=.*\d)(\d+[-/. ]+\d|.*\b\p{L}{3})/u.test(textOf(cell));
  return isWritten && !isNumeric(cell) && orders.some((order) => !Number.isNaN(momentOf(cell, order)));
}

function partsOf(date: string, order: DateOrder): number[] {
  const numbers = date.match(/\d+/g) ?? [];
  const [first, second, third] = numbers.map(Number);
  const month = 1 + MONTHS.findIndex((name) => date.toLowerCase().includes(name));
  const yearIsFirst = numbers[0]?.length === 4;
  if (month > 0)
    return numbers.length === 1 && yearIsFirst
      ? [first, month, 1]
      : yearIsFirst
        ? [first, month, second]
        : [second, month, first];
  if (numbers.length > 3) return [];
  if (yearIsFirst) return [first, second, third ?? 1];
  // Points between the parts are written only by those who put the day first.
  return order === "day first" || /^\d+\.\s?\d+\./.test(date) ? [third, second, first] : [third, first, second];
}
