import { createHash } from "node:crypto";
import type { Instance } from "../../model/instance.js";
import type { Overrides } from "../../model/settings.js";
import { validateFleetInstance, validateLoopInstance } from "../../model/validate.js";
import type { SolveOptions } from "../../solvers/interface/options.js";
import type { Outcome } from "../../study/job-line.js";

/** One solve, as plain data. */
export interface JobSpec {
  readonly key: string;
  /** The digest of the input's JSON. */
  readonly content: string;
  readonly overrides: Overrides;
  /** Whether it asks for the best loop, and not the best voyage. */
  readonly loop?: boolean;
  /** A built-in solver's name or, on this machine only, a module's URL. */
  readonly solver: string;
  readonly options: SolveOptions;
}

export interface Job {
  readonly spec: JobSpec;
  /** The input as JSON text, shared by all its jobs. */
  readonly json: string;
  /** To be called at most once. */
  record(outcome: Outcome): void;
}

/** Gets jobs done, taking them from the iterator only as it has room. An abort drops those under way. */
export type Dispatch = (jobs: Iterator<Job>, signal: AbortSignal) => Promise<void>;

export function digestOf(data: string | Uint8Array): string {
  return createHash("sha256").update(data).digest("hex").slice(0, 32);
}

/** Checks a job's instance, and remembers the last: neighbouring jobs mostly differ in seed or solver. */
export function instanceMaker(): (spec: JobSpec, json: string) => Instance {
  let last: { identity: string; instance: Instance } | undefined;
  return ({ content, overrides, loop }, json) => {
    const identity = JSON.stringify([content, overrides, loop]);
    const validate = loop ? validateLoopInstance : validateFleetInstance;
    if (last?.identity !== identity) last = { identity, instance: validate(JSON.parse(json), overrides) };
    return last.instance;
  };
}
