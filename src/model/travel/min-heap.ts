/** A binary heap of nodes, with the least key on top and, among equal keys, the least tie-break. */
export class MinHeap {
  private readonly nodes: number[] = [];
  private readonly keys: number[] = [];
  private readonly tieBreaks: number[] = [];
  size = 0;

  clear(): void {
    this.size = 0;
  }

  push(node: number, key: number, tieBreak: number): void {
    let at = this.size++;
    if (at === this.nodes.length) this.put(at, node, key, tieBreak);
    for (; at > 0 && !this.precedes((at - 1) >> 1, key, tieBreak); at = (at - 1) >> 1) this.move((at - 1) >> 1, at);
    this.put(at, node, key, tieBreak);
  }

  pop(): number {
    const { nodes, keys, tieBreaks } = this;
    const top = nodes[0];
    const last = --this.size;
    let at = 0;
    for (let child = 1; child < last; child = 2 * at + 1) {
      if (child + 1 < last && !this.precedes(child, keys[child + 1], tieBreaks[child + 1])) child++;
      if (!this.precedes(child, keys[last], tieBreaks[last])) break;
      this.move(child, at);
      at = child;
    }
    this.move(last, at);
    return top;
  }

  private precedes(at: number, key: number, tieBreak: number): boolean {
    return this.keys[at] < key || (this.keys[at] === key && this.tieBreaks[at] <= tieBreak);
  }

  private move(from: number, to: number): void {
    this.put(to, this.nodes[from], this.keys[from], this.tieBreaks[from]);
  }

  private put(at: number, node: number, key: number, tieBreak: number): void {
    this.nodes[at] = node;
    this.keys[at] = key;
    this.tieBreaks[at] = tieBreak;
  }
}
