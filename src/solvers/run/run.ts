import { profitTolerance, roundingNoise } from "../../math/tolerance.js";
import { InputError } from "../../model/input-error.js";
import type { Instance } from "../../model/instance.js";
import type { Loop, Plan } from "../../model/plan.js";
import { replay } from "../../model/replay.js";
import { replayLoop } from "../../model/replay-loop.js";
import { staysHome } from "../../model/route-rules.js";
import { validateLoop } from "../../model/validate.js";
import { printable } from "../../model/wording.js";
import { type QuickBound, quickBound } from "../bounds/quick-bound.js";
import type { SolveOptions } from "../interface/options.js";
import { type Parameters, parametersFor } from "../interface/parameters.js";
import type { SolverContext } from "../interface/solver.js";
import { compile } from "../problem/compile.js";
import type { Problem } from "../problem/compiled.js";
import { toPlan } from "../route/plans.js";
import { type Solution, scoreOfSolution } from "../route/solution.js";
import { now } from "../runtime/meter.js";
import type { Platform } from "../threads/platform.js";
import { ThreadPool } from "../threads/thread-pool.js";
import { BoundLedger } from "./bound-ledger.js";
import { Budget } from "./budget.js";
import { type Judged, SolutionPool, scoreOf } from "./solution-pool.js";

const MS_BETWEEN_PAUSES = 4;
const MS_BETWEEN_REPORTS = 200;

/**
 * One solve: its budget, its best plans and its bound. Plans and bounds are measured by their score, which is a voyage's
 * profit or a loop's rate.
 */
export class Run implements SolverContext {
  readonly seed: number;
  readonly initial: Plan | undefined;
  readonly iterations: number | undefined;
  readonly budget: Budget;
  readonly pool: SolutionPool;
  /** The best route with trades so far. It may earn less than staying home, or than the minimum capital asks. */
  solution: Solution | undefined;
  private solutionScore = -Infinity;
  /** Why no voyage can be sailed, once that is proved. */
  obstacle: string | undefined;
  /** Where there is no plan: the rules of which each, lifted alone, leaves one. */
  conflicts: readonly string[] = [];
  /** By the annealers, on all threads. */
  routesValued = 0;
  /** Bounds on every plan, on every plan but staying home, and on those that could still enter the pool. */
  private bounds = emptyLedgers();
  private bestVoyageScore = -Infinity;
  private quick: QuickBound | undefined;
  private compiled: Problem | undefined;
  private started: ThreadPool | undefined;
  private lastPause = now();
  private lastReport = now();

  constructor(
    readonly instance: Instance,
    readonly options: SolveOptions,
    readonly platform: Platform,
    readonly isLoop = false,
    private readonly given?: Parameters,
  ) {
    this.seed = options.seed ?? 1;
    this.initial = options.initial;
    this.iterations = options.iterations;
    this.pool = new SolutionPool(options.route ? 1 : (options.top ?? 1));
    this.budget = new Budget(options, platform.startThread ? (options.threads ?? platform.threads) : 1);
  }

  get problem(): Problem {
    this.compiled ??= compile(this.instance, this.isLoop, (this.options.route?.length ?? 0) + 1);
    return this.compiled;
  }

  get parameters(): Parameters {
    return this.given ?? parametersFor(this.problem.nodeCount);
  }

  get quickBound(): QuickBound {
    this.quick ??= quickBound(this.problem);
    return this.quick;
  }

  get threads(): ThreadPool {
    this.started ??= new ThreadPool(this.instance, this.problem, this.parameters, this.budget, this.platform);
    return this.started;
  }

  get best(): Judged | undefined {
    return this.pool.best;
  }

  /** The best plan's score, under the name that `SolverContext` has for it. */
  get bestProfit(): number {
    return this.best ? scoreOf(this.best) : -Infinity;
  }

  /** Bounds the plans that could still enter the pool. */
  get openBound(): number {
    const { all, voyages, rest } = this.bounds;
    return Math.min(all.value, voyages.value, rest.value);
  }

  /** A plan is either in the pool, or no better than the pool's best, or among those that `openBound` covers. */
  get upperBound(): number {
    return Math.max(this.openBound, this.bestProfit);
  }

  get warnings(): string[] {
    return Object.values(this.bounds).flatMap(({ warning }) => warning ?? []);
  }

  /** Whether the bound leaves nothing to look for: the best plan is optimal, or no plan exists. */
  get isProved(): boolean {
    return this.settles(this.openBound, this.bestProfit);
  }

  /** Whether a bound leaves no room above a score, or, for a score of -Infinity, no room for any valid plan. */
  settles(bound: number, score: number): boolean {
    if (score > -Infinity) return bound - score <= profitTolerance(score);
    if (this.isLoop) return this.options.route ? bound === -Infinity : bound <= 0;
    const { minCapital = 0, capital } = this.instance.voyage;
    return bound < minCapital - capital - profitTolerance(minCapital - capital);
  }

  /** Gains this small are not chased. */
  noiseIn(score: number): number {
    return this.isLoop ? Math.abs(score) * roundingNoise(1) : roundingNoise(score);
  }

  /** What a built-in solver's find must score to be of any use. */
  get toBeat(): number {
    return Math.min(this.solutionScore, this.pool.size > 1 ? this.pool.threshold : Infinity);
  }

  /** Routes that score no more than this change nothing. */
  get cutoff(): number {
    const { problem, options } = this;
    const { threshold } = this.pool;
    if (threshold === -Infinity) return problem.isLoop ? 0 : problem.minProfit - roundingNoise(problem.minProfit);
    return threshold + Math.max(this.noiseIn(threshold), 0.999 * Math.abs(threshold) * ((options.gap ?? 0) / 100));
  }

  offer(plan: Plan | Loop): number | null {
    const { stops, cargo } = plan as Loop;
    const judged = this.judge(validateLoop({ stops, cargo: this.isLoop ? cargo : undefined }, "plan"));
    return judged.valid ? scoreOf(judged) : null;
  }

  /** Takes a built-in solver's find. One that breaks a rule is a defect, and is not passed over in silence. */
  offerSolution(solution: Solution | undefined): void {
    if (!solution) return;
    const score = scoreOfSolution(this.problem, solution);
    if (score > this.solutionScore) [this.solution, this.solutionScore] = [solution, score];
    const isTooPoor = !this.isLoop && solution.profit < this.problem.minProfit - roundingNoise(solution.profit);
    if (isTooPoor || score < this.pool.threshold - 1e-12 * Math.abs(score)) return;
    const { violations } = this.judge(toPlan(this.instance, this.problem, solution));
    const breach = violations.find(({ rule }) => rule !== "min-capital" && rule !== "lap-time");
    if (breach) throw new Error(`A solver made an invalid plan: ${breach.message}.`);
  }

  bound(score: number): void {
    this.claim(this.bounds.all, score, this.bestProfit);
  }

  /** Takes a bound on every voyage or loop, but not on staying home, those already found included. */
  boundRoutes(score: number): void {
    this.claim(this.bounds.voyages, score, this.bestVoyageScore);
  }

  /** Takes a bound on the plans that could still enter the pool; -Infinity says that a search is complete. */
  boundRest(score: number): void {
    this.claim(this.bounds.rest, score, -Infinity);
  }

  /** Withdraws every claim for one that covers more plans. */
  reopen(bound: number): void {
    this.bounds = emptyLedgers();
    this.obstacle = undefined;
    this.bound(bound);
  }

  ruleOutVoyages(obstacle: string): void {
    this.obstacle = obstacle;
    this.boundRoutes(-Infinity);
  }

  shouldStop(): boolean {
    const { threshold } = this.pool;
    const allowedGap = threshold > -Infinity ? ((this.options.gap ?? 0) / 100) * Math.abs(threshold) : 0;
    // A rate can be tiny, and is still worth finding.
    const isRateOpen = this.isLoop && threshold > 0 && this.openBound - allowedGap > threshold * (1 + 1e-6);
    return (this.settles(this.openBound - allowedGap, threshold) && !isRateOpen) || this.budget.msLeft() === 0;
  }

  /** Spares a tight loop the cost of awaiting. */
  get isPauseDue(): boolean {
    return now() - this.lastPause >= MS_BETWEEN_PAUSES;
  }

  /** A repeatable run on one thread for a side task. It shares this one's deadline and abort, and not its iterations. */
  async withSubRun<Answer>(
    instance: Instance,
    iterations: number,
    task: (run: Run) => Promise<Answer>,
  ): Promise<Answer> {
    const { signal, seed } = this.options;
    const options = { iterations, seconds: this.budget.secondsLeft, threads: 1, signal, seed };
    const run = new Run(instance, options, this.platform, this.isLoop, this.given);
    return task(run).finally(() => run.close());
  }

  async pause(): Promise<void> {
    if (!this.isPauseDue) return;
    if (now() - this.lastReport > MS_BETWEEN_REPORTS) this.report();
    await this.platform.pause();
    this.lastPause = now();
  }

  close(): void {
    this.started?.close();
  }

  /** The bound as users see it: free of rounding noise, and `null` if there is none. */
  publicBound(): number | null {
    const { upperBound, bestProfit } = this;
    if (this.best && upperBound <= bestProfit + 2 * this.noiseIn(bestProfit)) return bestProfit;
    return Number.isFinite(upperBound) ? upperBound : null;
  }

  private claim(ledger: BoundLedger, bound: number, bestCovered: number): void {
    ledger.claim(bound);
    ledger.checkAgainst(bestCovered);
    if (now() - this.lastReport > MS_BETWEEN_REPORTS) this.report();
  }

  private judge({ stops, cargo }: Loop): Judged {
    const plan = this.isLoop ? replayLoop(this.instance, { stops, cargo }) : replay(this.instance, { stops });
    const route = stops.map(({ port }) => port);
    if ("rate" in plan && plan.violations.every(({ rule }) => rule === "lap-time")) refuseEndlessRate(plan, route);
    const isNoGain = this.isLoop && !this.options.route && plan.profit <= roundingNoise(0);
    const score = scoreOf(plan);
    if (!plan.valid || isNoGain) return plan;
    this.bounds.all.checkAgainst(score);
    if (this.isLoop || !staysHome(this.instance, route)) {
      this.bestVoyageScore = Math.max(this.bestVoyageScore, score);
      this.bounds.voyages.checkAgainst(score);
    }
    if (score > this.bestProfit + profitTolerance(score)) this.bounds.rest.checkAgainst(score);
    if (this.pool.admit(plan) && plan === this.best) this.report();
    return plan;
  }

  private report(): void {
    this.lastReport = now();
    this.options.onProgress?.({
      seconds: this.budget.seconds,
      iterations: Math.round(this.budget.iterations),
      profit: this.best ? this.bestProfit : null,
      upperBound: this.publicBound(),
      stops: this.best?.stops ?? [],
    });
  }
}

function emptyLedgers() {
  return { all: new BoundLedger(), voyages: new BoundLedger(), rest: new BoundLedger() };
}

function refuseEndlessRate({ profit, time }: { profit: number; time: number }, route: readonly string[]): void {
  if (time > 0 || profit <= roundingNoise(0)) return;
  const lap = [...route, route[0]].map(printable).join(" → ");
  throw new InputError(
    "",
    `the lap ${lap} gains and takes no time, so its rate has no limit. Give ports a stay, or set minLapTime.`,
  );
}
