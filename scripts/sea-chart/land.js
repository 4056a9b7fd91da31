import { readFileSync } from "node:fs";
import { feature } from "topojson-client";
import { beside, CELLS_PER_DEGREE, COLUMNS, cellAt, ROWS } from "../../src/model/travel/sea/land-mask.js";
import { BARRIERS, CHANNELS, ICE_WALLS, pointsOf } from "./waterways.js";

/** Beyond this latitude is ice. */
const LAST_LATITUDE = 80;
/** Smaller waters are lakes and lagoons, and smaller islands hardly lengthen a way. The Caspian Sea is kept. */
const LEAST_SEA_CELLS = 2000;
const LEAST_ISLAND_CELLS = 3;
export const [WATER, LAND] = [0, 1];

/** By cell: `LAND` or `WATER`. */
export function landCells() {
  const cells = rasterisedLand();
  const iceRows = (90 - LAST_LATITUDE) * CELLS_PER_DEGREE;
  cells.fill(LAND, 0, iceRows * COLUMNS).fill(LAND, (ROWS - iceRows) * COLUMNS);
  for (const line of [...Object.values(BARRIERS), ...ICE_WALLS])
    for (const cell of cellsAlong(line)) cells[cell] = LAND;
  const channels = channelCells();
  for (const cell of channels) cells[cell] = WATER;
  sealDiagonals(cells, channels);
  removeSmall(cells, WATER, LEAST_SEA_CELLS);
  removeSmall(cells, LAND, LEAST_ISLAND_CELLS);
  return cells;
}

export function channelCells() {
  return new Set(Object.values(CHANNELS).flatMap(cellsAlong));
}

/** A cell is land if an odd number of coastlines lie between its centre and the north pole. */
function rasterisedLand() {
  const atlas = JSON.parse(readFileSync("node_modules/world-atlas/land-10m.json", "utf8"));
  const rings = feature(atlas, atlas.objects.land).features.flatMap(({ geometry }) => geometry.coordinates.flat());
  const cells = new Uint8Array(ROWS * COLUMNS);
  for (const ring of rings) {
    const points = ring.map(([lon, lat]) => gridPoint([lat, lon]));
    points.slice(1).forEach(([y1, x], step) => {
      const [y0, x0] = points[step];
      const x1 = x - COLUMNS * Math.round((x - x0) / COLUMNS);
      for (let column = Math.ceil(Math.min(x0, x1)); column < Math.max(x0, x1); column++) {
        const row = Math.floor(y0 + ((y1 - y0) * (column - x0)) / (x1 - x0));
        if (row >= 0) cells[cellAt(row, column)] ^= 1;
      }
    });
  }
  for (let cell = cells.length - COLUMNS - 1; cell >= 0; cell--) cells[cell] ^= cells[cell + COLUMNS];
  return cells;
}

/** Row and column, whole at the centres of cells. */
function gridPoint([lat, lon]) {
  return [(lat + 90) * CELLS_PER_DEGREE - 0.5, (lon + 180) * CELLS_PER_DEGREE - 0.5];
}

/** Each shares a side with the next. */
function cellsAlong(line) {
  const points = pointsOf(line).map((point) => gridPoint(point).map(Math.round));
  return points.slice(1).flatMap(([lastRow, lastColumn], step) => {
    const [firstRow, firstColumn] = points[step];
    const [rows, columns] = [Math.abs(lastRow - firstRow), Math.abs(lastColumn - firstColumn)];
    const cells = [];
    for (let north = 0, east = 0; north <= rows && east <= columns; ) {
      const row = firstRow + north * Math.sign(lastRow - firstRow);
      cells.push(cellAt(row, firstColumn + east * Math.sign(lastColumn - firstColumn)));
      if ((north + 0.5) * columns < (east + 0.5) * rows) north++;
      else east++;
    }
    return cells;
  });
}

/** Where two cells of land touch only at a corner, a line could slip between them. */
function sealDiagonals(cells, channels) {
  for (let changed = true; changed; ) {
    changed = false;
    for (let cell = 0; cell < cells.length - COLUMNS; cell++) {
      if (cells[cell] === cells[cell + COLUMNS]) continue;
      const square = [cell, cell + COLUMNS, beside(cell, 1, 1), beside(cell, 0, 1)];
      if (cells[square[0]] !== cells[square[2]] || cells[square[1]] !== cells[square[3]]) continue;
      const filled = square.find((other) => cells[other] === WATER && !channels.has(other));
      if (filled === undefined) continue;
      cells[filled] = LAND;
      changed = true;
    }
  }
}

function removeSmall(cells, kind, leastSize) {
  const isSeen = new Uint8Array(cells.length);
  const region = new Int32Array(cells.length);
  for (let first = 0; first < cells.length; first++) {
    let size = 0;
    const add = (cell) => {
      if (cells[cell] !== kind || isSeen[cell]) return;
      isSeen[cell] = 1;
      region[size++] = cell;
    };
    add(first);
    for (let at = 0; at < size; at++) {
      add(region[at] + COLUMNS);
      add(region[at] - COLUMNS);
      add(beside(region[at], 0, 1));
      add(beside(region[at], 0, -1));
    }
    for (let at = 0; size < leastSize && at < size; at++) cells[region[at]] = 1 - kind;
  }
}
