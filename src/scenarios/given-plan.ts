import { InputError } from "../model/input-error.js";
import type { Instance } from "../model/instance.js";
import type { LoggedStop, Plan } from "../model/plan.js";
import { withKnownNames } from "../model/plan-names.js";
import { replay, type Verdict } from "../model/replay.js";
import { isLoopForm, validatePlan } from "../model/validate.js";

const LOGGED_FIGURES = ["time", "cash", "load", "volume", "arrival", "waiting"] as const;

/**
 * The replay of a voyage, which must be valid. As a record of what happened it need only have the right ends, and the
 * figures that it logs stand. For a voyage `underWay`, its `arrival` counts.
 */
export function givenPlan(instance: Instance, given: Plan, { asRecord = false, underWay = false } = {}): Verdict {
  if (isLoopForm(given))
    throw new InputError("plan", "is a loop, and only a voyage can be sailed here. Give one from solve.");
  const plan = withKnownNames(instance, validatePlan(given, "plan"));
  const verdict = replay(instance, plan, underWay ? plan.arrival : undefined);
  const breach = verdict.violations.find(({ rule }) => !asRecord || ["stops", "start", "end"].includes(rule));
  if (breach) {
    const advice = "Give the settings that the plan was made with; check lists all its faults.";
    throw new InputError(breach.stop === null ? "plan" : `plan: stop ${breach.stop}`, `${breach.message}. ${advice}`);
  }
  for (const [index, stop] of asRecord ? verdict.stops.entries() : []) {
    const logged: Partial<LoggedStop> = given.stops[index];
    for (const field of LOGGED_FIGURES) if (Number.isFinite(logged[field])) stop[field] = logged[field] as number;
  }
  return verdict;
}
