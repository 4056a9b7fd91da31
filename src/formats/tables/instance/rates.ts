import { amount, optional, positive } from "../../../model/expect.js";
import type { Travel } from "../../../model/instance.js";

/** The settings that turn distances into times and costs. */
export const RATES = ["speed", "costPerDistance", "maxLeg"] as const;

/** Legs or lanes whose `time` is still a distance, at the rates that the same travel holds. */
export function atRates({ speed, costPerDistance, maxLeg, ...travel }: Travel): Travel {
  const pace = optional(positive)(speed, "travel.speed") ?? 1;
  const rate = optional(amount)(costPerDistance, "travel.costPerDistance");
  const longest = optional(amount)(maxLeg, "travel.maxLeg") ?? Infinity;
  if (travel.lanes) {
    const lanes = travel.lanes
      .filter(({ time }) => time <= longest)
      .map((lane) => ({ ...lane, time: lane.time / pace, ...(rate && { cost: (lane.cost ?? 0) + rate * lane.time }) }));
    return { ...travel, lanes };
  }
  const byLeg = (figure: (distance: number, from: number, to: number) => number | null) =>
    travel.time?.map((legs, from) =>
      legs.map((distance, to) => (distance === null || distance > longest ? null : figure(distance, from, to))),
    );
  const costOf = (distance: number, from: number, to: number) => {
    const fixed = travel.cost ? travel.cost[from][to] : 0;
    return fixed === null ? null : fixed + (rate ?? 0) * distance;
  };
  return {
    ...travel,
    time: byLeg((distance) => distance / pace),
    ...((rate || travel.cost) && { cost: byLeg(costOf) }),
  };
}
