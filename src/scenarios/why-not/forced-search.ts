import { profitTolerance } from "../../math/tolerance.js";
import type { Instance } from "../../model/instance.js";
import type { AnyPlan } from "../../model/plan-kinds.js";
import type { SolveOptions } from "../../solvers/interface/options.js";
import type { Platform } from "../../solvers/threads/platform.js";
import type { SharedLimit } from "../shared-limit.js";
import { objectiveOf, solveLike, type ValidPlan, validLike } from "../solved.js";
import type { Subproblem, Subproblems } from "./subproblem.js";

/** So many subproblems are first ranked by a quick solve, which takes this share of what is left. */
const RANKING = { count: 20, share: 0.02 };
/** The share of what is left for one subproblem's search, unless it is the last. */
const SEARCH_SHARE = 0.3;

/** Finds the best plan that has the subject, by solving subproblems in turn. It is proved if it meets the bounds of them all. */
export class ForcedSearch {
  plan: ValidPlan | undefined;
  /** Why the last subproblem without a plan has none. */
  obstacle: string | undefined;

  constructor(
    private readonly platform: Platform,
    private readonly instance: Instance,
    private readonly best: ValidPlan & { upperBound: number | null },
    private readonly hasSubject: (plan: AnyPlan) => boolean,
  ) {}

  /** Returns whether the plan, or that there is none, is proved. */
  async run({ cases, isComplete }: Subproblems, limit: SharedLimit): Promise<boolean> {
    const ranked: { make: () => Subproblem; value: number }[] = [];
    for (const make of cases.length > 1 ? cases.slice(0, RANKING.count) : []) {
      if (ranked.length > 0 && limit.isSpent) break;
      const part = make();
      const route = part.isOnRoute && "stops" in part.initial ? part.initial.stops.map(({ port }) => port) : undefined;
      const found = this.cannotGain(part)
        ? undefined
        : await this.solve(part, limit, RANKING.share, { threads: 1, route });
      if (!found || found.profit === null) ranked.push({ make: () => part, value: -Number.MAX_VALUE });
      else ranked.push({ make: () => ({ ...part, initial: found }), value: objectiveOf(found) + (part.offset ?? 0) });
    }
    const queue = [...ranked.sort((a, b) => b.value - a.value).map(({ make }) => make), ...cases.slice(ranked.length)];

    let bound = isComplete ? -Infinity : Infinity;
    for (const [index, make] of queue.entries()) {
      if (this.meets(this.best.upperBound ?? Infinity)) return true;
      if (limit.isSpent && (index > 0 || ranked.length > 0)) return false;
      const part = make();
      if (this.cannotGain(part)) continue;
      const found = await this.solve(part, limit, index === queue.length - 1 ? 1 : SEARCH_SHARE, {});
      if (found.profit === null) this.obstacle = found.reason;
      if (found.status !== "infeasible") bound = Math.max(bound, (found.upperBound ?? Infinity) + (part.offset ?? 0));
    }
    return this.meets(Math.min(bound, this.best.upperBound ?? Infinity));
  }

  /** Keeps a plan if it is valid, has the subject, and is the best so far. A loop must gain. */
  consider(plan: AnyPlan): void {
    const valid = validLike(this.best, this.instance, plan);
    const toBeat = this.plan ? objectiveOf(this.plan) : this.best.rate === undefined ? -Infinity : 0;
    if (valid && this.hasSubject(valid) && objectiveOf(valid) > toBeat) this.plan = valid;
  }

  private async solve(part: Subproblem, limit: SharedLimit, share: number, more: SolveOptions) {
    const found = await limit.spend(share, (options) =>
      solveLike(this.platform, this.best, part.instance, { ...options, ...more }, part.initial),
    );
    if (found.profit !== null) for (const plan of part.restore?.(found) ?? [found]) this.consider(plan);
    return found;
  }

  private cannotGain({ leastLoss = 0 }: Subproblem): boolean {
    return this.meets((this.best.upperBound ?? Infinity) - leastLoss);
  }

  private meets(bound: number): boolean {
    if (!this.plan) return bound === -Infinity;
    return bound <= objectiveOf(this.plan) + profitTolerance(objectiveOf(this.plan));
  }
}
