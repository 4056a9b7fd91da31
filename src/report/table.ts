export interface Column {
  readonly title: string;
  readonly align?: "right";
}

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
