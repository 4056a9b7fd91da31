import {
  amount,
  type Expectation,
  listOf,
  optional,
  positive,
  shape,
  text,
  truth,
  whole,
  wholeBetween,
  wholeFrom,
} from "../../model/expect.js";
import { InputError } from "../../model/input-error.js";
import type { LoggedStop, Plan } from "../../model/plan.js";
import { validateLoop } from "../../model/validate.js";
import {
  type AcoParameters,
  acoParameters,
  type GaBeamParameters,
  type GreedyParameters,
  gaBeamParameters,
  greedyParameters,
} from "./classic-parameters.js";
import type { Solver } from "./solver.js";

const MOST_THREADS = 256;

export interface SolveOptions {
  /** A built-in solver's name, or a solver of your own. Default: `"auto"`. */
  solver?: string | Solver;
  /** Limit on all computing. Default: 1.5, or none if `iterations` is set. */
  seconds?: number;
  /** Limit on work, over all threads. The same limit, seed and thread count give the same plan. Default: none. */
  iterations?: number;
  /** Stops once the bound is within this many percent of the profit. Default: 0. */
  gap?: number;
  /** How many plans to find, each trading at a different set of ports. The others are the result's `alternatives`. Default: 1. */
  top?: number;
  /** Lets `milp` start from a short search's plan. Default: false. */
  mipStart?: boolean;
  greedy?: GreedyParameters;
  aco?: AcoParameters;
  gaBeam?: GaBeamParameters;
  /** Default: 1. */
  seed?: number;
  /** Default: every core in Node, and 1 elsewhere. */
  threads?: number;
  /** Port names from start to end. Only the trades are then chosen, and the status and bound speak of this route. */
  route?: readonly string[];
  /** A plan to start from. If it is valid, the result earns no less; if not, its route still serves as a hint. */
  initial?: Plan;
  /** Aborting ends the solve early with the best plan so far. It does not reject. */
  signal?: AbortSignal;
  /** Called with each better plan, and several times a second. */
  onProgress?: (progress: Progress) => void;
}

export interface Progress {
  seconds: number;
  iterations: number;
  /** Of the best plan so far, or `null`. */
  profit: number | null;
  upperBound: number | null;
  stops: readonly LoggedStop[];
}

function suchThat<T>(description: string, holds: (value: Record<string, unknown>) => boolean): Expectation<T> {
  return (value, place) => {
    if (!holds(value as Record<string, unknown>)) throw new InputError(place, `expected ${description}.`);
    return value as T;
  };
}

export const validateOptions = shape<SolveOptions>({
  solver: optional(
    suchThat(
      "a solver's name, or an object with a name and a solve method",
      (value) => typeof value === "string" || (typeof value.name === "string" && typeof value.solve === "function"),
    ),
  ),
  seconds: optional(positive),
  iterations: optional(wholeFrom(1)),
  top: optional(wholeBetween(1, 1000)),
  gap: optional(amount),
  mipStart: optional(truth),
  greedy: optional(greedyParameters),
  aco: optional(acoParameters),
  gaBeam: optional(gaBeamParameters),
  seed: optional(whole),
  threads: optional(wholeBetween(1, MOST_THREADS)),
  route: optional(listOf(text)),
  initial: optional(validateLoop),
  signal: optional(suchThat("an AbortSignal", (value) => typeof value.aborted === "boolean")),
  onProgress: optional(suchThat("a function", (value) => typeof value === "function")),
});
