/** Under an iteration limit, schedules count this many iterations as one thread's millisecond. */
export const ITERATIONS_PER_MS = 50;

/** Milliseconds on a clock that all threads share. */
export function now(): number {
  return performance.timeOrigin + performance.now();
}

/** The computing that one job may do. */
export interface Slice {
  readonly ms: number;
  /** If set, the milliseconds are counted in iterations, not read from the clock, so the job is repeatable. */
  readonly counted: boolean;
  /** The time by `now` at which the job ends in any case. */
  readonly deadline: number;
}

/** Tells a job how much of its slice is gone. An iteration is about the work of valuing one route. */
export class Meter {
  iterations = 0;
  private readonly began = now();

  constructor(private readonly slice: Slice) {}

  /** From 0 to 1. It reads the clock, so it is for every few iterations. */
  progress(): number {
    const { ms, counted, deadline } = this.slice;
    const time = now();
    if (time >= deadline) return 1;
    return Math.min(1, (counted ? this.iterations / ITERATIONS_PER_MS : time - this.began) / ms);
  }

  isSpent(): boolean {
    return this.progress() >= 1;
  }
}
