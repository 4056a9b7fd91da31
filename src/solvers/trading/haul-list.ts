import { grownFloats, grownInts } from "../../math/numbers.js";
import { copyFloats, copyInts, type Int } from "../../math/primitives.js";
import type { Haul } from "../problem/solution.js";

/** Hauls in reusable arrays. */
export class HaulList {
  ask: Int32Array = new Int32Array(64);
  bid: Int32Array = new Int32Array(64);
  units: Float64Array = new Float64Array(64);
  count: Int = 0;

  push(ask: Int, bid: Int, units: number): void {
    const { count } = this;
    if (count === this.ask.length) this.grow(2 * count);
    this.ask[count] = ask;
    this.bid[count] = bid;
    this.units[count] = units;
    this.count = count + 1;
  }

  /** -1 if there is no such haul. */
  indexOf(ask: Int, bid: Int): Int {
    let index = this.count - 1;
    while (index >= 0 && (this.ask[index] !== ask || this.bid[index] !== bid)) index--;
    return index;
  }

  /** Moves the last haul into the gap. */
  remove(index: Int): void {
    const last = --this.count;
    this.ask[index] = this.ask[last];
    this.bid[index] = this.bid[last];
    this.units[index] = this.units[last];
  }

  copyFrom(other: HaulList): void {
    if (this.ask.length < other.count) this.grow(other.ask.length);
    copyInts(other.ask, this.ask, other.count);
    copyInts(other.bid, this.bid, other.count);
    copyFloats(other.units, this.units, other.count);
    this.count = other.count;
  }

  assign(hauls: readonly Haul[]): HaulList {
    this.count = 0;
    for (let index = 0; index < hauls.length; index++) {
      const { ask, bid, units } = hauls[index];
      this.push(ask, bid, units);
    }
    return this;
  }

  toArray(): Haul[] {
    const hauls: Haul[] = [];
    for (let at = 0; at < this.count; at++) hauls.push({ ask: this.ask[at], bid: this.bid[at], units: this.units[at] });
    return hauls;
  }

  private grow(length: Int): void {
    this.ask = grownInts(this.ask, length);
    this.bid = grownInts(this.bid, length);
    this.units = grownFloats(this.units, length);
  }
}
