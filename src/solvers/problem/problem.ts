import type { Int } from "../../math/primitives.js";

export const START: Int = 0;
/** The node of the offers that stand for the starting cargo. */
export const ABOARD: Int = -1;

/** A missing leg has infinite time and cost. */
export interface LegSource {
  time(from: Int, to: Int): number;
  cost(from: Int, to: Int): number;
}

/**
 * Every offer that some plan could gain by, in flat arrays. An offer is one side of a quote. A node's bids are
 * `firstBid[node]` up to `firstAsk[node]`, and its asks go on up to `firstBid[node + 1]`. After the last node comes the
 * starting cargo, from `firstCargo` to `count`, as asks of price 0.
 */
export interface Market {
  readonly count: Int;
  readonly firstBid: Int32Array;
  readonly firstAsk: Int32Array;
  readonly firstCargo: Int;
  readonly node: Int32Array;
  readonly good: Int32Array;
  readonly price: Float64Array;
  /** The weight of one unit. */
  readonly weight: Float64Array;
  /** The most units that supply or demand, and a full hold, allow. May be infinite for weightless goods. */
  readonly limit: Float64Array;
}

/** A voyage in numbers alone. A route runs from node `START` to node `end` over distinct nodes, and cash must not fall below 0. */
export interface CoreProblem {
  readonly nodeCount: Int;
  readonly end: Int;
  readonly legs: LegSource;
  readonly market: Market;
  readonly goodCount: Int;
  /** The cash that may be spent at the start; negative if the capital is below the reserve. */
  readonly cash: number;
  readonly capacity: number;
  /** The capacity that the starting cargo leaves free. */
  readonly room: number;
  readonly maxTime: number;
  /** The most nodes between the start and the end. */
  readonly maxCalls: Int;
  /** 1 for each node between start and end that every route must include. */
  readonly required: Int32Array;
  readonly requiredCount: Int;
}
