// What a batch and its workers keep in Redis. BullMQ hands out the jobs; instances and outcomes go by the batch's own keys.
import { object, oneOf, optional, shape, text, truth } from "../../model/expect.js";
import { InputError } from "../../model/input-error.js";
import { SETTINGS } from "../../model/settings.js";
import { validateOptions } from "../../solvers/interface/options.js";
import { SOLVER_NAMES } from "../../solvers/interface/solver-names.js";
import type { JobSpec } from "../batch/job.js";

export const QUEUE = "jobs";
export const PREFIX = "dtp";
/** How long the keys of a killed batch wait for it to resume. */
export const KEEP_SECONDS = 7 * 24 * 3600;

export interface QueuedJob extends JobSpec {
  readonly batch: string;
}

/** A hash of JSON texts by their digests. It exists for as long as the batch does. */
export const instancesKey = (batch: string): string => `${PREFIX}:batch:${batch}:instances`;
/** A list of outcomes, each with its job's key. */
export const outcomesKey = (batch: string): string => `${PREFIX}:batch:${batch}:outcomes`;

function digest(value: unknown, place: string): string {
  if (!/^[0-9a-f]{32}$/.test(text(value, place))) throw new InputError(place, "expected 32 hexadecimal digits.");
  return value as string;
}

export const validateJob = shape<QueuedJob>({
  batch: digest,
  key: digest,
  content: digest,
  // Their values are checked with the instance.
  overrides: (value, place) => {
    for (const name of Object.keys(object(value, place))) oneOf("setting", [...SETTINGS, "ships"])(name, place);
    return object(value, place);
  },
  loop: optional(truth),
  // Never a module: a worker runs no code that the queue names.
  solver: oneOf("solver", SOLVER_NAMES),
  options: validateOptions,
});
