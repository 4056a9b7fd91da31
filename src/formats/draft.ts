export type ClassicProblem = "tsp" | "orienteering" | "knapsack";

/** An input in the shape of JSON version 1, not yet checked: overrides may still complete it. */
export interface Draft {
  readonly data: unknown;
  /** Used only to word the answer. No solver sees it. */
  readonly reducedFrom?: ClassicProblem;
}
