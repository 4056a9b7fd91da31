import { roundingNoise } from "../../math/tolerance.js";
import { stakeOf } from "../problem/plans.js";
import type { Prices } from "../bounds/lagrangian-dual.js";
import type { Scale } from "../bounds/subgradient.js";
import { type Allowance, LONGEST_ROUND_MS } from "../run/allowance.js";
import type { Run } from "../run/run.js";
import type { Prefix } from "./open-list.js";
import { ROOT } from "./branch-and-bound.js";

/** The strong bound keeps tables of every leg, and of every good at every node. */
const MOST_NODES = 1200;
const MOST_TRANSFERS = 1_000_000;
/** The prefixes that may wait on all threads together, at about 100 bytes each. */
const MOST_OPEN_PREFIXES = 800_000;
/** The tolls are good enough once doubling the rounds closes less than this share of the gap. */
const SETTLED_SHARE = 0.08;
/** A first pass runs slowly, as the engine has yet to compile it. */
const WARM_UP_MS = 60;
/** Up to this size the tree is worth growing even on rough tolls. */
export const FEW_NODES = 45;

/** Drives the strong bound and the branch and bound. It can be put down and taken up again. */
export class Proof {
  /** On this thread, in any solve. */
  static hasRun = false;

  private scale: Scale | undefined;
  private rootBound = Infinity;
  private recentDrop = Infinity;
  private prices: Prices | undefined;
  /** By thread: the prices that it has, and the prefixes that it is to take over. */
  private readonly known: (Prices | undefined)[] = [];
  private gifts: Prefix[][] = [[ROOT]];
  private roundMs = 1;
  private isExhausted = false;

  constructor(
    private readonly run: Run,
    private readonly mostOpen = MOST_OPEN_PREFIXES,
  ) {}

  /** Whether it can get anywhere in this many milliseconds, which must cover a few passes over all legs. */
  canUse(ms: number): boolean {
    const { nodeCount, goodCount } = this.run.problem;
    const fits =
      nodeCount <= MOST_NODES && nodeCount * goodCount <= MOST_TRANSFERS && this.run.quickBound.wealth < 1e30;
    return (
      fits &&
      !this.isExhausted &&
      ms > (nodeCount <= FEW_NODES ? 0 : WARM_UP_MS + (nodeCount ** 2 * (goodCount + 50)) / 5000)
    );
  }

  async advance(allowance: Allowance): Promise<void> {
    Proof.hasRun = true;
    const isSmall = this.run.problem.nodeCount <= FEW_NODES;
    const isStillWeak = this.prices !== undefined && this.rootBound >= this.run.quickBound.profit;
    await this.relax(allowance.part(isSmall ? (isStillWeak ? 0.8 : 0.4) : 1));
    await this.branch(allowance);
  }

  /** Voyages that earn no more than this change nothing. */
  private cutoff(): number {
    const { pool, problem, options } = this.run;
    const { threshold } = pool;
    if (threshold === -Infinity) return problem.minProfit - roundingNoise(problem.minProfit);
    return threshold + Math.max(roundingNoise(threshold), 0.999 * Math.abs(threshold) * ((options.gap ?? 0) / 100));
  }

  /** Each thread follows its own random walks, and the lowest bound wins. */
  private async relax(allowance: Allowance): Promise<void> {
    const { run } = this;
    this.scale ??= scaleOf(run);
    const { scale } = this;
    // The bound can rest on a plateau for a while, so each turn gives the tolls another try.
    this.recentDrop = Infinity;
    while (allowance.left() > 0 && !this.areTollsSettled()) {
      const jobs = Array.from({ length: run.threads.size }, (_, lane) => ({ scale, seed: run.seed + lane }));
      const replies = await run.threads.run(
        "relax",
        jobs,
        Math.min(allowance.left(), allowance.ms / 4, LONGEST_ROUND_MS),
      );
      const best = replies.reduce((a, b) => (b.bound < a.bound ? b : a));
      this.recentDrop = best.recentDrop;
      if (best.prices) [this.prices, this.rootBound] = [best.prices, best.bound];
      run.boundVoyages(best.bound);
      await run.pause();
    }
  }

  private areTollsSettled(): boolean {
    const gap = this.rootBound - this.cutoff();
    return this.rootBound < this.run.quickBound.profit && this.recentDrop < SETTLED_SHARE * gap;
  }

  private async branch(allowance: Allowance): Promise<void> {
    const { run, prices, known } = this;
    while (prices && allowance.left() > 0 && !this.isExhausted) {
      const lanes = run.threads.size;
      const cutoff = this.cutoff();
      const jobs = Array.from({ length: lanes }, (_, lane) => ({
        prices: known[lane] === prices ? undefined : prices,
        gift: this.gifts[lane] ?? [],
        givesAway: lanes > 1,
        cutoff,
        wantsOne: run.pool.size === 1,
        mostOpen: this.mostOpen / run.budget.threads,
      }));
      for (let lane = 0; lane < lanes; lane++) known[lane] = prices;
      const replies = await run.threads.run("branch", jobs, Math.min(allowance.left(), this.roundMs));
      for (const solution of replies.flatMap(({ solutions }) => solutions)) run.offerSolution(solution);
      this.gifts = replies.map((_, lane) => replies[(lane + 1) % lanes].gift);

      const open = Math.max(...replies.map(({ bound }) => bound), ...this.gifts.flat().map(({ bound }) => bound));
      run.boundRest(Math.max(open, run.pool.threshold > -Infinity ? cutoff : -Infinity));
      this.isExhausted = replies.every(({ isIdle }) => isIdle);
      this.roundMs = replies.some(({ isIdle }) => isIdle) ? 2 : Math.min(2 * this.roundMs, LONGEST_ROUND_MS / 2);
      await run.pause();
    }
  }
}

function scaleOf({ problem, solution, quickBound }: Run): Scale {
  const mostWealth = quickBound.wealth;
  if (!solution) return { legs: Math.min(10, problem.maxCalls + 1), stake: Math.max(1, mostWealth / 50), mostWealth };
  return { legs: solution.route.length - 1, stake: stakeOf(problem, solution) || 1, mostWealth };
}
