import type { TreeStop } from "./expansion-job.js";

/** A route's beginning, and all the voyages that go on from it. */
export interface Prefix extends TreeStop {
  readonly before: Prefix | undefined;
  /** Its last stop's index. */
  readonly depth: number;
  /** For a whole route: the iterations that its trades may take before it has to queue again. */
  readonly workLimit: number;
}

/** The prefixes that wait, in a binary heap with the highest bound on top. */
export class OpenList {
  private readonly heap: Prefix[] = [];

  get size(): number {
    return this.heap.length;
  }

  get bound(): number {
    return this.heap.length > 0 ? this.heap[0].bound : -Infinity;
  }

  clear(): void {
    this.heap.length = 0;
  }

  push(prefix: Prefix): void {
    const { heap } = this;
    let at = heap.length;
    for (; at > 0 && heap[(at - 1) >> 1].bound < prefix.bound; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = prefix;
  }

  pop(): Prefix | undefined {
    const { heap } = this;
    const top = heap[0];
    const moved = heap.pop();
    if (moved === undefined || heap.length === 0) return top;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1].bound > heap[child].bound) child++;
      if (heap[child].bound <= moved.bound) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = moved;
    return top;
  }
}
