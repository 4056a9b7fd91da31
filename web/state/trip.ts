// A voyage under way: the stops that are ticked off are facts, and only the rest is planned.
import { computed } from "@preact/signals";
import { amount, optional } from "../../src/model/expect.js";
import { ANYWHERE, type Instance, portIndexOf } from "../../src/model/instance.js";
import type { LoggedStop } from "../../src/model/plan.js";
import { sailingOf } from "../../src/model/travel.js";
import { problemWith } from "../sheets/entry.js";
import { edit, type Trip, watched, work } from "./work.js";

export const trip = watched("trip");
export const arrival = computed(() => trip.value?.arrival);

export const arrivalFaults = computed(() => {
  const problems = (["cash", "clock"] as const).map((name) => [
    name,
    problemWith(arrival.value?.[name], optional(amount)),
  ]);
  return new Map(problems.filter(([, problem]) => problem) as ["cash" | "clock", string][]);
});

/** Cash, cargo and time on arrival at the next stop: as they were found, or else as the stops before it leave them. */
export function presentOf(instance: Instance, { stops, done, arrival: found }: Trip) {
  const stop = Math.min(done, stops.length - 1);
  const cargo = new Map(Object.entries(instance.voyage.cargo ?? {}));
  for (const { sell, buy } of stops.slice(0, stop)) {
    for (const [good, units] of Object.entries(sell)) cargo.set(good, (cargo.get(good) ?? 0) - units);
    for (const [good, units] of Object.entries(buy)) cargo.set(good, (cargo.get(good) ?? 0) + units);
  }
  const left = stops[stop - 1];
  const [from, to] = [left, stops[stop]].map(({ port }) => portIndexOf(instance).get(port) as number);
  const sailing = sailingOf(instance);
  const { cash, clock } = found?.stop === stop ? (found as { cash?: number; clock?: number }) : {};
  return {
    at: stops[stop].port,
    stop,
    cargo: Object.fromEntries([...cargo].filter(([, units]) => units > 0)),
    cash: cash ?? Math.max(0, left.cash - sailing.cost(from, to) - (instance.ports[to].fee ?? 0)),
    clock: clock ?? left.time + sailing.time(from, to),
  };
}

/** At its last stop a voyage has only sales left to plan, as has one that may end anywhere and make no more calls. */
export function restFrom(instance: Instance, { stops, done }: Trip): Instance {
  const isLast = done >= stops.length - (instance.voyage.end === ANYWHERE ? 0 : 1);
  return isLast ? { ...instance, voyage: { ...instance.voyage, end: ANYWHERE, maxStops: stops.length - 2 } } : instance;
}

/** Ticks off the stops up to `done`. Going on along the plan changes nothing in it; going back does. */
export function tickOff(stops: readonly LoggedStop[], done: number): void {
  const before = trip.value;
  const isBack = done < (before?.done ?? 0);
  if (done === 0) abandonTrip();
  else edit({ trip: { stops, done, arrival: isBack ? { stop: done } : before?.arrival } });
}

export function found(figures: Omit<NonNullable<Trip["arrival"]>, "stop">): void {
  const now = trip.value as Trip;
  const earlier = now.arrival?.stop === now.done ? now.arrival : undefined;
  edit({ trip: { ...now, arrival: { ...earlier, ...figures, stop: now.done } } }, `found ${Object.keys(figures)}`);
}

export function abandonTrip(): void {
  edit({ trip: undefined });
}

/** The next voyage starts where this one ended, with its cash. */
export function sailOn({ stops }: Trip): void {
  const { port, cash } = stops[stops.length - 1];
  const capital = Math.floor(100 * cash + 1e-6) / 100;
  edit({ trip: undefined, settings: { ...work.value.edits.settings, start: port, capital, cargo: null } });
}
