import Papa from "papaparse";
import { InputError } from "../../model/input-error.js";
import { MOST_PORTS } from "../../model/limits.js";
import { printable } from "../../model/wording.js";
import type { Columns, TableName } from "./headers.js";
import { type Cell, findHeader, type Grid, ROWS_ABOVE_HEADER } from "./table.js";

const DELIMITERS = [",", ";", "\t", "|"];

/** What a spreadsheet would run as a formula. A leading apostrophe is escaped too, so that the escape can be undone. */
const LOOKS_LIKE_FORMULA = /^'*\s*[=+\-@\t\r]/;

/** CSV in which text stays text when a spreadsheet opens it. */
export function csvOf(rows: readonly (readonly Cell[])[]): string {
  return Papa.unparse(rows as Cell[][], { newline: "\n", escapeFormulae: LOOKS_LIKE_FORMULA });
}

/** Splits a text at the delimiter under which it has the table's header. With `headOnly`, only its first rows. */
export function csvGrid(source: string, text: string, table: TableName, columns: Columns, headOnly = false): Grid {
  const body = text.includes("\r") ? text.replace(/\r+\n?/g, "\n") : text;
  const head = body.slice(0, 200_000);
  const declared = /^"?sep=(.)"?\n/i.exec(body)?.[1];
  const trials = (declared ? [declared] : DELIMITERS).map((delimiter) => {
    const rows = Papa.parse<string[]>(closeGaps(head, delimiter), {
      delimiter,
      newline: "\n",
      preview: ROWS_ABOVE_HEADER,
    }).data;
    const { score, index } = findHeader(rows, table, columns);
    return { delimiter, rows, fit: score + (rows[index]?.length ?? 0) / 1e6 };
  });
  const { delimiter, rows: firstRows } = trials.reduce((best, trial) => (trial.fit > best.fit ? trial : best));
  if (headOnly) return { source, rows: firstRows, delimiter };

  // One row more than any table may have is enough to refuse it by.
  const preview = table === "legs" ? MOST_PORTS ** 2 : 2_100_000;
  const { data: rows, errors } = Papa.parse<string[]>(closeGaps(body, delimiter), {
    delimiter,
    newline: "\n",
    preview,
  });
  const place = (row: number): string => `${printable(source)}: row ${row + 1}`;
  if (rows.length >= preview)
    throw new InputError(place(preview - 1), "the file has too many rows. The limit is 1,000,000 market rows.");
  if (errors.length > 0)
    throw new InputError(
      place(errors[0].row ?? 0),
      'a quote is not closed where its cell ends. Inside quotes, write a quote as "".',
    );
  if (body.includes("'")) for (const row of rows) row.forEach(unescapeFormula);
  return { source, rows, delimiter };
}

/** People type a space after the delimiter, and the parser would then take an opening quote for text. */
function closeGaps(text: string, delimiter: string): string {
  if (!text.includes(' "')) return text;
  const mark = delimiter.replace(/[|\\^\]$.*+?()[{}]/, "\\$&");
  return text.replace(new RegExp(`(^|${mark}) *("(?:[^"]|""){0,500}")`, "gm"), "$1$2");
}

function unescapeFormula(cell: string, column: number, row: string[]): void {
  if (cell.startsWith("'") && LOOKS_LIKE_FORMULA.test(cell)) row[column] = cell.slice(1);
}
