import { within } from "../math/tolerance.js";
import { ANYWHERE, avoidedPlaces, type Instance, startOf, visitLimit } from "./instance.js";
import { centreOf, endPorts, startPorts } from "./places.js";
import { sailingOf, straightDistance } from "./travel.js";
import { opening } from "./windows.js";

/** How far along a haul is. */
const [TO_BUY, TO_SELL, SOLD] = [0, 1, 2];

interface Label {
  port: number;
  stage: number;
  /** On leaving the port. */
  time: number;
  buyer?: number;
}

/** The indexes of the ports that `avoid` and `within` leave. */
export function allowedPorts(instance: Instance): number[] {
  const { ports, voyage } = instance;
  const avoided = avoidedPlaces(instance);
  const allowed = [...ports.keys()].filter((port) => !avoided.has(ports[port].name));
  const reach = voyage.within;
  if (reach === undefined) return allowed;
  const [distance, start] = [straightDistance(instance), centreOf(instance)];
  return allowed.filter((port) => within(distance(start, port), reach, reach));
}

/**
 * A buyer that one voyage or lap reaches after `seller`, within its legs, time, windows and stops, by Bellman and Ford's rounds.
 * It relaxes the rest: cash, required ports, and the visits to ports that are merely passed.
 */
export function buyerInReach(
  instance: Instance,
  isLoop: boolean,
  allowed: readonly number[],
  seller: number,
  isBuyer: (port: number) => boolean,
): number | undefined {
  // Where any port may come first, the seller does.
  const origins = isLoop || startOf(instance) === ANYWHERE ? [seller] : startPorts(instance);
  for (const origin of origins) {
    const buyer = buyerFrom(instance, isLoop, { allowed, origin, seller, isBuyer });
    if (buyer !== undefined) return buyer;
  }
  return undefined;
}

interface Haul {
  allowed: readonly number[];
  origin: number;
  seller: number;
  isBuyer: (port: number) => boolean;
}

function buyerFrom(instance: Instance, isLoop: boolean, { allowed, origin, seller, isBuyer }: Haul) {
  const { ports, voyage } = instance;
  const { startTime = 0, maxTime = Infinity, maxStops = Infinity } = voyage;
  const sailing = sailingOf(instance);
  const ends = new Set(endPorts(instance) ?? [origin]);
  // A round trip that was turned to begin at the seller may skip any one stay, and keeps other hours.
  const isTurned = !isLoop && startOf(instance) === ANYWHERE && voyage.end === undefined;
  const stayAt = (port: number): number => (isTurned ? 0 : (ports[port].stay ?? 0));
  const beginAt = (port: number, arrival: number): number => (isTurned ? arrival : opening(ports[port], arrival));
  const isOnce = visitLimit(voyage) === 1;
  const quickest = new Map<number, number>();
  const endsHere = allowed.filter((port) => port === seller || (voyage.end !== ANYWHERE && ends.has(port)));

  let labels: Label[] = [
    {
      port: origin,
      stage: origin === seller ? TO_SELL : TO_BUY,
      time: isLoop ? stayAt(origin) : beginAt(origin, startTime),
    },
  ];
  for (let legsLeft = isLoop ? maxStops : maxStops + 1; legsLeft > 0 && labels.length > 0; legsLeft--) {
    const next = new Map<number, Label>();
    for (const label of labels.sort((a, b) => b.stage - a.stage)) {
      for (const port of sailing.isMetric && label.port !== seller ? endsHere : allowed) {
        if (port === label.port || sailing.leastTime(label.port, port) === Infinity) continue;
        const arrival = label.time + sailing.time(label.port, port);
        const begin = arrival < Infinity ? beginAt(port, arrival) : Infinity;
        if (begin === Infinity || !within(begin - startTime, maxTime, begin)) continue;
        if (isOnce && port === seller && port !== origin && label.stage !== TO_BUY) continue;
        const advances = label.stage === TO_BUY ? port === seller : label.stage === TO_SELL && isBuyer(port);
        const stage = advances ? label.stage + 1 : label.stage;
        const buyer = stage === SOLD ? (label.buyer ?? port) : undefined;
        if (stage === SOLD && ends.has(port)) return buyer;
        if (isOnce && (port === origin || (ends.size === 1 && ends.has(port)))) continue;
        const [state, time] = [stage * ports.length + port, begin + stayAt(port)];
        if (time >= (quickest.get(state) ?? Infinity)) continue;
        quickest.set(state, time);
        next.set(state, { port, stage, time, buyer });
      }
    }
    labels = [...next.values()];
  }
  return undefined;
}

/** Groups of two or more ports among which a trader can go round in no time. */
export function instantCircuits(instance: Instance, allowed: readonly number[]): number[][] {
  const sailing = sailingOf(instance);
  const open = new Set(allowed.filter((port) => !instance.ports[port].stay));
  const neighbours = (port: number, direction: "from" | "to"): number[] => {
    const isInstant = (other: number) =>
      (direction === "from" ? sailing.time(port, other) : sailing.time(other, port)) === 0;
    if (instance.travel.time) return [...open].filter(isInstant);
    for (let count = 2; ; count *= 4) {
      const instant = sailing.nearest(port, count, direction).filter(isInstant);
      if (instant.length < count) return instant.filter((other) => open.has(other));
    }
  };
  const reached = (origin: number, direction: "from" | "to"): Set<number> => {
    const ports = new Set([origin]);
    for (const port of ports) for (const other of neighbours(port, direction)) ports.add(other);
    return ports;
  };
  const circuits: number[][] = [];
  for (const port of open) {
    const onward = reached(port, "from");
    const circuit = onward.size > 1 ? [...reached(port, "to")].filter((other) => onward.has(other)) : [port];
    for (const member of circuit) open.delete(member);
    if (circuit.length > 1) circuits.push(circuit);
  }
  return circuits;
}
