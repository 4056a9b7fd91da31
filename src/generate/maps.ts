import type { Lane, Travel, Waypoint } from "../model/instance.js";
import { type Draw, rounded } from "./draw.js";

interface Site {
  x: number;
  y: number;
  /** A factor on the port's supply and demand. */
  size: number;
}

export interface Layout {
  maxTime: number;
  /** A factor on the family's cost per distance, so that long legs can still pay. */
  costFactor: number;
  nextSite(): Site;
}

export const LAYOUTS = { plane, islands, river };
export type MapKind = keyof typeof LAYOUTS;

export function distance(a: Waypoint, b: Waypoint): number {
  return Math.hypot((a.x ?? 0) - (b.x ?? 0), (a.y ?? 0) - (b.y ?? 0));
}

export function laneBetween(from: Waypoint, to: Waypoint, { costPerDistance = 0 }: Travel): Lane {
  const length = distance(from, to);
  return { from: from.name, to: to.name, time: rounded(length, 1), cost: rounded(length * costPerDistance, 1) };
}

function plane(portCount: number, draw: Draw): Layout {
  const side = 30 * Math.sqrt(portCount);
  return {
    maxTime: Math.round(125 * portCount ** 0.33),
    costFactor: 1,
    nextSite: () => ({ x: draw(0, side, 1), y: draw(0, side, 1), size: 1 }),
  };
}

/** Groups of unequal size and wealth. One voyage has time for only a few of them. */
function islands(portCount: number, draw: Draw): Layout {
  const count = Math.max(2, Math.round(draw(0.45, 0.8) * Math.sqrt(portCount)));
  const weights = Array.from({ length: count }, () => Math.exp(draw(-0.8, 0.8)));
  const totalWeight = weights.reduce((sum, weight) => sum + weight);
  // One island to a cell of a grid, away from its edges, leaves open water between any two.
  const columns = Math.ceil(Math.sqrt(1.5 * count));
  const cellSide = (85 * Math.sqrt(portCount)) / columns;
  const freeCells = Array.from({ length: columns * columns }, (_, cell) => cell);
  let weightSoFar = 0;
  const groups = weights.map((weight) => {
    const [cell] = freeCells.splice(draw(0, freeCells.length - 1, 0), 1);
    weightSoFar += weight;
    return {
      x: ((cell % columns) + draw(0.35, 0.65)) * cellSide,
      y: (Math.floor(cell / columns) + draw(0.35, 0.65)) * cellSide,
      radius: cellSide * Math.min(0.2, 0.14 * Math.sqrt((weight * count) / totalWeight)),
      size: Math.exp(draw(-0.5, 0.5)),
      cumulativeShare: weightSoFar / totalWeight,
    };
  });
  return {
    maxTime: Math.round(150 * Math.sqrt(portCount)),
    costFactor: 0.25,
    nextSite: () => {
      const share = draw(0, 1);
      const { x, y, radius, size } = groups.find(({ cumulativeShare }) => share <= cumulativeShare) ?? groups[0];
      const [angle, distance] = [draw(0, 2 * Math.PI), radius * Math.sqrt(draw(0, 1))];
      return { x: rounded(x + distance * Math.cos(angle), 1), y: rounded(y + distance * Math.sin(angle), 1), size };
    },
  };
}

/** Ports on both banks of a winding line. The time limit does not reach both of its ends and back. */
function river(portCount: number, draw: Draw): Layout {
  const length = 110 * Math.sqrt(portCount);
  const bends = [3, 8].map((waves) => ({
    amplitude: (draw(0.1, 0.2) * length) / waves,
    frequency: (2 * Math.PI * waves * draw(0.6, 1)) / length,
    phase: draw(0, 2 * Math.PI),
  }));
  return {
    maxTime: Math.round(1.3 * length),
    costFactor: 0.25,
    nextSite: () => {
      const x = draw(0, length, 1);
      const middle = bends.reduce((y, bend) => y + bend.amplitude * Math.sin(bend.frequency * x + bend.phase), 0);
      return { x, y: rounded(middle + draw(-6, 6), 1), size: 1 };
    },
  };
}
