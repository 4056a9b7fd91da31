import { amount, optional, positive } from "../../../model/expect.js";
import type { FleetShip, Travel } from "../../../model/instance.js";

/** The settings that turn distances into times and costs. */
export const RATES = ["speed", "costPerDistance", "maxLeg"] as const;

/** Turns the distances of legs or lanes into times and costs: the shared ones, and those of ships with travel of their own. */
export function withRatesTakenIn(shared: Travel, ships: readonly FleetShip[]): Travel {
  const travel = atRates(shared, "travel");
  ships.forEach((ship, index) => {
    if (!ship.travel) return;
    const own = { ...shared, ...ship.travel };
    // A ship that sails for free must not fall back on the shared costs.
    if (travel.cost && !own.cost) own.cost = own.time?.map((legs) => legs.map(() => 0));
    ship.travel = atRates(own, `fleet[${index}].travel`);
  });
  return travel;
}

/** Legs or lanes whose `time` is still a distance, at the rates that the same travel holds. */
function atRates({ speed, costPerDistance, maxLeg, ...travel }: Travel, place: string): Travel {
  const pace = optional(positive)(speed, `${place}.speed`) ?? 1;
  const rate = optional(amount)(costPerDistance, `${place}.costPerDistance`);
  const longest = optional(amount)(maxLeg, `${place}.maxLeg`) ?? Infinity;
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
