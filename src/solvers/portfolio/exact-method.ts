import type { Dual } from "../bounds/dual-job.js";
import { type Allowance, LONGEST_ROUND_MS } from "../run/allowance.js";
import type { Run } from "../run/run.js";
import { rootsOf } from "../tree/branch-and-bound.js";
import type { Prefix } from "../tree/open-list.js";
import { RootBound } from "./root-bound.js";

/** The tables of the tree take about a millisecond for so many pairs of nodes. */
const PAIRS_PER_MS = 2500;

/** The exact method: a Lagrangian bound, and branch and bound on its multipliers. It can be put down and taken up again. */
export class ExactMethod {
  /** By thread: the multipliers that it has, and the prefixes that it is to take over. */
  private readonly known: (Dual | undefined)[] = [];
  private handovers: Prefix[][] | undefined;
  private roundMs = 1;
  isExhausted = false;

  private constructor(
    private readonly run: Run,
    readonly root: RootBound,
  ) {}

  /** Gives nothing where the problem has no Lagrangian bound. The run should have a fair plan by now, to set the scale. */
  static of(run: Run): ExactMethod | undefined {
    const root = RootBound.of(run);
    return root && new ExactMethod(run, root);
  }

  /** Whether the tree can get anywhere in so many milliseconds. Its tables come first. */
  canUse(ms: number): boolean {
    return !this.isExhausted && this.root.hasBegun && ms > this.run.problem.nodeCount ** 2 / PAIRS_PER_MS;
  }

  /** Grows the tree, once there are multipliers. */
  async branch(allowance: Allowance): Promise<void> {
    const { run, known } = this;
    await this.root.finish();
    const { dual } = this.root;
    // Each thread holds a part of the tree, so none may be missing.
    while (dual && allowance.left() > 0 && !this.isExhausted && !run.threads.isLending) {
      const threads = run.threads.size;
      const handovers = this.handovers ?? [rootsOf(run.problem)];
      const jobs = Array.from({ length: threads }, (_, thread) => ({
        dual: known[thread] === dual ? undefined : dual,
        handover: handovers[thread] ?? [],
        sharesWork: threads > 1,
        cutoff: run.cutoff,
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
