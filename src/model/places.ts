// Where a voyage may start and end.
import { ANYWHERE, avoidedPlaces, type Instance, portIndexOf, portsNamed, regionsOf, startOf } from "./instance.js";

/** Whether a name is that of a system or region, and of no port. */
export function isRegion(instance: Instance, name: string): boolean {
  return !portIndexOf(instance).has(name) && regionsOf(instance).has(name);
}

function portsOpenTo(instance: Instance, name: string): number[] {
  const avoided = avoidedPlaces(instance);
  const named = name === ANYWHERE ? [...instance.ports.keys()] : portsNamed(instance, name);
  return named.filter((port) => !avoided.has(instance.ports[port].name));
}

/** The ports at which a voyage may start. None is avoided. */
export function startPorts(instance: Instance): number[] {
  return portsOpenTo(instance, startOf(instance));
}

/** The ports at which a voyage may end, or nothing for a round trip, which returns to the port that it left. */
export function endPorts(instance: Instance): number[] | undefined {
  const { end } = instance.voyage;
  if (end === undefined || (end === startOf(instance) && portIndexOf(instance).has(end))) return undefined;
  return portsOpenTo(instance, end);
}

/** The port that `within` is measured from. All ports of a start's region lie there. */
export function centreOf(instance: Instance): number {
  return portsNamed(instance, startOf(instance))[0];
}
