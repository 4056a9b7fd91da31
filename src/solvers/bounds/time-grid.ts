import { START } from "../problem/problem.js";
import type { Problem } from "../problem/compile.js";

const STEPS_PER_LEG = 12;
const SHORT_SHARE = 0.2;
/** On a large map the clock is coarser, so that a pass over all legs and steps stays near this size. */
const MOST_CELLS = 2_000_000;
const LEAST_STEPS_PER_LEG = 3;
const MOST_STEPS = 300;

/**
 * Counts a voyage down in whole steps, at least one a leg, so that a table can be indexed by the steps left. Steps
 * measure time, rounded down, if that is what runs out, and calls if not. Every legal route fits in `total` steps.
 */
export class Clock {
  readonly total: number;
  /** The time of a step; infinite if steps count calls. */
  private readonly unit: number;
  /** How many legs of one route can be shorter than a step. */
  private readonly shortLegs: number;

  /** `typicalLegs` is the length of a good route. It affects only how tight the bounds are. */
  constructor(
    private readonly problem: Problem,
    typicalLegs: number,
  ) {
    const { legs, end, maxTime, maxCalls } = problem;
    const quickest = new Float64Array(end).fill(Infinity);
    let areWhole = true;
    for (let from = START; from < end; from++) {
      for (let to = START + 1; to <= end; to++) {
        const time = legs.time(from, to);
        if (to < end && time < quickest[from]) quickest[from] = time;
        areWhole &&= time === Math.floor(time);
      }
    }
    const finest = maxTime / Math.min(MOST_STEPS, Math.max(LEAST_STEPS_PER_LEG * typicalLegs, MOST_CELLS / end ** 2));
    const wanted = Math.max(
      finest,
      Math.min(maxTime / (STEPS_PER_LEG * typicalLegs), quickest.toSorted()[Math.floor(end * SHORT_SHARE)]),
    );
    const unit = areWhole ? Math.max(Math.ceil(finest), Math.floor(wanted)) : wanted;
    // The leg to the end takes all the steps that are left, so it needs one to be spare.
    this.shortLegs = Math.min(maxCalls, quickest.filter((time) => time < unit).length) + 1;
    const timeIsShort = maxTime < Infinity && typicalLegs <= maxCalls && this.shortLegs < maxTime / unit;
    this.unit = timeIsShort ? unit : Infinity;
    this.total = this.stepsLeft(0, 0);
  }

  steps(legTime: number): number {
    return Math.max(1, Math.floor(legTime / this.unit));
  }

  /** The steps that must be left for a last leg. */
  lastSteps(legTime: number): number {
    return Math.floor(legTime / this.unit) + 1;
  }

  /** Enough steps for any way to finish a route that has taken this time and made these calls. */
  stepsLeft(time: number, calls: number): number {
    const { maxTime, maxCalls } = this.problem;
    if (this.unit === Infinity) return maxCalls - calls + 1;
    return Math.floor((maxTime - time) / this.unit + 1e-9) + this.shortLegs;
  }
}
