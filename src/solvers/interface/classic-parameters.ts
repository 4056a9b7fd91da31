import {
  amount,
  between,
  oneOf,
  optional,
  positive,
  shape,
  whole,
  wholeBetween,
  wholeFrom,
} from "../../model/expect.js";

export const PORT_RULES = ["min-cost", "min-time", "combined"] as const;
export type PortRule = (typeof PORT_RULES)[number];

export interface GreedyParameters {
  /** How the next port is chosen; `"best"` tries all three. Default: `"min-cost"`. */
  rule?: PortRule | "best";
  /** Above 1, it tries the rule's five favourite ports this many steps deep, and goes the richest way. Default: 1. */
  lookAhead?: number;
  /** Local search on the finished route. Default: `"none"`. */
  improve?: "none" | "2-opt" | "3-opt";
}

/** The number of colony iterations is the `iterations` option of `solve`. Default: 50. */
export interface AcoParameters {
  /** Default: 10. */
  ants?: number;
  /** The weight of pheromone. Default: 1. */
  alpha?: number;
  /** The weight of a leg's appeal. Default: 2. */
  beta?: number;
  /** The share of pheromone lost in an iteration. Default: 0.5. */
  evaporation?: number;
  /** Q, the pheromone that an iteration lays. Default: 100. */
  deposit?: number;
}

export interface GaBeamParameters {
  /** Default: 50. */
  population?: number;
  /** Default: the `iterations` option of `solve`, or 100. */
  generations?: number;
  /** Default: 5. */
  beamWidth?: number;
  /** The chance of ordered crossover. Default: 0.8. */
  crossover?: number;
  /** The chance of a swap. Default: 0.2. */
  mutation?: number;
  /** Default: 3. */
  tournament?: number;
  /** Default: 2. */
  elites?: number;
}

const count = optional(wholeBetween(1, 100_000));
const chance = optional(between(0, 1));

export const greedyParameters = shape<GreedyParameters>({
  rule: optional(oneOf("rule", [...PORT_RULES, "best"])),
  lookAhead: count,
  improve: optional(oneOf("improvement", ["none", "2-opt", "3-opt"])),
});

export const acoParameters = shape<AcoParameters>({
  ants: count,
  alpha: optional(amount),
  beta: optional(amount),
  evaporation: chance,
  deposit: optional(positive),
});

export const gaBeamParameters = shape<GaBeamParameters>({
  population: count,
  generations: optional(wholeFrom(1)),
  beamWidth: count,
  crossover: chance,
  mutation: chance,
  tournament: count,
  elites: optional(whole),
});
