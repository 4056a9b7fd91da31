import type { ClassicProblem } from "../formats/draft.js";
import type { Instance } from "../model/instance.js";
import type { LoggedStop } from "../model/plan.js";
import type { AverseResult } from "../scenarios/averse.js";
import type { FleetExplanation } from "../scenarios/ship-worth.js";
import type { Explanation } from "../scenarios/what-if.js";
import type { WhyNot } from "../scenarios/why-not.js";
import type { FleetResult, LoopResult } from "../solvers/interface/result.js";

/** What the reader changes to allow more visits, and a longer search. */
export interface Controls {
  readonly visits: string;
  readonly seconds?: string;
}

export type AnyResult = AverseResult | LoopResult | FleetResult;

/** A result, with all that is needed to put it in words. */
export interface Report<Result extends AnyResult = AverseResult | LoopResult> {
  readonly instance: Instance;
  readonly result: Result;
  /** The stops before this one are in the past, and are not listed. */
  readonly firstStop?: number;
  readonly explanation?: Explanation | FleetExplanation;
  readonly whyNot?: WhyNot;
  /** Whether the result's claims are about one given route. */
  readonly onRoute?: boolean;
  readonly reducedFrom?: ClassicProblem;
  readonly inputName?: string;
  /** All that were given while reading and solving. */
  readonly warnings?: readonly string[];
  /** Default: the flags. */
  readonly controls?: Controls;
}

export type AnyReport = Report<AnyResult>;

/** The stops of one ship, or of all ships one after another. */
export function allStops(result: AnyResult): readonly LoggedStop[] {
  return "ships" in result ? result.ships.flatMap(({ stops }) => stops) : result.stops;
}
