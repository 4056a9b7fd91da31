import type { Contract, Instance } from "../../model/instance.js";
import type { AnyPlan } from "../../model/plan-kinds.js";
import type { Errand } from "./insertion.js";

/** An ordinary instance whose plans are some of those that have the subject. */
export interface Subproblem {
  instance: Instance;
  /** What the best plan of all must add to be one of them. */
  errands: Errand[];
  /** To start from, where that is no help. It may break the instance's rules. Default: the best plan of all. */
  hint?: AnyPlan;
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

export function errandsOf({ name, from, to }: Contract): Errand[] {
  return [
    { port: from, step: { load: name } },
    { port: to, step: { unload: name } },
  ];
}
