import { printable } from "../../../model/wording.js";
import { written } from "../../numerals.js";
import { OpenChoice } from "../../table-options.js";
import { candidatesFor } from "../columns/loose-headers.js";
import type { Table } from "../columns/table.js";
import { type Cell, MarkedNumber, numeralOf, textOf } from "../grid/cell.js";
import { BLANK } from "../grid/column.js";
import type { Field } from "../headers.js";

/** The codes that a sign or an abbreviation may stand for. */
const CODES_BY_SIGN: Record<string, RegExp> = {
  $: /^(..D|MXN|ARS|CLP|COP|BRL)$/,
  US$: /^USD$/,
  "€": /^EUR$/,
  "£": /^(GBP|EGP)$/,
  "¥": /^(JPY|CNY)$/,
  "₹": /^INR$/,
  RS: /^(INR|PKR|LKR|NPR)$/,
  KSH: /^KES$/,
  KR: /^(SEK|NOK|DKK|ISK)$/,
  FR: /^CHF$/,
  ZŁ: /^PLN$/,
  KČ: /^CZK$/,
  FT: /^HUF$/,
  "₽": /^RUB$/,
  "₦": /^NGN$/,
  "₩": /^KRW$/,
  R$: /^BRL$/,
};

function areAlike(one: string, other: string): boolean {
  const [a, b] = [one, other].map((mark) => mark.toUpperCase().replace(/\.$/, ""));
  const standsFor = (sign: string, code: string) =>
    Object.hasOwn(CODES_BY_SIGN, sign) && CODES_BY_SIGN[sign].test(code);
  return a === b || standsFor(a, b) || standsFor(b, a);
}

let isoCodes: Set<string> | undefined;

function currencyInHeader(header: string): string | undefined {
  const common = /(?<![a-z])(usd|eur|gbp)(?=price|[^a-z]|$)|(?<=price|ask|bid)(usd|eur|gbp)$/i.exec(header)?.[0];
  const sign = /[A-Z]{0,2}\p{Sc}/u.exec(header)?.[0];
  const code = /(?<=[([]|\bin |(?:price|ask|bid|buy|sell)[\s_])[a-z]{3}(?=[)\]/ ]|$)/i.exec(header)?.[0];
  if (common || sign || !code) return common?.toUpperCase() ?? sign;
  isoCodes ??= new Set(Intl.supportedValuesOf("currency"));
  return isoCodes.has(code) ? code : undefined;
}

function currencyInCell(cell: Cell): string | undefined {
  if (cell instanceof MarkedNumber) return "%:".includes(cell.mark) ? undefined : cell.mark;
  return typeof cell === "string" && /[^\d.,]/.test(cell) ? written(numeralOf(cell))?.currency : undefined;
}

/** Refuses sums in several currencies, whether cells, their formats, headers or a column tell them. */
export class OneCurrency {
  private readonly seen = new Set<string>();

  /** Returns what to call for each row whose sum in this field is in use. */
  watch(table: Table, field: Field): (row: number) => void {
    const column = table.column(field);
    const inHeader = new Map(table.frame.writtenHeaders.map((header) => [header, currencyInHeader(header)]));
    const headersTell = [...inHeader.values()].some(Boolean);
    const inCell = column.memoized(currencyInCell);
    const inColumn = table.column("currency").memoized((cell) => textOf(cell) || undefined);
    const hasColumn = table.has("currency");
    return (row) => {
      const code = column.codeAt(row);
      if (code === BLANK || (code < 0 && !headersTell && !hasColumn)) return;
      const own =
        (code > 0 ? inCell(row) : undefined) ?? (headersTell ? inHeader.get(table.headerAbove(row, field)) : undefined);
      const currency = own ?? inColumn(row);
      if (currency !== undefined && !this.seen.has(currency))
        this.admit(currency, table, row, field, own === undefined);
    };
  }

  private admit(currency: string, table: Table, row: number, field: Field, isFromColumn: boolean): void {
    const other = [...this.seen].find((earlier) => !areAlike(earlier, currency));
    this.seen.add(currency);
    if (other === undefined) return;
    const problem = `is in ${printable(currency)}, and other prices are in ${printable(other)}. Convert all to one currency`;
    if (!isFromColumn) throw table.fault(row, field, `${problem}.`);
    const values = table.column("currency").distinct(table.rows, 12).map(textOf);
    const converted = candidatesFor(table, "price").filter(({ header }) => currencyInHeader(header));
    const conditions = table.conditionsOn(table.columnOf.get("currency") as number, false);
    throw new OpenChoice(table.fault(row, field, `${problem}, or keep one of ${values.map(printable).join(", ")}.`), [
      ...converted.map(({ header }) => ({ columns: { price: header } })),
      ...conditions.map((condition) => ({ where: [condition] })),
    ]);
  }
}
