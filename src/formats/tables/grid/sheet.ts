import { type Cell, isBlank, UNCALCULATED } from "./cell.js";
import { Grid, MOST_COLUMNS } from "./grid.js";
import type { NumberFormat } from "./number-formats.js";
import { type Attributes, walkXml } from "./xml.js";

export const MOST_SHEET_ROWS = 1_048_576;

/** XML cannot hold control characters, so the format spells them as _x001B_. */
function unescaped(text: string): string {
  return text.replace(/_x([\da-f]{4})_/gi, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Gathers the text of a string or a value, without the phonetic guides of Japanese. */
class TextGatherer {
  private gathered = "";
  private isInText = false;
  private isInGuide = false;

  enter(tag: string, isOpening: boolean): void {
    if (tag === "t" || tag === "v") this.isInText = isOpening;
    else if (tag === "rPh") this.isInGuide = isOpening;
  }

  readonly add = (text: string): void => {
    if (this.isInText && !this.isInGuide) this.gathered += text;
  };

  take(): string {
    const text = this.gathered;
    this.gathered = "";
    return text.includes("_x") ? unescaped(text) : text;
  }
}

export function sharedStrings(xml: Uint8Array | undefined): string[] {
  const strings: string[] = [];
  const text = new TextGatherer();
  walkXml(xml, {
    open: (tag) => text.enter(tag, true),
    close: (tag) => (tag === "si" ? strings.push(text.take()) : text.enter(tag, false)),
    text: text.add,
  });
  return strings;
}

/** A1 as row 0 and column 0. */
function positionOf(reference: string): [number, number] {
  const [, letters = "", digits] = /^\$?([A-Z]+)\$?(\d+)$/i.exec(reference) ?? [];
  const column = [...letters.toUpperCase()].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0);
  if (column < 1 || column > MOST_COLUMNS) throw new RangeError(`no cell is called ${reference}`);
  return [Number(digits) - 1, column - 1];
}

export function sheetGrid(
  source: string,
  xml: Uint8Array,
  strings: readonly string[],
  formats: readonly NumberFormat[],
  /** The workbook asks to be calculated on opening, as those do whose writer stores 0 for every formula. */
  awaitsCalculation: boolean,
): Grid {
  const grid = new Grid(source);
  const text = new TextGatherer();
  const merged: string[] = [];
  let [row, column, hasFormula] = [-1, -1, false];
  let cells: Cell[] = [];
  let attributesOfCell: Attributes = {};

  // An error value, or a formula that was never calculated, must not pass for an empty cell, which means "no limit".
  const cellOf = ({ t: type = "n", s: style }: Attributes, value: string): Cell => {
    if (value === "") return hasFormula && type !== "str" ? UNCALCULATED : undefined;
    if (value === "0" && hasFormula && awaitsCalculation) return UNCALCULATED;
    if (type === "s") return strings[Number(value)] ?? "a text that the workbook has lost";
    if (type === "b") return value === "1" || value === "true";
    const number = type === "n" ? Number(value) : Number.NaN;
    return Number.isNaN(number) ? value : (formats[Number(style ?? 0)]?.(number) ?? number);
  };
  walkXml(xml, {
    open(tag, attributes) {
      if (tag === "row") {
        const { r: number, hidden } = attributes();
        const next = number === undefined ? row + 1 : Number(number) - 1;
        if (!(Number.isInteger(next) && next > row && next < MOST_SHEET_ROWS))
          throw new RangeError("rows out of order");
        [row, column, cells] = [next, -1, []];
        if (hidden === "1" || hidden === "true") grid.hiddenRows.push(row);
      } else if (tag === "c") {
        attributesOfCell = attributes();
        column = attributesOfCell.r === undefined ? column + 1 : positionOf(attributesOfCell.r)[1];
        hasFormula = false;
      } else if (tag === "f") hasFormula = true;
      else if (tag === "mergeCell") merged.push(attributes().ref ?? "");
      else text.enter(tag, true);
    },
    close(tag) {
      if (tag === "row") grid.add(row, cells);
      else if (tag === "c") {
        const cell = cellOf(attributesOfCell, text.take());
        if (cell !== undefined) cells[column] = cell;
      } else text.enter(tag, false);
    },
    text: text.add,
  });
  fillMerged(grid, merged);
  return grid;
}

/** A merged cell stands on each of its filled rows. Only a number spreads sideways: text that does is a title or a note. */
function fillMerged(grid: Grid, ranges: readonly string[]): void {
  const indexOf = new Map(ranges.length > 0 ? Array.from(grid.rows, (row, index) => [row, index]) : []);
  const { rows } = grid;
  for (const range of ranges.filter((range) => range.includes(":"))) {
    const [[top, left], [bottom, right]] = range.split(":").map(positionOf);
    const cell = grid.column(left).at(top);
    if (isBlank(cell)) continue;
    const last = typeof cell === "string" ? left : Math.min(right, grid.columns.length - 1);
    for (let index = indexOf.get(top) as number; rows[index] <= bottom; index++) {
      for (let column = left; column <= last; column++) grid.columns[column].set(rows[index], cell);
    }
  }
  grid.head.forEach((cells, index) => {
    const filled = grid.cellsOf(rows[index]);
    while (filled.length > cells.length && isBlank(filled.at(-1))) filled.pop();
    grid.head[index] = filled;
  });
}
