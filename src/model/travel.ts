import type { Instance } from "./instance.js";
import { type Distance, distanceAmong } from "./travel/geometry.js";
import { jumpSailing } from "./travel/jumps.js";
import { laneSailing } from "./travel/lanes.js";
import { matrixSailing } from "./travel/matrices.js";
import type { Sailing } from "./travel/sailing.js";
import { seaSailing } from "./travel/sea/sailing.js";
import { straightSailing } from "./travel/straight.js";

export type { Sailing };

const sailings = new WeakMap<Instance, Sailing>();

const twins = new WeakMap<Instance, Instance>();

/** Lets an instance use the legs of another that has the same map, travel and avoided places. */
export function shareSailing(instance: Instance, twin: Instance): void {
  twins.set(instance, twin);
}

/** The legs of an instance under its form of travel. They are kept for as long as the instance is. */
export function sailingOf(instance: Instance): Sailing {
  let sailing = sailings.get(instance);
  if (!sailing) {
    const twin = twins.get(instance);
    sailing = twin ? sailingOf(twin) : newSailing(instance);
    sailings.set(instance, sailing);
  }
  return sailing;
}

function newSailing(instance: Instance): Sailing {
  const { time, cost, lanes, jumpRange, bySea } = instance.travel;
  if (time) return matrixSailing(time, cost);
  if (lanes) return laneSailing(instance, lanes);
  if (jumpRange !== undefined) return jumpSailing(instance, jumpRange);
  return bySea ? seaSailing(instance) : straightSailing(instance);
}

/** The straight line or great circle between two ports, whatever the form of travel. All need coordinates. */
export function straightDistance({ ports }: Instance): Distance {
  return distanceAmong(ports);
}
