import type { Solution } from "../kernel/solution.js";
import { profitTolerance, roundingNoise } from "../kernel/tolerance.js";
import type { Instance } from "../model/instance.js";
import type { Plan } from "../model/plan.js";
import { compile, type Problem } from "../model/problem.js";
import { replay, type Verdict } from "../model/replay.js";
import { toPlan } from "../model/solution.js";
import { validatePlan } from "../model/validate.js";
import { type QuickBound, quickBound } from "./bounds/quick-bound.js";
import { Budget } from "./budget.js";
import { Crew } from "./crew/crew.js";
import type { Platform } from "./crew/helper.js";
import { now } from "./crew/meter.js";
import type { SolveOptions } from "./options.js";
import { Podium } from "./podium.js";
import type { SolverContext } from "./solver.js";

const MS_BETWEEN_PAUSES = 4;
const MS_BETWEEN_REPORTS = 200;

/** One solve: its budget, its best plan and its bound. Built-in solvers also use its problem and its crew. */
export class Run implements SolverContext {
  readonly seed: number;
  readonly initial: Plan | undefined;
  readonly iterations: number | undefined;
  readonly budget: Budget;
  readonly podium: Podium;
  /** The best route with trades so far. It may earn less than staying home, or than the minimum capital asks. */
  solution: Solution | undefined;
  upperBound = Infinity;
  /** Bounds the voyages that could still change the podium. */
  openBound = Infinity;
  /** Why no voyage can be sailed, once that is proved. */
  obstacle: string | undefined;
  /** Where there is no plan: the rules of which each, lifted alone, leaves one. */
  culprits: readonly string[] = [];
  /** By the annealers, on all threads. */
  routesValued = 0;

  private quick: QuickBound | undefined;
  private compiled: Problem | undefined;
  private hired: Crew | undefined;
  private lastPause = now();
  private lastReport = now();

  constructor(
    readonly instance: Instance,
    readonly options: SolveOptions,
    readonly platform: Platform,
  ) {
    this.seed = options.seed ?? 1;
    this.initial = options.initial;
    this.iterations = options.iterations;
    this.podium = new Podium(options.route ? 1 : (options.top ?? 1));
    this.budget = new Budget(options, platform.startThread ? (options.threads ?? platform.threads) : 1);
  }

  get problem(): Problem {
    this.compiled ??= compile(this.instance);
    return this.compiled;
  }

  get quickBound(): QuickBound {
    this.quick ??= quickBound(this.problem);
    return this.quick;
  }

  get crew(): Crew {
    this.hired ??= new Crew(this.instance, this.problem, this.budget, this.platform);
    return this.hired;
  }

  /** The replay of the best valid plan. */
  get best(): Verdict | undefined {
    return this.podium.best;
  }

  get bestProfit(): number {
    return this.best?.profit ?? -Infinity;
  }

  /** Whether the bound leaves nothing to look for: the best plan is optimal, or no plan exists. */
  get isProved(): boolean {
    return this.settles(this.upperBound, this.bestProfit);
  }

  /** Whether a bound leaves no room above a profit, or, for a profit of -Infinity, no room for any valid plan. */
  settles(bound: number, profit: number): boolean {
    if (profit > -Infinity) return bound - profit <= profitTolerance(profit);
    const { minCapital = 0, capital } = this.instance.voyage;
    return bound < minCapital - capital - profitTolerance(minCapital - capital);
  }

  /** What a built-in solver's find must earn to be of any use. */
  get toBeat(): number {
    return Math.min(this.solution?.profit ?? -Infinity, this.podium.size > 1 ? this.podium.threshold : Infinity);
  }

  offer(plan: Plan): number | null {
    const verdict = this.judge({ stops: validatePlan(plan, "plan").stops });
    return verdict.valid ? verdict.profit : null;
  }

  /** Takes a built-in solver's find. One that breaks a rule is a defect, and is not passed over in silence. */
  offerSolution(solution: Solution | undefined): void {
    if (!solution) return;
    if (solution.profit > (this.solution?.profit ?? -Infinity)) this.solution = solution;
    if (
      solution.profit <= this.podium.threshold ||
      solution.profit < this.problem.minProfit - roundingNoise(solution.profit)
    )
      return;
    const { violations } = this.judge(toPlan(this.instance, this.problem, solution));
    const breach = violations.find(({ rule }) => rule !== "min-capital");
    if (breach) throw new Error(`A solver made an invalid plan: ${breach.message}.`);
  }

  bound(profit: number): void {
    if (profit < this.openBound) this.openBound = profit;
    if (!(profit < this.upperBound)) return;
    this.upperBound = profit;
    if (now() - this.lastReport > MS_BETWEEN_REPORTS) this.report();
  }

  /** Takes a bound that leaves out staying home, and any plan that would not change the podium. */
  boundVoyages(profit: number): void {
    if (profit < this.openBound) this.openBound = profit;
    this.bound(Math.max(profit, this.bestProfit));
  }

  ruleOutVoyages(obstacle: string): void {
    this.obstacle = obstacle;
    this.boundVoyages(-Infinity);
  }

  shouldStop(): boolean {
    const { threshold } = this.podium;
    const allowedGap = threshold > -Infinity ? ((this.options.gap ?? 0) / 100) * Math.abs(threshold) : 0;
    return this.settles(this.openBound - allowedGap, threshold) || this.budget.msLeft() === 0;
  }

  /** Spares a tight loop the cost of awaiting. */
  get isPauseDue(): boolean {
    return now() - this.lastPause >= MS_BETWEEN_PAUSES;
  }

  /** A repeatable run on one thread for a side task. It shares this one's deadline and abort, and not its iterations. */
  async aside<Answer>(instance: Instance, iterations: number, task: (run: Run) => Promise<Answer>): Promise<Answer> {
    const { signal, seed } = this.options;
    const options = { iterations, seconds: this.budget.secondsLeft, threads: 1, signal, seed };
    const run = new Run(instance, options, this.platform);
    return task(run).finally(() => run.close());
  }

  async pause(): Promise<void> {
    if (!this.isPauseDue) return;
    if (now() - this.lastReport > MS_BETWEEN_REPORTS) this.report();
    await this.platform.pause();
    this.lastPause = now();
  }

  close(): void {
    this.hired?.dismiss();
  }

  /** The bound as users see it: free of rounding noise, and `null` if there is none. */
  publicBound(): number | null {
    const { upperBound, bestProfit } = this;
    if (this.best && upperBound <= bestProfit + 2 * roundingNoise(bestProfit)) return bestProfit;
    return Number.isFinite(upperBound) ? upperBound : null;
  }

  private judge(plan: Plan): Verdict {
    const verdict = replay(this.instance, plan);
    if (verdict.valid && this.podium.admit(verdict) && verdict === this.best) this.report();
    return verdict;
  }

  private report(): void {
    this.lastReport = now();
    this.options.onProgress?.({
      seconds: this.budget.seconds,
      iterations: Math.round(this.budget.iterations),
      profit: this.best?.profit ?? null,
      upperBound: this.publicBound(),
      stops: this.best?.stops ?? [],
    });
  }
}
