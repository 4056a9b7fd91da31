// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, toInt } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";

/**
 * The time discretisation. It counts a route down in whole steps, at least one a leg. Steps measure time, rounded down,
 * if that is what runs out, and calls if not. Every legal route fits in `total` steps.
 */
export class TimeGrid {
  /** `unit` is the time of a step, infinite if steps count calls. No route's short legs are rounded up by more steps than `slack`. */
  constructor(
    readonly maxTime: number,
    readonly maxCalls: Int,
    readonly unit: number,
    readonly slack: number,
  ) {}

  get total(): Int {
    return this.stepsLeft(0, 0);
  }

  steps(duration: number): Int {
    return greater(1, toInt(duration / this.unit));
  }

  /** The steps that are left at the least, on a route that has taken no more than this time. */
  leastLeft(time: number): Int {
    return this.unit === Infinity ? 1 : toInt((this.maxTime - time) / this.unit + 1e-10) + 1;
  }

  /** Enough steps for any way to finish a route that has taken this time and made these calls. */
  stepsLeft(time: number, calls: Int): Int {
    if (this.unit === Infinity) return this.maxCalls - calls + 1;
    return toInt((this.maxTime - time) / this.unit + this.slack + 1e-9) + 1;
  }

  /** The time that a route has taken at the least, with so many steps left. */
  leastTime(left: Int): number {
    return this.unit === Infinity ? 0 : this.maxTime - left * this.unit;
  }
}
