import type { Int } from "../../../math/primitives.js";
import { START } from "../../problem/problem.js";
import { OFF_ROUTE, Route } from "../../problem/route.js";
import type { Guides } from "../moves/search-space.js";

/** A missing leg is a loss that no move would accept. */
const MISSING = 1e200;

/** A route on which each node is worth a fixed prize, changed in place. */
export class PrizeTour {
  readonly route: Route;
  /** Whether a stretch can be reversed for the price of its ends. */
  readonly isSymmetric: boolean;
  /** By leg: its time, then its cost less its prizes. */
  readonly table: Float64Array;
  /** The entries of `table` from one node to the next. */
  readonly stride: Int;
  time: number = 0;
  profit: number = 0;

  constructor(private readonly guides: Guides) {
    const { host, problem, prizes } = guides;
    const { nodeCount, end } = problem;
    this.route = new Route(problem);
    const stride = 2 * nodeCount;
    const table = new Float64Array(nodeCount * stride);
    for (let from = START; from <= end; from++) {
      for (let to = START; to <= end; to++) {
        const time = host.legTime(from, to);
        table[from * stride + 2 * to] = time < Infinity ? time : 0;
        table[from * stride + 2 * to + 1] = time < Infinity ? host.legCost(from, to) - prizes[to] : MISSING;
      }
    }
    this.stride = stride;
    this.table = table;
    this.isSymmetric = balance(table, nodeCount, 0) && balance(table, nodeCount, 1);
  }

  /** Works the totals out anew, free of the rounding that moves pile up. */
  measure(): void {
    const { legs, prizes } = this.guides;
    const { nodes, last } = this.route;
    this.time = 0;
    this.profit = prizes[START];
    for (let stop = 1; stop <= last; stop++) {
      this.time += legs.time(nodes[stop - 1], nodes[stop]);
      this.profit += prizes[nodes[stop]] - legs.cost(nodes[stop - 1], nodes[stop]);
    }
  }

  reverse(first: Int, last: Int): void {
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
  rotate(first: Int, middle: Int, last: Int): void {
    this.reverse(first, middle);
    this.reverse(middle + 1, last);
    this.reverse(first, last);
  }

  /** Replaces the stops between `before` and `after` by a node, or by nothing if it is `OFF_ROUTE`. */
  splice(before: Int, after: Int, node: Int): void {
    this.makeGap(before, after, node === OFF_ROUTE ? 0 : 1);
    if (node !== OFF_ROUTE) this.place(before + 1, node);
  }

  /** Drops the stops between `before` and `after`, and leaves room there for `length` nodes to be placed. */
  makeGap(before: Int, after: Int, length: Int): void {
    const { route } = this;
    const { nodes, stopOf } = route;
    for (let stop = before + 1; stop < after; stop++) stopOf[nodes[stop]] = OFF_ROUTE;
    const shift = before + 1 + length - after;
    if (shift === 0) return;
    nodes.copyWithin(after + shift, after, route.last + 1);
    route.last += shift;
    for (let stop = after + shift; stop <= route.last; stop++) stopOf[nodes[stop]] = stop;
  }

  place(stop: Int, node: Int): void {
    this.route.nodes[stop] = node;
    this.route.stopOf[node] = stop;
  }
}

/**
 * A prize, a fee or a stay falls on only one of a node's two legs. This shifts half of it to the other, which changes
 * no move's worth, and says whether one part of the table is then the same both ways between the ports of call.
 */
function balance(table: Float64Array, nodeCount: Int, part: Int): boolean {
  const stride = 2 * nodeCount;
  const shift = new Float64Array(nodeCount);
  const reached: Int[] = [];
  const isReached = new Int32Array(nodeCount);
  for (let root = 1; root < nodeCount - 1; root++) {
    if (isReached[root] === 0) reached.push(root);
    isReached[root] = 1;
    while (reached.length > 0) {
      const from = reached.pop() as Int;
      for (let to = 1; to < nodeCount - 1; to++) {
        const there = from * stride + 2 * to;
        const back = to * stride + 2 * from;
        if ((table[there + 1] === MISSING) !== (table[back + 1] === MISSING)) return false;
        if (table[there + 1] === MISSING) continue;
        const wanted = shift[from] + (table[there + part] - table[back + part]) / 2;
        if (isReached[to] === 0) {
          reached.push(to);
          isReached[to] = 1;
          shift[to] = wanted;
        }
        if (Math.abs(shift[to] - wanted) > 1e-9 * (1 + Math.abs(table[there + part]))) return false;
      }
    }
  }
  for (let from = 0; from < nodeCount; from++) {
    for (let to = 0; to < nodeCount; to++) table[from * stride + 2 * to + part] += shift[from] - shift[to];
  }
  return true;
}
