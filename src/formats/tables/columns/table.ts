import { InputError } from "../../../model/input-error.js";
import { counted, listed, printable, quoted } from "../../../model/wording.js";
import type { TableSummary } from "../../inspection.js";
import type { KnownExport } from "../games/game.js";
import { areNumeric, type Cell, textOf } from "../grid/cell.js";
import { Column } from "../grid/column.js";
import { rowsWhere } from "../grid/grid.js";
import { truthIn } from "../grid/truths.js";
import { type Field, rolesOf, type TableName } from "../headers.js";
import type { Reading } from "../reading.js";
import { type Frame, placeOf } from "../shape/frame.js";
import { columnCalled } from "./roles.js";

const NO_COLUMN = new Column();
const SAMPLE_ROWS = 6;
/** A column with no more values than this is one of kinds, such as retail and wholesale. */
export const FEW_VALUES = 30;

/** A frame whose columns have their fields. */
export class Table {
  /** Those still in play. Stages narrow them. */
  rows: Int32Array;
  known: KnownExport | undefined;
  /** Columns without a field that need no warning: they were filtered on, or have had their own. */
  readonly accountedFor = new Set<number>();
  /** Columns whose header is no usual one for their field. */
  guessed = new Set<number>();

  constructor(
    readonly frame: Frame,
    readonly name: TableName,
    readonly reading: Reading,
    readonly columnOf = new Map<Field, number>(),
  ) {
    this.rows = frame.rows;
  }

  get source(): string {
    return listed(this.frame.sources.map(printable), 2);
  }

  has(field: Field): boolean {
    return this.columnOf.has(field);
  }

  /** All blank if the table lacks it. */
  column(field: Field): Column {
    return this.frame.columns[this.columnOf.get(field) ?? -1] ?? NO_COLUMN;
  }

  textAt(row: number, field: Field): string {
    return textOf(this.column(field).at(row));
  }

  headerOf(field: Field): string {
    return this.frame.headers[this.columnOf.get(field) ?? -1] ?? field;
  }

  /** The header that a cell stood under in its file. */
  headerAbove(row: number, field: Field): string {
    return this.frame.originOf(row, this.columnOf.get(field)).header ?? "";
  }

  /** Reads one field's column as other fields instead, or as none. */
  reassign(from: Field, ...fields: Field[]): void {
    const column = this.columnOf.get(from);
    this.columnOf.delete(from);
    for (const field of column === undefined ? [] : fields) this.columnOf.set(field, column as number);
  }

  guess(field: Field, column: number): void {
    this.columnOf.set(field, column);
    this.guessed.add(column);
  }

  isEmpty(column: number): boolean {
    return this.rows.length > 0 && this.frame.columns[column].firstRows(this.rows, 1).length === 0;
  }

  /** The same table, with a column that was worked out. */
  with(field: Field, header: string, column: Column): Table {
    const { frame } = this;
    const wider = { ...frame, headers: [...frame.headers, header], columns: [...frame.columns, column] };
    const table = new Table(wider, this.name, this.reading, new Map(this.columnOf).set(field, frame.headers.length));
    table.known = this.known;
    table.guessed = this.guessed;
    return table;
  }

  /** The columns that have a header and no field. */
  unused(): number[] {
    const used = new Set(this.columnOf.values());
    return [...this.frame.headers.keys()].filter((column) => this.frame.headers[column] !== "" && !used.has(column));
  }

  /** Those of them that are neither accounted for nor ignored on purpose. */
  overlooked(): number[] {
    return this.unused().filter((column) => !this.accountedFor.has(column) && !this.isIgnored(column));
  }

  isIgnored(column: number): boolean {
    return (this.reading.options.ignoreColumns ?? []).some(
      (header) => columnCalled(header, this.frame.headers) === column,
    );
  }

  warn(message: string): void {
    this.reading.warn(`${this.source}: ${message}`);
  }

  /** Says whose exports its files are, and lets each game mend its own. */
  announce(exports = [this.known]): void {
    const notices = exports.flatMap((known) =>
      known ? `${known.name}.${known.caveat ? ` ${known.caveat}` : ""}` : [],
    );
    for (const notice of new Set(notices)) this.warn(`recognised as an export of ${notice}`);
    for (const mend of new Set(exports.map((known) => known?.mend))) mend?.(this);
  }

  /** Narrows the rows, and says why: with a warning, unless the user has asked for it. */
  keepRows(isKept: (row: number) => boolean, why: string, how: "omit" | "omitAndWarn" = "omit"): void {
    const before = this.rows.length;
    this.rows = rowsWhere(this.rows, isKept);
    if (this.rows.length < before)
      this.reading[how](`${counted(before - this.rows.length, "row")} of ${this.source}`, why);
  }

  /** The column with this header, whatever its field. */
  columnCalled(header: string): Column | undefined {
    return this.frame.columns[columnCalled(header, this.frame.headers)];
  }

  /** The same rows, with these fields alone. */
  view(columnOf: Iterable<readonly [Field, number]>): Table {
    const table = new Table(this.frame, this.name, this.reading, new Map(columnOf));
    table.rows = this.rows;
    table.known = this.known;
    return table;
  }

  /** The same rows, with one column alone as a field. */
  alone(field: Field, column: number): Table {
    return this.view([[field, column]]);
  }

  /** The conditions that each keep one value of a column, and most ports: those that keep the most first. */
  conditionsOn(column: number, mustKeepMost = true): string[] {
    const [values, ports] = [this.frame.columns[column], this.column("port")];
    const portsWith = new Map<string, Set<number>>();
    const portsAt = values.memoized((cell) => {
      if (!portsWith.has(textOf(cell))) portsWith.set(textOf(cell), new Set());
      return portsWith.get(textOf(cell)) as Set<number>;
    });
    for (const row of this.rows) portsAt(row).add(ports.codeAt(row));
    const all = ports.firstRows(this.rows).length;
    return [...portsWith]
      .sort(([, a], [, b]) => b.size - a.size)
      .filter(([, kept], rank) => 2 * kept.size > all || (rank === 0 && !mustKeepMost))
      .map(([value]) => `${this.frame.headers[column]}=${value}`);
  }

  truths(field: Field): (row: number) => boolean | undefined {
    return this.column(field).memoized((cell, row) => {
      if (cell === undefined || truthIn(cell) !== undefined) return truthIn(cell);
      throw this.fault(row, field, `expected true or false, found ${quoted(textOf(cell))}.`);
    });
  }

  fault(row: number | undefined, field: Field | undefined, problem: string): InputError {
    return new InputError(placeOf(this.frame.originOf(row, field && this.columnOf.get(field))), problem);
  }

  /** How a message about `row` names another one. */
  otherRow(other: number, row: number): string {
    const [there, here] = [other, row].map((one) => this.frame.originOf(one));
    return `${there.grid.rowWord} ${there.row + 1}${there.grid === here.grid ? "" : ` of ${printable(there.grid.source)}`}`;
  }

  summary(): TableSummary {
    const { sources, shape, headers, columns, rows } = this.frame;
    const texts = (cells: Cell[]): string[] => cells.map(textOf);
    const summaries = headers.map((header, index) => {
      const fields = [...this.columnOf].filter(([, column]) => column === index).map(([field]) => field);
      const values = columns[index].distinct(rows, FEW_VALUES + 1);
      return {
        header,
        role: fields.length > 1 ? "price" : fields[0],
        samples: texts(Array.from(rows.subarray(0, SAMPLE_ROWS), (row) => columns[index].at(row))),
        values: values.length > FEW_VALUES || areNumeric(values) ? undefined : texts(values),
      };
    });
    return {
      table: this.name,
      sources,
      shape: this.has("side") ? "a row for each order" : shape,
      recognised: this.known?.name,
      rows: rows.length,
      columns: summaries.filter(({ header }) => header !== ""),
      roles: rolesOf(this.name),
    };
  }
}

/** There is a market, or else there are contracts. */
export type Tables = Partial<Record<TableName, Table>>;
