// Kernel file: it keeps to the dialect in docs/architecture.md.
import { type Int, wrappingProduct } from "../../math/primitives.js";
import type { Host } from "../runtime/host.js";
import type { LegSource } from "./problem.js";

/** A power of two, as is any number of slots. */
export const MOST_CACHED_LEGS: Int = 1 << 17;

/** A slot holds these side by side, since they are read together. */
const KEY: Int = 0;
const TIME: Int = 1;
const COST: Int = 2;
const FIELDS: Int = 3;

/** The legs last asked for. A small map has a slot for each leg; on a large one, a search uses few of them. */
export class LegCache implements LegSource {
  private readonly slots: Float64Array;
  private readonly holdsAll: boolean;

  constructor(
    readonly host: Host,
    private readonly nodeCount: Int,
    readonly mostSlots: Int,
  ) {
    const holdsAll = nodeCount <= Math.sqrt(mostSlots);
    this.holdsAll = holdsAll;
    this.slots = new Float64Array(FIELDS * (holdsAll ? nodeCount * nodeCount : mostSlots));
  }

  time(from: Int, to: Int): number {
    return this.slots[this.slotOf(from, to) + TIME];
  }

  cost(from: Int, to: Int): number {
    return this.slots[this.slotOf(from, to) + COST];
  }

  private slotOf(from: Int, to: Int): Int {
    const { nodeCount } = this;
    const slot = FIELDS * (this.holdsAll ? from * nodeCount + to : hashOfLeg(from, to) & (this.mostSlots - 1));
    // The key is no `Int`, since a large map has more legs than one can count.
    const key = (from as number) * nodeCount + to + 1;
    if (this.slots[slot + KEY] !== key) this.fetch(slot, key, from, to);
    return slot;
  }

  private fetch(slot: Int, key: number, from: Int, to: Int): void {
    const { slots, host } = this;
    slots[slot + KEY] = key;
    slots[slot + TIME] = host.legTime(from, to);
    slots[slot + COST] = host.legCost(from, to);
  }
}

export function hashOfLeg(from: Int, to: Int): Int {
  return wrappingProduct(wrappingProduct(from, 0x1b873593) ^ to, 0x2c1b3c6d) >>> 15;
}
