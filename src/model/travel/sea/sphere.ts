import { EARTH_RADIUS_KM, RADIANS_PER_DEGREE } from "../geometry.js";

export type LatLon = readonly [lat: number, lon: number];
/** Points of the globe are vectors of length 1. */
export type Vector = readonly [x: number, y: number, z: number];

export function vectorOf(position: LatLon): Vector {
  const north = position[0] * RADIANS_PER_DEGREE;
  const east = position[1] * RADIANS_PER_DEGREE;
  return [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function angleBetween(a: Vector, b: Vector): number {
  const chord = Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
  return 2 * Math.asin(Math.min(1, chord / 2));
}

/** Whole metres add up the same in any order. They are rounded up, so that no sum undercuts the great circle. */
export function metresBetween(a: Vector, b: Vector): number {
  return Math.ceil(1000 * EARTH_RADIUS_KM * angleBetween(a, b));
}

/** The normal of the great circle that leaves a point on a bearing, in radians clockwise from north. */
export function normalOfBearing(position: LatLon, bearing: number): Vector {
  const north = vectorOf([position[0] + 90, position[1]]);
  const west = vectorOf([0, position[1] - 90]);
  const sin = Math.sin(bearing);
  const cos = Math.cos(bearing);
  return [north[0] * sin + west[0] * cos, north[1] * sin + west[1] * cos, north[2] * sin];
}

/** A test of whether the great circle between two points crosses a line. */
export function crossingOf(line: readonly [LatLon, LatLon]): (a: Vector, b: Vector) => boolean {
  const [start, end] = line.map(vectorOf);
  const normal = cross(start, end);
  return (a, b) => {
    const isLeft = dot(normal, a) > 0;
    if (isLeft === dot(normal, b) > 0) return false;
    const course = cross(a, b);
    return dot(course, end) > 0 === isLeft && dot(course, start) > 0 !== isLeft;
  };
}
