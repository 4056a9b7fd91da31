import { tidyName } from "../../../model/names.js";
import { NO_VALUE, written } from "../../numerals.js";

/** A workbook's number whose format shows a currency, `%`, or the `:` of a time, which is then in hours. */
export class MarkedNumber {
  constructor(
    readonly amount: number,
    readonly mark: string,
  ) {}

  toString(): string {
    return String(this.amount);
  }
}

export const UNCALCULATED = "a formula without a saved result";
export const RECALCULATE = "Open the workbook in a spreadsheet, and save it again.";

export type Cell = string | number | boolean | Date | MarkedNumber | null | undefined;

export function textOf(cell: Cell): string {
  if (typeof cell === "string") return tidyName(cell);
  return cell instanceof Date && !Number.isNaN(cell.getTime()) ? cell.toISOString() : String(cell ?? "");
}

export function isBlank(cell: Cell): boolean {
  return cell === "" || cell === null || cell === undefined || (typeof cell === "string" && cell.trim() === "");
}

/** Blank, or a dash or a word for nothing. */
export function isVoid(cell: Cell): boolean {
  return isBlank(cell) || (typeof cell === "string" && NO_VALUE.test(cell.trim()));
}

/** A cell's text without what spreadsheets put round a number to keep it text. */
export function numeralOf(cell: Cell): string {
  return textOf(cell)
    .normalize("NFKC")
    .replace(/^'|^="(.*)"$/, "$1");
}

export function isNumeric(cell: Cell): boolean {
  if (typeof cell !== "string") return typeof cell === "number" || cell instanceof MarkedNumber;
  if (cell === UNCALCULATED) return true;
  // A label such as MKT-001 only looks like a debt in some currency.
  return !/^\p{L}+-\d/u.test(cell) && written(numeralOf(cell).replace(/\s*%$/, "")) !== undefined;
}

/** Whether at least half of the cells that say anything are numbers. */
export function areNumeric(cells: readonly Cell[]): boolean {
  const filled = cells.filter((cell) => !isVoid(cell));
  return 2 * filled.filter(isNumeric).length >= filled.length;
}
