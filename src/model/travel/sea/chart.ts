import { chartText } from "./chart-text.js";
import { Corners } from "./corners.js";
import { LandMask } from "./land-mask.js";

/** The lists of whole numbers that a chart is stored as. */
export interface ChartLists {
  /** The lengths of stretches of land and of water in turn. */
  readonly runs: readonly number[];
  /** By corner: its cell, less that of the corner before. */
  readonly cellSteps: readonly number[];
  /** By corner: the first and last bearing of the land that it rounds. */
  readonly bearings: readonly number[];
  /** By corner: the number of its links to later corners, then the steps from each of those to the next. */
  readonly links: readonly number[];
}

export interface Chart {
  readonly land: LandMask;
  readonly corners: Corners;
  /** By link: the two corners that see each other. */
  readonly tails: readonly number[];
  readonly heads: readonly number[];
}

/** A number is written in letters, lowest place first. Some letters say that more follow, and the others end it. */
const FIRST_LETTER = 35;
const CONTINUING = 28;
const ENDING = 64;

let chart: Chart | undefined;

/** The chart that comes with the package. It is read on first use. */
export function seaChart(): Chart {
  chart ??= decodeChart(chartText());
  return chart;
}

export function encodeChart({ runs, cellSteps, bearings, links }: ChartLists): string {
  const encode = (value: number): string =>
    value < ENDING
      ? String.fromCharCode(FIRST_LETTER + CONTINUING + value)
      : String.fromCharCode(FIRST_LETTER + (value % CONTINUING)) + encode(Math.floor(value / CONTINUING));
  return [runs, cellSteps, bearings, links].map((list) => list.map(encode).join("")).join(" ");
}

function decodeChart(text: string): Chart {
  const [runs, cellSteps, bearings, steps] = text.split(" ").map(decodeList);
  const tails: number[] = [];
  const heads: number[] = [];
  for (let corner = 0, at = 0; at < steps.length; corner++) {
    for (let left = steps[at++], other = corner; left > 0; left--) {
      other += steps[at++];
      tails.push(corner);
      heads.push(other);
    }
  }
  return { land: new LandMask(runs), corners: new Corners(cellSteps, bearings), tails, heads };
}

function decodeList(text: string): number[] {
  const list: number[] = [];
  for (let at = 0, value = 0, place = 1; at < text.length; at++) {
    const digit = text.charCodeAt(at) - FIRST_LETTER;
    if (digit < CONTINUING) {
      value += digit * place;
      place *= CONTINUING;
    } else {
      list.push(value + (digit - CONTINUING) * place);
      value = 0;
      place = 1;
    }
  }
  return list;
}
