import { slackFor } from "../../math/tolerance.js";
import { type Instance, own } from "../../model/instance.js";
import type { Market } from "./market.js";

/** A limit on the hold, with its tolerance. */
export interface Resource {
  readonly name: "weight" | "volume";
  readonly limit: number;
}

export type Hold = Pick<Market, "capacity" | "room" | "size">;

function sizesOf({ goods }: Instance, { name }: Resource): number[] {
  return goods.map((good) => good[name] ?? (name === "weight" ? 1 : 0));
}

/** Of weight and volume, one is left out if no good or contract takes a larger share of it than of the other. */
export function bindingResources(instance: Instance): Resource[] {
  const { capacity, maxVolume = Infinity } = instance.voyage;
  const weight: Resource = { name: "weight", limit: capacity + slackFor(capacity) };
  const volume: Resource = { name: "volume", limit: maxVolume + slackFor(maxVolume) };
  const [weights, volumes] = [weight, volume].map((resource) =>
    [...sizesOf(instance, resource), ...(instance.contracts ?? []).map((contract) => contract[resource.name] ?? 0)].map(
      (size) => size / resource.limit,
    ),
  );
  if (weights.every((share, item) => share >= volumes[item])) return [weight];
  return volumes.every((share, item) => share >= weights[item]) ? [volume] : [weight, volume];
}

export function compileHold(instance: Instance, resources: readonly Resource[]): Hold {
  const { goods, voyage } = instance;
  const sizes = resources.map((resource) => sizesOf(instance, resource));
  const takenByCargo = (resource: number): number =>
    goods.reduce((sum, { name }, good) => sum + sizes[resource][good] * (own(voyage.cargo, name) ?? 0), 0);
  return {
    capacity: Float64Array.from(resources, ({ limit }) => limit),
    room: Float64Array.from(resources, ({ limit }, resource) => Math.max(0, limit - takenByCargo(resource))),
    size: Float64Array.from(goods.flatMap((_, good) => sizes.map((byGood) => byGood[good]))),
  };
}
