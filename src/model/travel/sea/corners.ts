import { EARTH_RADIUS_KM } from "../geometry.js";
import { CELL_KM, centreOf } from "./land-mask.js";
import { type LatLon, normalOfBearing, type Vector, vectorOf } from "./sphere.js";

/** Bearings are stored in this many parts of a half turn; a line is the same either way along it. */
export const BEARING_STEPS = 64;
/** A corner's bearings sum up the land within this many cells, and so say nothing about points that near. */
export const CORNER_RADIUS = 2;
const COSINE_OF_NEAR = Math.cos((1.5 * CORNER_RADIUS * CELL_KM) / EARTH_RADIUS_KM);

/** The points off headlands at which a shortest way may turn. */
export class Corners {
  readonly positions: LatLon[] = [];
  readonly vectors: Vector[] = [];
  /** By corner, nine numbers: the normals of the two great circles between which its land lies, and its own vector. */
  private readonly sectors: Float64Array;

  constructor(cellSteps: readonly number[], bearings: readonly number[]) {
    this.sectors = new Float64Array(9 * cellSteps.length);
    for (let corner = 0, cell = 0; corner < cellSteps.length; corner++) {
      cell += cellSteps[corner];
      const position = centreOf(cell);
      const first = bearings[2 * corner];
      const last = bearings[2 * corner + 1] + (bearings[2 * corner + 1] < first ? BEARING_STEPS : 0);
      this.positions.push(position);
      this.vectors.push(vectorOf(position));
      this.sectors.set(normalOfBearing(position, (first / BEARING_STEPS) * Math.PI), 9 * corner);
      this.sectors.set(normalOfBearing(position, (last / BEARING_STEPS) * Math.PI), 9 * corner + 3);
      this.sectors.set(this.vectors[corner], 9 * corner + 6);
    }
  }

  /** Whether the line from a point grazes the corner's land. One that heads into it is part of no shortest way. */
  isTangent(corner: number, point: Vector): boolean {
    const at = 9 * corner;
    return this.dot(at, point) * this.dot(at + 3, point) >= 0 || this.dot(at + 6, point) > COSINE_OF_NEAR;
  }

  private dot(at: number, point: Vector): number {
    return this.sectors[at] * point[0] + this.sectors[at + 1] * point[1] + this.sectors[at + 2] * point[2];
  }
}
