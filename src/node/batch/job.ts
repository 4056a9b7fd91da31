import { createHash } from "node:crypto";
import type { Instance } from "../../model/instance.js";
import type { Overrides } from "../../model/settings.js";
import { validateInstance } from "../../model/validate.js";
import type { SolveOptions } from "../../solvers/options.js";
import type { Outcome } from "../../study/job-line.js";

/** One solve, as plain data. */
export interface Order {
  readonly key: string;
  /** The digest of the input's JSON. */
  readonly content: string;
  readonly overrides: Overrides;
  /** A built-in solver's name or, on this machine only, a module's URL. */
  readonly solver: string;
  readonly options: SolveOptions;
}

export interface Job {
  readonly order: Order;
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

/** Checks an order's instance, and remembers the last: neighbouring jobs mostly differ in seed or solver. */
export function instanceMaker(): (order: Order, json: string) => Instance {
  let last: { identity: string; instance: Instance } | undefined;
  return ({ content, overrides }, json) => {
    const identity = content + JSON.stringify(overrides);
    if (last?.identity !== identity) last = { identity, instance: validateInstance(JSON.parse(json), overrides) };
    return last.instance;
  };
}
