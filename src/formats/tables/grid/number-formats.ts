import { CURRENCY } from "../../numerals.js";
import { type Cell, MarkedNumber } from "./cell.js";
import { MS_PER_DAY, SERIAL_EPOCH } from "./dates.js";
import { decodeXml, walkXml } from "./xml.js";

/** What a number means under a format. */
export type NumberFormat = (value: number) => Cell;

const DAYS_FROM_1900_TO_1904 = 1462;

/** Stands for the formats that are a date in one East Asian language and a time in another. */
const DATE_OR_TIME = "date or time";

/** The formats that a workbook need not spell out (ECMA-376, part 1, 18.8.30), by their first and last number. */
const BUILT_IN: [number, number, string][] = [
  [5, 8, "$0"],
  [9, 10, "0%"],
  [14, 17, "yyyy"],
  [18, 21, "h:mm"],
  [22, 22, "yyyy"],
  [27, 31, "yyyy"],
  [32, 33, "h:mm"],
  [34, 36, DATE_OR_TIME],
  [45, 47, "h:mm"],
  [50, 58, DATE_OR_TIME],
  [67, 68, "0%"],
  [71, 74, "yyyy"],
  [75, 76, "h:mm"],
  [77, 77, "yyyy"],
  [78, 80, "h:mm"],
  [81, 81, "yyyy"],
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
  if (code === DATE_OR_TIME) {
    const [time, date] = ["h:mm", "yyyy"].map((plain) => formatOf(plain, countsFrom1904));
    return (days) => (days < 366 ? time : date)(days);
  }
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
