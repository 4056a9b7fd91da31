import { MinHeap } from "../../src/model/travel/min-heap.js";
import { BEARING_STEPS, CORNER_RADIUS } from "../../src/model/travel/sea/corners.js";
import { beside, centreOf, SIDES } from "../../src/model/travel/sea/land-mask.js";
import { PASSAGES } from "../../src/model/travel/sea/passages.js";
import { angleBetween, crossingOf } from "../../src/model/travel/sea/sphere.js";
import { LAND, WATER } from "./land.js";

/** A link is left out if others make a way that is at most this much longer. */
const STRETCH = 1.004;
const DIAGONALS = [
  [1, 1],
  [1, -1],
  [-1, 1],
  [-1, -1],
];
const ANY_BEARING = [0, 0];

/** The cells of water off the points of the land, each with the bearings between which that land lies. */
export function findCorners(cells, channels) {
  const corners = [];
  cells.forEach((kind, cell) => {
    if (kind === LAND) return;
    const points = DIAGONALS.filter(
      ([north, east]) =>
        cells[beside(cell, north, east)] === LAND &&
        cells[beside(cell, north, 0)] === WATER &&
        cells[beside(cell, 0, east)] === WATER,
    );
    const sectors = points.map((point) => landSector(cells, cell, point)).filter(Boolean);
    if (sectors.length > 1 || (points.length > 0 && channels.has(cell))) corners.push({ cell, bearings: ANY_BEARING });
    else if (sectors.length === 1) corners.push({ cell, bearings: sectors[0] });
  });
  return corners;
}

/** The bearings of the land around a point of it. There are none for a mere step of a straight or hollow coast. */
function landSector(cells, cell, [north, east]) {
  const point = beside(cell, north, east);
  const land = [[0, 0]];
  for (const [y, x] of land) {
    for (const [row, column] of SIDES.map(([dy, dx]) => [y + dy, x + dx])) {
      const isNear = Math.max(Math.abs(row), Math.abs(column)) <= CORNER_RADIUS;
      if (isNear && cells[beside(point, row, column)] === LAND && !land.some(([r, c]) => r === row && c === column))
        land.push([row, column]);
    }
  }
  const width = Math.cos((centreOf(cell)[0] * Math.PI) / 180);
  const inland = Math.atan2(east * width, north);
  const turns = [[north, 0], [0, east], ...land.slice(1)].map(([row, column]) => {
    const turn = Math.atan2(column * width, row) - inland;
    return Math.atan2(Math.sin(turn), Math.cos(turn));
  });
  const [first, last] = [Math.min(...turns), Math.max(...turns)].map(
    (turn) => ((inland + turn) / Math.PI) * BEARING_STEPS,
  );
  if (last - first > BEARING_STEPS - 1e-6) return undefined;
  // Narrowed a little, so that a line along the coast counts as grazing it.
  return [Math.ceil(first + 0.5), Math.floor(last - 0.5)].map((steps) => (steps + 4 * BEARING_STEPS) % BEARING_STEPS);
}

/** By corner: its links. They are a greedy spanner of the lines of sight that graze the land at both ends. */
export function linkCorners(corners, land) {
  const { vectors } = corners;
  const crossings = Object.values(PASSAGES).map(crossingOf);
  const lines = [];
  vectors.forEach((a, one) => {
    const isClear = land.sightFrom(a);
    for (let other = one + 1; other < vectors.length; other++) {
      const b = vectors[other];
      if (!corners.isTangent(one, b) || !corners.isTangent(other, a) || !isClear(b)) continue;
      const passages = crossings.reduce((bits, crosses, bit) => bits | (crosses(a, b) << bit), 0);
      lines.push({ one, other, length: angleBetween(a, b), passages });
    }
  });
  const links = vectors.map(() => []);
  for (const line of lines.sort((a, b) => a.length - b.length)) {
    if (hasSubstitute(line, links, vectors)) continue;
    links[line.one].push({ ...line, corner: line.other });
    links[line.other].push({ ...line, corner: line.one });
  }
  return links;
}

/** Whether the links so far make a way that is nearly as short, and that no further passage can close. */
function hasSubstitute({ one, other, length, passages }, links, vectors) {
  const lengths = new Map([[one, 0]]);
  const open = new MinHeap();
  for (open.push(one, 0); open.size > 0 && !lengths.has(other); ) {
    const corner = open.pop();
    for (const link of links[corner]) {
      const soFar = lengths.get(corner) + link.length;
      const least = soFar + angleBetween(vectors[link.corner], vectors[other]);
      if (least > STRETCH * length || link.passages & ~passages || lengths.get(link.corner) <= soFar) continue;
      lengths.set(link.corner, soFar);
      open.push(link.corner, least);
    }
  }
  return lengths.has(other);
}

/** The groups of corners that are linked to each other. */
export function linkedGroups(links) {
  const seen = new Set();
  return [...links.keys()].flatMap((first) => {
    if (seen.has(first)) return [];
    const group = new Set([first]);
    for (const member of group) {
      seen.add(member);
      for (const { corner } of links[member]) group.add(corner);
    }
    return [[...group]];
  });
}
