import { numberIn } from "../../src/formats/numerals.js";
import { counted, listed, quoted } from "../../src/model/wording.js";
import { COLUMNS, type Column, type SheetName } from "./columns.js";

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

/** The columns that pasted cells go into: those that their headers name, or else those from the focus on. */
export function placed(
  cells: readonly string[][],
  sheet: SheetName,
  onward: readonly Column[],
): { columns: readonly Column[]; cells: readonly string[][] } | { refusal: string } {
  const isHeaded = hasHeaders(cells);
  const bare = (text: string): string => text.toLowerCase().replace(/[^a-z]/g, "");
  const named = (header: string) =>
    COLUMNS[sheet].find(({ field, title }) => [bare(field), bare(title)].includes(bare(header)));
  const stranger = isHeaded ? cells[0].find((header) => !named(header)) : undefined;
  if (stranger !== undefined) {
    const titles = COLUMNS[sheet].map(({ title }) => title);
    return { refusal: `this sheet has no column ${quoted(stranger)}. It has ${listed(titles, titles.length)}.` };
  }
  const columns = isHeaded ? cells[0].flatMap((header) => named(header) ?? []) : onward;
  const width = cells.reduce((most, { length }) => Math.max(most, length), 0);
  if (width > columns.length)
    return { refusal: `that is ${counted(width, "column")}, and there is room for ${columns.length}.` };
  return { columns, cells: isHeaded ? cells.slice(1) : cells };
}
