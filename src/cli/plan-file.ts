import type { Instance } from "../model/instance.js";
import type { AnyPlan } from "../model/plan-kinds.js";
import { withKnownNames } from "../model/plan-names.js";
import { listed, quoted } from "../model/wording.js";
import { warn } from "./output.js";

/** A plan from a file, with the instance's names. The user is told of each name that was taken for another. */
export function matchedTo<T extends AnyPlan>(instance: Instance, plan: T): T {
  const matches: string[] = [];
  const matched = withKnownNames(instance, plan, (written, known) =>
    matches.push(`${quoted(written)} as ${quoted(known)}`),
  );
  if (matches.length > 0) warn(`the plan's names are read so: ${listed(matches)}.`);
  return matched;
}
