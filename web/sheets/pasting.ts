import { numberIn } from "../../src/formats/numerals.js";
import { foldName } from "../../src/model/names.js";
import type { Column, Row } from "./columns.js";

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
  const hasFigures = (row: readonly string[]): boolean =>
    row.some((text) => numberIn(text.trim().replace(/%$|:\d\d$/, "")) !== undefined);
  return rows[0].filter((text) => text.trim() !== "").length > 1 && !hasFigures(rows[0]) && rows.some(hasFigures);
}

/**
 * Where pasted cells without headers go: from the focus on, row by row. If they begin with names of which the sheet has
 * any, each goes to the row of its name instead, and the others to new rows.
 */
export function rowsFor(
  cells: readonly string[][],
  first: Column,
  rows: readonly Row[],
  rowAt: (down: number) => number,
): { row: number; texts: readonly string[] }[] {
  const byName = new Map(rows.flatMap(({ name }, row) => (name === undefined ? [] : [[foldName(String(name)), row]])));
  if (first.field !== "name" || !cells.some(([name]) => byName.has(foldName(name))))
    return cells.map((texts, down) => ({ row: rowAt(down), texts }));
  let added = 0;
  return cells.map(([name, ...others]) => {
    const row = byName.get(foldName(name)) ?? rows.length + added++;
    return { row, texts: [String(rows[row]?.name ?? name), ...others] };
  });
}
