// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Route } from "../../route/route.js";
import type { Haul } from "../../route/solution.js";
import type { LoadPlan } from "../../trading/load-plan.js";
import type { Schedule } from "../moves/schedule.js";

/** Says what routes earn, working from the current one. Each trial ends in `accept` or `reject`. */
export abstract class Evaluator {
  /** How far the route last valued is from paying for its legs; 0 if it does. */
  debt: number = 0;
  /** The work done, until the caller takes note of it. */
  iterations: number = 0;

  abstract start(route: Route, hauls: readonly Haul[]): number;
  /** Values the written draft. Any value below `cutoff` may stand for the true one. */
  abstract trial(schedule: Schedule, cutoff: number): number;
  abstract accept(route: Route): void;
  abstract reject(): void;
  /** Whole-unit trades for the current route. */
  abstract loadPlan(route: Route): LoadPlan;
}
