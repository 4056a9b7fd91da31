import { ITERATIONS_PER_MS, now } from "./meter.js";

/** With no limit given, a solve ends within this time, unless setting it up takes long. */
export const DEFAULT_SECONDS = 1.5;

const SET_UP_MS = 300;

export interface Limits {
  readonly seconds?: number;
  readonly iterations?: number;
  readonly signal?: AbortSignal;
}

/** The computing that a solve has left. Under an iteration limit no schedule looks at the clock. */
export class Budget {
  private readonly began = now();
  deadline: number;
  readonly counted: boolean;
  /** Whether the caller set no limit, and would rather have the answer sooner. */
  readonly isDefault: boolean;
  iterations = 0;

  constructor(
    private readonly limits: Limits,
    readonly threads: number,
  ) {
    this.counted = limits.iterations !== undefined;
    this.isDefault = !this.counted && limits.seconds === undefined;
    this.deadline = this.began + 1000 * (limits.seconds ?? (this.counted ? Infinity : DEFAULT_SECONDS));
  }

  get seconds(): number {
    return (now() - this.began) / 1000;
  }

  get secondsLeft(): number {
    return (this.deadline - now()) / 1000;
  }

  /** The default limit is for solving. On a huge map, compiling the problem alone would use it up. */
  excuseSetUp(): void {
    if (this.isDefault) this.deadline += Math.max(0, now() - this.began - SET_UP_MS);
  }

  charge(iterations: number): void {
    this.iterations += iterations;
  }

  msLeft(): number {
    const { iterations, signal } = this.limits;
    const onTheClock = signal?.aborted ? 0 : Math.max(0, this.deadline - now());
    if (iterations === undefined || onTheClock === 0) return onTheClock;
    return Math.max(0, iterations - this.iterations) / (ITERATIONS_PER_MS * this.threads);
  }

  /** The milliseconds used, in the same terms as `msLeft`. */
  msUsed(): number {
    return this.counted ? this.iterations / (ITERATIONS_PER_MS * this.threads) : now() - this.began;
  }
}
