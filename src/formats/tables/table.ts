import { InputError } from "../../model/input-error.js";
import { foldName, tidyName } from "../../model/names.js";
import { listed, printable, quoted } from "../../model/wording.js";
import { bareHeader, type Columns, type Field, fieldOf, TABLES, type TableName } from "./headers.js";

export type Cell = string | number | boolean | Date | null | undefined;

/** A file or a sheet as rows of cells. */
export interface Grid {
  /** How messages name it. */
  readonly source: string;
  readonly rows: readonly (readonly Cell[])[];
  /** What stands between a text file's cells. */
  readonly delimiter?: string;
}

export const ROWS_ABOVE_HEADER = 50;

export function textOf(cell: Cell): string {
  if (typeof cell === "string") return tidyName(cell);
  return cell instanceof Date && !Number.isNaN(cell.getTime()) ? cell.toISOString() : String(cell ?? "");
}

export function isBlank(cell: Cell): boolean {
  return cell === "" || cell === null || cell === undefined || (typeof cell === "string" && cell.trim() === "");
}

/** By column: the field that a row's cell names, if it is read as a header. */
function fieldsIn(row: readonly Cell[], name: TableName, columns: Columns): (Field | undefined)[] {
  const headers = row.map(textOf);
  const fields = headers.map((header) => fieldOf(header, name));
  for (const field of [...TABLES[name].keys, ...TABLES[name].others]) {
    const wanted = columns[field as keyof Columns];
    if (wanted === undefined) continue;
    const exact = headers.findIndex((header) => foldName(header) === foldName(wanted));
    const column =
      exact >= 0 ? exact : headers.findIndex((header) => header !== "" && bareHeader(header) === bareHeader(wanted));
    if (column < 0) continue;
    for (const [other, known] of fields.entries()) if (known === field) fields[other] = undefined;
    fields[column] = field;
  }
  return fields;
}

/** The row that looks most like the table's header, and how much so. Having all the required fields counts most. */
export function findHeader(
  rows: Grid["rows"],
  name: TableName,
  columns: Columns,
): { index: number; score: number; isComplete: boolean } {
  let best = {
    index: Math.max(
      0,
      rows.findIndex((row) => row.filter((cell) => !isBlank(cell)).length > 1),
    ),
    score: 0,
    isComplete: false,
  };
  for (const [index, row] of rows.slice(0, ROWS_ABOVE_HEADER).entries()) {
    const fields = new Set(fieldsIn(row.slice(0, 200), name, columns).filter(Boolean));
    const isComplete = TABLES[name].keys.every((key) => fields.has(key));
    const score = fields.size + (isComplete ? 100 : 0);
    if (score > best.score) best = { index, score, isComplete };
  }
  return best;
}

/** A grid read under its header. Rows are known by their index in the grid, so that messages can give their number. */
export class Table {
  readonly headers: string[];
  /** The rows that hold data. */
  readonly body: number[] = [];
  private readonly columnOf = new Map<Field, number>();
  private readonly headerRow: number;
  private readonly replaced = new Set<Field>();

  constructor(
    readonly grid: Grid,
    readonly name: TableName,
    private readonly columns: Columns,
    readonly warn: (message: string) => void,
  ) {
    this.headerRow = findHeader(grid.rows, name, columns).index;
    const header = grid.rows[this.headerRow] ?? [];
    this.headers = header.map(textOf);
    const fields = fieldsIn(header, name, columns);
    for (const field of new Set(fields)) if (field) this.columnOf.set(field, this.chooseColumn(field, fields));
    for (const key of TABLES[name].keys) if (!this.has(key)) throw this.missingColumn(key);
    this.findBody();
  }

  has(field: Field): boolean {
    return this.columnOf.has(field);
  }

  headerOf(field: Field): string {
    return this.headers[this.columnOf.get(field) ?? -1] ?? field;
  }

  /** Reads one field's column as another's. */
  rename(from: Field, to: Field): void {
    this.columnOf.set(to, this.columnOf.get(from) as number);
    this.replaced.add(from);
  }

  cells(field: Field): (row: number) => Cell {
    const column = this.columnOf.get(field);
    const { rows } = this.grid;
    return column === undefined ? () => undefined : (row) => rows[row][column];
  }

  fault(row: number | undefined, field: Field | undefined, problem: string): InputError {
    const column = field && this.has(field) ? `, column ${quoted(this.headerOf(field))}` : "";
    return new InputError(`${printable(this.grid.source)}: row ${(row ?? this.headerRow) + 1}${column}`, problem);
  }

  missingColumn(field: Field): InputError {
    const found = this.headers.filter((header) => header !== "");
    if (found.length === 0)
      return new InputError(
        printable(this.grid.source),
        `is empty. Begin with a header such as "${TABLES[this.name].keys.join(",")}".`,
      );
    return this.fault(
      undefined,
      undefined,
      `no column is called "${field}" among ${listed(found.map(quoted), 12)}. Rename one, or pass --column ${field}=HEADER.`,
    );
  }

  /** Headers that no field was read from. */
  unusedHeaders(): string[] {
    const isIdle = (field: Field): boolean => ["price", "buy", "sell"].includes(field) && !this.replaced.has(field);
    const used = new Set([...this.columnOf].filter(([field]) => !isIdle(field)).map(([, column]) => column));
    return this.headers.filter((header, column) => header !== "" && !used.has(column));
  }

  /** Whether the user's own header for a field is among this table's. */
  wasMapped(field: Field): boolean {
    return (
      this.has(field) && bareHeader(this.headerOf(field)) === bareHeader(this.columns[field as keyof Columns] ?? "")
    );
  }

  /** Of several headers for one field, the field's own name wins; else only the user can say. */
  private chooseColumn(field: Field, fields: readonly (Field | undefined)[]): number {
    const all = [...fields.keys()].filter((column) => fields[column] === field);
    const exact = all.filter((column) => bareHeader(this.headers[column]) === field);
    if (all.length === 1 || exact.length === 1) return exact[0] ?? all[0];
    const rivals = all.map((column) => quoted(this.headers[column])).join(" and ");
    throw this.fault(
      undefined,
      undefined,
      `${rivals} could each be the ${field}. Remove one, or pass --column ${field}=HEADER.`,
    );
  }

  private findBody(): void {
    const { rows, delimiter } = this.grid;
    const keys = TABLES[this.name].keys.map((key) => ({ cell: this.cells(key), header: this.headerOf(key) }));
    const width = this.headers.length;
    const skipped: number[] = [];
    for (let row = this.headerRow + 1; row < rows.length; row++) {
      const cells = rows[row];
      if (
        cells.every(isBlank) ||
        keys.every(
          ({ cell, header }) =>
            cell(row) === header && width > 1 && cells[width - 1] === rows[this.headerRow][width - 1],
        )
      )
        continue;
      if (delimiter && cells.length > width && !cells.slice(width).every(isBlank)) {
        throw this.fault(
          row,
          undefined,
          `has ${cells.length} cells, and the header ${width}. Put quotes round a name or number that contains ${quoted(delimiter)}.`,
        );
      }
      if (this.isRemark(row)) skipped.push(row + 1);
      else this.body.push(row);
    }
    if (skipped.length > 0)
      this.warn(`${printable(this.grid.source)}: left out as totals or notes: row ${listed(skipped.map(String))}.`);
  }

  /** A total, a note or a row of units, in a table whose rows need two names. */
  private isRemark(row: number): boolean {
    const [first, second] = TABLES[this.name].keys;
    if (this.name === "voyage" || !second || !(isBlank(this.cells(first)(row)) || isBlank(this.cells(second)(row))))
      return false;
    const filled = this.grid.rows[row].filter((cell) => !isBlank(cell));
    const givesUnits =
      row === this.headerRow + 1 && isBlank(this.cells(first)(row)) && filled.every((cell) => !/\d/.test(textOf(cell)));
    return (
      givesUnits ||
      (filled.length === 1 && typeof filled[0] === "string") ||
      /^((grand |sub)?totals?|sum)\b/i.test(textOf(filled[0]))
    );
  }
}
