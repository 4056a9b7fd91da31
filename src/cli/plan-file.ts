import type { Instance } from "../model/instance.js";
import type { Loop, Plan } from "../model/plan.js";
import { withKnownNames } from "../model/plan-names.js";
import { listed, quoted } from "../model/wording.js";
import { warn } from "./output.js";

/** A plan or loop from a file, with the instance's names. The user is told of each name that was taken for another. */
export function matchedTo<T extends Plan | Loop>(instance: Instance, plan: T): T {
  const matches: string[] = [];
  const matched = withKnownNames(instance, plan, (written, known) =>
    matches.push(`${quoted(written)} as ${quoted(known)}`),
  );
  if (matches.length > 0) warn(`the plan's names are read so: ${listed(matches)}.`);
  return matched;
}
