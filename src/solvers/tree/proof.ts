import { roundingNoise } from "../../math/tolerance.js";
import { type DualSolution, hasLagrangianBound } from "../bounds/lagrangian-dual.js";
import type { Scale } from "../bounds/subgradient.js";
import { anchorsOf } from "../bounds/walk-dp.js";
import { stakeOf } from "../problem/solution.js";
import { type Allowance, LONGEST_ROUND_MS } from "../run/allowance.js";
import type { Run } from "../run/run.js";
import { rootsOf } from "./branch-and-bound.js";
import type { Prefix } from "./open-list.js";

/** A first pass runs slowly, as the engine has yet to compile it. */
const WARM_UP_MS = 60;
/** About so many goods are weighed on a leg in a millisecond, over the few passes that make a bound worth having. */
const WORK_PER_MS = 5000;

/** The exact method: a Lagrangian bound, and branch and bound on its multipliers. It can be put down and taken up again. */
export class Proof {
  private scale: Scale | undefined;
  private rootBound = Infinity;
  private recentDrop = Infinity;
  private dual: DualSolution | undefined;
  /** By thread: the multipliers that it has, and the prefixes that it is to take over. */
  private readonly known: (DualSolution | undefined)[] = [];
  private handovers: Prefix[][] | undefined;
  private roundMs = 1;
  private isExhausted = false;

  constructor(private readonly run: Run) {}

  async advance(allowance: Allowance): Promise<void> {
    const isStillWeak = this.dual !== undefined && this.rootBound >= this.run.quickBound.score;
    await this.tighten(allowance.part(this.isInReach ? (isStillWeak ? 0.8 : 0.4) : 1));
    await this.branch(allowance);
  }

  /** Whether the map is so small that the tree is worth growing even on rough multipliers. */
  get isInReach(): boolean {
    const { nodeCount, market } = this.run.problem;
    return nodeCount * (market.books.hasAny ? 2 : 1) <= this.run.parameters.portfolio.mostProvableNodes;
  }

  /** Whether it can get anywhere in this many milliseconds, which must cover a few passes over all legs. */
  canUse(ms: number): boolean {
    const { problem, parameters } = this.run;
    const { nodeCount, market } = problem;
    const work = nodeCount ** 2 * (market.goodCount + 50 + anchorsOf(problem).length / 2);
    const isWorthIt = !this.isExhausted && ms > (this.isInReach ? 0 : WARM_UP_MS + work / WORK_PER_MS);
    return isWorthIt && hasLagrangianBound(problem, this.scale ?? scaleOf(this.run), parameters.bound);
  }

  /** Routes that score no more than this change nothing. */
  private cutoff(): number {
    const { pool, problem, options } = this.run;
    const { threshold } = pool;
    if (threshold === -Infinity) return problem.isLoop ? 0 : problem.minProfit - roundingNoise(problem.minProfit);
    return threshold + Math.max(this.run.noiseIn(threshold), 0.999 * Math.abs(threshold) * ((options.gap ?? 0) / 100));
  }

  /** Each thread samples its own walks, and the lowest bound wins. */
  private async tighten(allowance: Allowance): Promise<void> {
    const { run } = this;
    this.scale ??= scaleOf(run);
    const { scale } = this;
    // The bound can rest on a plateau for a while, so each turn gives the multipliers another try.
    this.recentDrop = Infinity;
    while (allowance.left() > 0 && !this.isSettled()) {
      const cutoff = this.cutoff();
      const jobs = Array.from({ length: run.threads.size }, (_, thread) => ({
        scale,
        cutoff,
        seed: run.seed + thread,
      }));
      const replies = await run.threads.run(
        "dual",
        jobs,
        Math.min(allowance.left(), allowance.ms / 4, LONGEST_ROUND_MS),
      );
      const best = replies.reduce((a, b) => (b.bound < a.bound ? b : a));
      this.recentDrop = best.recentDrop;
      if (best.solution) [this.dual, this.rootBound] = [best.solution, best.bound];
      run.boundVoyages(best.bound);
      await run.pause();
    }
  }

  private isSettled(): boolean {
    const gap = this.rootBound - this.cutoff();
    const { quickBound, parameters } = this.run;
    return gap <= 0 || (this.rootBound < quickBound.score && this.recentDrop < parameters.tree.settledShare * gap);
  }

  private async branch(allowance: Allowance): Promise<void> {
    const { run, dual, known } = this;
    while (dual && allowance.left() > 0 && !this.isExhausted) {
      const threads = run.threads.size;
      const handovers = this.handovers ?? [rootsOf(run.problem)];
      const jobs = Array.from({ length: threads }, (_, thread) => ({
        dual: known[thread] === dual ? undefined : dual,
        handover: handovers[thread] ?? [],
        sharesWork: threads > 1,
        cutoff: this.cutoff(),
        wantsOne: run.pool.size === 1,
        mostOpen: run.parameters.tree.mostOpen / run.budget.threads,
      }));
      for (let thread = 0; thread < threads; thread++) known[thread] = dual;
      const replies = await run.threads.run("branch", jobs, Math.min(allowance.left(), this.roundMs));
      for (const solution of replies.flatMap(({ solutions }) => solutions)) run.offerSolution(solution);
      this.handovers = replies.map((_, thread) => replies[(thread + 1) % threads].handover);
      const open = Math.max(...[...replies, ...this.handovers.flat()].map(({ bound }) => bound));
      const isComplete = run.pool.threshold === -Infinity && open <= jobs[0].cutoff;
      run.boundRest(isComplete ? -Infinity : open);
      this.isExhausted = replies.every(({ isIdle }) => isIdle);
      this.roundMs = replies.some(({ isIdle }) => isIdle) ? 2 : Math.min(2 * this.roundMs, LONGEST_ROUND_MS / 2);
      await run.pause();
    }
  }
}

function scaleOf({ problem, solution, quickBound }: Run): Scale {
  const mostWealth = quickBound.wealth;
  const stake = (solution && stakeOf(problem, solution)) || Math.min(Math.abs(quickBound.score) / 50, 1e100) || 1;
  return { legs: solution ? solution.route.length - 1 : Math.min(10, problem.maxCalls + 1), stake, mostWealth };
}
