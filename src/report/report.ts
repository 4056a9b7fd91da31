import type { ClassicProblem } from "../formats/draft.js";
import type { Instance } from "../model/instance.js";
import type { AverseResult } from "../scenarios/averse.js";
import type { Explanation } from "../scenarios/what-if.js";
import type { WhyNot } from "../scenarios/why-not.js";
import type { LoopResult } from "../solvers/interface/result.js";

/** A result, with all that is needed to put it in words. */
export interface Report {
  readonly instance: Instance;
  readonly result: AverseResult | LoopResult;
  /** The stops before this one are in the past, and are not listed. */
  readonly firstStop?: number;
  readonly explanation?: Explanation;
  readonly whyNot?: WhyNot;
  /** Whether the result's claims are about one given route. */
  readonly onRoute?: boolean;
  readonly reducedFrom?: ClassicProblem;
  readonly inputName?: string;
  /** All that were given while reading and solving. */
  readonly warnings?: readonly string[];
}
