import type { Problem } from "../problem/compiled.js";
import { callLimits } from "./call-limits.js";

/** This share of the nodes may be reached in less than a step, if each is called at once. */
const SHORT_SHARE = 0.2;
/** On a large map the grid is coarser, so that a pass over all legs and steps stays near this size. */
const MOST_CELLS = 2_000_000;
const LEAST_STEPS_PER_LEG = 3;
const MOST_STEPS = 300;

/**
 * The time discretisation. It counts a route down in whole steps, at least one a leg. Steps measure time, rounded down,
 * if that is what runs out, and calls if not. Every legal route fits in `total` steps.
 */
export class TimeGrid {
  readonly total: number;
  /** The time of a step; infinite if steps count calls. */
  private readonly unit: number;
  /** How many legs of one route can be shorter than a step. */
  private readonly shortLegs: number;

  /** `typicalLegs` is the length of a good route. It affects only how tight the bounds are. */
  constructor(
    private readonly problem: Problem,
    typicalLegs: number,
    stepsPerLeg: number,
  ) {
    const { legs, stay, nodeCount, maxTime, maxCalls, maxVisits } = problem;
    const limits = callLimits(problem);
    const quickest = legs.inbound.leastTime.map((time, node) => (limits[node] > 0 ? time + stay[node] : Infinity));
    const areWhole = quickest.every((time) => time === Math.floor(time));
    const finest =
      maxTime / Math.min(MOST_STEPS, Math.max(LEAST_STEPS_PER_LEG * typicalLegs, MOST_CELLS / nodeCount ** 2));
    const short = quickest.toSorted()[maxVisits > 1 ? 0 : Math.floor((nodeCount - 1) * SHORT_SHARE)];
    const wanted = Math.max(finest, Math.min(maxTime / (stepsPerLeg * typicalLegs), short));
    const unit = areWhole && wanted >= 1 ? Math.max(Math.ceil(finest), Math.floor(wanted)) : wanted;
    // The last leg takes all the steps that are left, so it needs one to be spare.
    this.shortLegs =
      1 +
      Math.min(
        maxCalls,
        quickest.reduce((sum, time, node) => sum + (time < unit ? limits[node] : 0), 0),
      );
    const isTimeShort = maxTime < Infinity && typicalLegs <= maxCalls && this.shortLegs < maxTime / unit;
    this.unit = isTimeShort ? unit : Infinity;
    this.total = this.stepsLeft(0, 0);
  }

  steps(duration: number): number {
    return Math.max(1, Math.floor(duration / this.unit));
  }

  /** The steps that must be left for a last leg. */
  lastSteps(duration: number): number {
    return Math.floor(duration / this.unit) + 1;
  }

  /** Enough steps for any way to finish a route that has taken this time and made these calls. */
  stepsLeft(time: number, calls: number): number {
    const { maxTime, maxCalls } = this.problem;
    if (this.unit === Infinity) return maxCalls - calls + 1;
    return Math.floor((maxTime - time) / this.unit + 1e-9) + this.shortLegs;
  }
}
