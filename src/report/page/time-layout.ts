import { Random } from "../../math/random.js";
import { shortestPaths } from "../../math/shortest-paths.js";
import type { Instance } from "../../model/instance.js";
import { sailingOf } from "../../model/travel.js";

export type Point = readonly [x: number, y: number];

const EPOCHS = 60;
/** Distances are taken from a few pivot ports only, so that this stays quick on a large map. */
const MOST_LEG_LOOKUPS = 20_000_000;
const MOST_PIVOTS = 60;

/** Places ports so that distances follow travel times as well as a plane allows, by stochastic descent on the stress. */
export function layoutFromTimes(instance: Instance): Point[] {
  const size = instance.ports.length;
  const pivotCount = Math.min(size, MOST_PIVOTS, Math.max(3, Math.floor(MOST_LEG_LOOKUPS / size ** 2)));
  const pivots = Array.from({ length: pivotCount }, (_, index) => Math.floor((index * size) / pivotCount));
  const rows = pivots.map((pivot) => timesFrom(instance, pivot));
  const longest =
    rows.reduce(
      (most, row) => row.reduce((sofar, time) => (time < Infinity && time > sofar ? time : sofar), most),
      0,
    ) || 1;

  const random = new Random(1);
  const [xs, ys] = [0, 1].map(() => Float64Array.from({ length: size }, () => random.next()));
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    const pull = 0.5 * 0.93 ** epoch;
    for (let step = 0; step < pivotCount * size; step++) {
      const [row, port] = [random.below(pivotCount), random.below(size)];
      const pivot = pivots[row];
      const [dx, dy] = [xs[port] - xs[pivot], ys[port] - ys[pivot]];
      const distance = Math.sqrt(dx * dx + dy * dy);
      if (distance === 0) continue;
      const shift = (pull * (distance - Math.min(1.2, 0.05 + rows[row][port] / longest))) / distance;
      xs[port] -= shift * dx;
      ys[port] -= shift * dy;
      xs[pivot] += (shift * dx * pivotCount) / size;
      ys[pivot] += (shift * dy * pivotCount) / size;
    }
  }
  return Array.from(xs, (x, port) => [x, ys[port]]);
}

/** Quickest times over legs taken either way. */
function timesFrom(instance: Instance, source: number): Float64Array {
  const { time, isMetric } = sailingOf(instance);
  const eitherWay = (from: number, to: number): number => Math.min(time(from, to), time(to, from));
  if (isMetric) return Float64Array.from(instance.ports, (_, port) => eitherWay(source, port));
  return shortestPaths(instance.ports.length, source, eitherWay).length;
}
