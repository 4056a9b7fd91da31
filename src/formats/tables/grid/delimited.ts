import Papa from "papaparse";
import { InputError } from "../../../model/input-error.js";
import { PIECE_BYTES } from "../../decode.js";
import type { StreamedFile } from "../../draft.js";
import { LOOKS_LIKE_FORMULA } from "../csv.js";
import { Grid, HEAD_ROWS, MOST_COLUMNS } from "./grid.js";

const DELIMITERS = [",", ";", "\t", "|"];
/** A row that goes on for longer has a quote that is never closed. */
const LONGEST_ROW = 4_000_000;
/** A quote, or an apostrophe that may guard a formula. */
const NEEDS_PARSER = /"|'\s*[=+\-@\t]/;

/** How much some first rows look as if they had a header. */
export type HeaderScore = (rows: readonly (readonly string[])[]) => number;

/** The delimiter under which the text has the best header, and then the most rows of one width. */
export function delimiterOf(start: string, headerScore: HeaderScore): string {
  const head = withPlainLineEnds(start);
  const declared = /^"?sep=([^"\n])"?\n/i.exec(head)?.[1];
  if (declared) return declared;
  const present = DELIMITERS.filter((delimiter) => head.includes(delimiter));
  if (present.length < 2) return present[0] ?? DELIMITERS[0];
  const trials = present.map((delimiter) => {
    const config = { delimiter, newline: "\n" as const, preview: HEAD_ROWS };
    const rows = Papa.parse<string[]>(closeGaps(head, delimiter), config).data;
    const widths = rows.map((row) => row.length).filter((width) => width > 1);
    const evenness = Math.max(
      0,
      ...widths.map((width) => widths.filter((other) => other === width).length + width / 1e5),
    );
    return { delimiter, fit: headerScore(rows) + evenness / 1e3 };
  });
  return trials.reduce((best, trial) => (trial.fit > best.fit ? trial : best)).delimiter;
}

/** Prose and indented trees have a comma or a tab here and there, and no header. */
export function looksLikeTable(start: string, delimiter: string, headerScore: HeaderScore): boolean {
  const lines = start
    .split(/[\r\n]+/, 2 * HEAD_ROWS)
    .map((line) => line.split(delimiter).filter((cell) => cell.trim()));
  const [filled, wide] = [1, 2].map((least) => lines.filter((cells) => cells.length >= least));
  return filled.length < 3 || 2 * wide.length >= filled.length || headerScore(wide) > 3;
}

/** Splits text into cells as it comes. `goesOn` is asked after each piece. */
export function delimitedGrid(
  source: string,
  pieces: Iterable<string>,
  delimiter: string,
  goesOn: (grid: Grid) => boolean,
): Grid {
  const grid = new Grid(source, delimiter);
  let [rest, rowCount] = ["", 0];
  const fault = (row: number, problem: string) => new InputError(`row ${rowCount + row + 1}`, problem);
  const unclosed = 'a quote is not closed where its cell ends. Inside quotes, write a quote as "".';
  const take = (lines: string, isLast: boolean): string => {
    const text = closeGaps(withPlainLineEnds(lines), delimiter);
    // Most of a large file needs no parser, and making no list for each of its lines halves the time.
    if (!isLast && grid.head.length === HEAD_ROWS && text.length < 2 * PIECE_BYTES && !NEEDS_PARSER.test(text)) {
      for (let start = 0, end = text.indexOf("\n"); end >= 0; start = end + 1, end = text.indexOf("\n", start))
        grid.addLine(rowCount++, text, start, end);
      return "";
    }
    const parsed: Papa.ParseResult<string[]> = new Papa.Parser({ delimiter, newline: "\n" }).parse(text, 0, !isLast);
    if (parsed.errors.length > 0) throw fault(parsed.errors[0].row ?? 0, unclosed);
    const hasApostrophe = text.includes("'");
    for (const cells of parsed.data) {
      if (cells.length > MOST_COLUMNS) throw fault(0, `has more than ${MOST_COLUMNS} cells. Is this file a table?`);
      grid.add(rowCount++, hasApostrophe ? cells.map(unescapeFormula) : cells);
    }
    return text.slice(parsed.meta.cursor);
  };
  for (const piece of pieces) {
    const end = endOfLines(piece);
    rest = end > 0 ? take(rest + piece.slice(0, end), false) + piece.slice(end) : rest + piece;
    if (rest.length > LONGEST_ROW) throw fault(0, rest.includes('"') ? unclosed : "has no end. Is this file a table?");
    if (!goesOn(grid)) return grid;
  }
  take(rest, true);
  return grid;
}

/** Where the last whole line ends. A final CR may yet be followed by its LF. */
function endOfLines(piece: string): number {
  let end = piece.length;
  while (piece[end - 1] === "\r") end--;
  while (end > 0 && piece[end - 1] !== "\n" && piece[end - 1] !== "\r") end--;
  return end;
}

function withPlainLineEnds(text: string): string {
  return text.includes("\r") ? text.replace(/\r+\n?/g, "\n") : text;
}

/** People type a space after the delimiter, and the parser would then take an opening quote for text. */
function closeGaps(text: string, delimiter: string): string {
  if (!text.includes(' "')) return text;
  const mark = delimiter.replace(/[|\\^\]$.*+?()[{}]/, "\\$&");
  return text.replace(new RegExp(`(^|${mark}) *("(?:[^"]|""){0,500}")`, "gm"), "$1$2");
}

function unescapeFormula(cell: string): string {
  return cell.startsWith("'") && LOOKS_LIKE_FORMULA.test(cell) ? cell.slice(1) : cell;
}

/** Counts filled lines without keeping any, if the first ones suggest that there are too many. */
export function hasMoreRowsThan(file: StreamedFile, most: number): boolean {
  const [lineFeed, quote, comma, semicolon, space] = [...'\n",; '].map((mark) => mark.charCodeAt(0));
  let [count, isFilled, isQuoted] = [0, false, false];
  for (let start = 0; start < file.size && count <= most; start += PIECE_BYTES) {
    const bytes = file.read(start, start + PIECE_BYTES);
    for (let at = 0; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === quote) isQuoted = !isQuoted;
      else if (byte > space) isFilled ||= byte !== comma && byte !== semicolon;
      else if (byte === lineFeed && isFilled && !isQuoted) {
        count++;
        isFilled = false;
      }
    }
    if (start === 0 && (count * file.size) / bytes.length < 0.8 * most) return false;
  }
  return count > most;
}
