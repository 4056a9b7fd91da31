import { ANYWHERE, avoidedPlaces, endOf, type Instance, portsNamed, startOf } from "../instance.js";
import { sailingOf } from "../travel.js";
import { listed, quoted } from "../wording.js";
import type { Direction } from "./sailing.js";
import { inlandPorts } from "./sea/checks.js";

/** Beyond this many ports, trying all pairs would take longer than a warning is worth. */
const MOST_PAIRED_PORTS = 1000;

/** What is legal in a map, but probably not meant. */
export function travelWarnings(instance: Instance): string[] {
  // Where a fleet's ships have starts or ways of their own, the voyage's say nothing of what they reach.
  const goOwnWays = instance.fleet?.some(({ start, end, avoid, travel }) => start ?? end ?? avoid ?? travel);
  return [...idleWaypoints(instance), ...inlandPorts(instance), ...(goOwnWays ? [] : unreachablePorts(instance))];
}

function idleWaypoints({ waypoints = [], travel }: Instance): string[] {
  return waypoints.length === 0 || travel.lanes || travel.jumpRange !== undefined
    ? []
    : ["the waypoints play no part, since only lanes and jumps pass them. Is jumpRange missing?"];
}

function unreachablePorts(instance: Instance): string[] {
  const { ports } = instance;
  const advice = adviceOn(instance);
  if (!advice) return [];
  const map = ports.length > MOST_PAIRED_PORTS ? withChainedLegs(instance) : instance;
  const [noWayThere, noWayOn] = [cutOff(map, startOf(instance), "from"), cutOff(map, endOf(instance), "to")];
  const names = [...new Set([...noWayThere, ...noWayOn])].map((port) => quoted(ports[port].name));
  return names.length === 0 ? [] : [`no voyage can reach and leave ${listed(names)}. ${advice}`];
}

/** Nothing, where every leg exists. */
function adviceOn({ travel }: Instance): string | undefined {
  if (travel.time) return "Legs are one-way: is one missing?";
  if (travel.lanes) return "Is a lane missing or one-way, or a place on the way avoided?";
  if (travel.jumpRange !== undefined)
    return `Is jumpRange${travel.maxJumps === undefined ? "" : " or maxJumps"} too small, or a waypoint missing?`;
  if (travel.maxLeg !== undefined) return "Is maxLeg too short, or a coordinate wrong?";
  return travel.bySea ? "Is a passage closed, or is the water landlocked?" : undefined;
}

/** A map with a leg wherever the instance has a chain of legs, so that one search from the start tells it all. */
function withChainedLegs(instance: Instance): Instance {
  const { jumpRange, maxJumps, maxLeg } = instance.travel;
  if (maxLeg !== undefined) return { ...instance, waypoints: [], travel: { jumpRange: maxLeg } };
  return maxJumps === undefined ? instance : { ...instance, travel: { jumpRange } };
}

/** The ports with no chain of legs from an origin, or to it. Where the origin is anywhere, there are none. */
function cutOff(instance: Instance, origin: string, direction: Direction): number[] {
  if (origin === ANYWHERE) return [];
  const { ports } = instance;
  const origins = new Set(portsNamed(instance, origin));
  const { time, leastTime, isMetric } = sailingOf(instance);
  const hasLeg = (from: number, to: number): boolean => leastTime(from, to) < Infinity && time(from, to) < Infinity;
  const avoided = avoidedPlaces(instance);
  let unreached = [...ports.keys()].filter((port) => !origins.has(port) && !avoided.has(ports[port].name));
  for (const reached = [...origins]; reached.length > 0 && unreached.length > 0; ) {
    const here = reached.pop() as number;
    unreached = unreached.filter((port) => {
      const isReached = direction === "from" ? hasLeg(here, port) : hasLeg(port, here);
      if (isReached && !isMetric) reached.push(port);
      return !isReached;
    });
  }
  return unreached;
}
