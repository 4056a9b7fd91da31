import { foldName } from "../../../model/names.js";
import { counted, listed, quoted } from "../../../model/wording.js";
import { OpenChoice } from "../../table-options.js";
import { holdsPrices } from "../columns/loose-headers.js";
import { FEW_VALUES, type Table } from "../columns/table.js";
import { areNumeric, textOf } from "../grid/cell.js";
import { bareHeader, type Field } from "../headers.js";
import type { Calendar, Moments } from "./calendar.js";

/** Headers under which rows of one good are as a rule different things to trade. */
const KINDS_OF_GOOD =
  /^(pricetype|pt|variety|grade|quality|qualitylevel|condition|hq|enchantment|enchantmentlevel)(name)?$/;

/** The first field in which two rows differ, if any. */
export type Disagreement = (one: number, other: number) => Field | undefined;

/** Chooses among the rows that a table has for one port and good. */
export class Repeats {
  private readonly unused: number[];
  /** Those of them that hold a few kinds, such as retail and wholesale. */
  private kinds: number[] | undefined;
  private readonly kindsOfGood: number[];
  private readonly kindsMixed = new Set<number>();
  private superseded = 0;
  private disputed = 0;

  constructor(
    private readonly table: Table,
    private readonly calendar: Calendar | undefined,
    private readonly disagreement: Disagreement,
  ) {
    const telling = (["unit", "pack", "currency"] as const).flatMap((field) => table.columnOf.get(field) ?? []);
    // The same price in another unit or currency differs wherever the price does, and tells nothing.
    this.unused = [...table.unused().filter((column) => !holdsPrices(table, column)), ...telling];
    this.kindsOfGood = table
      .overlooked()
      .filter((column) => KINDS_OF_GOOD.test(bareHeader(table.frame.headers[column])));
  }

  /** The row that counts: the latest. Rows of one date must agree. */
  choose(rows: readonly number[]): number {
    const { calendar, disagreement } = this;
    const [first] = rows;
    const rival = rows.find((row) => disagreement(first, row));
    const latestBy = (momentAt: Moments) => rows.reduce((best, row) => (momentAt(row) > momentAt(best) ? row : best));
    if (rival === undefined) return calendar ? latestBy(calendar.readings[0]) : first;
    if (!calendar) throw this.clash(first, rival, "Remove one, or add a date column so that the latest counts.");
    for (const row of rows) calendar.check(row);
    const [latest, otherwise = latest] = calendar.readings.map((momentAt) => {
      const newest = latestBy(momentAt);
      const firstOn = new Map<number, number>();
      for (const row of rows) {
        const twin = firstOn.get(momentAt(row)) ?? row;
        firstOn.set(momentAt(row), twin);
        const matters = twin !== row && (twin === newest || this.kindsBetween(twin, row).length > 0);
        if (matters && disagreement(twin, row)) throw this.clash(twin, row, "Both have the same date. Remove one.");
      }
      return newest;
    });
    if (disagreement(latest, otherwise)) throw calendar.unsure(latest);
    for (const row of rows) for (const column of this.kindsBetween(latest, row)) this.kindsMixed.add(column);
    this.disputed++;
    this.superseded += rows.length - 1;
    return latest;
  }

  /** All orders count, so only a header can tell that some are for another thing. */
  checkOrders(rows: readonly number[]): void {
    for (const column of this.kindsOfGood) {
      const other = rows.find((row) => this.differ(column, rows[0], row));
      if (other !== undefined) throw this.toldApart(rows[0], other, [column]);
    }
  }

  report(): void {
    const { table } = this;
    const goods = table.column("good");
    for (const column of this.kindsOfGood) {
      const firstRow = goods.memoized((_, row) => row);
      if (table.rows.some((row) => this.differ(column, firstRow(row), row))) this.kindsMixed.add(column);
    }
    if (this.disputed > 0) {
      table.warn(`took the latest row for ${counted(this.disputed, "pair")} of port and good with several dates.`);
      table.reading.omit(
        `${counted(this.superseded, "row")} of ${table.source}`,
        "a later row has the same port and good",
      );
    }
    for (const column of table.overlooked().filter((column) => this.kindsMixed.has(column))) {
      const header = table.frame.headers[column];
      const values = this.valuesIn(column);
      table.warn(
        `rows of one good differ in ${quoted(header)} (${listed(values.map(quoted))}), and count as the same. ` +
          `To keep one kind, pass --where ${quoted(`${header}=${values[0]}`)}.`,
      );
    }
  }

  private valuesIn(column: number): string[] {
    return this.table.frame.columns[column].distinct(this.table.rows, FEW_VALUES + 1).map(textOf);
  }

  private differ(index: number, one: number, other: number): boolean {
    const column = this.table.frame.columns[index];
    return (
      column.codeAt(one) !== column.codeAt(other) &&
      foldName(textOf(column.at(one))) !== foldName(textOf(column.at(other)))
    );
  }

  private kindsBetween(one: number, other: number): number[] {
    this.kinds ??= this.unused.filter((column) => {
      const values = this.valuesIn(column);
      return this.kindsOfGood.includes(column) || (values.length <= FEW_VALUES && !areNumeric(values));
    });
    return this.kinds.filter((column) => this.differ(column, one, other));
  }

  private clash(one: number, other: number, remedy: string): Error {
    const { table } = this;
    const [early, late] = [Math.min(one, other), Math.max(one, other)];
    const isText = (column: number) => !areNumeric([early, late].map((row) => table.frame.columns[column].at(row)));
    const rank = (column: number) => (this.kindsOfGood.includes(column) ? 0 : isText(column) ? 1 : 2);
    const telling = this.unused.filter((column) => this.differ(column, early, late)).sort((a, b) => rank(a) - rank(b));
    if (telling.length > 0) return this.toldApart(early, late, telling);
    const problem = `disagrees with ${table.otherRow(early, late)} about ${this.subject(early)}. ${remedy}`;
    const condition = `${table.headerOf("good")}!=${table.textAt(early, "good")}`;
    const advice = ` Or do without this good: --where ${quoted(condition)}.`;
    return new OpenChoice(table.fault(late, this.disagreement(early, late), problem + advice), [
      { where: [condition] },
    ]);
  }

  private subject(row: number): string {
    return (["good", "port"] as const).map((field) => quoted(this.table.textAt(row, field))).join(" at ");
  }

  private toldApart(early: number, late: number, [column, ...others]: readonly number[]): Error {
    const { table } = this;
    const { headers, columns } = table.frame;
    const values = [...new Set([textOf(columns[column].at(early)), ...this.valuesIn(column)])];
    const conditions = values.slice(0, FEW_VALUES).map((value) => `${headers[column]}=${value}`);
    const also =
      others.length > 0
        ? ` They also differ in ${listed(
            others.map((other) => quoted(headers[other])),
            3,
          )}.`
        : "";
    const problem =
      `gives another price than ${table.otherRow(early, late)} for ${this.subject(early)}. ` +
      `The column ${quoted(headers[column])} tells them apart: it has ${listed(values.map(quoted), 8)}.${also} ` +
      `Keep one kind, as with --where ${quoted(conditions[0])}, or name the column's role with --column.`;
    return new OpenChoice(
      table.fault(late, undefined, problem),
      conditions.map((condition) => ({ where: [condition] })),
    );
  }
}
