// Kernel file: it keeps to the dialect in docs/architecture.md.
import { lesser } from "../../math/numbers.js";
import { type Int, wrappingProduct } from "../../math/primitives.js";
import type { Solution } from "./solution.js";
import type { TimedRoute } from "./timed-route.js";
import { NO_STEP } from "./visits.js";

/** What an elite is made of: something with a key and a value. */
export interface Ranked {
  readonly key: Int;
  readonly value: number;
}

/** A route with whole-unit trades, and the score that the search gave it. */
export interface ScoredRoute {
  readonly key: Int;
  readonly value: number;
  readonly solution: Solution;
}

/** Folds one more figure into a route's key. Keys tell routes apart, all but certainly. */
function keyWith(key: Int, figure: Int): Int {
  return (wrappingProduct(key ^ (key >>> 15), 0x2c1b3c6d) + figure + 1) & 0x3fffffff;
}

/** The same as for the solution with these visits. */
export function keyOfVisits(route: TimedRoute): Int {
  const { nodes, steps, last } = route;
  let key = 0;
  for (let visit = 0; visit <= last; visit++) if (route.beginsStop(visit)) key = keyWith(key, nodes[visit]);
  for (let visit = 0; visit <= last; visit++) if (steps[visit] !== NO_STEP) key = keyWith(key, steps[visit]);
  return key;
}

export function scoredRouteOf(solution: Solution, value: number): ScoredRoute {
  let key = 0;
  for (let stop = 0; stop < solution.route.length; stop++) key = keyWith(key, solution.route[stop]);
  for (let index = 0; index < solution.handlings.length; index++) key = keyWith(key, solution.handlings[index].step);
  return { key, value, solution };
}

/** The most valuable few routes, each once, the best first. */
export class Elite<Entry extends Ranked> {
  readonly list: Entry[] = [];

  /** `threshold` is what a route must beat to get in. */
  constructor(
    readonly size: Int,
    public threshold: number,
  ) {}

  wants(key: Int, value: number): boolean {
    const rank = this.rankOf(key);
    return value > (rank < 0 ? this.threshold : this.list[rank].value + 1e-9 * Math.abs(value));
  }

  add(entry: Entry): void {
    const { list, size } = this;
    if (!this.wants(entry.key, entry.value)) return;
    let rank = this.rankOf(entry.key);
    if (rank < 0) rank = lesser(list.length, size - 1);
    if (rank === list.length) list.push(entry);
    for (; rank > 0 && list[rank - 1].value < entry.value; rank--) list[rank] = list[rank - 1];
    list[rank] = entry;
    if (list.length === size) this.threshold = list[size - 1].value;
  }

  private rankOf(key: Int): Int {
    for (let rank = 0; rank < this.list.length; rank++) if (this.list[rank].key === key) return rank;
    return -1;
  }
}
