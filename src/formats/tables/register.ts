import { foldName } from "../../model/names.js";
import { figure, printable, quoted, unknownName } from "../../model/wording.js";
import type { Field } from "./headers.js";
import type { NumberReader } from "./numbers.js";
import { type Cell, type Table, textOf } from "./table.js";

const SIGNED: readonly Field[] = ["x", "y", "z", "lat", "lon"];
const DEGREES: Partial<Record<Field, number>> = { lat: 90, lon: 360 };

/** A row's number for a field, within the field's range, or nothing. */
export function numberIn(table: Table, row: number, field: Field, values: Float64Array): number | undefined {
  const value = values[row];
  if (value === undefined || Number.isNaN(value)) return undefined;
  const most = DEGREES[field] ?? 1e30;
  if (value < 0 && !SIGNED.includes(field)) throw table.fault(row, field, `is ${figure(value)}. Give 0 or more.`);
  if (Math.abs(value) > most)
    throw table.fault(row, field, `is ${figure(value)}. Give a number from -${most} to ${most}.`);
  return value;
}

/**
 * The ports or the goods, as the tables name them. A name in another letter case is the same one, unless their own
 * table lists both. Once that table has been read, it is the whole list.
 */
export class Register<Item extends { name: string }> {
  readonly items: Item[] = [];
  /** By item: where it was first named. */
  readonly origins: { table: Table; row: number }[] = [];
  private readonly byCell = new Map<Cell, number>();
  private readonly byName = new Map<string, number>();
  private readonly byFolded = new Map<string, number[]>();
  private list: Table | undefined;

  constructor(
    private readonly kind: "port" | "good",
    private readonly most: number,
  ) {}

  /** Takes the names and the given fields from the items' own table. */
  declare(table: Table, numbers: NumberReader, fields: readonly Field[]): void {
    const cellAt = table.cells(this.kind);
    const indexOf = (row: number): number => {
      const name = this.nameIn(cellAt(row), table, row, this.kind);
      return this.byName.get(name) ?? this.add(name, table, row);
    };
    for (const row of table.body) indexOf(row);
    this.takeFields(table, numbers, fields, indexOf);
    this.list = table;
  }

  /** Sets the items' fields from a table that may repeat them on many rows, as long as those agree. */
  takeFields(table: Table, numbers: NumberReader, fields: readonly Field[], indexOf: (row: number) => number): void {
    const present = fields.filter((field) => table.has(field));
    const columns = numbers.read(present);
    for (const field of present) {
      for (const row of table.body) {
        const value = numberIn(table, row, field, columns[field]);
        if (value === undefined) continue;
        const item = this.items[indexOf(row)] as Item & Record<string, unknown>;
        const earlier = item[field] ?? value;
        if (earlier !== value)
          throw table.fault(
            row,
            field,
            `is ${value}, but an earlier row gives ${quoted(item.name)} ${earlier}. Make them agree.`,
          );
        Object.assign(item, { [field]: value });
      }
    }
  }

  indexIn(table: Table, field: Field): (row: number) => number {
    const cellAt = table.cells(field);
    return (row) => {
      const cell = cellAt(row);
      let index = this.byCell.get(cell);
      if (index === undefined) {
        index = this.find(this.nameIn(cell, table, row, field), table, row, field);
        this.byCell.set(cell, index);
      }
      return index;
    };
  }

  has(name: string): boolean {
    return this.byFolded.has(foldName(name));
  }

  /** The item that a name means; a new one, if there is no list and `mayAdd` is set. */
  find(name: string, table: Table, row: number, field: Field, mayAdd = true): number {
    const exact = this.byName.get(name);
    const alike = exact === undefined ? (this.byFolded.get(foldName(name)) ?? []) : [exact];
    if (alike.length === 1) return alike[0];
    const names = alike.map((index) => quoted(this.items[index].name));
    if (alike.length > 1)
      throw table.fault(row, field, `${quoted(name)} could be ${names.join(" or ")}. Spell it as one of them.`);
    if (!this.list && mayAdd) return this.add(name, table, row);
    const remedy = this.list ? ` Or add it to ${printable(this.list.grid.source)}.` : "";
    throw table.fault(row, field, unknownName(this.kind, name, this.byName.keys()) + remedy);
  }

  private nameIn(cell: Cell, table: Table, row: number, field: Field): string {
    const name = textOf(cell);
    if (name === "") throw table.fault(row, field, `is empty. Name the ${this.kind} on every row.`);
    return name;
  }

  private add(name: string, table: Table, row: number): number {
    if (this.items.length === this.most)
      throw table.fault(row, undefined, `the limit is ${figure(this.most)} ${this.kind}s. Leave some out.`);
    const index = this.items.push({ name } as Item) - 1;
    this.origins.push({ table, row });
    this.byName.set(name, index);
    this.byFolded.set(foldName(name), [...(this.byFolded.get(foldName(name)) ?? []), index]);
    return index;
  }
}
