import {
  amount,
  type Expectation,
  listOf,
  object,
  optional,
  positive,
  shape,
  text,
  truth,
  whole,
  wholeBetween,
  wholeFrom,
} from "../../model/expect.js";
import { fleetOf } from "../../model/fleet.js";
import { InputError } from "../../model/input-error.js";
import type { Instance } from "../../model/instance.js";
import type { FleetPlan, LoggedShip, LoggedStop, Plan } from "../../model/plan.js";
import { validateFleetPlan, validateLoop } from "../../model/validate.js";
import { listed, quoted } from "../../model/wording.js";
import {
  type AcoParameters,
  acoParameters,
  type GaBeamParameters,
  type GreedyParameters,
  gaBeamParameters,
  greedyParameters,
} from "./classic-parameters.js";
import type { SearchOverrides } from "./parameters.js";
import { searchOverrides } from "./search-overrides.js";
import type { Solver } from "./solver.js";

const MOST_THREADS = 256;
const FLEET_SOLVERS: readonly unknown[] = ["auto", "search", "exact"];
const FOR_ONE_SHIP = ["top", "route", "mipStart", "greedy", "aco", "gaBeam"] as const;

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
  /** Replaces some of the search's parameters, as `docs/solvers.md` lists them. No value can make a plan invalid. */
  search?: SearchOverrides;
  /** Adds `operators` to the result: how often the search tried each, and how often that helped. Default: false. */
  statistics?: boolean;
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

/** The options of `solve` that a fleet takes too. */
export type CommonOptions = Pick<
  SolveOptions,
  "seconds" | "iterations" | "gap" | "seed" | "threads" | "signal" | "search" | "statistics"
>;

export interface FleetOptions extends CommonOptions {
  /** `"auto"`, `"search"` or `"exact"`. Default: `"auto"`. */
  solver?: string;
  /** Plans to start from, one for each ship. If they are valid, the result earns no less. */
  initial?: FleetPlan;
  /** Called with each better set of plans, and several times a second. */
  onProgress?: (progress: FleetProgress) => void;
}

export interface Standing {
  seconds: number;
  iterations: number;
  /** Of the best plan so far, or `null`. */
  profit: number | null;
  upperBound: number | null;
}

export interface Progress extends Standing {
  stops: readonly LoggedStop[];
}

export interface FleetProgress extends Standing {
  ships: readonly LoggedShip[];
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
  search: optional(searchOverrides),
  statistics: optional(truth),
  seed: optional(whole),
  threads: optional(wholeBetween(1, MOST_THREADS)),
  route: optional(listOf(text)),
  initial: optional(validateLoop),
  signal: optional(suchThat("an AbortSignal", (value) => typeof value.aborted === "boolean")),
  onProgress: optional(suchThat("a function", (value) => typeof value === "function")),
});

export function validateFleetOptions(given: unknown, instance: Instance): FleetOptions {
  const { initial, ...others } = object(given, "");
  const options = validateOptions(others, "");
  const unfit = FOR_ONE_SHIP.find((option) => options[option] !== undefined);
  if (unfit) throw new InputError(unfit, "is for one ship, and not for a fleet. Leave it out.");
  const { solver = "auto" } = options;
  if (!FLEET_SOLVERS.includes(solver)) {
    const name = quoted(typeof solver === "string" ? solver : solver.name);
    throw new InputError("solver", `${name} plans no fleet. Use one of ${FLEET_SOLVERS.join(", ")}.`);
  }
  const plans = optional(validateFleetPlan)(initial, "initial");
  const [needed, named] = [fleetOf(instance), plans?.ships].map((ships) => ships?.map(({ name }) => name));
  if (named && needed && JSON.stringify(named) !== JSON.stringify(needed)) {
    const [has, wants] = [named, needed].map((names) => listed(names.map(quoted)) || "no ship");
    throw new InputError("initial.ships", `the plans are for ${has}, and must be for ${wants}, in that order.`);
  }
  return { ...(options as FleetOptions), initial: plans };
}
