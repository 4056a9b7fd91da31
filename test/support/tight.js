import { edited } from "./instances.js";
import { bestPlan, replayed } from "./oracles.js";

/** The instance with no time, stop or cash to spare for its best plan, so that a rule that cuts too much loses that plan. */
export function tightened(instance, { loop = false } = {}) {
  const best = bestPlan(instance, { loop });
  if (!best || best.time === 0) return instance;
  const limits = { maxTime: best.time, maxStops: best.stops.length - (loop ? 0 : 2) };
  const withReserve = (reserve) => edited(instance, ({ voyage }) => Object.assign(voyage, limits, { reserve }));
  if (loop) return withReserve(undefined);
  let reserve = instance.voyage.reserve ?? 0;
  for (let step = 128; step > 1e-4; step /= 2) if (!replayed(withReserve(reserve + step), best).broken) reserve += step;
  return withReserve(reserve);
}
