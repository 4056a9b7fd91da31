import type { BaseRun } from "./base-run.js";

/** The longest time between two looks at the deadline and at an abort. */
export const LONGEST_ROUND_MS = 100;

/** A part of a run's budget, for one phase of work. */
export class Allowance {
  private readonly end: number;

  constructor(
    private readonly run: BaseRun,
    readonly ms: number,
  ) {
    this.end = run.budget.msUsed() + ms;
  }

  left(): number {
    const { run } = this;
    return run.shouldStop() ? 0 : Math.max(0, Math.min(this.end - run.budget.msUsed(), run.budget.msLeft()));
  }

  /** A share of what is left, beginning now. */
  part(share: number): Allowance {
    return new Allowance(this.run, share * this.left());
  }
}

/** One of a series of growing turns. It takes all the time that is left if the next would get too little. */
export function turnOf(run: BaseRun, ms: number, growth: number): Allowance {
  const left = run.budget.msLeft();
  return new Allowance(run, ms * (1 + growth / 2) > left ? left : ms);
}
