// Kernel file: it keeps to the dialect in docs/architecture.md.
import { type Int, wrappingProduct } from "../../math/primitives.js";
import type { Host } from "../runtime/host.js";
import type { LegSource } from "./problem.js";

const SLOT_BITS: Int = 17;
/** A slot holds these side by side, since they are read together. */
const KEY: Int = 0;
export const LEG_TIME: Int = 1;
export const LEG_COST: Int = 2;
/** Kept for `LegGains`; negative until it is filled in. */
export const LEG_GAIN: Int = 3;

/** The legs last asked for. A small map has a slot for each leg; on a large one, a search uses few of them. */
export class LegCache implements LegSource {
  readonly slots: Float64Array;
  private readonly holdsAll: boolean;

  constructor(
    private readonly host: Host,
    private readonly nodeCount: Int,
  ) {
    const holdsAll = nodeCount <= Math.sqrt(2 ** SLOT_BITS);
    this.holdsAll = holdsAll;
    this.slots = new Float64Array(4 * (holdsAll ? nodeCount * nodeCount : 1 << SLOT_BITS));
  }

  time(from: Int, to: Int): number {
    return this.slots[this.slotOf(from, to) + LEG_TIME];
  }

  cost(from: Int, to: Int): number {
    return this.slots[this.slotOf(from, to) + LEG_COST];
  }

  /** Where a leg's figures are, until the next leg is asked for. */
  slotOf(from: Int, to: Int): Int {
    const { nodeCount } = this;
    const slot = 4 * (this.holdsAll ? from * nodeCount + to : hashOf(from, to));
    // The key is no `Int`, since a large map has more legs than one can count.
    const key = (from as number) * nodeCount + to + 1;
    if (this.slots[slot + KEY] !== key) this.fetch(slot, key, from, to);
    return slot;
  }

  private fetch(slot: Int, key: number, from: Int, to: Int): void {
    const { slots, host } = this;
    slots[slot + KEY] = key;
    slots[slot + LEG_TIME] = host.legTime(from, to);
    slots[slot + LEG_COST] = host.legCost(from, to);
    slots[slot + LEG_GAIN] = -1;
  }
}

function hashOf(from: Int, to: Int): Int {
  return wrappingProduct(wrappingProduct(from, 0x1b873593) ^ to, 0x2c1b3c6d) >>> (32 - SLOT_BITS);
}
