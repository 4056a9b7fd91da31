import { profitTolerance } from "../../math/tolerance.js";
import { type Instance, own } from "../../model/instance.js";
import type { Loop } from "../../model/plan.js";
import { replay } from "../../model/replay.js";
import { replayLoop } from "../../model/replay-loop.js";
import type { SolveOptions } from "../../solvers/interface/options.js";
import { lapOf } from "../../solvers/interface/result-kinds.js";
import { DEFAULT_SECONDS } from "../../solvers/runtime/budget.js";
import type { Platform } from "../../solvers/threads/platform.js";
import { type AnySolved, objectiveOf, solveLike } from "../solved.js";
import { ForcedSale, type Subproblem } from "./forced-sale.js";
import type { Candidate } from "./reasons.js";

/** The shares of the limit that one subproblem's first route and its search may take. A proof leaves its share to the next. */
const SHARE = { route: 0.02, search: 0.2 };
/** So many subproblems are ranked by their first routes, within this share of the limit. */
const RANKING = { count: 20, share: 0.3 };
/** Under a limit on iterations, what a solve that ends in a proof is taken to use. */
const ITERATIONS_PER_PROOF = 100;

export function sells({ stops }: Loop, good: string): boolean {
  return stops.some(({ sell }) => own(sell, good));
}

/** Solves the subproblems of a forced sale in turn. The best plan is proved if it meets the bounds of them all. */
export class SaleSearch {
  plan: Candidate | undefined;
  private readonly seconds: number | undefined;
  private readonly began = performance.now();
  private iterationsUsed = 0;

  constructor(
    private readonly platform: Platform,
    private readonly instance: Instance,
    private readonly best: AnySolved,
    private readonly good: string,
    private readonly options: SolveOptions,
  ) {
    this.seconds = options.seconds ?? (options.iterations ? undefined : DEFAULT_SECONDS);
  }

  /** Returns whether the plan, or that there is none, is proved. */
  async run(): Promise<boolean> {
    const sale = new ForcedSale(this.instance, this.best, this.good);
    const unforcedBound = this.best.upperBound ?? Infinity;
    let bound = sale.isComplete ? -Infinity : Infinity;
    for await (const { part, initial } of this.mostPromisingFirst(sale.subproblems())) {
      if (this.meets(unforcedBound) || this.shareUsed() >= 1) return this.meets(unforcedBound);
      const found = await this.solve(part, SHARE.search, { initial });
      if (found.status !== "infeasible") bound = Math.max(bound, (found.upperBound ?? Infinity) + part.offset);
    }
    return this.meets(Math.min(bound, unforcedBound));
  }

  /** A search seldom finds the dummy port's place by itself, so it starts from the best trades on a route that has it. */
  private async *mostPromisingFirst(parts: Generator<Subproblem>) {
    const withoutTrades = ({ route }: Subproblem): Loop => ({ stops: route.map((port) => ({ port })) });
    const ranked: { part: Subproblem; initial: Loop; value: number }[] = [];
    while (ranked.length < RANKING.count && (ranked.length === 0 || this.shareUsed() < RANKING.share)) {
      const { done, value: part } = parts.next();
      if (done) break;
      const found = await this.solve(part, SHARE.route, { route: part.route });
      if (found.profit === null) ranked.push({ part, initial: withoutTrades(part), value: -Number.MAX_VALUE });
      else ranked.push({ part, initial: found, value: objectiveOf(found) + part.offset });
    }
    yield* ranked.sort((a, b) => b.value - a.value);
    for (const part of parts) yield { part, initial: withoutTrades(part) };
  }

  private async solve(part: Subproblem, share: number, start: SolveOptions) {
    const found = await this.solveWithin(share, part.instance, start);
    const restored = found.profit !== null && part.restore(found);
    if (restored && !this.consider(restored)) {
      const route = restored.stops.map(({ port }) => port);
      this.consider(await this.solveWithin(SHARE.route, this.instance, { route }));
    }
    return found;
  }

  private async solveWithin(share: number, instance: Instance, start: SolveOptions) {
    const { options, seconds } = this;
    const iterations = options.iterations && Math.ceil(share * options.iterations);
    const limits = {
      iterations,
      seconds: seconds && seconds * Math.max(SHARE.route, Math.min(share, 1 - this.shareUsed())),
    };
    const quiet = { ...options, onProgress: undefined, initial: undefined };
    const found = await solveLike(this.platform, this.best, instance, { ...quiet, ...limits, ...start });
    const isProof = found.status === "optimal" || found.status === "infeasible";
    this.iterationsUsed += Math.min(iterations ?? 0, isProof ? ITERATIONS_PER_PROOF : Infinity);
    return found;
  }

  private shareUsed(): number {
    const { iterations = Infinity, signal } = this.options;
    const elapsed = (performance.now() - this.began) / 1000;
    return signal?.aborted ? 1 : Math.max(elapsed / (this.seconds ?? Infinity), this.iterationsUsed / iterations);
  }

  /** Returns whether the plan is valid. */
  private consider({ stops, cargo }: Loop): boolean {
    const verdict = (lapOf(this.best) ? replayLoop : replay)(this.instance, { stops, cargo });
    const toBeat = this.plan ? objectiveOf(this.plan) : lapOf(this.best) ? 0 : -Infinity;
    if (verdict.valid && sells(verdict, this.good) && objectiveOf(verdict) > toBeat) this.plan = verdict;
    return verdict.valid;
  }

  private meets(bound: number): boolean {
    if (!this.plan) return bound === -Infinity;
    return bound <= objectiveOf(this.plan) + profitTolerance(objectiveOf(this.plan));
  }
}
