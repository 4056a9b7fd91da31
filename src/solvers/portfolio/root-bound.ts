import type { Dual } from "../bounds/dual-job.js";
import { relaxationNumbers, relaxationOf } from "../bounds/relaxation-of.js";
import { routeTime } from "../route/clock.js";
import { legTurnoverOf } from "../route/solution.js";
import { type Allowance, LONGEST_ROUND_MS } from "../run/allowance.js";
import type { Run } from "../run/run.js";
import type { SingleRun } from "../threads/thread-pool.js";

/** A lent worker has so many jobs queued, since its replies wait until this thread is between two rounds. */
const QUEUED_JOBS = 3;
/** A first bound takes about a millisecond for so many pairs of nodes times goods. Until there is one, the work may overrun its time. */
const WORK_PER_MS = 170_000;
const OVERRUN = 1.6;
const SHORTEST_JOB_MS = 2;

/** Lowers a run's Lagrangian bound. That is one thread's work, so a worker does it beside the search if there is one. */
export class RootBound {
  /** The multipliers behind the best bound. */
  dual: Dual | undefined;
  private value = Infinity;
  private recentDrop = Infinity;
  private spentMs = 0;
  private allowedMs = 0;
  private runsOnWorker: boolean | undefined;
  private isLent = false;
  private inProgress: Promise<unknown> | undefined;

  private constructor(
    private readonly run: Run,
    private readonly relaxation: Float64Array,
  ) {}

  /** Gives nothing where the problem has no such bound. */
  static of(run: Run): RootBound | undefined {
    const relaxation = relaxationOf(run.problem, scaleOf(run).legs, run.quickBound.wealth, run.parameters.bound);
    return relaxation && new RootBound(run, relaxationNumbers(relaxation));
  }

  get hasBegun(): boolean {
    return this.runsOnWorker !== undefined;
  }

  /** Whether so many milliseconds in all would give a first bound. */
  canUse(ms: number): boolean {
    const { nodeCount, market, contracts } = this.run.problem;
    return ms > (nodeCount ** 2 * (market.goodCount + contracts.count + 50)) / WORK_PER_MS;
  }

  /** Whether as much work again would gain little. */
  get isSettled(): boolean {
    const { quickBound, parameters, cutoff } = this.run;
    const gap = this.value - cutoff;
    return gap <= 0 || (this.value < quickBound.score && this.recentDrop < parameters.bound.settledShare * gap);
  }

  /** Goes on until it has settled, or has had so many milliseconds in all. On this thread, it also keeps within `allowance`. */
  async tighten(totalMs: number, allowance: Allowance): Promise<void> {
    const { threads } = this.run;
    this.runsOnWorker ??= threads.canLend;
    this.allowedMs = totalMs;
    // The bound can rest on a plateau for a while, so each call gives the multipliers another try.
    this.recentDrop = Infinity;
    if (!this.runsOnWorker)
      return this.work(async (kind, job, ms) => (await threads.run(kind, [job], ms))[0], allowance);
    if (this.isLent) return;
    this.isLent = true;
    const task = (runJob: SingleRun) => {
      this.inProgress = Promise.all(Array.from({ length: QUEUED_JOBS }, () => this.work(runJob)));
      return this.inProgress;
    };
    // A failure is reported by `finish`.
    const release = () => (this.isLent = false);
    threads.lend(task).then(release, release);
  }

  /** Ends the work beside the search. */
  async finish(): Promise<void> {
    this.allowedMs = 0;
    await this.inProgress;
  }

  private async work(runJob: SingleRun, allowance?: Allowance): Promise<void> {
    const { run, relaxation } = this;
    const msLeft = (): number =>
      Math.min((this.dual ? 1 : OVERRUN) * this.allowedMs - this.spentMs, allowance?.left() ?? Infinity);
    while (msLeft() > 0 && !this.isSettled && !run.shouldStop()) {
      const ms = Math.min(
        msLeft(),
        LONGEST_ROUND_MS / 2,
        Math.max(this.runsOnWorker ? 10 : SHORTEST_JOB_MS, this.spentMs / 4),
      );
      this.spentMs += ms;
      const job = { ...run.parameters.bound, ...scaleOf(run), relaxation, seed: run.seed, cutoff: run.cutoff };
      const { bound, recentDrop, multipliers } = await runJob("dual", job, ms);
      [this.value, this.recentDrop] = [bound, recentDrop];
      if (multipliers.length > 0) this.dual = { relaxation, multipliers };
      run.boundRoutes(bound);
      if (!this.runsOnWorker) await run.pause();
    }
  }
}

/** Rough sizes of a good route. They only steer the multipliers. */
function scaleOf({ problem, solution, quickBound }: Run) {
  return {
    legs: solution ? solution.route.length - 1 : Math.min(10, problem.maxCalls + 1),
    time: solution ? routeTime(problem, solution.route) : 0,
    legTurnover:
      (solution && legTurnoverOf(problem, solution)) || Math.min(Math.abs(quickBound.score) / 50, 1e100) || 1,
  };
}
