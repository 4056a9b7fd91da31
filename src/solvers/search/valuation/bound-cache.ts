// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";

const SLOTS: Int = 1 << 15;

/** The most that routes seen of late are believed to earn, by key. A cool chain proposes the same ones again and again. */
export class BoundCache {
  private readonly keys: Int32Array = new Int32Array(SLOTS);
  private readonly values: Float64Array = new Float64Array(SLOTS);

  of(key: Int): number {
    const slot = key & (SLOTS - 1);
    return this.keys[slot] === key + 1 ? this.values[slot] : Infinity;
  }

  set(key: Int, value: number): void {
    const slot = key & (SLOTS - 1);
    this.keys[slot] = key + 1;
    this.values[slot] = value;
  }
}
