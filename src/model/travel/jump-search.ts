import type { JumpGraph } from "./jump-graph.js";
import { MinHeap } from "./min-heap.js";
import { nodesBetween, type PathSearch } from "./path-cache.js";

const UNREACHED = -1;
/** A step of A*, with its heap and its estimates, is about this many steps of a breadth-first search. */
const STEPS_PER_EXPANSION = 4;

/** The fewest jumps between positions: by A* for a pair, and breadth first for all around one. */
export class JumpSearch implements PathSearch<number> {
  readonly nodeCount: number;
  readonly isSymmetric = true;
  readonly rowBytes: number;
  effort = 0;
  private readonly jumps: Int32Array;
  private readonly previous: Int32Array;
  private readonly isExpanded: Uint8Array;
  private readonly reached: number[] = [];
  private readonly open = new MinHeap();
  /** The largest set of nodes that a search has run out in. No way leads out of it, and none need be sought again. */
  private enclosed = { size: 0, has: new Uint8Array(0) };

  /** The nodes below `portNodeCount` are those with ports. */
  constructor(
    private readonly graph: JumpGraph,
    private readonly isPassable: readonly boolean[],
    private readonly portNodeCount: number,
    private readonly maxJumps: number,
  ) {
    this.nodeCount = isPassable.length;
    this.rowBytes = 4 * portNodeCount;
    this.jumps = new Int32Array(this.nodeCount).fill(UNREACHED);
    this.previous = new Int32Array(this.nodeCount);
    this.isExpanded = new Uint8Array(this.nodeCount);
  }

  between(from: number, to: number): number {
    const { graph, jumps, open, isExpanded, isPassable, enclosed } = this;
    this.effort = 0;
    if (from === to) return 0;
    if (isPassable[from] && enclosed.has[from] && !enclosed.has[to]) return Infinity;
    this.startAt(from);
    open.push(from, 0);
    while (open.size > 0) {
      const node = open.pop();
      if (isExpanded[node]) continue;
      isExpanded[node] = 1;
      this.effort += STEPS_PER_EXPANSION / this.nodeCount;
      const onward = jumps[node] + 1;
      if (graph.isJump(node, to)) {
        this.previous[to] = node;
        return onward <= this.maxJumps ? onward : Infinity;
      }
      for (const next of graph.neighbours(node)) {
        if (jumps[next] !== UNREACHED && jumps[next] <= onward) continue;
        this.reach(next, node, onward);
        const left = graph.distance(next, to);
        const least = onward + graph.leastJumps(left);
        if (isPassable[next] && least <= this.maxJumps) open.push(next, least, left);
      }
    }
    if (this.maxJumps === Infinity && this.reached.length > enclosed.size)
      this.enclosed = { size: this.reached.length, has: Uint8Array.from(jumps, (count) => +(count !== UNREACHED)) };
    return Infinity;
  }

  row(node: number): (other: number) => number {
    this.spread(node, () => false);
    const jumps = this.jumps.slice(0, this.portNodeCount);
    return (other) => (jumps[other] === UNREACHED ? Infinity : jumps[other]);
  }

  passed(from: number, to: number): number[] {
    return this.between(from, to) < Infinity ? nodesBetween(from, to, this.previous) : [];
  }

  /** Meets the nodes that are 0, 1, 2 and more jumps from a source, a level at a time, until it is told that it is done. */
  spread(source: number, isDone: (level: readonly number[]) => boolean): void {
    const { jumps, reached } = this;
    const neighbours = this.graph.newNeighbours();
    this.startAt(source);
    for (let first = 0, count = 1; first < reached.length; count++) {
      const level = reached.slice(first);
      first = reached.length;
      if (isDone(level) || count > this.maxJumps) return;
      for (const node of level) {
        if (node !== source && !this.isPassable[node]) continue;
        for (const next of neighbours(node)) if (jumps[next] === UNREACHED) this.reach(next, node, count);
      }
    }
  }

  private startAt(source: number): void {
    for (const node of this.reached) {
      this.jumps[node] = UNREACHED;
      this.isExpanded[node] = 0;
    }
    this.reached.length = 0;
    this.open.clear();
    this.reach(source, source, 0);
  }

  private reach(node: number, previous: number, jumps: number): void {
    if (this.jumps[node] === UNREACHED) this.reached.push(node);
    this.jumps[node] = jumps;
    this.previous[node] = previous;
  }
}
