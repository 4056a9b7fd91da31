import type { Problem } from "../problem/problem.js";

const UNREACHED = -1;

/** Finds the nodes that every route from `first` to `last` by way of some node passes both before and after it. */
export class DeadEnds {
  private readonly outward: Dominators;
  private readonly homeward: Dominators;

  constructor(
    { nodeCount, legs }: Problem,
    private readonly first: number,
    private readonly last: number,
  ) {
    const nodes = Array.from({ length: nodeCount }, (_, node) => node);
    const successors = nodes.map((from) => nodes.filter((to) => legs.time(from, to) < Infinity));
    const predecessors = nodes.map((to) => nodes.filter((from) => legs.time(from, to) < Infinity));
    this.outward = new Dominators(successors, first);
    this.homeward = new Dominators(predecessors, last);
  }

  /** The nearest to the node comes first. A round trip's ends count as one stop. */
  passedTwice(node: number): number[] {
    const { outward, homeward, first, last } = this;
    const onWayHome = new Set(homeward.pathFrom(node));
    return outward
      .pathFrom(node)
      .filter((gate) => onWayHome.has(gate) && (gate !== first || gate !== last))
      .filter((gate) => outward.dominates(gate, node) && homeward.dominates(gate, node));
  }
}

/** A node dominates another if every path from the root to that one passes it. */
class Dominators {
  private readonly parent: Int32Array;
  private readonly parentWithout = new Map<number, Int32Array>();

  constructor(
    private readonly neighbours: readonly (readonly number[])[],
    private readonly root: number,
  ) {
    this.parent = this.breadthFirstTree(UNREACHED);
  }

  /** The nodes after this one on a path back to the root. Its dominators are among them. */
  pathFrom(node: number): number[] {
    const path: number[] = [];
    for (let at = node; at !== this.root && this.parent[at] !== UNREACHED; at = this.parent[at])
      path.push(this.parent[at]);
    return path;
  }

  dominates(gate: number, node: number): boolean {
    const parent = this.parentWithout.get(gate) ?? this.breadthFirstTree(gate);
    this.parentWithout.set(gate, parent);
    return parent[node] === UNREACHED;
  }

  private breadthFirstTree(closed: number): Int32Array {
    const parent = new Int32Array(this.neighbours.length).fill(UNREACHED);
    const queue = [this.root];
    parent[this.root] = this.root;
    for (const node of queue) {
      if (node === closed) continue;
      for (const next of this.neighbours[node]) {
        if (parent[next] !== UNREACHED) continue;
        parent[next] = node;
        queue.push(next);
      }
    }
    return parent;
  }
}
