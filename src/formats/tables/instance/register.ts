import { foldName } from "../../../model/names.js";
import { figure, quoted, unknownName } from "../../../model/wording.js";
import { OpenChoice } from "../../table-options.js";
import { type NumberReader, numberAt } from "../columns/numbers.js";
import type { Table } from "../columns/table.js";
import { RECALCULATE, textOf, UNCALCULATED } from "../grid/cell.js";
import { BLANK } from "../grid/column.js";
import { rowsWhere } from "../grid/grid.js";
import { bareHeader, type Field } from "../headers.js";
import type { Origin } from "../shape/frame.js";
import { wordsOf } from "../words.js";

/** The index of what has been left out, and whose other rows go with it. */
export const LEFT_OUT = -1;

/**
 * The ports, the goods or the waypoints, as the tables name them. A name in another letter case is the same one, unless
 * their own table lists both. Once that table has been read, it is the whole list.
 */
export class Register<Item extends { name: string }> {
  readonly items: Item[] = [];
  /** By item: where it was first named. */
  readonly origins: Origin[] = [];
  /** The source of the whole list, if there is one. */
  list: string | undefined;
  /** Rows of the list without a name. As many names may be missing from it. */
  private namesLost = 0;
  private readonly byName = new Map<string, number>();
  private readonly byFolded = new Map<string, number[]>();

  constructor(
    private readonly kind: "port" | "good" | "waypoint" | "ship" | "contract",
    private readonly most: number,
  ) {}

  /** Takes the names and the given fields from the items' own table. Its rows that were filtered out are `LEFT_OUT`. */
  declare(
    table: Table,
    numbers: NumberReader,
    fields: readonly Field[],
    nameAt = this.namesIn(table, this.kind),
  ): void {
    const indexOf = (row: number): number => this.byName.get(nameAt(row)) ?? this.add(nameAt(row), table, row);
    for (const row of table.rows) indexOf(row);
    this.takeFields(table, numbers, fields, indexOf);
    for (const row of table.frame.rows) if (!this.byName.has(nameAt(row))) this.alias(nameAt(row), LEFT_OUT);
    this.list = table.source;
    this.namesLost = table.frame.namelessRows ?? 0;
  }

  /** Tables that have only ids under these headers, as a database's dump does, find them in the list's own column of ids. */
  takeIds(table: Table, headers: readonly (string | undefined)[], nameAt = this.namesIn(table, this.kind)): void {
    const wanted = headers.filter((header) => wordsOf(header ?? "").includes("id")) as string[];
    const column = table
      .unused()
      .find((index) =>
        ["id", `${this.kind}id`, ...wanted.map(bareHeader)].includes(bareHeader(table.frame.headers[index])),
      );
    if (column === undefined || wanted.length === 0) return;
    const idOf = new Map<string, string>();
    for (const row of table.frame.rows) {
      const [name, id] = [nameAt(row), textOf(table.frame.columns[column].at(row))];
      if ((idOf.get(name) ?? id) !== id) throw table.fault(row, this.kind, `${quoted(name)} has two ids. Rename one.`);
      idOf.set(name, id);
      if (!this.has(id)) this.alias(id, this.byName.get(name) as number);
    }
    table.accountedFor.add(column);
  }

  /** Sets the items' fields from a table that may repeat them on many rows, as long as those agree. */
  takeFields(
    table: Table,
    numbers: NumberReader,
    fields: readonly Field[],
    indexOf: (row: number) => number,
    rows = table.rows,
    convert = (value: number, _row: number) => value,
  ): void {
    const present = fields.filter((field) => table.has(field));
    const columns = numbers.read(present, rows);
    for (const field of present) {
      for (const row of rows) {
        const given = numberAt(table, row, field, columns[field]);
        if (given === undefined) continue;
        const value = convert(given, row);
        const item = this.items[indexOf(row)] as Record<string, unknown> & { name: string };
        item[field] ??= value;
        if (item[field] === value) continue;
        const problem = `is ${value}, but an earlier row gives ${quoted(item.name)} ${item[field]}. Make them agree.`;
        throw table.fault(row, field, problem);
      }
    }
  }

  namesIn(table: Table, field: Field): (row: number) => string {
    return table.column(field).memoized((cell, row) => {
      const name = textOf(cell);
      if (name === UNCALCULATED) throw table.fault(row, field, `is ${UNCALCULATED}. ${RECALCULATE}`);
      if (name !== "") return name;
      const named = rowsWhere(table.rows, (other) => table.column(field).codeAt(other) !== BLANK);
      const remedies =
        table.name === "market" && 2 * named.length > table.rows.length
          ? [{ where: [`${table.headerOf(field)}!=`] }]
          : [];
      throw new OpenChoice(table.fault(row, field, `is empty. Name the ${this.kind} on every row.`), remedies);
    });
  }

  indexIn(table: Table, field: Field, mayAdd = true): (row: number) => number {
    const nameAt = this.namesIn(table, field);
    return table.column(field).memoized((_, row) => this.find(nameAt(row), table, row, field, mayAdd));
  }

  has(name: string): boolean {
    return this.byName.has(name) || this.byFolded.has(foldName(name));
  }

  hasExactly(name: string): boolean {
    return this.byName.has(name);
  }

  /** The item that a name means; a new one, if there is no list and `mayAdd` is set. */
  find(name: string, table: Table, row: number, field: Field, mayAdd = true): number {
    const exact = this.byName.get(name);
    const alike = exact === undefined ? (this.byFolded.get(foldName(name)) ?? []) : [exact];
    if (alike.length === 1) return alike[0];
    const names = alike.map((index) => (index === LEFT_OUT ? "one that is left out" : quoted(this.items[index].name)));
    if (alike.length > 1)
      throw table.fault(row, field, `${quoted(name)} could be ${names.join(" or ")}. Spell it as one of them.`);
    if (mayAdd && !this.list) return this.add(name, table, row);
    if (mayAdd && this.namesLost-- > 0) {
      table.reading.omitAndWarn(`the ${this.kind} ${quoted(name)}`, `${this.list} does not name it`);
      this.alias(name, LEFT_OUT);
      return LEFT_OUT;
    }
    const remedy = this.list ? ` Or add it to ${this.list}.` : "";
    throw table.fault(row, field, unknownName(this.kind, name, this.byName.keys()) + remedy);
  }

  add(name: string, table: Table, row: number): number {
    if (this.items.length === this.most)
      throw table.fault(row, undefined, `the limit is ${figure(this.most)} ${this.kind}s. Leave some out.`);
    const index = this.items.push({ name } as Item) - 1;
    const { grid, row: line } = table.frame.originOf(row);
    // The grid itself must not outlive the reading.
    this.origins.push({ grid: { source: grid.source, rowWord: grid.rowWord }, row: line });
    this.rename(index, name);
    return index;
  }

  /** The earlier name stays known. */
  rename(index: number, name: string): void {
    this.items[index].name = name;
    this.byName.set(name, index);
    this.alias(name, index);
  }

  /** Another name that an item answers to. */
  alias(name: string, index: number): void {
    const folded = foldName(name);
    const alike = this.byFolded.get(folded) ?? [];
    if (!alike.includes(index)) this.byFolded.set(folded, [...alike, index]);
    if (index === LEFT_OUT) this.byName.set(name, index);
  }
}
