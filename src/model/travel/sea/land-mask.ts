import { EARTH_RADIUS_KM, RADIANS_PER_DEGREE } from "../geometry.js";
import { angleBetween, cross, dot, type LatLon, type Vector } from "./sphere.js";

export const CELLS_PER_DEGREE = 10;
/** Cells are numbered row by row from the south pole, and eastwards from the date line. */
export const COLUMNS = 360 * CELLS_PER_DEGREE;
export const ROWS = 180 * CELLS_PER_DEGREE;
const CELL_ANGLE = RADIANS_PER_DEGREE / CELLS_PER_DEGREE;
export const CELL_KM = CELL_ANGLE * EARTH_RADIUS_KM;

/** The distance to land is kept for square blocks of this many cells a side. */
const BLOCK = 4;
const BLOCK_COLUMNS = COLUMNS / BLOCK;
const MOST_CLEARANCE = 20;
const OFFING_STEPS = 4;
export const SIDES = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];
const BEARING_BUCKETS = 256;

export function cellAt(row: number, column: number): number {
  return row * COLUMNS + (((column % COLUMNS) + COLUMNS) % COLUMNS);
}

/** The cell so many rows north and columns east of another. */
export function beside(cell: number, north: number, east: number): number {
  return cellAt(Math.floor(cell / COLUMNS) + north, (cell % COLUMNS) + east);
}

export function centreOf(cell: number): LatLon {
  return [
    (Math.floor(cell / COLUMNS) + 0.5) / CELLS_PER_DEGREE - 90,
    ((cell % COLUMNS) + 0.5) / CELLS_PER_DEGREE - 180,
  ];
}

/** Which cells of the globe are land. */
export class LandMask {
  private readonly isLand = new Uint8Array(ROWS * COLUMNS);
  /** By block: how many blocks away the nearest one with land is, at least. */
  private readonly clearance = new Uint8Array((ROWS / BLOCK) * BLOCK_COLUMNS).fill(MOST_CLEARANCE);

  /** `runs` are the lengths of stretches of land and of water in turn. */
  constructor(runs: ArrayLike<number>) {
    for (let run = 0, cell = 0; run < runs.length; cell += runs[run++]) {
      if (run % 2 === 0) this.markLand(cell, cell + runs[run]);
    }
    this.spreadClearance();
  }

  /** Whether the great circle between two points stays on water. */
  isClear(from: Vector, to: Vector): boolean {
    return this.landfall(from, to, 0) === Infinity;
  }

  /** As `isClear`, for many lines from one point. Each looks first where the last on much the same bearing met land. */
  sightFrom(from: Vector): (to: Vector) => boolean {
    const east = cross([0, 0, 1], from);
    const north = cross(from, east);
    const landfalls = new Float64Array(BEARING_BUCKETS + 1);
    return (to) => {
      const bucket = ((Math.atan2(dot(east, to), dot(north, to)) / (2 * Math.PI) + 0.5) * BEARING_BUCKETS) | 0;
      let landfall = this.landfall(from, to, landfalls[bucket]);
      if (landfall === Infinity && landfalls[bucket] > 0) landfall = this.landfall(from, to, 0);
      if (landfall < Infinity) landfalls[bucket] = landfall;
      return landfall === Infinity;
    };
  }

  /** The nearest point of each cell of water within `km`, nearest first. It keeps a little off the cell's edge. */
  waterNear([lat, lon]: LatLon, km: number): LatLon[] {
    const [row, column] = [(lat + 90) * CELLS_PER_DEGREE, (lon + 180) * CELLS_PER_DEGREE];
    const width = Math.max(0.1, Math.cos(lat * RADIANS_PER_DEGREE));
    const reach = km / CELL_KM;
    const found: { point: LatLon; distance: number }[] = [];
    for (let r = Math.floor(row - reach); r <= row + reach; r++) {
      for (let c = Math.floor(column - reach / width); c <= column + reach / width; c++) {
        if (this.isLand[cellAt(r, c)] !== 0) continue;
        const [y, x] = [Math.min(Math.max(row, r + 0.2), r + 0.8), Math.min(Math.max(column, c + 0.2), c + 0.8)];
        const distance = Math.hypot(y - row, (x - column) * width);
        if (distance <= reach) found.push({ point: [y / CELLS_PER_DEGREE - 90, x / CELLS_PER_DEGREE - 180], distance });
      }
    }
    return found.sort((a, b) => a.distance - b.distance).map(({ point }) => point);
  }

  /** The centres of the cells that are a few steps over water from a point: the most open first, then the nearest. */
  offing([lat, lon]: LatLon): LatLon[] {
    const start = cellAt(Math.floor((lat + 90) * CELLS_PER_DEGREE), Math.floor((lon + 180) * CELLS_PER_DEGREE));
    const stepsTo = new Map([[start, 0]]);
    for (const [cell, steps] of stepsTo) {
      for (const next of steps < OFFING_STEPS ? SIDES.map(([north, east]) => beside(cell, north, east)) : [])
        if (this.isLand[next] === 0 && !stepsTo.has(next)) stepsTo.set(next, steps + 1);
    }
    return [...stepsTo.keys()]
      .map((cell) => ({ cell, land: this.landAround(cell) }))
      .sort((a, b) => a.land - b.land)
      .map(({ cell }) => centreOf(cell));
  }

  private landAround(cell: number): number {
    let count = 0;
    for (let north = -2; north <= 2; north++)
      for (let east = -2; east <= 2; east++) count += this.isLand[beside(cell, north, east)] ?? 1;
    return count;
  }

  /** The angle, from `start` on, at which a great circle first meets land. It takes long strides where land is far. */
  private landfall(from: Vector, to: Vector, start: number): number {
    const length = angleBetween(from, to);
    const cosine = dot(from, to);
    const sine = Math.sin(length);
    // Antipodes have no one great circle.
    if (sine < 1e-7) return cosine > 0 ? Infinity : 0;
    for (let angle = start; angle < length; ) {
      const ofTo = Math.sin(angle) / sine;
      const ofFrom = Math.cos(angle) - ofTo * cosine;
      const x = ofFrom * from[0] + ofTo * to[0];
      const y = ofFrom * from[1] + ofTo * to[1];
      const z = ofFrom * from[2] + ofTo * to[2];
      const row = (Math.asin(z) / CELL_ANGLE + ROWS / 2) | 0;
      const column = ((Math.atan2(y, x) / CELL_ANGLE + COLUMNS / 2) | 0) % COLUMNS;
      const blocks = this.clearance[((row / BLOCK) | 0) * BLOCK_COLUMNS + ((column / BLOCK) | 0)];
      if (!blocks && this.isLand[row * COLUMNS + column] !== 0) return angle;
      const clear = Math.max(0.5, (blocks - 1) * BLOCK) * CELL_ANGLE;
      // Cells narrow towards the poles, also during the stride.
      angle += (clear * Math.sqrt(1 - z * z)) / (1 + clear);
    }
    return Infinity;
  }

  private markLand(first: number, end: number): void {
    this.isLand.fill(1, first, end);
    for (let row = Math.floor(first / COLUMNS); row * COLUMNS < end; row++) {
      const [west, east] = [Math.max(0, first - row * COLUMNS), Math.min(COLUMNS, end - row * COLUMNS)];
      const offset = Math.floor(row / BLOCK) * BLOCK_COLUMNS;
      this.clearance.fill(0, offset + Math.floor(west / BLOCK), offset + Math.ceil(east / BLOCK));
    }
  }

  /** A chessboard distance transform in two passes. The date line counts as land, so that none need wrap round. */
  private spreadClearance(): void {
    const { clearance } = this;
    for (let block = 0; block < clearance.length; block += BLOCK_COLUMNS) clearance[block] = 0;
    const pass = (first: number, end: number, step: number): void => {
      for (let block = first; block !== end; block += step) {
        if (clearance[block] === 0) continue;
        const behind = block - step * BLOCK_COLUMNS;
        const least = Math.min(
          clearance[block - step],
          clearance[behind - 1],
          clearance[behind],
          clearance[behind + 1],
        );
        if (least < clearance[block]) clearance[block] = least + 1;
      }
    };
    const [first, last] = [BLOCK_COLUMNS + 1, clearance.length - BLOCK_COLUMNS - 2];
    pass(first, last, 1);
    pass(last, first, -1);
  }
}
