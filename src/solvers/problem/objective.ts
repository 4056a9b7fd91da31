// Kernel file: it keeps to the dialect in docs/architecture.md.

/** What is maximised, which is called the score: a route's profit, or its rate. */
export interface Objective {
  readonly isRate: boolean;
  /** For a rate, a quicker route counts as taking this long. */
  readonly leastTime: number;
}

/** A score is a profit divided by this. */
export function scoreDivisor(objective: Objective, time: number): number {
  return objective.isRate ? Math.max(1e-100, Math.max(time, objective.leastTime)) : 1;
}
