import type { Port, Window } from "../../../model/instance.js";
import { figure } from "../../../model/wording.js";
import { fromHours } from "../columns/measures.js";
import { hoursOf, NumberReader, numberAt } from "../columns/numbers.js";
import type { Table } from "../columns/table.js";
import { rowsWhere } from "../grid/grid.js";
import { momentsIn } from "../rows/clock.js";
import { LEFT_OUT } from "./register.js";

/** In place of a window's beginning: the port has an empty list of them. */
export const NEVER = "never";
const HOURS_OF_DAY = 24;
const PERIODS = new Map([
  ["day", HOURS_OF_DAY],
  ["daily", HOURS_OF_DAY],
  ["week", 7 * HOURS_OF_DAY],
  ["weekly", 7 * HOURS_OF_DAY],
]);

/** Gives ports the windows of a `windows` table, or the opening hours in any other, which hold every day. */
export function readWindows(table: Table, ports: readonly Port[], portOf: (row: number) => number): void {
  const areHours = table.name !== "windows";
  const [begin, end] = areHours ? (["opens", "closes"] as const) : (["from", "to"] as const);
  const wordAt = (row: number, field: "every" | typeof begin) => table.textAt(row, field).toLowerCase();
  const isShut = (row: number): boolean => [NEVER, "closed"].includes(wordAt(row, begin));
  const rows = rowsWhere(table.rows, (row) => !isShut(row));
  const [fromAt, toAt] = [begin, end].map((field) => momentsIn(table, field, rows));
  const periods = new NumberReader(table).read(
    ["every"],
    rowsWhere(rows, (row) => !PERIODS.has(wordAt(row, "every"))),
  ).every;
  let hasGuessed = false;

  const windowAt = (row: number): Window => {
    const isOnClock = [begin, end].some((field) => hoursOf(table.column(field).at(row)) !== undefined);
    let [from, to] = [fromAt(row), toAt(row)];
    const period = PERIODS.get(wordAt(row, "every"));
    let every = period ? fromHours(table, period) : numberAt(table, row, "every", periods);
    const day = isOnClock ? fromHours(table, HOURS_OF_DAY) : HOURS_OF_DAY;
    const warn = (text: string) => table.reading.warn(`${table.fault(row, end, "").place}: ${text}`);
    if (isOnClock && areHours && !table.has("every") && to === undefined) {
      to = day;
      warn("is empty, so the port was taken to close at midnight.");
    }
    if (isOnClock && !table.has("every") && to !== undefined) {
      hasGuessed = true;
      if (areHours) every = day;
    }
    if (from !== undefined && to !== undefined && to < from) {
      const isOvernight = isOnClock && every !== undefined && from <= day;
      const advice = `For each night, write times such as 22:00 and 06:00, with daily under "every". For one, write 22 and 30.`;
      if (!isOvernight)
        throw table.fault(row, end, `is ${figure(to)}, before the window begins at ${figure(from)}. ${advice}`);
      to += day;
    }
    if (every === 0) throw table.fault(row, "every", "is 0. Give a period above 0, or leave it empty.");
    if (every !== undefined && to === undefined)
      throw table.fault(row, end, "is empty. A window that repeats needs an end.");
    if (every !== undefined && to !== undefined && to - (from ?? 0) > every)
      warn(
        `the window from ${figure(from ?? 0)} to ${figure(to)} is longer than its period of ${figure(every)}, so the port is always open. For daily hours, write times as 08:00 and the period as "daily".`,
      );
    return { ...(from !== undefined && { from }), ...(to !== undefined && { to }), ...(every && { every }) };
  };
  for (const row of table.rows) {
    if (portOf(row) === LEFT_OUT) continue;
    const port = ports[portOf(row)];
    const added = isShut(row) ? [] : [windowAt(row)];
    if (!areHours || added.length === 0 || Object.keys(added[0]).length > 0)
      port.windows = [...(port.windows ?? []), ...added];
  }
  if (hasGuessed)
    table.warn(
      areHours
        ? "the opening hours were taken to hold every day."
        : 'each window opens only once. For daily hours, add a column "every" with "daily".',
    );
}
