import { InputError } from "../../model/input-error.js";
import type { Instance } from "../../model/instance.js";
import { kindOf, PLAN_KINDS } from "../../model/plan-kinds.js";
import { type Outcome, validateOutcome } from "../../study/job-line.js";
import { type AnyResult, kindSought, scoreOf } from "../../study/trial.js";
import type { JobSpec } from "../batch/job.js";
import { VERSION } from "../version.js";

/** A worker's outcome once its plan has been replayed here, or an error in its place. */
export function audited(answer: unknown, { loop = false }: JobSpec, instance: () => Instance): Outcome {
  try {
    const outcome = validateOutcome(answer);
    return outcome.result ? { ...outcome, result: replayed(outcome.result, loop, instance()) } : outcome;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { version: VERSION, error: `a worker's answer was refused: ${error.message}` };
  }
}

function replayed(result: AnyResult, loop: boolean, instance: Instance): AnyResult {
  const kind = kindSought(instance, loop);
  const refuse = (problem: string): never => {
    throw new InputError("", problem);
  };
  if (kindOf(result) !== kind) refuse(`it is not a ${kind}.`);
  const claimsPlan = result.status === "optimal" || result.status === "feasible";
  const claimed = scoreOf(result);
  if ([claimed, result.profit].some((figure) => claimsPlan !== (typeof figure === "number")))
    refuse("its status and its profit disagree.");
  if (typeof claimed !== "number") return result;
  // No answer may bring the cash of a voyage under way.
  const { valid, violations, ...figures } = PLAN_KINDS[kind].replay(instance, { ...result, arrival: undefined });
  if (!valid) refuse(violations[0].message);
  if ((result.upperBound ?? claimed) < claimed) refuse("its bound is below what its plan earns.");
  // The replay has checked the claim, but a worker of another release may round the last digit otherwise.
  const upperBound = typeof result.upperBound === "number" ? Math.max(result.upperBound, scoreOf(figures)) : null;
  return { ...result, ...figures, upperBound } as AnyResult;
}
