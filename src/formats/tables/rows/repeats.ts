import { foldName } from "../../../model/names.js";
import { counted, listed, quoted } from "../../../model/wording.js";
import { flagsFor, OpenChoice, type TableOptions } from "../../table-options.js";
import { candidatesFor, holdsPrices } from "../columns/loose-headers.js";
import { FEW_VALUES, type Table } from "../columns/table.js";
import { areNumeric, textOf } from "../grid/cell.js";
import { isDate } from "../grid/dates.js";
import type { Field } from "../headers.js";
import type { Calendar, Moments } from "./calendar.js";

/** The first field in which two rows differ, if any. */
export type Disagreement = (one: number, other: number) => Field | undefined;

/** Chooses among the rows that a table has for one port and good. */
export class Repeats {
  /** The columns that might tell two such rows apart. */
  private readonly telling: number[];
  /** Those of them that hold a few kinds. */
  private kinds: number[] | undefined;
  private readonly kindsMixed = new Set<number>();
  private superseded = 0;
  private disputed = 0;

  constructor(
    private readonly table: Table,
    private readonly calendar: Calendar | undefined,
    private readonly disagreement: Disagreement,
  ) {
    const used = (["unit", "pack", "currency"] as const).flatMap((field) => table.columnOf.get(field) ?? []);
    // The same price in another unit or currency differs wherever the price does, and tells nothing.
    this.telling = [
      ...table.unused().filter((column) => !holdsPrices(table, column) && !table.isIgnored(column)),
      ...used,
    ];
  }

  /** The rows that count: those of the latest date. They must agree, unless the option `repeats` settles it. */
  choose(rows: readonly number[]): readonly number[] {
    const { calendar, disagreement } = this;
    const mayDisagree = this.table.reading.options.repeats !== undefined;
    const [first] = rows;
    const rival = rows.find((row) => disagreement(first, row));
    const latestBy = (momentAt: Moments) => rows.reduce((best, row) => (momentAt(row) > momentAt(best) ? row : best));
    if (rival === undefined) return [calendar ? latestBy(calendar.readings[0]) : first];
    if (!calendar && mayDisagree) return rows;
    if (!calendar) throw this.clash(first, rival, "Remove one, or add a date column so that the latest counts.");
    for (const row of rows) calendar.check(row);
    const [latest, otherwise = latest] = calendar.readings.map((momentAt) => {
      const newest = latestBy(momentAt);
      const firstOn = new Map<number, number>();
      for (const row of mayDisagree ? [] : rows) {
        const twin = firstOn.get(momentAt(row)) ?? row;
        firstOn.set(momentAt(row), twin);
        const matters = twin !== row && (twin === newest || this.kindsBetween(twin, row).length > 0);
        if (matters && disagreement(twin, row)) throw this.clash(twin, row, "Both have the same date. Remove one.");
      }
      return newest;
    });
    if (disagreement(latest, otherwise)) throw calendar.unsure(latest);
    const chosen = mayDisagree
      ? rows.filter((row) => calendar.readings[0](row) === calendar.readings[0](latest))
      : [latest];
    for (const row of mayDisagree ? [] : rows)
      for (const column of this.kindsBetween(latest, row)) this.kindsMixed.add(column);
    this.disputed += Number(rows.length > chosen.length);
    this.superseded += rows.length - chosen.length;
    return chosen;
  }

  report(): void {
    const { table } = this;
    if (this.disputed > 0) {
      table.warn(`took the latest row for ${counted(this.disputed, "pair")} of port and good with several dates.`);
      table.reading.omit(
        `${counted(this.superseded, "row")} of ${table.source}`,
        "a later row has the same port and good",
      );
    }
    for (const column of table.overlooked().filter((column) => this.kindsMixed.has(column))) {
      const header = table.frame.headers[column];
      table.warn(
        `rows of one good differ in ${quoted(header)} (${listed(this.valuesIn(column).map(quoted))}), and count as the same. ` +
          `To keep them apart, pass ${flagsFor({ columns: { variety: header } })}`,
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
    this.kinds ??= this.telling.filter((column) => {
      const values = this.valuesIn(column);
      return values.length <= FEW_VALUES && !areNumeric(values) && !values.some(isDate);
    });
    return this.kinds.filter((column) => this.differ(column, one, other));
  }

  private clash(one: number, other: number, remedy: string): OpenChoice {
    const { table } = this;
    const { headers, columns } = table.frame;
    const [early, late] = [Math.min(one, other), Math.max(one, other)];
    const isText = (column: number) => Number(!areNumeric([early, late].map((row) => columns[column].at(row))));
    const telling = this.telling
      .filter((column) => this.differ(column, early, late))
      .sort((a, b) => isText(b) - isText(a));
    const subject = (["good", "port"] as const).map((field) => quoted(table.textAt(early, field))).join(" at ");
    const anyway: TableOptions[] = [{ repeats: "worst" }];
    if (telling.length === 0) {
      const problem = `disagrees with ${table.otherRow(early, late)} about ${subject}. ${remedy}`;
      return new OpenChoice(table.fault(late, this.disagreement(early, late), problem), anyway);
    }
    const [column, ...others] = telling;
    const also =
      others.length > 0
        ? ` They also differ in ${listed(
            others.map((other) => quoted(headers[other])),
            3,
          )}.`
        : "";
    const problem =
      `gives another price than ${table.otherRow(early, late)} for ${subject}. ` +
      `The column ${quoted(headers[column])} tells them apart: it has ${listed(this.valuesIn(column).map(quoted), 8)}.${also}`;
    const dates = table.has("date") ? [] : candidatesFor(table, "date").filter((date) => telling.includes(date.column));
    const count = dates.length > 0 ? Infinity : this.valuesIn(column).length;
    const conditions = (count <= FEW_VALUES ? table.conditionsOn(column).slice(0, 2) : []).map((condition) => ({
      where: [condition],
    }));
    const isPortGuessed = table.guessed.has(table.columnOf.get("port") as number);
    const forText = isPortGuessed ? (["port", "variety", "region"] as const) : (["variety", "region"] as const);
    const roles = isText(column) ? forText : count <= FEW_VALUES ? (["variety"] as const) : [];
    const apart = roles.flatMap((role) =>
      table.reading.options.columns?.[role] ? [] : { columns: { [role]: headers[column] } },
    );
    return new OpenChoice(table.fault(late, undefined, problem), [
      ...dates.map(({ header }) => ({ columns: { date: header } })),
      // Keeping one kind of many would lose most rows.
      ...(count <= 3 ? [...conditions, ...apart] : [...apart, ...conditions]),
      ...anyway,
    ]);
  }
}
