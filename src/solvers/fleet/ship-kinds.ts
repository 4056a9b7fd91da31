import { fleetOf } from "../../model/fleet.js";
import { type Instance, own } from "../../model/instance.js";

/** The ships' indexes, in groups of those that differ in nothing but their names. */
export function shipKinds(instance: Instance): number[][] {
  const restricted = (instance.contracts ?? []).filter(({ ships }) => ships);
  const kinds = new Map<string, number[]>();
  fleetOf(instance).forEach(({ name, ...settings }, ship) => {
    const key = JSON.stringify([settings, restricted.map(({ ships }) => own(ships, name))]);
    kinds.set(key, [...(kinds.get(key) ?? []), ship]);
  });
  return [...kinds.values()];
}
