import type { Instance } from "../../model/instance.js";
import type { Plan } from "../../model/plan.js";
import type { Violation } from "../../model/violation.js";

/** What `solve` gives a solver: its settings, and the way to report what it finds. */
export interface SolverContext {
  readonly seed: number;
  /** The caller's starting plan, which may break rules. If it is valid, it has been offered already. */
  readonly initial: Plan | undefined;
  /** The iteration limit, if there is one. What an iteration is, is up to the solver. */
  readonly iterations: number | undefined;
  /** The profit of the best valid plan so far, or -Infinity. */
  readonly bestProfit: number;
  /** Replays a plan, and keeps it if it is valid and the best so far. Returns its profit, or `null` if it is invalid. */
  offer(plan: Plan): number | null;
  /** The rules that the last plan given to `offer` broke; none if it was valid. */
  readonly violations: readonly Violation[];
  /** The time of sailing from one port to another, and its cost, without the fee and the stay; `null` if there is no leg. */
  leg(from: string, to: string): { time: number; cost: number } | null;
  /**
   * A route of port names with good trades and contracts, which need not be the best, and their profit. It is `null` if the
   * route breaks a rule, or no way to pay for it was found. It is not offered.
   */
  trade(route: readonly string[]): (Plan & { profit: number }) | null;
  /** Reports a proof that no plan earns more than this; -Infinity says that there is no plan. */
  bound(profit: number): void;
  /** True once time is up, the caller has aborted, or the best plan is proved. */
  shouldStop(): boolean;
  /** Await this often: now and then it lets an abort or a page's events through. */
  pause(): Promise<void>;
}

/** An algorithm that `solve` can run. It offers plans as it goes, and returns when it is done or should stop. */
export interface Solver<Context = SolverContext> {
  readonly name: string;
  solve(instance: Instance, context: Context): void | Promise<void>;
}
