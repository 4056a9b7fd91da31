import type { Instance } from "../../model/instance.js";
import type { Plan } from "../../model/plan.js";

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
