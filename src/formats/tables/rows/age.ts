import { amount } from "../../../model/expect.js";
import { InputError } from "../../../model/input-error.js";
import { counted, printable } from "../../../model/wording.js";
import { DAYS_UNTIL_OLD, type OldPrice, type OldPrices } from "../../old-prices.js";
import type { Table } from "../columns/table.js";
import { MS_PER_DAY } from "../grid/dates.js";
import { rowsWhere } from "../grid/grid.js";
import type { Calendar } from "./calendar.js";

/** How much older than the newest each row is. */
export class Ages {
  /** By reading of the dates. */
  private readonly newestRows: number[];
  private readonly newest: number[];
  private readonly old: { port: string; prices: OldPrice[] }[] = [];

  constructor(
    private readonly table: Table,
    private readonly calendar: Calendar,
  ) {
    this.newestRows = calendar.readings.map((momentAt) => {
      let [newest, latest] = [-1, -Infinity];
      for (const row of table.rows) if (momentAt(row) > latest) [newest, latest] = [row, momentAt(row)];
      return newest;
    });
    this.newest = calendar.readings.map((momentAt, reading) => momentAt(this.newestRows[reading]));
  }

  private daysAt(row: number, reading: number): number {
    return (this.newest[reading] - this.calendar.readings[reading](row)) / MS_PER_DAY;
  }

  leaveOutOlderThan(maxAge: number): void {
    const { table, calendar } = this;
    const before = table.rows.length;
    table.rows = rowsWhere(table.rows, (row) =>
      calendar.agreed(row, (_, reading) => this.daysAt(row, reading) <= maxAge),
    );
    if (table.rows.length === before) return;
    const why = `more than ${counted(maxAge, "day")} older than the newest, ${printable(calendar.textAt(this.newestRows[0]))}`;
    table.reading.omit(`${counted(before - table.rows.length, "row")} of ${table.source}`, why);
  }

  /** Notes a price in use, if it is old however the dates are read. */
  note(row: number, port: string, good: string, order?: OldPrice["order"]): void {
    const days = Math.min(this.daysAt(row, 0), this.daysAt(row, this.newest.length - 1));
    if (!(days > DAYS_UNTIL_OLD)) return;
    if (this.old.at(-1)?.port !== port) this.old.push({ port, prices: [] });
    const { prices } = this.old[this.old.length - 1];
    const last = prices.at(-1);
    if (last?.days === days && !last.order && !order) last.goods.push(good);
    else prices.push({ goods: [good], date: this.calendar.textAt(row), days, order });
  }

  oldPrices(): OldPrices | undefined {
    return this.old.length > 0 ? { newest: this.calendar.textAt(this.newestRows[0]), ports: this.old } : undefined;
  }
}

/** Applies `maxAge`. Prices that it lets through are as fresh as the user wants, so no ages are then returned. */
export function agesOf(table: Table, calendar: Calendar | undefined): Ages | undefined {
  const { maxAge } = table.reading.options;
  if (maxAge === undefined) return calendar && new Ages(table, calendar);
  if (!calendar)
    throw new InputError("--max-age", `${table.source} has no dates. Leave it out, or pass --column date=HEADER.`);
  new Ages(table, calendar).leaveOutOlderThan(amount(maxAge, "--max-age"));
  return undefined;
}
