import { within } from "../math/tolerance.js";
import { ANYWHERE, type Instance, portIndexOf, startOf, visitLimit } from "./instance.js";
import { sailingOf, straightDistance } from "./travel.js";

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
  const avoided = new Set(voyage.avoid);
  const allowed = [...ports.keys()].filter((port) => !avoided.has(ports[port].name));
  const reach = voyage.within;
  if (reach === undefined) return allowed;
  const [distance, start] = [straightDistance(instance), portIndexOf(instance).get(startOf(instance)) as number];
  return allowed.filter((port) => within(distance(start, port), reach, reach));
}

/**
 * A buyer that one voyage or lap reaches after `seller`, within its legs, time and stops, by Bellman and Ford's rounds.
 * It relaxes the rest: cash, required ports, and the visits to ports that are merely passed.
 */
export function buyerInReach(
  instance: Instance,
  isLoop: boolean,
  allowed: readonly number[],
  seller: number,
  isBuyer: (port: number) => boolean,
): number | undefined {
  const { ports, voyage } = instance;
  const { maxTime = Infinity, maxStops = Infinity } = voyage;
  const [sailing, index] = [sailingOf(instance), portIndexOf(instance)];
  // Where any port may come first, the seller does. A round trip may then skip any one stay, so none is counted.
  const startsAnywhere = !isLoop && startOf(instance) === ANYWHERE;
  const origin = isLoop || startsAnywhere ? seller : (index.get(startOf(instance)) as number);
  const end = voyage.end === undefined ? origin : index.get(voyage.end);
  const stayAt = (port: number): number => (startsAnywhere && end === origin ? 0 : (ports[port].stay ?? 0));
  const isOnce = visitLimit(voyage) === 1;
  const quickest = new Map<number, number>();
  const endsHere = allowed.filter((port) => port === seller || port === end);

  let labels: Label[] = [
    { port: origin, stage: origin === seller ? TO_SELL : TO_BUY, time: isLoop ? stayAt(origin) : 0 },
  ];
  for (let legsLeft = isLoop ? maxStops : maxStops + 1; legsLeft > 0 && labels.length > 0; legsLeft--) {
    const next = new Map<number, Label>();
    for (const label of labels.sort((a, b) => b.stage - a.stage)) {
      for (const port of sailing.isMetric && label.port !== seller ? endsHere : allowed) {
        if (port === label.port || sailing.leastTime(label.port, port) === Infinity) continue;
        const arrival = label.time + sailing.time(label.port, port);
        if (arrival === Infinity || !within(arrival, maxTime, arrival)) continue;
        if (isOnce && port === seller && port !== origin && label.stage !== TO_BUY) continue;
        const advances = label.stage === TO_BUY ? port === seller : label.stage === TO_SELL && isBuyer(port);
        const stage = advances ? label.stage + 1 : label.stage;
        const buyer = stage === SOLD ? (label.buyer ?? port) : undefined;
        if (stage === SOLD && (end === undefined || port === end)) return buyer;
        if (isOnce && (port === origin || port === end)) continue;
        const [state, time] = [stage * ports.length + port, arrival + stayAt(port)];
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
