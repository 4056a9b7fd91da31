// Kernel file: it keeps to the dialect in docs/architecture.md.
import { lesser } from "../../math/numbers.js";
import { type Int, wrappingProduct } from "../../math/primitives.js";
import type { Route } from "./route.js";
import type { Solution } from "./solution.js";

/** A route with whole-unit trades, and the score that the search gave it. */
export interface ScoredRoute {
  readonly key: Int;
  readonly value: number;
  readonly solution: Solution;
}

/** Folds one more stop into a route's key. Keys tell routes apart, all but certainly. */
function keyWith(key: Int, node: Int): Int {
  return (wrappingProduct(key ^ (key >>> 15), 0x2c1b3c6d) + node + 1) & 0x3fffffff;
}

export function keyOfRoute(route: Route): Int {
  let key = 0;
  for (let stop = 0; stop <= route.last; stop++) key = keyWith(key, route.nodes[stop]);
  const { steps, count } = route.consignments;
  for (let index = 0; index < count; index++) key = keyWith(key, steps[index]);
  return key;
}

export function scoredRouteOf(solution: Solution, value: number): ScoredRoute {
  let key = 0;
  for (let stop = 0; stop < solution.route.length; stop++) key = keyWith(key, solution.route[stop]);
  for (let index = 0; index < solution.handlings.length; index++) key = keyWith(key, solution.handlings[index].step);
  return { key, value, solution };
}

/** The most valuable few routes, each once, the best first. */
export class EliteRoutes {
  readonly list: ScoredRoute[] = [];

  /** `threshold` is what a route must beat to get in. */
  constructor(
    readonly size: Int,
    public threshold: number,
  ) {}

  wants(key: Int, value: number): boolean {
    const rank = this.rankOf(key);
    return value > (rank < 0 ? this.threshold : this.list[rank].value + 1e-9 * Math.abs(value));
  }

  add(candidate: ScoredRoute): void {
    const { list, size } = this;
    if (!this.wants(candidate.key, candidate.value)) return;
    let rank = this.rankOf(candidate.key);
    if (rank < 0) rank = lesser(list.length, size - 1);
    if (rank === list.length) list.push(candidate);
    for (; rank > 0 && list[rank - 1].value < candidate.value; rank--) list[rank] = list[rank - 1];
    list[rank] = candidate;
    if (list.length === size) this.threshold = list[size - 1].value;
  }

  private rankOf(key: Int): Int {
    for (let rank = 0; rank < this.list.length; rank++) if (this.list[rank].key === key) return rank;
    return -1;
  }
}
