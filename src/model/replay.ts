import type { Instance } from "./instance.js";
import type { Arrival, LoggedStop, Plan, Stop } from "./plan.js";
import type { Fill } from "./ship.js";
import type { Violation } from "./violation.js";
import { Commons, VoyageReplay } from "./voyage-replay.js";

/** What a plan does when it is sailed. The figures of an invalid plan take it as written, as far as it can be. */
export interface Verdict {
  valid: boolean;
  profit: number;
  finalCapital: number;
  /** Every broken rule, in the order of the stops. */
  violations: Violation[];
  stops: LoggedStop[];
  /** For a plan with an `arrival`: the stop from which on it was judged. */
  judgedFrom?: number;
}

/**
 * Sails a plan stop by stop. This is the only judge of a plan. An `arrival` counts only where it is passed here, so that no
 * plan that is offered to a solver can bring its own cash.
 */
export function replay(instance: Instance, plan: Plan, arrival?: Arrival): Verdict {
  const commons = new Commons(instance);
  const voyage = sailed(plan, commons, arrival);
  const { profit } = voyage.ship;
  const violations = [...voyage.violations(), ...commons.missedContracts()];
  const finalCapital = instance.voyage.capital + profit;
  const verdict = { valid: violations.length === 0, profit, finalCapital, violations, stops: voyage.stops };
  return arrival ? { ...verdict, judgedFrom: arrival.stop } : verdict;
}

/** By stop: what each trade of a voyage comes to, sales first. */
export function fillsOf(instance: Instance, stops: readonly Stop[]): Fill[][] {
  return sailed({ stops }, new Commons(instance)).ship.fills;
}

function sailed(plan: Plan, commons: Commons, arrival?: Arrival): VoyageReplay {
  const voyage = new VoyageReplay(commons.instance, plan, commons, arrival);
  while (!voyage.isOver) voyage.makeStop();
  return voyage;
}
