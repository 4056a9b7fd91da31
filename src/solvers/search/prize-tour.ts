import { type Problem, START } from "../../model/problem.js";
import { OFF_ROUTE, Route } from "../../trading/route.js";

/** A missing leg is a loss that no move would accept. */
const MISSING = 1e200;

/**
 * A route on which each node is worth a fixed prize, changed in place. A node's prize, fee and stay are split between
 * its two legs, so that legs which are the same both ways stay so, and a stretch can be reversed for the price of its ends.
 */
export class PrizeTour {
  readonly route: Route;
  readonly isSymmetric: boolean;
  /** By leg: its time, then its cost less its prizes. */
  readonly table: Float64Array;
  /** The entries of `table` from one node to the next. */
  readonly stride: number;
  time = 0.5;
  profit = 0.5;

  constructor(
    private readonly problem: Problem,
    private readonly prizes: Float64Array,
  ) {
    const { nodeCount, legs, end } = problem;
    this.route = new Route(problem);
    this.stride = 2 * nodeCount;
    const table = new Float64Array(nodeCount * this.stride);
    this.table = table;
    let isSymmetric = true;
    for (let from = START; from <= end; from++) {
      for (let to = START; to <= end; to++) {
        const [at, back] = [from * this.stride + 2 * to, to * this.stride + 2 * from];
        const exists = legs.time(from, to) < Infinity;
        table[at] = exists ? legs.time(from, to) + (legs.stay[to] - legs.stay[from]) / 2 : 0;
        table[at + 1] = exists
          ? legs.cost(from, to) + (legs.fee[from] - legs.fee[to] - prizes[from] - prizes[to]) / 2
          : MISSING;
        if (to === START || to >= from || from === end) continue;
        isSymmetric &&= isNear(table[at], table[back]) && isNear(table[at + 1], table[back + 1]);
      }
    }
    this.isSymmetric = isSymmetric;
  }

  /** Works the totals out anew, free of the rounding that moves pile up. */
  measure(): void {
    const { legs } = this.problem;
    const { nodes, last } = this.route;
    this.time = 0;
    this.profit = this.prizes[START];
    for (let stop = 1; stop <= last; stop++) {
      this.time += legs.time(nodes[stop - 1], nodes[stop]);
      this.profit += this.prizes[nodes[stop]] - legs.cost(nodes[stop - 1], nodes[stop]);
    }
  }

  reverse(first: number, last: number): void {
    const { nodes, stopOf } = this.route;
    for (let low = first, high = last; low < high; low++, high--) {
      const node = nodes[low];
      nodes[low] = nodes[high];
      nodes[high] = node;
      stopOf[nodes[low]] = low;
      stopOf[node] = high;
    }
  }

  /** Exchanges two stretches that meet between `middle` and the stop after it. */
  rotate(first: number, middle: number, last: number): void {
    this.reverse(first, middle);
    this.reverse(middle + 1, last);
    this.reverse(first, last);
  }

  /** Replaces the stops between `before` and `after` by a node, or by nothing if it is `OFF_ROUTE`. */
  splice(before: number, after: number, node: number): void {
    const { route } = this;
    const { nodes, stopOf } = route;
    for (let stop = before + 1; stop < after; stop++) stopOf[nodes[stop]] = OFF_ROUTE;
    const shift = before + (node === OFF_ROUTE ? 1 : 2) - after;
    if (shift !== 0) {
      nodes.copyWithin(after + shift, after, route.last + 1);
      route.last += shift;
      for (let stop = after + shift; stop <= route.last; stop++) stopOf[nodes[stop]] = stop;
    }
    if (node === OFF_ROUTE) return;
    nodes[before + 1] = node;
    stopOf[node] = before + 1;
  }
}

function isNear(one: number, other: number): boolean {
  return Math.abs(one - other) <= 1e-9 * (1 + Math.abs(one));
}
