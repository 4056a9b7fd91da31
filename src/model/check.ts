import type { Instance, LoopInstance } from "./instance.js";
import type { FleetPlan, Loop, Plan } from "./plan.js";
import { type AnyPlan, type AnyVerdict, kindOf, PLAN_KINDS } from "./plan-kinds.js";
import { withKnownNames } from "./plan-names.js";
import type { Verdict } from "./replay.js";
import type { FleetVerdict } from "./replay-fleet.js";
import type { LoopVerdict } from "./replay-loop.js";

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
export function check(data: LoopInstance, plan: AnyPlan): AnyVerdict {
  const kind = kindOf(plan);
  const { validateInstance, validatePlan, replay } = PLAN_KINDS[kind];
  const instance = validateInstance(data);
  return replay(instance, withKnownNames(instance, validatePlan(plan, kind === "loop" ? "loop" : "plan")));
}
