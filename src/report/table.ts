import { printable } from "../model/wording.js";

export interface Column {
  readonly title: string;
  readonly align?: "right";
}

export interface Section {
  readonly title: string;
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly string[])[];
  /** By row: the stops that it is about. */
  readonly stops?: readonly (readonly number[])[];
}

export const left = (...titles: string[]): Column[] => titles.map((title) => ({ title }));
export const right = (...titles: string[]): Column[] => titles.map((title) => ({ title, align: "right" }));

const ZERO_WIDTH = /[\p{Mn}\p{Me}\p{Cf}]/gu;
const DOUBLE_WIDTH = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}]/gu;

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text.normalize().replace(ZERO_WIDTH, "").replace(DOUBLE_WIDTH, "..")].length;
}

/** Lines of aligned columns for a terminal. */
export function textTable(columns: readonly Column[], rows: readonly (readonly string[])[]): string {
  const lines = [columns.map(({ title }) => title), ...rows];
  const widths = columns.map((_, column) =>
    lines.reduce((most, line) => Math.max(most, widthOf(line[column] ?? "")), 0),
  );
  const pad = (cell: string, column: number): string => {
    const gap = " ".repeat(widths[column] - widthOf(cell));
    return columns[column].align === "right" ? gap + cell : cell + gap;
  };
  return lines.map((line) => line.map(pad).join("  ").trimEnd()).join("\n");
}

/** Text that Markdown shows as it is. */
export function markdownText(text: string): string {
  return text.replace(/[\\`*_[\]<>|&~$!#]/g, "\\$&");
}

export function markdownTable(columns: readonly Column[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string =>
    `| ${columns.map((_, column) => cells[column] ?? "").join(" | ")} |`;
  const rule = line(columns.map(({ align }) => (align === "right" ? "---:" : "---")));
  return [
    line(columns.map(({ title }) => markdownText(title))),
    rule,
    ...rows.map((row) => line(row.map(markdownText))),
  ].join("\n");
}

export function duration(seconds: number): string {
  const [value, unit] = seconds < 1e-3 ? [seconds * 1e6, "µs"] : seconds < 1 ? [seconds * 1e3, "ms"] : [seconds, "s"];
  return `${value >= 1000 ? Math.round(value) : Number(value.toPrecision(3))} ${unit}`;
}

export function routeText(stops: readonly { port: string }[]): string {
  return stops.map(({ port }) => printable(port)).join(" → ");
}
