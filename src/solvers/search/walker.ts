import { type Problem, routeCost } from "../../model/problem.js";
import type { Haul } from "../../model/solution.js";
import type { Find } from "./finds.js";

/** The share of its time that a walker should be within the time limit. */
const ON_TIME_SHARE = 0.3;

/** Where one line of the search stands. Its route has all its legs, but may be late or in debt. */
export interface Walker {
  readonly route: readonly number[];
  readonly hauls: readonly Haul[];
  /** The prices of overtime and of debt. They adapt, so that the walker keeps near the limits. */
  readonly timePrice: number;
  readonly debtPrice: number;
  /** How far the legs' gains tend to misjudge a move. */
  readonly misjudgement: number;
}

export interface AnnealJob {
  readonly walker: Walker;
  readonly seed: number;
  readonly valuer: "units" | "lp" | "prizes";
  readonly firstTemperature: number;
  readonly lastTemperature: number;
  /** The time limit is stretched by this share: a hot route wastes time that cooling will win back. */
  readonly grace: number;
}

export interface AnnealReply {
  readonly walker: Walker;
  /** The best value on the way, with overtime and debt priced dearly. */
  readonly score: number;
  /** The money that changes hands on an average leg: the scale of a move's gain or loss. */
  readonly stake: number;
  readonly finds: readonly Find[];
  readonly routesValued: number;
}

export function temperatureAt({ firstTemperature, lastTemperature }: AnnealJob, progress: number): number {
  return firstTemperature * (lastTemperature / firstTemperature) ** progress;
}

export function stakeOf(problem: Problem, route: readonly number[], profit: number): number {
  const cost = routeCost(problem, route);
  return Math.max(profit + cost, cost) / (route.length - 1);
}

/** Raises the price while the walker is late and lowers it while not, so that it is a little late most of the time. */
export function adaptedTimePrice(
  price: number,
  time: number,
  limit: number,
  temperature: number,
  step: number,
): number {
  const factor = time > limit ? 1 + step * ON_TIME_SHARE : 1 - step * (1 - ON_TIME_SHARE);
  return Math.min(1e90, Math.max(temperature / limit, price * factor));
}
