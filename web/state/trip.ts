// A voyage under way: the stops that are ticked off are facts, and only the rest is planned.
import { computed } from "@preact/signals";
import { amount, optional } from "../../src/model/expect.js";
import { type Instance, portIndexOf } from "../../src/model/instance.js";
import type { LoggedStop } from "../../src/model/plan.js";
import { sailingOf } from "../../src/model/travel.js";
import { figure, quoted } from "../../src/model/wording.js";
import { momentText } from "../../src/report/hours.js";
import { problemWith } from "../sheets/entry.js";
import type { Present } from "../solver/rest.js";
import { goodNames, hasContracts, hasFleet, hasWindows, instance, portNames, settings, sheets } from "./instance.js";
import { type Arrival, change, edit, goal, type Trip, watched, work } from "./work.js";

const ticks = watched("trip");

/** The ticks wait while a loop or a fleet is planned. */
export const trip = computed(() =>
  goal.value === "voyage" && !hasFleet.value && ticks.value?.done ? ticks.value : undefined,
);

export const isOver = ({ stops, done }: Trip): boolean => done >= stops.length;

/** What was entered for the next stop, or for the last once the voyage is over. */
export function entered({ stops, done, arrivals }: Trip): Arrival {
  const stop = Math.min(done, stops.length - 1);
  const { port } = stops[stop];
  return arrivals.find((arrival) => arrival.stop === stop && arrival.port === port) ?? { stop, port };
}

function clockProblem(underWay: Trip): string | undefined {
  const { stop, clock } = entered(underWay);
  const left = underWay.stops[stop - 1];
  const shown = (time: number): string => (instance.value ? momentText(instance.value, time) : figure(time));
  // The itinerary rounds its times, and what it shows may be entered.
  if (typeof clock !== "number" || clock >= left.time || shown(clock) === shown(left.time))
    return problemWith(clock, optional(amount));
  return `${shown(clock)} is before you left ${quoted(left.port)}, at ${shown(left.time)}. If you left sooner, untick that stop and enter its time.`;
}

/** What keeps the rest from being planned. */
export const tripFaults = computed(() => {
  const underWay = trip.value;
  if (!underWay) return new Map<never, string>();
  const gone = underWay.stops.slice(0, underWay.done + 1).find(({ port }) => !portNames.value.includes(port));
  const problems = [
    ["cash", problemWith(entered(underWay).cash, optional(amount))],
    ["clock", clockProblem(underWay)],
    ["stops", gone && `it has a stop at ${quoted(gone.port)}, which is gone from Ports. Undo that, or start over.`],
  ];
  return new Map(problems.filter(([, problem]) => problem) as ["cash" | "clock" | "stops", string][]);
});

function cargoAfter(stops: readonly LoggedStop[]): Record<string, number> {
  const cargo = new Map(Object.entries((settings.peek().cargo ?? {}) as Record<string, number>));
  for (const { sell, buy } of stops) {
    for (const [good, units] of Object.entries(sell)) cargo.set(good, (cargo.get(good) ?? 0) - units);
    for (const [good, units] of Object.entries(buy)) cargo.set(good, (cargo.get(good) ?? 0) + units);
  }
  return Object.fromEntries([...cargo].filter(([good, units]) => units > 0 && goodNames.peek().includes(good)));
}

/** Cash, cargo and time on arrival at the next stop: as they were found, or else as the stops before it leave them. */
export function presentOf(instance: Instance, underWay: Trip): Present {
  const { stop, port, cash, clock } = entered(underWay) as Arrival & { cash?: number; clock?: number };
  const left = underWay.stops[stop - 1];
  const [from, to] = [left.port, port].map((name) => portIndexOf(instance).get(name) as number);
  const sailing = sailingOf(instance);
  // A leg that has been sailed may since have been taken off the map.
  const [time, cost] = [sailing.time(from, to), sailing.cost(from, to)].map((figure) =>
    figure < Infinity ? figure : 0,
  );
  return {
    at: port,
    stop,
    cargo: cargoAfter(underWay.stops.slice(0, stop)),
    cash: cash ?? Math.max(0, left.cash - cost - (instance.ports[to].fee ?? 0)),
    clock: Math.max(left.time, clock ?? left.time + time),
  };
}

/** Ticks off the stops up to `done`, as these have them. */
export function tickOff(stops: readonly LoggedStop[], done: number): void {
  edit({ trip: { stops, done, arrivals: ticks.value?.arrivals ?? [] } });
}

export function found(figures: Pick<Arrival, "cash" | "clock">): void {
  const now = trip.value as Trip;
  const arrival = { ...entered(now), ...figures };
  const others = now.arrivals.filter(({ stop }) => stop !== arrival.stop);
  edit({ trip: { ...now, arrivals: [...others, arrival] } }, `found ${Object.keys(figures)}`);
}

export function abandonTrip(): void {
  edit({ trip: undefined });
}

/** The next voyage starts where and when this one ended, with its cash and what is unsold, and without the contracts done. */
export function sailOn(stops: readonly LoggedStop[]): void {
  const { port, cash, time } = stops[stops.length - 1];
  const [{ edits, sheets: changed }, cargo] = [work.value, cargoAfter(stops)];
  const delivered = new Set<unknown>(
    stops.flatMap(({ contracts = [] }) => contracts.flatMap(({ unload }) => unload ?? [])),
  );
  const hasClock = hasWindows.value || hasContracts.value || settings.value.startTime !== undefined;
  const next = {
    start: port,
    capital: Math.floor(100 * cash + 1e-6) / 100,
    cargo: Object.keys(cargo).length > 0 ? cargo : null,
    ...(hasClock && { startTime: Math.ceil(100 * time - 1e-6) / 100 }),
  };
  const contracts = sheets.value.contracts.filter(({ name }) => !delivered.has(name));
  change({
    sheets: delivered.size > 0 ? { ...changed, contracts } : changed,
    edits: { ...edits, trip: undefined, settings: { ...edits.settings, ...next } },
  });
}
