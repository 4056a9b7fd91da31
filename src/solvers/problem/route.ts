import type { Int } from "../../math/primitives.js";
import type { CoreProblem } from "./problem.js";

export const OFF_ROUTE: Int = -1;

/** A route in reusable arrays, with each node's place on it. */
export class Route {
  readonly nodes: Int32Array;
  /** The index of the last stop, which is also the number of legs. */
  last: Int = -1;
  /** By node: its index in `nodes`, or `OFF_ROUTE`. */
  readonly stopOf: Int32Array;

  constructor(problem: CoreProblem) {
    this.nodes = new Int32Array(problem.nodeCount);
    this.stopOf = new Int32Array(problem.nodeCount).fill(OFF_ROUTE);
  }

  clear(): void {
    const { nodes, stopOf, last } = this;
    for (let stop = 0; stop <= last; stop++) stopOf[nodes[stop]] = OFF_ROUTE;
    this.last = -1;
  }

  push(node: Int): void {
    this.nodes[++this.last] = node;
    this.stopOf[node] = this.last;
  }

  assign(nodes: readonly Int[]): Route {
    this.clear();
    for (let stop = 0; stop < nodes.length; stop++) this.push(nodes[stop]);
    return this;
  }

  toArray(): Int[] {
    const nodes: Int[] = [];
    for (let stop = 0; stop <= this.last; stop++) nodes.push(this.nodes[stop]);
    return nodes;
  }
}
