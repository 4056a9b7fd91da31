import { geoEquirectangular, geoInterpolate, geoMercator, geoStream } from "d3-geo";
import type { Position } from "../../model/travel/geometry.js";
import { type Coasts, coastsOn } from "./coasts.js";
import type { Point } from "./time-layout.js";

/** Places are put in a square of about this side; a view then scales it to the screen. */
const SIDE = 1000;
const REGION_DEGREES = 70;

export interface Projection {
  point(position: Position): Point;
  /** The straight lines or great circles from each position to the next, cut where they leave the map. */
  lines(positions: readonly Position[]): Point[][];
  readonly coasts?: Coasts;
}

export function boundsOf(points: readonly Point[]): [left: number, top: number, right: number, bottom: number] {
  const extreme = (pick: typeof Math.min, axis: number): number =>
    points.reduce((sofar, point) => pick(sofar, point[axis]), points[0][axis]);
  return [extreme(Math.min, 0), extreme(Math.min, 1), extreme(Math.max, 0), extreme(Math.max, 1)];
}

export function plane(places: readonly Position[]): Projection {
  const [left, bottom, right, top] = boundsOf(places.map(({ x = 0, y = 0 }) => [x, y]));
  const scale = SIDE / (Math.max(right - left, top - bottom) || 1);
  const point = ({ x = 0, y = 0 }: Position): Point => [(x - left) * scale, (top - y) * scale];
  return { point, lines: (positions) => [positions.map(point)] };
}

const lonLat = ({ lat = 0, lon = 0 }: Position): [number, number] => [lon, lat];

/** The map is cut at the widest stretch of longitude without a place or a way, wherever the date line is. */
export async function globe(places: readonly Position[], ways: readonly Position[][]): Promise<Projection> {
  const shown = [...places.map(lonLat), ...ways.flatMap(pointsAlong)];
  const longitudes = shown.map(([lon]) => ((lon % 360) + 360) % 360).sort((a, b) => a - b);
  const gaps = longitudes.map((lon, index) => (longitudes[index + 1] ?? longitudes[0] + 360) - lon);
  const widest = gaps.reduce((most, gap) => Math.max(most, gap));
  const centre = longitudes[gaps.indexOf(widest)] + widest / 2 + 180;
  const [, south, , north] = boundsOf(shown);
  const degrees = Math.max(360 - widest, north - south, 0.01);
  const isRegion = degrees < REGION_DEGREES && Math.max(-south, north) < 75;
  const newProjection = () =>
    (isRegion ? geoMercator() : geoEquirectangular())
      .rotate([-centre, 0])
      .center([0, (south + north) / 2])
      .scale((SIDE / degrees) * (180 / Math.PI))
      .translate([SIDE / 2, SIDE / 2]);
  const projection = newProjection().precision(0.1);
  const surroundings = newProjection().clipExtent([
    [-1.5 * SIDE, -1.5 * SIDE],
    [2.5 * SIDE, 2.5 * SIDE],
  ]);
  return {
    point: (position) => projection(lonLat(position)) ?? [0, 0],
    lines(positions) {
      const lines: Point[][] = [];
      const ignore = (): void => {};
      const sink = projection.stream({
        lineStart: () => lines.push([]),
        point: (x, y) => lines[lines.length - 1].push([x, y]),
        lineEnd: ignore,
        polygonStart: ignore,
        polygonEnd: ignore,
      });
      geoStream({ type: "LineString", coordinates: positions.map(lonLat) }, sink);
      return lines;
    },
    coasts: await coastsOn(surroundings, isRegion),
  };
}

function pointsAlong(way: readonly Position[]): [number, number][] {
  const parts = 16;
  return way.slice(1).flatMap((end, step) => {
    const along = geoInterpolate(lonLat(way[step]), lonLat(end));
    return Array.from({ length: parts }, (_, part) => along(part / parts));
  });
}
