// A tick makes a fact of what the plan says, so it waits for a plan that knows all that has been entered.
import { computed, effect, signal, untracked } from "@preact/signals";
import { instance } from "./instance.js";
import { plan, search } from "./plan.js";
import { tickOff, trip, tripFaults } from "./trip.js";

/** The ports of the stops that are ticked off on the screen, and not yet in the work. */
const awaited = signal<readonly string[]>();

/** Where the rest has no plan, the stops are those of the last tick. */
export const shownStops = computed(() => (plan.value?.stops.length ? plan.value.stops : (trip.value?.stops ?? [])));
export const stopsDone = computed(() => awaited.value?.length ?? trip.value?.done ?? 0);
export const canTick = computed(
  () => instance.value !== undefined && tripFaults.value.size === 0 && !search.value.error,
);

export function tickUpTo(done: number): void {
  const isBack = done <= (trip.value?.done ?? 0);
  awaited.value = isBack ? undefined : shownStops.value.slice(0, done).map(({ port }) => port);
  if (isBack && trip.value) tickOff(trip.value.stops, done);
}

effect(() => {
  const [ports, { isPending, news, output }] = [awaited.value, search.value];
  if (!ports || (isPending && !news)) return;
  awaited.value = undefined;
  untracked(() => {
    const current = (output ?? news)?.stops;
    const stops = current?.length ? current : trip.value?.stops;
    if (!current || !stops) return;
    const astray = ports.findIndex((port, stop) => stops[stop]?.port !== port);
    tickOff(stops, astray < 0 ? ports.length : astray);
  });
});
