import type { Port, Window } from "../../../model/instance.js";
import { figure } from "../../../model/wording.js";
import { NumberReader, numberAt } from "../columns/numbers.js";
import type { Table } from "../columns/table.js";
import { rowsWhere } from "../grid/grid.js";
import { isTimeOfDay, momentsIn } from "../rows/clock.js";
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
    const isOnClock = [begin, end].some((field) => isTimeOfDay(table.column(field).at(row)));
    let [from, to] = [fromAt(row), toAt(row)];
    let every = PERIODS.get(wordAt(row, "every")) ?? numberAt(table, row, "every", periods);
    if (isOnClock && !table.has("every") && to !== undefined) {
      hasGuessed = true;
      if (areHours) every = HOURS_OF_DAY;
    }
    if (from !== undefined && to !== undefined && to < from) {
      const isOvernight = isOnClock && every !== undefined && from <= HOURS_OF_DAY;
      const advice = `For each night, write times such as 22:00 and 06:00, with 24 under "every". For one, write 22 and 30.`;
      if (!isOvernight)
        throw table.fault(row, end, `is ${figure(to)}, before the window begins at ${figure(from)}. ${advice}`);
      to += HOURS_OF_DAY;
    }
    if (every === 0) throw table.fault(row, "every", "is 0. Give a period above 0, or leave it empty.");
    if (every !== undefined && to === undefined)
      throw table.fault(row, end, "is empty. A window that repeats needs an end.");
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
        ? "the opening hours were taken to hold every day, with times in hours."
        : 'each window opens only once. For daily hours, add a column "every" with 24.',
    );
}
