import type { Point } from "./time-layout.js";

export type Box = readonly [left: number, top: number, right: number, bottom: number];

const HEIGHT = 14;
const LONGEST = 26;
/** Right, left, above, below, then the corners. */
const DIRECTIONS = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [-1, -1],
  [1, 1],
  [-1, 1],
];

export function shortened(name: string, longest = LONGEST): string {
  const letters = [...name];
  return letters.length > longest
    ? `${letters
        .slice(0, longest - 1)
        .join("")
        .trimEnd()}…`
    : name;
}

/** Generous, since a report cannot measure its reader's font. */
function textWidth(text: string): number {
  return [...text].reduce(
    (width, letter) =>
      width +
      (/[iljtfr.,' /()]/.test(letter)
        ? 4.9
        : /[^\0-\u2dff]|[MW@]/.test(letter)
          ? 12.5
          : /[A-Zmw]/.test(letter)
            ? 10
            : 8.1),
    2,
  );
}

/** Gives out room for labels, first come first served, so that none covers another or a marker. */
export class LabelSpace {
  private readonly taken: Box[] = [];

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {}

  reserve([x, y]: Point, radius: number): void {
    this.taken.push([x - radius, y - radius, x + radius, y + radius]);
  }

  /** The centre of a free place beside a point, if there is one. It crosses as few of `lines` as it can. */
  place([x, y]: Point, radius: number, text: string, lines: readonly Point[]): Point | undefined {
    const half = textWidth(text) / 2;
    let best: { box: Box; crossings: number } | undefined;
    for (const [across, down] of DIRECTIONS) {
      const gap = across && down ? radius + 0.5 : radius + 3;
      const [centreX, centreY] = [x + across * (gap + half), y + down * (gap + HEIGHT / 2)];
      const box: Box = [centreX - half, centreY - HEIGHT / 2, centreX + half, centreY + HEIGHT / 2];
      if (box[0] < 2 || box[1] < 2 || box[2] > this.width - 2 || box[3] > this.height - 2) continue;
      if (this.taken.some((other) => box[0] < other[2] && other[0] < box[2] && box[1] < other[3] && other[1] < box[3]))
        continue;
      const crossings = lines.filter(
        ([lineX, lineY]) => lineX > box[0] && lineX < box[2] && lineY > box[1] && lineY < box[3],
      ).length;
      if (!best || crossings < best.crossings) best = { box, crossings };
    }
    if (!best) return undefined;
    this.taken.push(best.box);
    return [best.box[0] + half, best.box[1] + HEIGHT / 2];
  }
}

/** Nudges marks that would hide each other's numbers. */
export function spreadApart(marks: readonly { at: Point }[], distance: number): void {
  for (let pass = 0; pass < 8; pass++) {
    for (const [index, one] of marks.entries()) {
      for (const other of marks.slice(0, index)) {
        const [dx, dy] = [one.at[0] - other.at[0], one.at[1] - other.at[1]];
        const push = (distance - Math.hypot(dx, dy)) / 2;
        if (push <= 0) continue;
        const angle = dx === 0 && dy === 0 ? index : Math.atan2(dy, dx);
        const [x, y] = [push * Math.cos(angle), push * Math.sin(angle)];
        one.at = [one.at[0] + x, one.at[1] + y];
        other.at = [other.at[0] - x, other.at[1] - y];
      }
    }
  }
}
