import type { Instance, LoopInstance } from "./instance.js";
import type { Loop, Plan } from "./plan.js";
import { withKnownNames } from "./plan-names.js";
import { replay, type Verdict } from "./replay.js";
import { type LoopVerdict, replayLoop } from "./replay-loop.js";
import { isLoopForm, validateInstance, validateLoop, validateLoopInstance, validatePlan } from "./validate.js";

/**
 * Replays a plan, and lists every rule that it breaks.
 * @throws InputError if the instance is bad, or the plan has the wrong form.
 */
export function check(instance: Instance, plan: Plan & { rate?: undefined }): Verdict;
/** Replays one lap of a loop, which is told from a plan by its `rate`. A rate of `null` claims nothing. */
export function check(instance: LoopInstance, loop: Loop & { rate: number | null }): LoopVerdict;
// Untyped JSON takes the first signature, and `ReturnType` the last: both must be a plan's.
export function check(instance: Instance, plan: Plan): Verdict;
export function check(data: LoopInstance, plan: Plan | Loop): Verdict | LoopVerdict {
  if (isLoopForm(plan)) {
    const instance = validateLoopInstance(data);
    return replayLoop(instance, withKnownNames(instance, validateLoop(plan, "loop")));
  }
  const instance = validateInstance(data);
  return replay(instance, withKnownNames(instance, validatePlan(plan, "plan")));
}
