import { roundingNoise } from "../../math/tolerance.js";
import type { CommonOptions, Standing } from "../interface/options.js";
import { Budget } from "../runtime/budget.js";
import { now } from "../runtime/meter.js";
import { COUNTS, OPERATORS } from "../search/operators/operators.js";
import type { Platform } from "../threads/platform.js";
import type { BoundLedger } from "./bound-ledger.js";

const MS_BETWEEN_PAUSES = 4;
const MS_BETWEEN_REPORTS = 200;

/** What one ship's run and a fleet's have in common: a budget, pauses, reports of progress, and a score below a bound. */
export abstract class BaseRun<Options extends CommonOptions = CommonOptions> {
  readonly seed: number;
  readonly budget: Budget;
  /** By the search, on all threads: the routes that it valued, and by operator its `COUNTS`. */
  routesValued = 0;
  readonly operatorCounts = new Float64Array(COUNTS * OPERATORS.length);
  private lastPause = now();
  private lastReport = now();

  constructor(
    readonly options: Options,
    readonly platform: Platform,
  ) {
    this.seed = options.seed ?? 1;
    this.budget = new Budget(options, platform.startThread ? (options.threads ?? platform.threads) : 1);
  }

  /** Of the best valid plan so far, or -Infinity. */
  abstract get bestScore(): number;
  /** Bounds the plans that are still sought. */
  abstract get openBound(): number;
  /** Whether a bound leaves no room above a score, or, for a score of -Infinity, no room for any valid plan. */
  abstract settles(bound: number, score: number): boolean;
  abstract shouldStop(): boolean;
  /** Tells the caller of the standing, and of the best plan. */
  protected abstract announce(standing: Standing): void;

  /** A plan is either no better than the best one, or among those that `openBound` covers. */
  get upperBound(): number {
    return Math.max(this.openBound, this.bestScore);
  }

  /** Whether the bound leaves nothing to look for: the best plan is optimal, or no plan exists. */
  get isProved(): boolean {
    return this.settles(this.openBound, this.bestScore);
  }

  /** Spares a tight loop the cost of awaiting. */
  get isPauseDue(): boolean {
    return now() - this.lastPause >= MS_BETWEEN_PAUSES;
  }

  async pause(): Promise<void> {
    if (!this.isPauseDue) return;
    this.reportIfDue();
    await this.platform.pause();
    this.lastPause = now();
  }

  /** The options of a repeatable run on one thread. It shares this one's deadline and abort, and not its iterations. */
  sideTask(iterations: number) {
    const { signal, search } = this.options;
    return { iterations, seconds: this.budget.secondsLeft, threads: 1, signal, search, seed: this.seed };
  }

  /** The bound as users see it: free of rounding noise, and `null` if there is none. */
  publicBound(): number | null {
    const { upperBound, bestScore } = this;
    if (bestScore > -Infinity && upperBound <= bestScore + 2 * this.noiseIn(bestScore)) return bestScore;
    return Number.isFinite(upperBound) ? upperBound : null;
  }

  /** Gains this small are not chased. */
  protected noiseIn(score: number): number {
    return roundingNoise(score);
  }

  /** How far above a score the caller lets the bound stay. */
  protected gapAt(score: number): number {
    return score > -Infinity ? ((this.options.gap ?? 0) / 100) * Math.abs(score) : 0;
  }

  /** The most that is not worth finding beside a score. */
  protected cutoffAt(score: number): number {
    return score + Math.max(this.noiseIn(score), 0.999 * this.gapAt(score));
  }

  protected claim(ledger: BoundLedger, bound: number, bestCovered: number): void {
    ledger.claim(bound);
    ledger.checkAgainst(bestCovered);
    this.reportIfDue();
  }

  protected report(): void {
    const { budget, bestScore } = this;
    this.lastReport = now();
    this.announce({
      seconds: budget.seconds,
      iterations: Math.round(budget.iterations),
      profit: bestScore > -Infinity ? bestScore : null,
      upperBound: this.publicBound(),
    });
  }

  private reportIfDue(): void {
    if (now() - this.lastReport > MS_BETWEEN_REPORTS) this.report();
  }
}
