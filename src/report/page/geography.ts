import { geoEquirectangular, geoInterpolate, geoMercator } from "d3-geo";
import type { Instance } from "../../model/instance.js";
import { coastsOn } from "./coasts.js";
import { layoutFromTimes, type Point } from "./time-layout.js";

/** Ports are placed in a square of about this side; a view then scales it to the screen. */
const SIDE = 1000;
const REGION_DEGREES = 70;

/** Where things are, before any zoom. */
export interface Geography {
  readonly caption: string;
  readonly points: readonly Point[];
  readonly coasts?: { readonly land: string; readonly borders: string };
  /** A leg as lines: more than one if it leaves the map at one edge and comes back at the other. */
  course(from: number, to: number): Point[][];
}

export async function geographyOf(instance: Instance): Promise<Geography> {
  const { ports } = instance;
  if (ports.every(({ lat, lon }) => lat !== undefined && lon !== undefined))
    return globe(ports.map(({ lat = 0, lon = 0 }) => [lon, lat]));
  const isPlane = ports.every(({ x, y }) => x !== undefined && y !== undefined);
  const raw = isPlane ? ports.map(({ x = 0, y = 0 }): Point => [x, -y]) : layoutFromTimes(instance);
  const [left, top, right, bottom] = boundsOf(raw);
  const scale = SIDE / (Math.max(right - left, bottom - top) || 1);
  const points = raw.map(([x, y]): Point => [(x - left) * scale, (y - top) * scale]);
  const caption = !isPlane
    ? "No coordinates: ports are placed by travel time"
    : ports.some(({ z }) => z)
      ? "Seen from above: z is not shown"
      : "";
  return { caption, points, course: (from, to) => [[points[from], points[to]]] };
}

export function boundsOf(points: readonly Point[]): [left: number, top: number, right: number, bottom: number] {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}

/** The map is cut at the widest stretch of longitude without a port, wherever the date line is. */
async function globe(places: readonly [number, number][]): Promise<Geography> {
  const longitudes = places.map(([lon]) => ((lon % 360) + 360) % 360).sort((a, b) => a - b);
  const gaps = longitudes.map((lon, index) => (longitudes[index + 1] ?? longitudes[0] + 360) - lon);
  const widest = Math.max(...gaps);
  const centre = longitudes[gaps.indexOf(widest)] + widest / 2 + 180;
  const [, south, , north] = boundsOf(places);
  const degrees = Math.max(360 - widest, north - south, 0.01);
  const isRegion = degrees < REGION_DEGREES && Math.max(-south, north) < 75;
  const projection = (isRegion ? geoMercator() : geoEquirectangular())
    .rotate([-centre, 0])
    .center([0, (south + north) / 2])
    .scale((SIDE / degrees) * (180 / Math.PI))
    .translate([SIDE / 2, SIDE / 2]);
  const project = (place: [number, number]): Point => projection(place) ?? [0, 0];
  const halfTheWorld = (SIDE * 180) / degrees;

  const course = (from: number, to: number): Point[][] => {
    const along = geoInterpolate(places[from], places[to]);
    const lines: Point[][] = [[project(places[from])]];
    for (let step = 1; step <= 24; step++) {
      const [line, point] = [lines[lines.length - 1], project(along(step / 24))];
      if (Math.abs(point[0] - line[line.length - 1][0]) > halfTheWorld) lines.push([point]);
      else line.push(point);
    }
    return lines;
  };
  const points = places.map(project);
  projection.clipExtent([
    [-1.5 * SIDE, -1.5 * SIDE],
    [2.5 * SIDE, 2.5 * SIDE],
  ]);
  return { caption: "", points, course, coasts: await coastsOn(projection, isRegion) };
}
