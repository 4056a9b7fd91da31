import type { Point } from "./time-layout.js";

type Box = readonly [left: number, top: number, right: number, bottom: number];

const HEIGHT = 14;
const LONGEST = 26;
/** Pixels between a mark and its label. All but the first take a leader line. */
const GAPS = [3, 16, 30, 48, 72];
/** Without a leader line, every other mark is this much further from a label than its own. */
const CLEARLY_FURTHER = 6;
/** Lines are noted by the squares of this side that they run through. */
const SQUARE = 5;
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

const ANCHORS = ["end", "middle", "start"] as const;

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
  let width = 2;
  for (const letter of text) {
    if (/[iljtfr.,' /()]/.test(letter)) width += 4.9;
    else if (/[^\0-\u2dff]|[MW@]/.test(letter)) width += 12.5;
    else width += /[A-Zmw]/.test(letter) ? 10 : 8.1;
  }
  return width;
}

/** A round or oblong marker of a place. */
export interface Mark {
  at: Point;
  readonly radius: number;
  readonly halfWidth: number;
}

export interface Label {
  /** Its end that is nearest to its mark, or its middle: the width of a text is only a guess. */
  readonly at: Point;
  readonly anchor: (typeof ANCHORS)[number];
  /** The line from its mark, unless it sits beside that and nearer to it than to any other. */
  readonly leader?: readonly [Point, Point];
}

function boxAround([x, y]: Point, halfWidth: number, halfHeight: number): Box {
  return [x - halfWidth, y - halfHeight, x + halfWidth, y + halfHeight];
}

function overlap(one: Box, other: Box): boolean {
  return one[0] < other[2] && other[0] < one[2] && one[1] < other[3] && other[1] < one[3];
}

function nearestIn(box: Box, point: Point): Point {
  return [Math.min(Math.max(point[0], box[0]), box[2]), Math.min(Math.max(point[1], box[1]), box[3])];
}

function gapBetween(box: Box, { at, radius, halfWidth }: Mark): number {
  const across = Math.max(0, box[0] - at[0], at[0] - box[2]) - (halfWidth - radius);
  return Math.hypot(Math.max(0, across), Math.max(0, box[1] - at[1], at[1] - box[3])) - radius;
}

/** Points from one end of a line to the other, at most `spacing` apart. */
function pointsOn([x0, y0]: Point, [x1, y1]: Point, spacing: number): Point[] {
  const count = Math.min(1000, Math.ceil(Math.hypot(x1 - x0, y1 - y0) / spacing)) || 1;
  return Array.from({ length: count + 1 }, (_, part) => [
    x0 + ((x1 - x0) * part) / count,
    y0 + ((y1 - y0) * part) / count,
  ]);
}

/** Gives out room for labels, first come first served, so that none covers another or a marker. */
export class LabelSpace {
  private readonly taken: Box[] = [];
  private readonly marks: Mark[] = [];
  private readonly pins: Mark[] = [];
  private readonly squaresWithLines = new Set<number>();

  constructor(
    readonly width: number,
    readonly height: number,
  ) {}

  /** Whether a marker at this point would be in sight. */
  shows(point: Point): boolean {
    return point[0] > -12 && point[1] > -12 && point[0] < this.width + 12 && point[1] < this.height + 12;
  }

  reserve(centre: Point, halfWidth: number, halfHeight: number): void {
    this.taken.push(boxAround(centre, halfWidth, halfHeight));
  }

  addMark(mark: Mark, isPin: boolean): void {
    this.marks.push(mark);
    if (isPin) this.pins.push(mark);
  }

  /** Labels cross as few lines as they can. */
  addLine(line: readonly Point[]): void {
    for (let step = 1; step < line.length; step++) {
      for (const point of pointsOn(line[step - 1], line[step], SQUARE))
        if (this.shows(point)) this.squaresWithLines.add(this.squareAt(point[0], point[1]));
    }
  }

  /** The nearest free place, if there is one. A stop's label may stand further off, and at last cover mere dots. */
  place(mark: Mark, text: string, isStop: boolean): Label | undefined {
    const half = textWidth(text) / 2;
    for (const marks of isStop ? [this.marks, this.pins] : [this.marks]) {
      const others = marks.filter((other) => other !== mark);
      for (const gap of isStop ? GAPS : GAPS.slice(0, 2)) {
        const label = this.placeAt(gap, mark, half, others);
        if (label) return label;
      }
    }
    return undefined;
  }

  private placeAt(gap: number, mark: Mark, half: number, others: readonly Mark[]): Label | undefined {
    const hasLeader = gap > GAPS[0];
    let best: (Label & { box: Box; crossings: number }) | undefined;
    for (const [across, down] of DIRECTIONS) {
      const reach = (mark.radius + gap) / Math.hypot(across, down);
      const centre: Point = [
        mark.at[0] + across * (reach + mark.halfWidth - mark.radius + half),
        mark.at[1] + down * (reach + HEIGHT / 2),
      ];
      const box = boxAround(centre, half, HEIGHT / 2);
      // A label at a corner is level with nothing of its own, and is the sooner taken for another's.
      const clearance = hasLeader ? 1 : gap + CLEARLY_FURTHER * (across && down ? 3 : 1);
      if (!this.isFree(box) || others.some((other) => gapBetween(box, other) < clearance)) continue;
      const leader = hasLeader ? this.leaderTo(box, mark, others) : undefined;
      const crossings = this.crossings(box);
      if ((hasLeader && !leader) || (best && crossings >= best.crossings)) continue;
      best = { at: [centre[0] - across * (half - 1), centre[1]], anchor: ANCHORS[across + 1], leader, box, crossings };
    }
    if (!best) return undefined;
    this.taken.push(best.box);
    if (best.leader) for (const point of pointsOn(...best.leader, SQUARE)) this.reserve(point, 1, 1);
    return best;
  }

  /** A line from the edge of a mark to a label, if it runs through no other label or mark. */
  private leaderTo(box: Box, mark: Mark, others: readonly Mark[]): Label["leader"] {
    const end = nearestIn(box, mark.at);
    const outside = pointsOn(mark.at, end, 2).filter((point) => gapBetween(boxAround(point, 0, 0), mark) >= 0);
    const isClear = outside.every((point) => {
      const speck = boxAround(point, 0, 0);
      const hides = (other: Mark): boolean => other.radius >= mark.radius && gapBetween(speck, other) < 0;
      return !this.taken.some((other) => overlap(speck, other)) && !others.some(hides);
    });
    return isClear ? [outside[0], end] : undefined;
  }

  private isFree(box: Box): boolean {
    const isInside = box[0] >= 2 && box[1] >= 2 && box[2] <= this.width - 2 && box[3] <= this.height - 2;
    return isInside && !this.taken.some((other) => overlap(box, other));
  }

  private crossings(box: Box): number {
    let count = 0;
    for (let x = box[0]; x < box[2]; x += SQUARE)
      for (let y = box[1] + 2; y < box[3]; y += SQUARE) count += Number(this.squaresWithLines.has(this.squareAt(x, y)));
    return count;
  }

  private squareAt(x: number, y: number): number {
    return Math.floor(x / SQUARE) * 4096 + Math.floor(y / SQUARE);
  }
}

/** Nudges marks that would hide each other's numbers. */
export function spreadApart(marks: readonly Mark[]): void {
  for (let pass = 0; pass < 12; pass++) {
    for (const [index, one] of marks.entries()) {
      for (const other of marks.slice(0, index)) {
        const [dx, dy] = [one.at[0] - other.at[0], one.at[1] - other.at[1]];
        const straightSides = one.halfWidth - one.radius + other.halfWidth - other.radius;
        const across = Math.sign(dx) * Math.max(0, Math.abs(dx) - straightSides);
        const push = (one.radius + other.radius - 1 - Math.hypot(across, dy)) / 2;
        if (push <= 0) continue;
        const angle = across === 0 && dy === 0 ? index : Math.atan2(dy, across);
        const [x, y] = [push * Math.cos(angle), push * Math.sin(angle)];
        one.at = [one.at[0] + x, one.at[1] + y];
        other.at = [other.at[0] - x, other.at[1] - y];
      }
    }
  }
}
