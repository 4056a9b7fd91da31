/** A binary heap of nodes, with the least key on top and, among equal keys, the least tie-break. */
export class MinHeap {
  /** Key, tie-break and node of each entry in turn. */
  private entries = new Float64Array(3 * 16);
  size = 0;

  clear(): void {
    this.size = 0;
  }

  push(node: number, key: number, tieBreak = 0): void {
    if (3 * this.size === this.entries.length) {
      const larger = new Float64Array(2 * this.entries.length);
      larger.set(this.entries);
      this.entries = larger;
    }
    this.siftUp(this.size++, node, key, tieBreak);
  }

  /** The gap sinks to the bottom, and the last entry rises from there: that takes half the comparisons. */
  pop(): number {
    const { entries } = this;
    const top = entries[2] | 0;
    const last = --this.size;
    let gap = 0;
    for (let child = 1; child < last; child = 2 * gap + 1) {
      if (child + 1 < last && this.follows(child, entries[3 * child + 3], entries[3 * child + 4])) child++;
      this.move(child, gap);
      gap = child;
    }
    this.siftUp(gap, entries[3 * last + 2], entries[3 * last], entries[3 * last + 1]);
    return top;
  }

  private siftUp(gap: number, node: number, key: number, tieBreak: number): void {
    for (; gap > 0 && this.follows((gap - 1) >> 1, key, tieBreak); gap = (gap - 1) >> 1) this.move((gap - 1) >> 1, gap);
    this.entries[3 * gap] = key;
    this.entries[3 * gap + 1] = tieBreak;
    this.entries[3 * gap + 2] = node;
  }

  private follows(at: number, key: number, tieBreak: number): boolean {
    const own = this.entries[3 * at];
    return own > key || (own === key && this.entries[3 * at + 1] > tieBreak);
  }

  private move(from: number, to: number): void {
    const { entries } = this;
    entries[3 * to] = entries[3 * from];
    entries[3 * to + 1] = entries[3 * from + 1];
    entries[3 * to + 2] = entries[3 * from + 2];
  }
}
