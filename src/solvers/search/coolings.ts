/** How a population cools. Temperatures are in stakes: the money that changes hands on an average leg. */
export interface Cooling {
  readonly valuer: "units" | "lp" | "prizes";
  readonly hot: number;
  readonly cold: number;
  /** Good routes join at this temperature. Any hotter, and they would crowd out the fresh ones before those are grown. */
  readonly entry?: number;
  readonly rounds: number;
  /** The walkers that are left at the end. */
  readonly finalists: number;
  /** How many of the best routes to return, if one plan is asked for. */
  readonly finds: number;
  /** How far the time limit is stretched for each stake of temperature. */
  readonly grace?: number;
  /** By node: what a call there takes off a route's value. */
  readonly handicaps?: Float64Array;
}

export const EXPLORING: Cooling = {
  valuer: "units",
  hot: 0.7,
  cold: 0.035,
  entry: 0.14,
  rounds: 10,
  finalists: 8,
  finds: 4,
};

export const REFINING: Cooling = { valuer: "lp", hot: 0.22, cold: 0.03, rounds: 8, finalists: 1, finds: 1 };
/** The two halves of refining in a cycle that strays. In the second, walkers are too cool to leave their region. */
export const STRAYING: Cooling = { ...REFINING, cold: 0.08, finalists: 3 };
export const SETTLING: Cooling = { ...REFINING, hot: STRAYING.cold };

/** Many walkers are left, since they mend each other by grafts. */
export const COLLECTING: Cooling = {
  valuer: "prizes",
  hot: 1.5,
  cold: 0.04,
  entry: 0.1,
  rounds: 20,
  finalists: 12,
  finds: 1,
  grace: 0.4,
};
