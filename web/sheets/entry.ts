// What someone types or pastes into a field or a cell.
import { numberIn } from "../../src/formats/numerals.js";
import type { Expectation } from "../../src/model/expect.js";
import { InputError } from "../../src/model/input-error.js";
import { quoted } from "../../src/model/wording.js";
import type { Cell } from "./columns.js";

const OWN_MARK = (1.5).toLocaleString().includes(",") ? "comma" : "point";

const withoutNoise = (value: number): number => Number(value.toPrecision(12));

/** A number if the text is plainly one, else the text. `1.250` counts as plain only where the point is the decimal mark. */
export function numberOrText(typed: string, isShare = false): Cell {
  const text = typed.trim();
  const percent = isShare && text.endsWith("%") ? numberOrText(text.slice(0, -1)) : undefined;
  if (typeof percent === "number") return withoutNoise(percent / 100);
  const number = numberIn(text, OWN_MARK === "point" && !text.includes(",") ? "point" : undefined);
  return typeof number === "number" ? number : text || undefined;
}

export function textOf(cell: Cell, isShare = false): string {
  return isShare && typeof cell === "number" ? `${withoutNoise(cell * 100)}%` : String(cell ?? "");
}

/** What is wrong with an entry, if anything is. */
export function problemWith(entry: unknown, check: Expectation<unknown>): string | undefined {
  try {
    check(entry, "");
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (typeof entry !== "string" || !/found the text/.test(error.problem)) return error.problem;
    if (numberIn(entry) !== "ambiguous") return `${quoted(entry)} is not a number.`;
    const [grouped, decimal] = [entry.replace(/[.,]/, ""), entry.replace(/[.,](\d+)/, ".$10")];
    return `${quoted(entry)} can be read in two ways. Write ${grouped} or ${decimal}.`;
  }
}

/** The cells that a spreadsheet has put on the clipboard, by row. It quotes a cell that has a tab or a line break in it. */
export function pastedCells(text: string): string[][] {
  const rows: string[][] = [[]];
  const body = text.replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  for (const [, inQuotes, plain, end] of body.matchAll(/(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n|$)/g)) {
    rows[rows.length - 1].push(inQuotes?.replaceAll('""', '"') ?? plain);
    if (end === "") break;
    if (end === "\n") rows.push([]);
  }
  return rows;
}

/** Whether pasted cells are a whole table: several headers, and rows of figures under them. */
export function hasHeaders(rows: readonly string[][]): boolean {
  const hasFigures = (row: readonly string[]): boolean => row.some((text) => numberIn(text.trim()) !== undefined);
  return rows[0].filter((text) => text.trim() !== "").length > 1 && !hasFigures(rows[0]) && rows.some(hasFigures);
}
