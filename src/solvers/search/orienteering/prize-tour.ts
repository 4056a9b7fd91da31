// Kernel file: it keeps to the dialect in docs/architecture.md.
import { grownInts } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { HOME, routeCost } from "../../problem/problem.js";
import { routeTime } from "../../route/clock.js";
import { NO_STOP } from "../../route/route.js";
import type { SearchSpace } from "../moves/search-space.js";

/** A missing leg is a loss that no move would accept. */
const MISSING = 1e200;

/** A route on which each node is worth a fixed prize, changed in place. The end of a round trip is a node of its own here. */
export class PrizeTour {
  /** The start is node 0, and the end the last. */
  readonly nodeCount: Int;
  readonly nodes: Int32Array;
  readonly stopOf: Int32Array;
  last: Int = -1;
  readonly required: Int32Array;
  /** Whether a segment can be reversed for the price of its ends. */
  readonly isSymmetric: boolean;
  /** By leg: its time, then its cost less its prizes. */
  readonly table: Float64Array;
  /** The entries of `table` from one node to the next. */
  readonly stride: Int;
  time: number = 0;
  profit: number = 0;

  constructor(private readonly space: SearchSpace) {
    const { host, problem } = space;
    const { prizes } = space.setting;
    const nodeCount = problem.nodeCount + (problem.end === HOME ? 1 : 0);
    const stride = 2 * nodeCount;
    const table = new Float64Array(nodeCount * stride);
    for (let from = 0; from < nodeCount; from++) {
      for (let to = 0; to < nodeCount; to++) {
        const isCall = to < nodeCount - 1;
        const time = to === 0 || from === nodeCount - 1 ? Infinity : host.legTime(from, to % problem.nodeCount);
        const at = from * stride + 2 * to;
        table[at] = time < Infinity ? time + (isCall ? problem.stay[to] : 0) : 0;
        table[at + 1] =
          time < Infinity ? host.legCost(from, to % problem.nodeCount) - (isCall ? prizes[to] : 0) : MISSING;
      }
    }
    this.nodeCount = nodeCount;
    this.nodes = new Int32Array(nodeCount);
    this.stopOf = new Int32Array(nodeCount).fill(NO_STOP);
    this.required = grownInts(problem.required, nodeCount);
    this.stride = stride;
    this.table = table;
    this.isSymmetric = balance(table, nodeCount, 0) && balance(table, nodeCount, 1);
  }

  assign(route: readonly Int[]): void {
    for (let stop = 0; stop <= this.last; stop++) this.stopOf[this.nodes[stop]] = NO_STOP;
    this.last = route.length - 1;
    for (let stop = 0; stop <= this.last; stop++)
      this.place(stop, stop === this.last ? this.nodeCount - 1 : route[stop]);
    this.measure();
  }

  /** Some nodes of this class's, as the problem's. */
  routeOf(nodes: Int32Array, last: Int): Int[] {
    const route: Int[] = [];
    for (let stop = 0; stop <= last; stop++) route.push(nodes[stop] % this.space.problem.nodeCount);
    return route;
  }

  /** Works the totals out anew, free of the rounding that moves pile up. */
  measure(): void {
    const { problem, setting } = this.space;
    const route = this.routeOf(this.nodes, this.last);
    this.time = routeTime(problem, route);
    this.profit = -routeCost(problem, route);
    for (let stop = 0; stop < this.last; stop++) this.profit += setting.prizes[route[stop]];
  }

  reverse(first: Int, last: Int): void {
    const { nodes, stopOf } = this;
    for (let low = first, high = last; low < high; low++, high--) {
      const node = nodes[low];
      nodes[low] = nodes[high];
      nodes[high] = node;
      stopOf[nodes[low]] = low;
      stopOf[node] = high;
    }
  }

  /** Exchanges two segments that meet between `middle` and the stop after it. */
  rotate(first: Int, middle: Int, last: Int): void {
    this.reverse(first, middle);
    this.reverse(middle + 1, last);
    this.reverse(first, last);
  }

  /** Replaces the stops between `before` and `after` by a node, or by nothing if it is `NO_STOP`. */
  splice(before: Int, after: Int, node: Int): void {
    this.makeGap(before, after, node === NO_STOP ? 0 : 1);
    if (node !== NO_STOP) this.place(before + 1, node);
  }

  /** Drops the stops between `before` and `after`, and leaves room there for `length` nodes to be placed. */
  makeGap(before: Int, after: Int, length: Int): void {
    const { nodes, stopOf } = this;
    for (let stop = before + 1; stop < after; stop++) stopOf[nodes[stop]] = NO_STOP;
    const shift = before + 1 + length - after;
    if (shift === 0) return;
    nodes.copyWithin(after + shift, after, this.last + 1);
    this.last += shift;
    for (let stop = after + shift; stop <= this.last; stop++) stopOf[nodes[stop]] = stop;
  }

  place(stop: Int, node: Int): void {
    this.nodes[stop] = node;
    this.stopOf[node] = stop;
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
