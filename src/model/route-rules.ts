import { within } from "../math/tolerance.js";
import {
  ANYWHERE,
  avoidedPlaces,
  type Instance,
  portIndexOf,
  portsNamed,
  requiredPorts,
  startOf,
  visitLimit,
} from "./instance.js";
import { centreOf, isRegion } from "./places.js";
import { straightDistance } from "./travel.js";
import type { Rule, Violation } from "./violation.js";
import { counted, distinctFigures, listed, quoted, unknownName } from "./wording.js";

/** Whether a port is one that a `start` or an `end` means. */
export function isMeantBy(instance: Instance, place: string, port: string): boolean {
  return place === ANYWHERE || portsNamed(instance, place).includes(portIndexOf(instance).get(port) ?? -1);
}

export function staysHome(instance: Instance, route: readonly string[]): boolean {
  return route.length === 2 && route[0] === route[1] && isMeantBy(instance, startOf(instance), route[0]);
}

/** The part of the replay that looks only at which ports a plan lists. */
export function routeViolations(instance: Instance, route: readonly string[]): Violation[] {
  if (route.length < 2) {
    const message = `the plan has ${counted(route.length, "stop")}, and needs at least its start and its end`;
    return [{ rule: "stops", stop: null, message }];
  }
  const violations: Violation[] = [];
  const report = (rule: Rule, stop: number | null, message: string) => violations.push({ rule, stop, message });
  const [start, last] = [startOf(instance), route.length - 1];
  const startsRight = isMeantBy(instance, start, route[0]);
  const { end = startsRight ? route[0] : start, maxStops = Infinity } = instance.voyage;
  const where = (place: string): string => `${isRegion(instance, place) ? "in" : "at"} ${quoted(place)}`;
  if (!startsRight) report("start", 0, `the voyage must start ${where(start)}`);
  if (route[last] !== end && !isMeantBy(instance, end, route[last]))
    report("end", last, `the voyage must end ${where(end)}`);
  if (last - 1 > maxStops) {
    const calls = counted(last - 1, "port of call", "ports of call");
    report("max-stops", null, `the voyage has ${calls}, and the limit is ${maxStops}`);
  }
  const isRoundTrip = route[last] === route[0];
  if (isRoundTrip && last > 1 && route[last - 1] === route[last]) violations.push(twoInARow(route, last));
  return [...violations, ...visitViolations(instance, isRoundTrip ? route.slice(0, -1) : route, "voyage")];
}

/** As `routeViolations`, for the ports of one lap of a loop. */
export function lapViolations(instance: Instance, lap: readonly string[]): Violation[] {
  const stops = counted(lap.length, "stop");
  if (lap.length < 2) return [{ rule: "stops", stop: null, message: `a lap has ${stops}, and needs at least two` }];
  const violations = visitViolations(instance, lap, "loop");
  if (lap.at(-1) === lap[0]) {
    const message = `${quoted(lap[0])} is both the last stop and the first. A loop lists each stop of a lap once`;
    violations.push({ rule: "repeat", stop: 0, message });
  }
  const { maxStops = Infinity } = instance.voyage;
  if (lap.length > maxStops) {
    violations.push({ rule: "max-stops", stop: null, message: `a lap has ${stops}, and the limit is ${maxStops}` });
  }
  return violations;
}

function twoInARow(route: readonly string[], stop: number): Violation {
  return { rule: "repeat", stop, message: `${quoted(route[stop])} has two stops in a row` };
}

/** Which ports may and must be visited, and how often. */
function visitViolations(instance: Instance, visits: readonly string[], whole: "voyage" | "loop"): Violation[] {
  const violations: Violation[] = [];
  const known = portIndexOf(instance);
  const avoided = avoidedPlaces(instance);
  const stopsAt = new Map<string, number[]>();

  visits.forEach((port, stop) => {
    const report = (rule: Rule, message: string) => violations.push({ rule, stop, message });
    if (!known.has(port)) report("unknown-port", unknownName("port", port, known.keys()));
    if (avoided.has(port)) report("avoid", `${quoted(port)} is to be avoided`);
    const mostVisits = visitLimit(instance.voyage, instance.ports[known.get(port) ?? -1]);
    const earlier = stopsAt.get(port) ?? [];
    if (earlier.length >= mostVisits) {
      const limit = `, and maxVisits allows ${counted(mostVisits, "visit")}`;
      report("repeat", `${quoted(port)} was already stop ${listed(earlier.map(String))}${limit}`);
    } else if (visits[stop - 1] === port) {
      violations.push(twoInARow(visits, stop));
    }
    earlier.push(stop);
    stopsAt.set(port, earlier);
  });

  return [...violations, ...missedPorts(instance, stopsAt, whole), ...distantStops(instance, visits)];
}

export function missedPorts(instance: Instance, visited: { has(port: string): boolean }, who: string): Violation[] {
  const missed = [...requiredPorts(instance)].filter((port) => !visited.has(port));
  if (missed.length === 0) return [];
  return [{ rule: "via", stop: null, message: `the ${who} must visit ${listed(missed.map(quoted), 20)}` }];
}

function distantStops(instance: Instance, route: readonly string[]): Violation[] {
  const reach = instance.voyage.within;
  if (reach === undefined) return [];
  const [known, start, distance] = [portIndexOf(instance), startOf(instance), straightDistance(instance)];
  return route.flatMap((port, stop) => {
    const length = known.has(port) ? distance(centreOf(instance), known.get(port) as number) : 0;
    if (within(length, reach, reach)) return [];
    const [lies, limit] = distinctFigures(length, reach);
    return {
      rule: "within",
      stop,
      message: `${quoted(port)} lies ${lies} from ${quoted(start)}, and the limit is ${limit}`,
    };
  });
}
