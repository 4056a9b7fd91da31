import { type Content, type Markup, markup } from "../markup.js";
import type { Course, Geography } from "./geography.js";
import type { Point } from "./time-layout.js";

/** Each leg keeps this many pixels to its right, so that the way out and the way back show as two lines. */
const KEEP_RIGHT = 2.5;
/** Shorter steps would curl up when they are moved aside. */
const LEAST_STEP = 4;
const LEAST_LENGTH_FOR_ARROW = 34;

/** A leg on the screen. It is drawn once, however often it is sailed. */
export interface DrawnLeg extends Course {
  /** The stops that it leads to. */
  readonly arrivals: number[];
  /** Its arrowhead, and the place beside that for the number of times that it is sailed. */
  readonly arrow?: { readonly at: Point; readonly degrees: number; readonly count: Point };
}

/** `track` counts outwards from the true way, for a second route beside the first. */
export function drawnLegs(
  geography: Geography,
  stops: readonly number[],
  toScreen: (point: Point) => Point,
  track = 1,
): DrawnLeg[] {
  const legs = new Map<Course, DrawnLeg>();
  for (let stop = 1; stop < stops.length; stop++) {
    if (stops[stop] === stops[stop - 1]) continue;
    const course = geography.course(stops[stop - 1], stops[stop]);
    if (!legs.has(course)) {
      const lines = course.lines.map((line) => movedRight(thinned(line.map(toScreen)), track * KEEP_RIGHT));
      const passed = course.passed.map(({ name, at }) => ({ name, at: toScreen(at) }));
      legs.set(course, { lines, passed, arrivals: [], arrow: arrowOn(lines) });
    }
    legs.get(course)?.arrivals.push(stop);
  }
  return [...legs.values()];
}

export function legMarkup({ lines, arrivals, arrow }: DrawnLeg, isOther: boolean): Markup {
  const head =
    arrow &&
    markup`<path class="arrow" d="M-4-4.5L5 0-4 4.5z" transform="translate(${arrow.at[0]} ${arrow.at[1]}) rotate(${arrow.degrees})"/>${
      arrivals.length > 1 &&
      markup`<text class="count" x="${arrow.count[0]}" y="${arrow.count[1] + 4}">×${arrivals.length}</text>`
    }`;
  const attributes = isOther ? markup`class="leg other"` : markup`class="leg" data-stop="${arrivals.join(" ")}"`;
  return markup`<g ${attributes}><path class="line" d="${pathOf(lines)}"/>${head}</g>`;
}

export function pathOf(lines: readonly Point[][]): Content {
  return lines.map((line) => line.map(([x, y], step) => markup`${step === 0 ? "M" : "L"}${x} ${y}`));
}

function distance(a: Point, b: Point): number {
  return Math.hypot(b[0] - a[0], b[1] - a[1]);
}

/** The direction from one point to another, of length 1. */
function heading(from: Point, to: Point): Point {
  const length = distance(from, to) || 1;
  return [(to[0] - from[0]) / length, (to[1] - from[1]) / length];
}

function thinned(line: readonly Point[]): Point[] {
  const [kept, last] = [[line[0]], line[line.length - 1]];
  for (const point of line)
    if (distance(kept[kept.length - 1], point) >= LEAST_STEP && distance(point, last) >= LEAST_STEP) kept.push(point);
  return [...kept, last];
}

function movedRight(line: readonly Point[], pixels: number): Point[] {
  return line.map((point, step) => {
    const [before, after] = [heading(line[step - 1] ?? point, point), heading(point, line[step + 1] ?? point)];
    const [x, y] = heading([-before[0], -before[1]], after);
    return [point[0] - pixels * y, point[1] + pixels * x];
  });
}

/** A little past halfway along the longest line, so that the arrows of the two directions keep apart. */
function arrowOn(lines: readonly Point[][]): DrawnLeg["arrow"] {
  const lengthOf = (line: readonly Point[]): number =>
    line.reduce((sum, point, step) => sum + distance(line[step - 1] ?? point, point), 0);
  const line = lines.toSorted((a, b) => lengthOf(b) - lengthOf(a))[0];
  if (!line || lengthOf(line) < LEAST_LENGTH_FOR_ARROW) return undefined;
  let step = 1;
  let left = 0.57 * lengthOf(line);
  for (; left > distance(line[step - 1], line[step]); step++) left -= distance(line[step - 1], line[step]);
  const [x, y] = heading(line[step - 1], line[step]);
  const at: Point = [line[step - 1][0] + left * x, line[step - 1][1] + left * y];
  return { at, degrees: (Math.atan2(y, x) * 180) / Math.PI, count: [at[0] - 16 * y, at[1] + 13 * x] };
}
