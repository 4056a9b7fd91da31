// Distances as G. Reinelt's "TSPLIB 95" defines them, rounding and all: published optima depend on it.
import type { TsplibFile } from "./tsplib-file.js";

type Point = readonly number[];
type Metric = (a: Point, b: Point) => number;

const nearest = (value: number): number => Math.floor(value + 0.5);
const gaps = (a: Point, b: Point): number[] => a.map((value, axis) => Math.abs(value - b[axis]));
const squared: Metric = (a, b) => (a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a.length > 2 ? (a[2] - b[2]) ** 2 : 0);
const euclidean: Metric = (a, b) => nearest(Math.sqrt(squared(a, b)));
const manhattan: Metric = (a, b) => nearest(gaps(a, b).reduce((sum, gap) => sum + gap));
const maximum: Metric = (a, b) => Math.max(...gaps(a, b).map(nearest));

/** Cut down to some decimals. The margin keeps 10.48 from being cut as 10.479999…. */
export function truncatedDistance(a: Point, b: Point, decimals = 0): number {
  return Math.floor(10 ** decimals * Math.sqrt(squared(a, b)) + 1e-9) / 10 ** decimals;
}

/** A GEO coordinate is degrees, with minutes after the point. */
function degreesOf(coordinate: number): number {
  return Math.trunc(coordinate) + (5 * (coordinate - Math.trunc(coordinate))) / 3;
}

const geographic: Metric = (a, b) => {
  // biome-ignore lint/suspicious/noApproximativeNumericConstant: the format fixes this value
  const [latA, lonA, latB, lonB] = [...a, ...b].map((coordinate) => (3.141592 * degreesOf(coordinate)) / 180);
  const [turn, apart, together] = [Math.cos(lonA - lonB), Math.cos(latA - latB), Math.cos(latA + latB)];
  return Math.trunc(6378.388 * Math.acos(Math.min(1, 0.5 * ((1 + turn) * apart - (1 - turn) * together))) + 1);
};

const METRICS = {
  EUC_2D: euclidean,
  EUC_3D: euclidean,
  MAN_2D: manhattan,
  MAN_3D: manhattan,
  MAX_2D: maximum,
  MAX_3D: maximum,
  CEIL_2D: (a, b) => Math.ceil(Math.sqrt(squared(a, b))),
  ATT: (a, b) => Math.ceil(Math.sqrt(squared(a, b) / 10)),
  GEO: geographic,
} satisfies Record<string, Metric>;

/** Which cells each layout lists, row by row. A triangle by columns is the other triangle by rows. */
const LAYOUTS = {
  FULL_MATRIX: () => true,
  UPPER_ROW: (row, column) => column > row,
  LOWER_ROW: (row, column) => column < row,
  UPPER_DIAG_ROW: (row, column) => column >= row,
  LOWER_DIAG_ROW: (row, column) => column <= row,
  UPPER_COL: (row, column) => column < row,
  LOWER_COL: (row, column) => column > row,
  UPPER_DIAG_COL: (row, column) => column <= row,
  LOWER_DIAG_COL: (row, column) => column >= row,
} satisfies Record<string, (row: number, column: number) => boolean>;

const keysOf = <T extends object>(table: T) => Object.keys(table) as (keyof T & string)[];

/** The distance matrix, and a place for each node on a map, if the file has them. */
export function readDistances(
  file: TsplibFile,
  size: number,
  ownMetrics: Partial<typeof METRICS> = {},
): { distances: number[][]; places: object[] } {
  const kind = file.choice("EDGE_WEIGHT_TYPE", [...keysOf(METRICS), "EXPLICIT"]);
  if (kind === "EXPLICIT") {
    const display = file.sections.get("DISPLAY_DATA_SECTION")?.byNode(size, 2) ?? [];
    return { distances: readMatrix(file, size), places: display.map(([x, y]) => ({ x, y })) };
  }
  const points = file.section("NODE_COORD_SECTION").byNode(size, kind.endsWith("3D") ? 3 : 2);
  const metric = ownMetrics[kind] ?? METRICS[kind];
  const isOnGlobe =
    kind === "GEO" && points.every(([lat, lon]) => Math.abs(degreesOf(lat)) <= 90 && Math.abs(lon) < 360);
  return {
    distances: points.map((a) => points.map((b) => (a === b ? 0 : metric(a, b)))),
    places: points.map(([x, y]) => (isOnGlobe ? { lat: degreesOf(x), lon: degreesOf(y) } : { x, y })),
  };
}

function readMatrix(file: TsplibFile, size: number): number[][] {
  const layout = file.choice("EDGE_WEIGHT_FORMAT", keysOf(LAYOUTS));
  const section = file.section("EDGE_WEIGHT_SECTION");
  const count = layout === "FULL_MATRIX" ? size * size : (size * (size + (layout.includes("DIAG") ? 1 : -1))) / 2;
  section.expectCount(count, `${size} nodes in the layout ${layout}`);
  const distances = Array.from({ length: size }, () => new Array<number>(size).fill(0));
  for (let row = 0, at = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      if (!LAYOUTS[layout](row, column)) continue;
      const distance = section.values[at++];
      if (row === column) continue;
      if (distance < 0)
        throw section.fault(at - 1, `the distance ${distance} is negative. Add a constant to all distances.`);
      distances[row][column] = distance;
      if (layout !== "FULL_MATRIX") distances[column][row] = distance;
    }
  }
  return distances;
}
