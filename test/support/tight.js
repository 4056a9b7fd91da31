import { edited } from "./instances.js";
import { timetable } from "./oracle/course.js";
import { bestPlan } from "./oracle/optimum.js";
import { replayed } from "./oracle/replay.js";
import { Routes } from "./oracle/routes.js";

/** Lets a port's last single window, and each deadline, end at the moment at which the plan last needs it. */
function closeBehind(instance, { stops }, loop) {
  const routes = new Routes(instance, loop);
  const route = stops.map(({ port }) => routes.indexOf(port));
  const steps = stops.map(({ contracts = [] }) =>
    contracts
      .flatMap(Object.entries)
      .map(([action, name]) => ({ action, contract: instance.contracts.find((other) => other.name === name) })),
  );
  const times = timetable(routes, route, steps);
  for (const [stop, port] of route.entries()) {
    let clock = times[stop].begin;
    for (const window of route.lastIndexOf(port) === stop ? (instance.ports[port].windows ?? []) : [])
      if (!window.every && (window.from ?? 0) <= clock && !(window.to < clock)) window.to = clock;
    for (const { action, contract } of steps[stop]) {
      contract[`${action}By`] = Math.max(clock, contract[`${action}From`] ?? 0);
      clock = contract[`${action}By`] + (contract[`${action}Time`] ?? 0);
    }
  }
}

/** The instance with no time, stop or cash to spare for its best plan, so that a rule that cuts too much loses that plan. */
export function tightened(instance, { loop = false } = {}) {
  const best = bestPlan(instance, { loop });
  if (!best || best.time === 0) return instance;
  const limits = { maxTime: best.time, maxStops: best.stops.length - (loop ? 0 : 2) };
  const timed = edited(instance, (copy) => closeBehind(copy, best, loop));
  const withReserve = (reserve) => edited(timed, ({ voyage }) => Object.assign(voyage, limits, { reserve }));
  if (loop) return withReserve(undefined);
  let reserve = instance.voyage.reserve ?? 0;
  for (let step = 128; step > 1e-4; step /= 2) if (!replayed(withReserve(reserve + step), best).broken) reserve += step;
  return withReserve(reserve);
}
