import { amount, finite, listOf, object, oneOf, optional, shape, text, whole } from "../model/expect.js";
import { InputError } from "../model/input-error.js";
import { kindOf, PLAN_KINDS } from "../model/plan-kinds.js";
import type { Overrides } from "../model/settings.js";
import type { SolveOptions } from "../solvers/interface/options.js";
import type { AnyResult, Trace } from "./trial.js";

/** The options of a solve and the voyage's overrides, side by side. */
export type JobSettings = Omit<SolveOptions, "solver" | "seed"> &
  Overrides & { solver: string; seed: number; loop?: boolean };

/** What came of a job: a result or an error. */
export interface Outcome {
  /** Of the product that did the job. */
  readonly version: string;
  readonly result?: AnyResult;
  readonly trace?: Trace;
  readonly error?: string;
}

/** One line of a results file. */
export interface JobLine extends Outcome {
  readonly key: string;
  readonly input: string;
  /** A digest of the input's data. */
  readonly content: string;
  readonly settings: JobSettings;
  /** The names of the settings that a sweep gave. */
  readonly swept: readonly string[];
}

// Open, so that a later release may add fields.
const OPEN = { open: true };

const resultFigures = shape(
  {
    status: oneOf("status", ["optimal", "feasible", "infeasible", "unknown"]),
    solver: text,
    seconds: amount,
    profit: optional(finite),
    rate: optional(finite),
    upperBound: optional(finite),
  },
  OPEN,
);

const outcomeFields = shape(
  { version: text, result: optional(resultFigures), trace: optional(listOf(listOf(finite))), error: optional(text) },
  OPEN,
);

const jobFields = shape(
  { key: text, input: text, content: text, settings: shape({ solver: text, seed: whole }, OPEN), swept: listOf(text) },
  OPEN,
);

export function validateOutcome(data: unknown): Outcome {
  outcomeFields(data, "");
  const { version, result, trace, error } = data as Outcome;
  if (!result === (typeof error !== "string")) throw new InputError("", "expected either a result or an error.");
  if (typeof result?.profit === "number") PLAN_KINDS[kindOf(result)].validatePlan(result, "result");
  return { version, result, trace, error };
}

export function validateJobLine(data: unknown): JobLine {
  jobFields(object(data, ""), "");
  validateOutcome(data);
  return data as JobLine;
}
