import { profitTolerance } from "../../math/tolerance.js";
import type { Instance } from "../../model/instance.js";
import type { LoggedStop } from "../../model/plan.js";
import type { AnyPlan } from "../../model/plan-kinds.js";
import type { Platform } from "../../solvers/threads/platform.js";
import type { SharedLimit } from "../shared-limit.js";
import { objectiveOf, shipsOf, solveLike, type ValidPlan, validLike, voyagesOf, withVoyages } from "../solved.js";
import { withErrands } from "./insertion.js";
import type { Subproblem, Subproblems } from "./subproblem.js";

/** So many subproblems are first ranked by the best plan with their errands put in, within this share of the limit. */
const RANKING = { count: 30, share: 0.3 };
/** The share of what is left for one subproblem's search, unless it is the last. */
const SEARCH_SHARE = 0.4;
/** In a fleet, so many ships are tried for the errands. */
const SHIPS_TRIED = 3;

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
    await limit.within(RANKING.share, async (ranking) => {
      for (const make of cases.slice(0, RANKING.count)) {
        if (ranked.length > 0 && ranking.isSpent) break;
        const part = make();
        const hint = this.cannotGain(part) ? undefined : this.withErrands(part);
        if (hint) this.considerFrom(part, hint);
        const value = hint ? hint.profit + (part.offset ?? 0) : -Number.MAX_VALUE;
        ranked.push({ make: () => ({ hint, ...part }), value });
        await this.platform.pause();
      }
    });
    const queue = [...ranked.sort((a, b) => b.value - a.value).map(({ make }) => make), ...cases.slice(ranked.length)];

    let bound = isComplete ? -Infinity : Infinity;
    for (const [index, make] of queue.entries()) {
      if (this.meets(this.best.upperBound ?? Infinity)) return true;
      if (limit.isSpent) return false;
      const part = make();
      if (this.cannotGain(part)) continue;
      if (index === 0 && ranked[0].value > -Number.MAX_VALUE && cases.length > 1) await this.retrade(part, limit);
      const found = await limit.spend(index === queue.length - 1 ? 1 : SEARCH_SHARE, (options) =>
        solveLike(this.platform, this.best, part.instance, options, part.hint),
      );
      if (found.profit === null) this.obstacle = found.reason;
      else this.considerFrom(part, found);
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

  /** A single unit changes little, so the best trades on the same route are often the answer. */
  private async retrade(part: Subproblem, limit: SharedLimit): Promise<void> {
    if (!part.hint || !("stops" in part.hint)) return;
    const route = part.hint.stops.map(({ port }) => port);
    const found = await limit.spend(SEARCH_SHARE, (options) =>
      solveLike(this.platform, this.best, part.instance, { ...options, route }, part.hint),
    );
    if (found.profit === null) return;
    this.considerFrom(part, found);
    part.hint = found;
  }

  private considerFrom({ restore }: Subproblem, found: AnyPlan): void {
    for (const plan of restore?.(found) ?? [found]) this.consider(plan);
  }

  /** The best of the plans in which one ship takes on the errands. Those that pass their ports are tried first. */
  private withErrands({ instance, errands }: Subproblem): ValidPlan | undefined {
    const { best } = this;
    if (best.rate !== undefined) return undefined;
    const voyages = voyagesOf(best) as LoggedStop[][];
    const passed = voyages.map(
      (stops) => errands.filter(({ port }) => stops.some((stop) => stop.port === port)).length,
    );
    const ships = [...voyages.keys()].sort((a, b) => passed[b] - passed[a]).slice(0, SHIPS_TRIED);
    const plans = ships.flatMap((ship) => {
      const changed = withErrands(shipsOf(instance)[ship], voyages[ship], errands);
      const plan = changed && withVoyages(best, (stops, other) => (other === ship ? changed.stops : stops));
      return (plan && validLike(best, instance, plan)) ?? [];
    });
    return plans.sort((a, b) => b.profit - a.profit)[0];
  }

  private cannotGain({ leastLoss = 0 }: Subproblem): boolean {
    return this.meets((this.best.upperBound ?? Infinity) - leastLoss);
  }

  private meets(bound: number): boolean {
    if (!this.plan) return bound === -Infinity;
    return bound <= objectiveOf(this.plan) + profitTolerance(objectiveOf(this.plan));
  }
}
