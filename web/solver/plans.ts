// What voyages, loops and fleets' plans have in common.
import type { FleetPlan, Loop } from "../../src/model/plan.js";

/** A plan of any of these kinds, as a search may start from it. */
export type Known = Partial<Loop & FleetPlan>;

/** The profit, or a loop's rate. */
export function scoreOf(plan: { profit: number | null; rate?: number | null }): number | null {
  return plan.rate ?? plan.profit;
}

/** Without the profits that it claims, which hold only for the instance that it was found for. */
export function bare({ stops, cargo, ships }: Known): Known {
  return ships ? { ships: ships.map(({ name, stops }) => ({ name, stops })) } : { stops, cargo };
}
