import { profitTolerance, roundingNoise } from "../../math/tolerance.js";
import { InputError } from "../../model/input-error.js";
import type { Instance } from "../../model/instance.js";
import type { Loop, Plan } from "../../model/plan.js";
import { staysHome } from "../../model/route-rules.js";
import { sailingOf } from "../../model/travel.js";
import { validateLoop } from "../../model/validate.js";
import type { Violation } from "../../model/violation.js";
import { printable } from "../../model/wording.js";
import { type QuickBound, quickBound } from "../bounds/quick-bound.js";
import type { SolveOptions, Standing } from "../interface/options.js";
import { parametersFor, type SolverParameters } from "../interface/parameters.js";
import type { SolverContext } from "../interface/solver.js";
import { applies } from "../problem/assumptions.js";
import { compile } from "../problem/compile.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { scoreOfSolution } from "../route/clock.js";
import { toNodes, toPlan } from "../route/plans.js";
import type { Solution } from "../route/solution.js";
import type { Platform } from "../threads/platform.js";
import { ThreadPool } from "../threads/thread-pool.js";
import { quickTrades } from "../trading/exact/trade-search.js";
import { BaseRun } from "./base-run.js";
import { BoundLedger } from "./bound-ledger.js";
import { GivenRoute, portNamed } from "./given-route.js";
import { BEST_VOYAGE } from "./goal.js";
import { type Judged, SolutionPool, scoreOf } from "./solution-pool.js";

/**
 * One solve: its budget, its best plans and its bound. Plans and bounds are measured by their score, which is a voyage's
 * profit or a loop's rate.
 */
export class Run extends BaseRun<SolveOptions> implements SolverContext {
  readonly initial: Plan | undefined;
  readonly iterations: number | undefined;
  readonly pool: SolutionPool;
  /** The best route with trades so far. It may earn less than staying home, or than the minimum capital asks. */
  solution: Solution | undefined;
  private solutionScore = -Infinity;
  violations: readonly Violation[] = [];
  /** Why no voyage can be sailed, once that is proved. */
  obstacle: string | undefined;
  /** Where there is no plan: the rules of which each, lifted alone, leaves one. */
  conflicts: readonly string[] = [];
  /** Bounds on every plan, on every plan but staying home, and on those that could still enter the pool. */
  private bounds = emptyLedgers();
  private bestVoyageScore = -Infinity;
  private quick: QuickBound | undefined;
  private compiled: CompiledProblem | undefined;
  private started: ThreadPool | undefined;

  constructor(
    readonly instance: Instance,
    options: SolveOptions,
    platform: Platform,
    readonly goal = BEST_VOYAGE,
    private readonly given?: SolverParameters,
  ) {
    super(options, platform);
    this.initial = options.initial;
    this.iterations = options.iterations;
    this.pool = new SolutionPool(options.route ? 1 : (options.top ?? 1));
  }

  get problem(): CompiledProblem {
    this.compiled ??= compile(this.instance, {
      isCyclic: this.goal.isCyclic,
      givenStops: (this.options.route?.length ?? 0) + 1,
      mostWealth: (problem, highestAsk) => quickBound(problem, highestAsk).wealth,
    });
    return this.compiled;
  }

  get parameters(): SolverParameters {
    return this.given ?? parametersFor(this.problem.nodeCount, this.options.search);
  }

  get quickBound(): QuickBound {
    this.quick ??= quickBound(this.problem);
    return this.quick;
  }

  get threads(): ThreadPool {
    this.started ??= new ThreadPool([this.problem], this.parameters, this.budget, this.platform);
    return this.started;
  }

  get best(): Judged | undefined {
    return this.pool.best;
  }

  get bestScore(): number {
    return this.best ? scoreOf(this.best) : -Infinity;
  }

  /** The name that a user's solver knows `bestScore` by. */
  get bestProfit(): number {
    return this.bestScore;
  }

  /** Bounds the plans that could still enter the pool. */
  get openBound(): number {
    const { all, voyages, rest } = this.bounds;
    return Math.min(all.value, voyages.value, rest.value);
  }

  get warnings(): string[] {
    return Object.values(this.bounds).flatMap(({ warning }) => warning ?? []);
  }

  settles(bound: number, score: number): boolean {
    if (score > -Infinity) return bound - score <= profitTolerance(score);
    const least = this.goal.leastScore(this.instance);
    if (this.goal.isCyclic) return this.options.route ? bound === -Infinity : bound <= least;
    return bound < least - profitTolerance(least);
  }

  /** What a built-in solver's find must score to be of any use. */
  get toBeat(): number {
    return Math.min(this.solutionScore, this.pool.size > 1 ? this.pool.threshold : Infinity);
  }

  /** Routes that score no more than this change nothing. */
  get cutoff(): number {
    const { problem } = this;
    const { threshold } = this.pool;
    if (threshold === -Infinity) return problem.minProfit - this.goal.noiseIn(problem.minProfit);
    return this.cutoffAt(threshold);
  }

  offer(plan: Plan | Loop): number | null {
    const { stops, cargo } = plan as Loop;
    const judged = this.judge(validateLoop({ stops, cargo: this.goal.isCyclic ? cargo : undefined }, "plan"));
    this.violations = judged.violations;
    return judged.valid ? scoreOf(judged) : null;
  }

  leg(from: string, to: string): { time: number; cost: number } | null {
    const sailing = sailingOf(this.instance);
    const [origin, target] = [from, to].map((name) => portNamed(this.instance, name, "leg"));
    const time = origin === target ? Infinity : sailing.time(origin, target);
    return time < Infinity ? { time, cost: sailing.cost(origin, target) } : null;
  }

  trade(route: readonly string[]): (Plan & { profit: number }) | null {
    const { instance, problem, goal } = this;
    const { ports, obstacles, homePlan } = new GivenRoute(instance, goal, route);
    if (obstacles.length > 0) return null;
    if (homePlan) return { ...homePlan, profit: goal.replay(instance, homePlan).profit };
    const nodes = toNodes(instance, problem, ports);
    if (nodes.length > problem.mostStops)
      throw new InputError("route", `a route that is traded here has at most ${problem.mostStops} stops.`);
    const solution = quickTrades(this.threads.runner.kernel, nodes);
    return solution ? { ...toPlan(instance, problem, solution), profit: solution.profit } : null;
  }

  /** Takes a built-in solver's find. One that breaks a rule is a defect, and is not passed over in silence. */
  offerSolution(solution: Solution | undefined): void {
    if (!solution) return;
    const score = scoreOfSolution(this.problem, solution);
    if (score > this.solutionScore) [this.solution, this.solutionScore] = [solution, score];
    const isTooPoor = !this.goal.isCyclic && solution.profit < this.problem.minProfit - roundingNoise(solution.profit);
    if (isTooPoor || score < this.pool.threshold - 1e-12 * Math.abs(score)) return;
    const { violations } = this.judge(toPlan(this.instance, this.problem, solution));
    const breach = violations.find(({ rule }) => rule !== "min-capital" && rule !== "lap-time");
    if (breach) throw new Error(`A solver made an invalid plan: ${breach.message}.`);
  }

  bound(score: number): void {
    this.claim(this.bounds.all, score, this.bestScore);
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
    if (!applies("obstacles", this.problem)) return;
    this.obstacle = obstacle;
    this.boundRoutes(-Infinity);
  }

  shouldStop(): boolean {
    const { threshold } = this.pool;
    const allowedGap = this.gapAt(threshold);
    // A rate can be tiny, and is still worth finding.
    const isRateOpen = this.goal.isCyclic && threshold > 0 && this.openBound - allowedGap > threshold * (1 + 1e-6);
    return (this.settles(this.openBound - allowedGap, threshold) && !isRateOpen) || this.budget.msLeft() === 0;
  }

  /** A repeatable run on one thread for a side task. */
  async withSubRun<Answer>(
    instance: Instance,
    iterations: number,
    task: (run: Run) => Promise<Answer>,
  ): Promise<Answer> {
    const run = new Run(instance, this.sideTask(iterations), this.platform, this.goal, this.given);
    return task(run).finally(() => run.close());
  }

  close(): void {
    this.started?.close();
  }

  protected override noiseIn(score: number): number {
    return this.goal.noiseIn(score);
  }

  protected announce(standing: Standing): void {
    this.options.onProgress?.({ ...standing, stops: this.best?.stops ?? [] });
  }

  private judge({ stops, cargo }: Loop): Judged {
    const plan = this.goal.replay(this.instance, { stops, cargo });
    const route = stops.map(({ port }) => port);
    if ("rate" in plan && plan.violations.every(({ rule }) => rule === "lap-time")) refuseEndlessRate(plan, route);
    const isNoGain = this.goal.isCyclic && !this.options.route && plan.profit <= roundingNoise(0);
    const score = scoreOf(plan);
    if (!plan.valid || isNoGain) return plan;
    this.bounds.all.checkAgainst(score);
    if (this.goal.isCyclic || !staysHome(this.instance, route)) {
      this.bestVoyageScore = Math.max(this.bestVoyageScore, score);
      this.bounds.voyages.checkAgainst(score);
    }
    if (score > this.bestScore + profitTolerance(score)) this.bounds.rest.checkAgainst(score);
    if (this.pool.admit(plan) && plan === this.best) this.report();
    return plan;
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
