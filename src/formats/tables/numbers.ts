import { printable, quoted } from "../../model/wording.js";
import type { Field } from "./headers.js";
import { type Cell, isBlank, type Table, textOf } from "./table.js";

export type DecimalMark = "point" | "comma";

const PLAIN = /^-?\d+$/;
const CURRENCY = /^(?:[A-Z]{0,2}\p{Sc}|[A-Z]{3}|[Cc][Rr]\.?|kr\.?|Rs\.?|KSh|Ksh|zł|Kč|Ft|Fr\.?)$/u;
const NUMBER =
  /^([+-]?)\s*([^\d\s.,+-][^\d\s+-]*?)?\s*([+-]?)([\d.,'’\s]*\d[.,]?|\d)(e[+-]?\d+)?\s*([^\d\s-]+)?(-?)$/iu;
const NO_VALUE = /^(-+|—|–|n\/?a|#n\/a|null|none|nan)$/i;
const NO_LIMIT = /^(unlimited|inf|infinite|infinity|∞)$/i;
/** With this many numbers such as 1,250 beside plain ones and none such as 1,25, the mark is not a decimal one. */
const LEAST_GROUPED = 5;

/** A number as written: its sign, its digits and marks, and what they say about the decimal mark. */
interface Written {
  readonly sign: number;
  readonly digits: string;
  readonly exponent: string;
  readonly currency: string | undefined;
  /** The mark that must be the decimal one; `either` for a number such as 1,234, and nothing if it has no mark. */
  readonly decimal: DecimalMark | "either" | undefined;
}

function written(text: string): Written | undefined {
  const bracketed = /^\((.*)\)$/.exec(text)?.[1];
  const [, before, prefix, after, body, exponent = "", suffix, trailing] =
    (text.length < 80 && NUMBER.exec((bracketed ?? text).replace("−", "-"))) || [];
  const currency = prefix ?? suffix;
  if (body === undefined || (prefix && suffix) || (currency && !CURRENCY.test(currency)) || (before && after))
    return undefined;
  const sign = bracketed !== undefined || [before, after, trailing].includes("-") ? -1 : 1;
  const isSpaced = /['’\s]/.test(body);
  if (isSpaced && !/^\d{1,3}(['’\s]\d{3})+([.,]\d*)?$/.test(body)) return undefined;
  const digits = body.replace(/['’\s]/g, "");
  const as = (decimal: Written["decimal"]): Written => ({ sign, digits, exponent, currency, decimal });
  if (/^\d+$/.test(digits)) return as(undefined);
  if (!isSpaced && !exponent && /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits)) return as("either");
  if (/^(\d*|[1-9]\d{0,2}(,\d{2,3})*,\d{3})\.\d*$|^[1-9]\d{0,2}(,\d{2,3})+,\d{3}$/.test(digits)) return as("point");
  return /^(\d*|[1-9]\d{0,2}(\.\d{3})+),\d*$|^[1-9]\d{0,2}(\.\d{3}){2,}$/.test(digits) ? as("comma") : undefined;
}

function amountOf({ sign, digits, exponent }: Written, decimal: DecimalMark): number {
  const plain = decimal === "point" ? digits.replaceAll(",", "") : digits.replaceAll(".", "").replace(",", ".");
  return sign * Number(plain + exponent) || 0;
}

/** Reads a table's numbers a column at a time, since only the whole column can tell what 1,234 means. */
export class NumberReader {
  /** The decimal marks that the columns read so far have proved. */
  private readonly proved = new Set<DecimalMark>();
  private currency: string | undefined;

  constructor(
    private readonly table: Table,
    private readonly decimal: DecimalMark | undefined,
  ) {}

  /** For each field, its number in each of the grid's rows: NaN where there is none. */
  read<Name extends Field>(fields: readonly Name[], rows = this.table.body): Record<Name, Float64Array> {
    const columns = fields.map((field) => this.scan(field, rows));
    for (const column of columns) this.settle(column);
    return Object.fromEntries(columns.map(({ field, values }) => [field, values])) as Record<Name, Float64Array>;
  }

  private scan(field: Field, rows: readonly number[]) {
    const { table } = this;
    const cellAt = table.cells(field);
    const values = new Float64Array(table.has(field) ? table.grid.rows.length : 0).fill(Number.NaN);
    const column = { field, values, open: [] as [number, Written][], marks: new Set<DecimalMark>(), hasPlain: false };
    const known = new Map<Cell, Written>();
    for (const row of table.has(field) ? rows : []) {
      const cell = cellAt(row);
      if (typeof cell === "number" || (typeof cell === "string" && PLAIN.test(cell))) {
        values[row] = Number(cell);
        column.hasPlain = true;
        continue;
      }
      const number = known.get(cell) ?? this.parse(cell, row, field);
      if (!number) continue;
      if (known.size < 10_000) known.set(cell, number);
      if (number.decimal === "either") column.open.push([row, number]);
      else values[row] = amountOf(number, number.decimal ?? "point");
      if (number.decimal === undefined) column.hasPlain = true;
      else if (number.decimal !== "either") column.marks.add(number.decimal);
    }
    for (const mark of column.marks) this.proved.add(mark);
    return column;
  }

  private parse(cell: Cell, row: number, field: Field): Written | undefined {
    const { table } = this;
    if (isBlank(cell)) return undefined;
    const text = textOf(cell)
      .normalize("NFKC")
      .replace(/^'|^="(.*)"$/, "$1");
    const isLimit = field === "supply" || field === "demand";
    if (
      isLimit ? NO_LIMIT.test(text) : NO_VALUE.test(text) && field !== "weight" && field !== "fee" && field !== "stay"
    )
      return undefined;
    if (isLimit && NO_VALUE.test(text)) {
      const price = table.cells(field === "supply" ? "ask" : "bid")(row);
      if (isBlank(price) || NO_VALUE.test(textOf(price))) return undefined;
      throw table.fault(
        row,
        field,
        `${quoted(text)} could mean none or no limit. Write 0 for none, or leave it empty for no limit.`,
      );
    }
    const number = written(text);
    if (!number)
      throw table.fault(
        row,
        field,
        `expected a number, found ${quoted(text)}. Write a plain number, or leave the cell empty.`,
      );
    this.currency ??= number.currency;
    if (number.currency && number.currency !== this.currency) {
      throw table.fault(
        row,
        field,
        `is in ${printable(number.currency)}, and other cells in ${printable(this.currency ?? "")}. Convert all to one currency.`,
      );
    }
    return number;
  }

  private settle({ field, values, open, marks, hasPlain }: ReturnType<NumberReader["scan"]>): void {
    if (open.length === 0) return;
    const { table } = this;
    const [firstRow, first] = open[0];
    const own: DecimalMark = first.digits.includes(".") ? "point" : "comma";
    const other = own === "point" ? "comma" : "point";
    const isAlike = open.every(([, { digits }]) => digits.includes(own === "point" ? "." : ","));
    let decimal = this.decimal ?? (marks.size === 1 ? [...marks][0] : undefined);
    if (!decimal && marks.size === 0 && isAlike) {
      const pointIsUsual = !this.proved.has("comma") && (table.grid.delimiter === "," || this.proved.has("point"));
      // Decimals would be cut short (1,25) or padded throughout (7,000), so a final zero beside plain numbers tells.
      const looksGrouped =
        hasPlain && open.length >= LEAST_GROUPED && open.some(([, { digits }]) => digits.endsWith("0"));
      const isCount = field === "supply" || field === "demand";
      if (field === "lat" || field === "lon" || (own === "point" && pointIsUsual)) decimal = own;
      else if (looksGrouped || (isCount && this.proved.has(other) && !this.proved.has(own))) decimal = other;
      if (decimal === other)
        table.warn(
          `${printable(table.grid.source)}: in column ${quoted(table.headerOf(field))}, ${first.digits} was read as ${amountOf(first, other)}, going by the other numbers.`,
        );
    }
    if (!decimal) {
      const readings = `${amountOf(first, other)} or ${amountOf(first, own)}`;
      throw table.fault(
        firstRow,
        field,
        `${quoted(first.digits)} could be ${readings}, and nothing in its column tells. Pass --decimal ${other} for the first, or --decimal ${own} for the second.`,
      );
    }
    for (const [row, number] of open) values[row] = amountOf(number, decimal);
  }
}
