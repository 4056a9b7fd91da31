import { ANYWHERE, endOf, type Instance, indexByName, requiredPorts, startOf } from "./instance.js";
import type { Violation } from "./violation.js";
import { counted, listed, quoted, unknownName } from "./wording.js";

export function staysHome(instance: Instance, route: readonly string[]): boolean {
  return route.length === 2 && route.every((port) => port === startOf(instance));
}

/** The part of the replay that looks only at which ports a plan lists. */
export function routeViolations(instance: Instance, route: readonly string[]): Violation[] {
  if (route.length < 2) {
    const message = `the plan has ${counted(route.length, "stop")}, and needs at least its start and its end`;
    return [{ rule: "stops", stop: null, message }];
  }
  const violations: Violation[] = [];
  const known = indexByName(instance.ports);
  const avoided = new Set(instance.voyage.avoid);
  const [start, end, last] = [startOf(instance), endOf(instance), route.length - 1];
  const firstStopAt = new Map<string, number>();

  route.forEach((port, stop) => {
    const report = (rule: Violation["rule"], message: string): void => void violations.push({ rule, stop, message });
    if (!known.has(port)) report("unknown-port", unknownName("port", port, known.keys()));
    if (stop === 0 && port !== start) report("start", `the voyage must start at ${quoted(start)}`);
    if (stop === last && end !== ANYWHERE && port !== end) report("end", `the voyage must end at ${quoted(end)}`);
    if (avoided.has(port)) report("avoid", `${quoted(port)} is to be avoided`);
    const earlier = firstStopAt.get(port);
    if (earlier === undefined) firstStopAt.set(port, stop);
    else if (earlier > 0 || stop < last) report("repeat", `${quoted(port)} was already stop ${earlier}`);
  });

  const { maxStops = Infinity } = instance.voyage;
  if (last - 1 > maxStops) {
    const message = `the voyage has ${counted(last - 1, "port of call", "ports of call")}, and the limit is ${maxStops}`;
    violations.push({ rule: "max-stops", stop: null, message });
  }
  const missed = [...requiredPorts(instance)].filter((port) => !firstStopAt.has(port));
  if (missed.length > 0) {
    violations.push({ rule: "via", stop: null, message: `the voyage must visit ${listed(missed.map(quoted), 20)}` });
  }
  return violations;
}
