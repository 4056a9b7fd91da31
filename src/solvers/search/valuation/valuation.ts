// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Haul, Solution } from "../../route/solution.js";
import type { TimedRoute } from "../../route/timed-route.js";

/**
 * Says what one ship's route earns, working from what it earned before the last change. Trials end in `accept` or `reject`.
 * This one adds up the route's links and rewards, which is exact if nothing is traded.
 */
export class Valuation {
  /** Of the route last valued: what it earns, and how far it is from paying for its legs. */
  value: number = 0;
  debt: number = 0;
  /** The work done, until the caller takes note of it. */
  iterations: number = 0;

  constructor(protected readonly route: TimedRoute) {}

  /** The hauls go by the visits' origins. */
  start(_hauls: readonly Haul[]): void {
    this.trial(-Infinity);
  }

  /** Any value below `cutoff` may stand for the true one. */
  trial(_cutoff: number): void {
    this.value = this.route.gain;
    this.debt = this.route.debt;
  }

  accept(): void {}

  /** The route has been put back. */
  reject(): void {
    this.trial(-Infinity);
  }

  /** Leaves the stock that it uses to other ships, until its next trial. */
  release(): void {}

  /** The accepted route with its trades in whole units, and a profit of -Infinity if those turn out to break a limit. */
  toSolution(): Solution {
    return this.route.toSolution([], this.value);
  }
}
