import type { DecimalMark } from "./table-options.js";

export const CURRENCY = /^(?:[A-Z]{0,2}\p{Sc}|[A-Z]{3}|[Cc][Rr]\.?|kr\.?|Rs\.?|KSh|Ksh|zł|Kč|Ft|aUEC|Fr\.?)$/u;
const NUMBER =
  /^([+-]?)\s*([^\d\s.,+-][^\d\s+-]*?)?\s*([+-]?)([\d.,'’\s]*\d[.,]?|\d)(e[+-]?\d+)?\s*([^\d\s-]+)?(-?)$/iu;
export const NO_VALUE = /^(-+|—|–|n\/?a|#n\/a|null|none|nan|\p{Sc})$/iu;
export const NO_LIMIT = /^(unlimited|inf|infinite|infinity|∞)$/i;

/** A number as written: its sign, its digits and marks, and what they say about the decimal mark. */
export interface Written {
  readonly sign: number;
  readonly digits: string;
  readonly exponent: string;
  readonly currency: string | undefined;
  /** The mark that must be the decimal one; `either` for a number such as 1,234, and nothing if it has no mark. */
  readonly decimal: DecimalMark | "either" | undefined;
}

export function written(text: string): Written | undefined {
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

export function amountOf({ sign, digits, exponent }: Written, decimal: DecimalMark): number {
  const plain = decimal === "point" ? digits.replaceAll(",", "") : digits.replaceAll(".", "").replace(",", ".");
  return sign * Number(plain + exponent) || 0;
}

/** `06:30`, `6:30 pm`, `6h30` or, on the next day, `06:30+1`, in hours. */
export function hoursIn(text: string): number | undefined {
  const [, hours, minutes, seconds = 0, half, days = 0] =
    /^(\d+)(?:[:h]([0-5]\d)(?::([0-5]\d))?)?\s*(?:([ap])\.?m\.?)?(?:\s*\+([1-9]\d*))?$/i.exec(text) ?? [];
  if (half ? Number(hours) > 12 : minutes === undefined) return undefined;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  return 24 * Number(days) + hour + Number(minutes ?? 0) / 60 + Number(seconds) / 3600;
}

/** One number as people type it. Without a decimal mark, such as 1,234 are ambiguous. */
export function numberIn(text: string, decimal?: DecimalMark): number | "ambiguous" | undefined {
  const number = written(text.normalize("NFKC").trim());
  if (number?.decimal !== "either") return number && amountOf(number, number.decimal ?? "point");
  return decimal ? amountOf(number, decimal) : "ambiguous";
}
