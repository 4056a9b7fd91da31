import type { Solution } from "../../model/solution.js";

/** A route with whole-unit trades, and the value that the search gave it. */
export interface Find {
  readonly key: number;
  readonly value: number;
  readonly solution: Solution;
}

/** Tells routes apart, all but certainly. */
export function routeKey(nodes: ArrayLike<number>, last: number): number {
  let key = last;
  for (let stop = 1; stop < last; stop++) key = Math.imul(key ^ (key >>> 15), 0x2c1b3c6d) + nodes[stop];
  return key & 0x3fffffff;
}

export function findOf(solution: Solution): Find {
  return { key: routeKey(solution.route, solution.route.length - 1), value: solution.profit, solution };
}

/** The most valuable few routes, each once, the best first. */
export class Finds {
  readonly list: Find[] = [];

  constructor(private readonly size: number) {}

  /** What a route must beat to get in. */
  get threshold(): number {
    return this.list.length < this.size ? -Infinity : this.list[this.size - 1].value;
  }

  wants(key: number, value: number): boolean {
    const known = this.list.find((find) => find.key === key);
    return known ? value > known.value + 1e-9 * Math.abs(value) : value > this.threshold;
  }

  add(find: Find): void {
    if (!this.wants(find.key, find.value)) return;
    const known = this.list.findIndex(({ key }) => key === find.key);
    this.list[known >= 0 ? known : Math.min(this.list.length, this.size - 1)] = find;
    this.list.sort((a, b) => b.value - a.value);
  }
}
