import type { Haul } from "../../model/solution.js";
import type { Route } from "../../trading/route.js";
import type { Stowage } from "../../trading/stowage.js";

/** Says what routes earn, working from the current one. Each trial ends in `accept` or `reject`. */
export interface Valuer {
  /** The work of one trial. */
  readonly iterationsPerTrial: number;
  /** How far the route last valued is from paying for its legs; 0 if it does. */
  readonly debt: number;
  start(route: Route, hauls: readonly Haul[]): number;
  /** Any value below `cutoff` may stand for the true one. */
  trial(current: Route, draft: Route, cutoff: number): number;
  accept(route: Route): void;
  reject(): void;
  /** Whole-unit trades for the current route. */
  stow(route: Route): Stowage;
}
