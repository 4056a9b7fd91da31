import { CURRENCY } from "../../numerals.js";
import { type Cell, MarkedNumber } from "./cell.js";
import { MS_PER_DAY, SERIAL_EPOCH } from "./dates.js";
import { decodeXml, walkXml } from "./xml.js";

/** What a number means under a format. */
export type NumberFormat = (value: number) => Cell;

const DAYS_FROM_1900_TO_1904 = 1462;

/** The formats that a workbook need not spell out, by their first and last number. */
const BUILT_IN: [number, number, string][] = [
  [5, 8, "$0"],
  [9, 10, "0%"],
  [14, 17, "yyyy"],
  [18, 21, "h:mm"],
  [22, 22, "yyyy"],
  [27, 36, "yyyy"],
  [45, 47, "h:mm"],
  [50, 58, "yyyy"],
];

/** By a cell's style number. */
export function numberFormats(styles: Uint8Array | undefined, countsFrom1904: boolean): NumberFormat[] {
  const codes = new Map<number, string>();
  const formats: NumberFormat[] = [];
  let section = "";
  walkXml(styles, {
    open(tag, attributes) {
      if (tag === "numFmts" || tag === "cellXfs") section = tag;
      if (section === "" || (tag !== "numFmt" && tag !== "xf")) return;
      const { numFmtId, formatCode = "" } = attributes();
      const id = Number(numFmtId);
      if (tag === "numFmt") codes.set(id, decodeXml(formatCode));
      else {
        const code = codes.get(id) ?? BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2];
        formats.push(formatOf(code ?? "", countsFrom1904));
      }
    },
    close(tag) {
      if (tag === section) section = "";
    },
  });
  return formats;
}

function formatOf(code: string, countsFrom1904: boolean): NumberFormat {
  const pattern = code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|am\/pm/gi, "").split(";")[0];
  const hasDigits = /[#?]|(?<![.0])0/.test(pattern);
  if (!hasDigits && /\[[hms]+\]|^[^yd]*[hs][^yd]*$/i.test(pattern))
    return (days) => new MarkedNumber(Number((24 * days).toPrecision(12)), ":");
  if (!hasDigits && /[ymd]/i.test(pattern)) {
    const epoch = SERIAL_EPOCH - (countsFrom1904 ? DAYS_FROM_1900_TO_1904 : 0);
    return (days) => new Date(Math.round((days - epoch) * MS_PER_DAY));
  }
  const mark = pattern.includes("%") ? "%" : currencyIn(code);
  return mark ? (value) => new MarkedNumber(value, mark) : (value) => value;
}

function currencyIn(code: string): string | undefined {
  const named = /\[\$([^\]-]+)/.exec(code)?.[1];
  const literals = code.replace(/\[[^\]]*\]|[_*].|\\/g, "").split(/["#0,.;()\s?@-]+/);
  return named?.trim() ?? literals.find((literal) => CURRENCY.test(literal));
}
