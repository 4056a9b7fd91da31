import { amount } from "../../../model/expect.js";
import { counted, printable } from "../../../model/wording.js";
import { DAYS_UNTIL_OLD, type OldPrice, type OldPrices } from "../../old-prices.js";
import { OpenChoice } from "../../table-options.js";
import { candidatesFor } from "../columns/loose-headers.js";
import type { Table } from "../columns/table.js";
import { MS_PER_DAY } from "../grid/dates.js";
import type { Calendar } from "./calendar.js";

/** A market's rows, or one side of them, with their dates. */
export interface Dated {
  readonly table: Table;
  readonly calendar: Calendar | undefined;
}

const READINGS = [0, 1];

/** How much older than the newest each row is. */
export class Ages {
  /** By reading of the dates. */
  private readonly newest = READINGS.map(() => -Infinity);
  private newestText = "";
  private readonly old: { port: string; prices: OldPrice[] }[] = [];

  constructor(sides: readonly Dated[]) {
    for (const { table, calendar } of sides) {
      if (!calendar) continue;
      for (const reading of READINGS) {
        const momentAt = calendar.readings[reading] ?? calendar.readings[0];
        let newestRow = -1;
        for (const row of table.rows)
          if (momentAt(row) > this.newest[reading]) [newestRow, this.newest[reading]] = [row, momentAt(row)];
        if (reading === 0 && newestRow >= 0) this.newestText = calendar.textAt(newestRow);
      }
    }
  }

  private daysAt({ readings }: Calendar, row: number, reading: number): number {
    return (this.newest[reading] - (readings[reading] ?? readings[0])(row)) / MS_PER_DAY;
  }

  leaveOutOlderThan(maxAge: number, { table, calendar }: Dated): void {
    const why = `more than ${counted(maxAge, "day")} older than the newest, ${printable(this.newestText)}`;
    if (calendar)
      table.keepRows((row) => calendar.agreed(row, (_, reading) => this.daysAt(calendar, row, reading) <= maxAge), why);
  }

  /** Notes a price in use, if it is old however the dates are read. */
  note(calendar: Calendar, row: number, port: string, good: string, order?: OldPrice["order"]): void {
    const days = Math.min(this.daysAt(calendar, row, 0), this.daysAt(calendar, row, 1));
    if (!(days > DAYS_UNTIL_OLD)) return;
    if (this.old.at(-1)?.port !== port) this.old.push({ port, prices: [] });
    const { prices } = this.old[this.old.length - 1];
    const last = prices.at(-1);
    if (last?.days === days && !last.order && !order) last.goods.push(good);
    else prices.push({ goods: [good], date: calendar.textAt(row), days, order });
  }

  oldPrices(): OldPrices | undefined {
    return this.old.length > 0 ? { newest: this.newestText, ports: this.old } : undefined;
  }
}

/** Applies `maxAge`. Prices that it lets through are as fresh as the user wants, so no ages are then returned. */
export function agesOf(table: Table, sides: readonly Dated[]): Ages | undefined {
  const { maxAge } = table.reading.options;
  const ages = sides.some(({ calendar }) => calendar) ? new Ages(sides) : undefined;
  if (maxAge === undefined) return ages;
  const days = amount(maxAge, "--max-age");
  if (ages) for (const side of sides) ages.leaveOutOlderThan(days, side);
  else if (table.has("placed"))
    table.warn("--max-age keeps every order, since the day on which a live one was placed is not its age.");
  else {
    const remedies = candidatesFor(table, "date").map(({ header }) => ({ columns: { date: header } }));
    throw new OpenChoice({ place: "--max-age", problem: `${table.source} has no dates. Leave it out.` }, remedies);
  }
  return undefined;
}
