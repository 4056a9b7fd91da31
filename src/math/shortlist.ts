// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "./primitives.js";

/** The few items with the lowest keys, in order, in reusable arrays. */
export class Shortlist {
  readonly items: Int32Array;
  private readonly keys: Float64Array;
  length: Int = 0;

  constructor(private readonly size: Int) {
    this.items = new Int32Array(size);
    this.keys = new Float64Array(size);
  }

  offer(item: Int, key: number): void {
    const { items, keys, size } = this;
    if (this.length === size && key >= keys[size - 1]) return;
    let at = this.length < size ? this.length++ : size - 1;
    for (; at > 0 && keys[at - 1] > key; at--) {
      keys[at] = keys[at - 1];
      items[at] = items[at - 1];
    }
    keys[at] = key;
    items[at] = item;
  }
}
