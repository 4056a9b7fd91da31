import { figure, quoted } from "../../../model/wording.js";
import { amountOf, hoursIn, NO_LIMIT, NO_VALUE, type Written, written } from "../../numerals.js";
import { type DecimalMark, OpenChoice } from "../../table-options.js";
import { areNumeric, type Cell, isVoid, MarkedNumber, numeralOf, RECALCULATE, UNCALCULATED } from "../grid/cell.js";
import { BLANK } from "../grid/column.js";
import { type Field, PRICE_FIELDS, unitInHeader } from "../headers.js";
import { factorUnder, fromHours, scaled, TIME_FIELDS } from "./measures.js";
import { FEW_VALUES, type Table } from "./table.js";

/** By row: a number, or NaN where there is none. */
export type Numbers = (row: number) => number;

/** With this many numbers such as 1,250 beside plain ones and none such as 1,25, the mark is not a decimal one. */
const LEAST_GROUPED = 5;
const PRICE_BESIDE: Partial<Record<Field, Field>> = { supply: "ask", demand: "bid", units: "price" };
const NEVER_VOID: readonly Field[] = ["weight", "volume", "fee", "stay"];
const SHARES: readonly Field[] = ["impact", "salesTax", "purchaseTax"];
const DURATIONS: readonly string[] = ["value", ...TIME_FIELDS];
/** A plan made without one of these would break a rule. */
const RULES: readonly string[] = [...NEVER_VOID, ...SHARES, ...TIME_FIELDS, "cost"];
const NEEDED: readonly Field[] = [...PRICE_FIELDS, "time", "distance", "value", "from", "to", "reward"];
const SIGNED: readonly Field[] = ["x", "y", "z", "lat", "lon", "value"];
const DEGREES: Partial<Record<Field, number>> = { lat: 90, lon: 360 };

/** A row's number for a field, within the field's range, or nothing. */
export function numberAt(table: Table, row: number, field: Field, numbers: Numbers): number | undefined {
  const value = numbers(row);
  if (Number.isNaN(value)) return undefined;
  if (value >= 0 && value <= 90) return value;
  const most = DEGREES[field] ?? 1e30;
  if (value < 0 && !SIGNED.includes(field)) throw table.fault(row, field, `is ${figure(value)}. Give 0 or more.`);
  if (Math.abs(value) > most)
    throw table.fault(row, field, `is ${figure(value)}. Give a number from -${most} to ${most}.`);
  return value;
}

/** A column's distinct cells as numbers, and what they say about the decimal mark. */
interface Scan {
  readonly field: Field;
  /** By code. */
  readonly values: Float64Array;
  /** Numbers such as 1,234, by code, and the rows that they fill. */
  readonly open: Map<number, { row: number; number: Written }>;
  openRows: number;
  /** The codes of cells such as 06:30, which are in hours under any header. */
  readonly clockTimes: Set<number>;
  readonly marks: Set<DecimalMark>;
  hasPlain: boolean;
}

/** Reads a table's numbers a column at a time, since only the whole column can tell what 1,234 means. */
export class NumberReader {
  /** The decimal marks that the columns read so far have proved. */
  private readonly proved = new Set<DecimalMark>();

  constructor(private readonly table: Table) {}

  read<Name extends Field>(fields: readonly Name[], rows = this.table.rows): Record<Name, Numbers> {
    const scans = fields.map((field) => this.scan(field, rows));
    const readers = scans.map((scan) => {
      this.settle(scan);
      const [column, { values }] = [this.table.column(scan.field), scan];
      const factor = factorUnder(this.table, scan.field, this.table.headerOf(scan.field));
      const numbers: Numbers = (row) => {
        const code = column.codeAt(row);
        const value = code < 0 ? ~code : values[code];
        return factor === 1 || scan.clockTimes.has(code) ? value : scaled(value, factor);
      };
      const isInPercent = SHARES.includes(scan.field) && this.table.headerOf(scan.field).includes("%");
      return [
        scan.field,
        isInPercent
          ? (row: number) => (isPercentage(column.at(row)) ? numbers(row) : hundredth(numbers(row)))
          : numbers,
      ];
    });
    return Object.fromEntries(readers);
  }

  private scan(field: Field, rows: Int32Array): Scan {
    const column = this.table.column(field);
    const values = new Float64Array(column.distinctCount + 1).fill(Number.NaN);
    const scan: Scan = {
      field,
      values,
      open: new Map(),
      openRows: 0,
      clockTimes: new Set(),
      marks: new Set(),
      hasPlain: false,
    };
    const isSettled = new Uint8Array(values.length);
    isSettled[BLANK] = 1;
    for (let index = this.table.has(field) ? 0 : rows.length; index < rows.length; index++) {
      const row = rows[index];
      const code = column.codeAt(row);
      if (code < 0) scan.hasPlain = true;
      else if (isSettled[code]) continue;
      else if (scan.open.has(code)) scan.openRows++;
      else isSettled[code] = Number(this.take(scan, column.at(row), code, row));
    }
    for (const mark of scan.marks) this.proved.add(mark);
    return scan;
  }

  /** Returns whether the cell is settled for every row that has it. */
  private take(scan: Scan, cell: Cell, code: number, row: number): boolean {
    const { field, values } = scan;
    const hours = DURATIONS.includes(field) ? hoursOf(cell) : undefined;
    if (hours !== undefined) {
      values[code] = fromHours(this.table, hours);
      scan.clockTimes.add(code);
      return true;
    }
    if (typeof cell === "number" || cell instanceof MarkedNumber) {
      values[code] = typeof cell === "number" ? cell : cell.amount;
      scan.hasPlain = true;
      return true;
    }
    const text = numeralOf(cell);
    const price = PRICE_BESIDE[field];
    if (price ? NO_LIMIT.test(text) : NO_VALUE.test(text) && !NEVER_VOID.includes(field)) return true;
    if (price && NO_VALUE.test(text)) {
      if (isVoid(this.table.column(price).at(row)) || this.table.column(price).at(row) === 0) return false;
      const advice = "Write 0 for none, or leave it empty for no limit.";
      throw this.table.fault(row, field, `${quoted(text)} could mean none or no limit. ${advice}`);
    }
    const number = this.parse(text, row, field);
    if (number.decimal === "either") {
      scan.open.set(code, { row, number });
      scan.openRows++;
      return false;
    }
    values[code] = amountOf(number, number.decimal ?? "point");
    if (number.decimal === undefined) scan.hasPlain = true;
    else scan.marks.add(number.decimal);
    return true;
  }

  private parse(text: string, row: number, field: Field): Written {
    const { table } = this;
    if (text === UNCALCULATED) throw table.fault(row, field, `is ${UNCALCULATED}. ${RECALCULATE}`);
    const isShare = (SHARES.includes(field) || field === "value") && text.endsWith("%");
    const header = table.headerOf(field);
    const number = isShare ? written(text.slice(0, -1).trim()) : (written(text) ?? writtenWithUnitOf(header, text));
    if (number && !(isShare && number.exponent)) return isShare ? { ...number, exponent: "e-2" } : number;
    const hasUnit = /^\d[\d.,]*\s*\p{L}+$/u.test(text);
    const advice = hasUnit ? "Write plain numbers, all in one unit." : "Write a plain number, or leave the cell empty.";
    const problem = `expected a number, found ${quoted(text)}. ${advice}`;
    const isRule =
      RULES.includes(field) || ["contracts", "fleet"].includes(table.name) || (hasUnit && field in PRICE_BESIDE);
    if (isRule || isNeeded(table, field) || areNumeric(table.column(field).distinct(table.rows, FEW_VALUES)))
      throw table.fault(row, field, problem);
    throw new OpenChoice(table.fault(row, field, problem), [{ ignoreColumns: [header] }]);
  }

  private settle({ field, values, open, openRows, marks, hasPlain }: Scan): void {
    if (open.size === 0) return;
    const { table } = this;
    const numbers = [...open.values()];
    const [{ row: firstRow, number: first }] = numbers;
    const own: DecimalMark = first.digits.includes(".") ? "point" : "comma";
    const other = own === "point" ? "comma" : "point";
    const isAlike = numbers.every(({ number }) => number.digits.includes(own === "point" ? "." : ","));
    let decimal = table.reading.options.decimal ?? (marks.size === 1 ? [...marks][0] : undefined);
    if (!decimal && marks.size === 0 && isAlike) {
      const pointIsUsual = !this.proved.has("comma") && (table.frame.delimiter === "," || this.proved.has("point"));
      // Decimals would be cut short (1,25) or padded throughout (7,000), so a final zero beside plain numbers tells.
      const looksGrouped =
        hasPlain && openRows >= LEAST_GROUPED && numbers.some(({ number }) => number.digits.endsWith("0"));
      const isCount = field in PRICE_BESIDE;
      if (field === "lat" || field === "lon" || (own === "point" && pointIsUsual)) decimal = own;
      else if (looksGrouped || (isCount && this.proved.has(other) && !this.proved.has(own))) decimal = other;
      if (decimal === other) {
        const reading = `${first.digits} was read as ${amountOf(first, other)}`;
        table.warn(`in column ${quoted(table.headerOf(field))}, ${reading}, going by the other numbers.`);
      }
    }
    if (!decimal) {
      const problem =
        `${quoted(first.digits)} could be ${amountOf(first, other)} or ${amountOf(first, own)}, and nothing in its column tells. ` +
        `It is the first with a decimal ${other}, and the second with a decimal ${own}.`;
      const isDecimal = own === "point" && !hasPlain && numbers.some(({ number }) => !number.digits.endsWith("0"));
      const remedies = [{ decimal: other }, { decimal: own }] as const;
      throw new OpenChoice(table.fault(firstRow, field, problem), isDecimal ? [...remedies].reverse() : remedies);
    }
    for (const [code, { number }] of open) values[code] = amountOf(number, decimal);
  }
}

/** The hours in a cell such as 06:30. */
export function hoursOf(cell: Cell): number | undefined {
  if (cell instanceof MarkedNumber) return cell.mark === ":" ? cell.amount : undefined;
  return typeof cell === "string" ? hoursIn(numeralOf(cell)) : undefined;
}

/** Whether the table cannot be read without this column. A single price can stand in for "buy" and "sell". */
function isNeeded(table: Table, field: Field): boolean {
  return NEEDED.includes(field) && !((field === "buy" || field === "sell") && table.has("price"));
}

/** A number such as `4 gp` under a header such as `Price (gp)`. */
function writtenWithUnitOf(header: string, text: string): Written | undefined {
  const unit = unitInHeader(header);
  return unit && text.toLowerCase().endsWith(unit) ? written(text.slice(0, -unit.length).trim()) : undefined;
}

function isPercentage(cell: Cell): boolean {
  return cell instanceof MarkedNumber ? cell.mark === "%" : numeralOf(cell).endsWith("%");
}

/** Without the stray last digit that dividing leaves. */
function hundredth(value: number): number {
  return Number((value / 100).toPrecision(15));
}
