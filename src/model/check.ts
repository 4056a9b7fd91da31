import type { Instance, LoopInstance } from "./instance.js";
import type { FleetPlan, Loop, Plan } from "./plan.js";
import { withKnownNames } from "./plan-names.js";
import { replay, type Verdict } from "./replay.js";
import { type FleetVerdict, replayFleet } from "./replay-fleet.js";
import { type LoopVerdict, replayLoop } from "./replay-loop.js";
import {
  isFleetForm,
  isLoopForm,
  validateFleetInstance,
  validateFleetPlan,
  validateInstance,
  validateLoop,
  validateLoopInstance,
  validatePlan,
} from "./validate.js";

/**
 * Replays a plan, and lists every rule that it breaks.
 * @throws InputError if the instance is bad, or the plan has the wrong form.
 */
export function check(instance: Instance, plan: Plan & { rate?: undefined }): Verdict;
/** Replays one lap of a loop, which is told from a plan by its `rate`. A rate of `null` claims nothing. */
export function check(instance: LoopInstance, loop: Loop & { rate: number | null }): LoopVerdict;
/** Replays a fleet's plans, which are told by their `ships`. */
export function check(instance: Instance, plans: FleetPlan): FleetVerdict;
// Untyped JSON takes the first signature, and `ReturnType` the last: both must be a plan's.
export function check(instance: Instance, plan: Plan): Verdict;
export function check(data: LoopInstance, plan: Plan | Loop | FleetPlan): Verdict | LoopVerdict | FleetVerdict {
  if (isFleetForm(plan)) {
    const instance = validateFleetInstance(data);
    return replayFleet(instance, withKnownNames(instance, validateFleetPlan(plan, "plan")));
  }
  if (isLoopForm(plan)) {
    const instance = validateLoopInstance(data);
    return replayLoop(instance, withKnownNames(instance, validateLoop(plan, "loop")));
  }
  const instance = validateInstance(data);
  const checked = withKnownNames(instance, validatePlan(plan, "plan"));
  return replay(instance, checked, checked.arrival);
}
