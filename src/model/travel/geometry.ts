import type { Port } from "../instance.js";

export const EARTH_RADIUS_KM = 6371.0088;
export const RADIANS_PER_DEGREE = Math.PI / 180;

export type Position = Pick<Port, "x" | "y" | "z" | "lat" | "lon">;
export type Distance = (from: number, to: number) => number;

/** The straight line between two places by index, or the great circle in km. */
export function distanceAmong(places: readonly Position[]): Distance {
  return places[0].lat === undefined ? straightLine(places) : greatCircle(places);
}

/** x, y and z of each place in turn. On the globe they span chords, which rank as great circles do and are shorter. */
export function cartesian(places: readonly Position[]): Float64Array {
  const points = new Float64Array(3 * places.length);
  places.forEach(({ x = 0, y = 0, z = 0, lat, lon = 0 }, place) => {
    if (lat !== undefined) {
      const radius = EARTH_RADIUS_KM * Math.cos(lat * RADIANS_PER_DEGREE);
      x = radius * Math.cos(lon * RADIANS_PER_DEGREE);
      y = radius * Math.sin(lon * RADIANS_PER_DEGREE);
      z = EARTH_RADIUS_KM * Math.sin(lat * RADIANS_PER_DEGREE);
    }
    points[3 * place] = x;
    points[3 * place + 1] = y;
    points[3 * place + 2] = z;
  });
  return points;
}

/** The places' different positions, in the order in which they first appear, and by place the index of its own. */
export function distinctPositions(places: readonly Position[]): { positions: Position[]; positionOf: Int32Array } {
  const points = cartesian(places);
  const compare = (a: number, b: number): number =>
    points[3 * a] - points[3 * b] || points[3 * a + 1] - points[3 * b + 1] || points[3 * a + 2] - points[3 * b + 2];
  const firstThere = new Int32Array(places.length);
  [...places.keys()].sort(compare).forEach((place, rank, sorted) => {
    firstThere[place] = rank > 0 && compare(sorted[rank - 1], place) === 0 ? firstThere[sorted[rank - 1]] : place;
  });
  const positions: Position[] = [];
  const positionOf = new Int32Array(places.length);
  firstThere.forEach((first, place) => {
    positionOf[place] = first === place ? positions.push(places[place]) - 1 : positionOf[first];
  });
  return { positions, positionOf };
}

function straightLine(places: readonly Position[]): Distance {
  const points = cartesian(places);
  return (from, to) => {
    const dx = points[3 * from] - points[3 * to];
    const dy = points[3 * from + 1] - points[3 * to + 1];
    const dz = points[3 * from + 2] - points[3 * to + 2];
    return Math.sqrt(dx * dx + dy * dy + dz * dz);
  };
}

function greatCircle(places: readonly Position[]): Distance {
  const lat = Float64Array.from(places, (place) => (place.lat ?? 0) * RADIANS_PER_DEGREE);
  const lon = Float64Array.from(places, (place) => place.lon ?? 0);
  const cosLat = lat.map(Math.cos);
  return (from, to) => {
    const north = Math.sin((lat[to] - lat[from]) / 2);
    const east = Math.sin(((lon[to] - lon[from]) * RADIANS_PER_DEGREE) / 2);
    const haversine = north * north + cosLat[from] * cosLat[to] * east * east;
    return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, haversine)));
  };
}
