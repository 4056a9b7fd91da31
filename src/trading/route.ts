import type { TradingProblem } from "../model/problem.js";

export const OFF_ROUTE = -1;

/** A route in reusable arrays, with each node's place on it. */
export class Route {
  readonly nodes: Int32Array;
  /** The index of the last stop, which is also the number of legs. */
  last = -1;
  /** By node: its index in `nodes`, or `OFF_ROUTE`. */
  readonly stopOf: Int32Array;

  constructor({ nodeCount }: TradingProblem) {
    this.nodes = new Int32Array(nodeCount);
    this.stopOf = new Int32Array(nodeCount).fill(OFF_ROUTE);
  }

  clear(): void {
    while (this.last >= 0) this.pop();
  }

  push(node: number): void {
    this.nodes[++this.last] = node;
    this.stopOf[node] = this.last;
  }

  pop(): void {
    this.stopOf[this.nodes[this.last--]] = OFF_ROUTE;
  }

  assign(nodes: readonly number[]): this {
    this.clear();
    for (const node of nodes) this.push(node);
    return this;
  }

  toArray(): number[] {
    return Array.from(this.nodes.subarray(0, this.last + 1));
  }
}
