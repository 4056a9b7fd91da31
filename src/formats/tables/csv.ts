import Papa from "papaparse";
import type { Cell } from "./grid/cell.js";

/** What a spreadsheet would run as a formula. A leading apostrophe is escaped too, so that the escape can be undone. */
export const LOOKS_LIKE_FORMULA = /^'*\s*[=+\-@\t\r]/;

/** CSV in which text stays text when a spreadsheet opens it. */
export function csvOf(rows: readonly (readonly Cell[])[]): string {
  return Papa.unparse(rows as Cell[][], { newline: "\n", escapeFormulae: LOOKS_LIKE_FORMULA });
}
