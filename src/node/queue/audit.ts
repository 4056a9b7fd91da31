import { InputError } from "../../model/input-error.js";
import type { Instance } from "../../model/instance.js";
import { replay } from "../../model/replay.js";
import { distinctFigures } from "../../model/wording.js";
import type { Result } from "../../solvers/result.js";
import { type Outcome, validateOutcome } from "../../study/job-line.js";
import { VERSION } from "../version.js";

/** A worker's outcome once its plan has been replayed here, or an error in its place. */
export function audited(answer: unknown, instance: () => Instance): Outcome {
  try {
    const outcome = validateOutcome(answer);
    return outcome.result ? { ...outcome, result: replayed(outcome.result, instance()) } : outcome;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { version: VERSION, error: `a worker's answer was refused: ${error.message}` };
  }
}

function replayed(result: Result, instance: Instance): Result {
  const refuse = (problem: string): never => {
    throw new InputError("", problem);
  };
  const claimsPlan = result.status === "optimal" || result.status === "feasible";
  if (claimsPlan !== (typeof result.profit === "number")) refuse("its status and its profit disagree.");
  if (typeof result.profit !== "number") return result;
  const { violations, profit, finalCapital, stops } = replay(instance, result);
  if (violations.length > 0) refuse(violations[0].message);
  if (profit !== result.profit) refuse(`its plan earns ${distinctFigures(profit, result.profit).join(", not ")}.`);
  if ((result.upperBound ?? profit) < profit) refuse("its bound is below its profit.");
  return { ...result, finalCapital, stops };
}
