import { within } from "../../math/tolerance.js";
import type { Instance, Travel } from "../instance.js";
import { cartesian, type Distance, distanceAmong } from "./geometry.js";
import { KdTree } from "./kd-tree.js";
import type { Sailing } from "./sailing.js";

/** Time and cost in proportion to a distance, up to `maxLeg`. */
export function atRates(
  { speed = 1, costPerDistance = 0, maxLeg = Infinity }: Travel,
  distance: Distance,
): Pick<Sailing, "time" | "cost"> {
  const atRate = (from: number, to: number, factor: number, divisor: number): number => {
    const length = distance(from, to);
    return length < Infinity && within(length, maxLeg, maxLeg) ? (length * factor) / divisor : Infinity;
  };
  return {
    time: (from, to) => atRate(from, to, 1, speed),
    cost: (from, to) => atRate(from, to, costPerDistance, 1),
  };
}

export function straightSailing({ travel, ports }: Instance): Sailing {
  const { time, cost } = atRates(travel, distanceAmong(ports));
  let tree: KdTree | undefined;
  return {
    isMetric: travel.maxLeg === undefined,
    time,
    cost,
    leastTime: time,
    through: () => [],
    nearest(port, count) {
      tree ??= new KdTree(cartesian(ports));
      return tree.nearest(port, count).filter((other) => time(port, other) < Infinity);
    },
  };
}
