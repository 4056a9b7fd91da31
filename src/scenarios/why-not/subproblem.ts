import type { Instance } from "../../model/instance.js";
import type { AnyPlan } from "../../model/plan-kinds.js";

/** An ordinary instance whose plans are some of those that have the subject. */
export interface Subproblem {
  instance: Instance;
  /** To start from. It may break the instance's rules. */
  initial: AnyPlan;
  /** Whether the route of `initial` has all the ports that are needed, in order. */
  isOnRoute?: boolean;
  /** The original profit less this instance's. Default: 0. */
  offset?: number;
  /** None of its plans earns more than the best of all less this. Default: 0. */
  leastLoss?: number;
  /** The original's plans for one of these. They have to be replayed, since a subproblem may be a relaxation. */
  restore?(found: AnyPlan): AnyPlan[];
}

export interface Subproblems {
  /** The most promising first. Each is made only when it is needed. */
  cases: (() => Subproblem)[];
  /** Whether they cover every plan that has the subject. */
  isComplete: boolean;
}
