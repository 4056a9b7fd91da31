// Kernel file: it keeps to the dialect in docs/architecture.md.
import { grownFloats, grownInts } from "../../math/numbers.js";
import { copyFloats, copyInts, type Int } from "../../math/primitives.js";
import type { Haul } from "../route/solution.js";

/** Hauls in reusable arrays. */
export class HaulList {
  ask: Int32Array = new Int32Array(64);
  bid: Int32Array = new Int32Array(64);
  from: Int32Array = new Int32Array(64);
  to: Int32Array = new Int32Array(64);
  units: Float64Array = new Float64Array(64);
  count: Int = 0;

  push(ask: Int, bid: Int, from: Int, to: Int, units: number): void {
    const { count } = this;
    if (count === this.ask.length) this.grow(2 * count);
    this.ask[count] = ask;
    this.bid[count] = bid;
    this.from[count] = from;
    this.to[count] = to;
    this.units[count] = units;
    this.count = count + 1;
  }

  /** -1 if there is no such haul from index `first` on. */
  indexOf(ask: Int, bid: Int, from: Int, to: Int, first: Int = 0): Int {
    for (let index = this.count - 1; index >= first; index--) {
      if (this.ask[index] !== ask) continue;
      if (this.bid[index] === bid && this.from[index] === from && this.to[index] === to) return index;
    }
    return -1;
  }

  /** Moves the last haul into the gap. */
  remove(index: Int): void {
    const last = --this.count;
    this.ask[index] = this.ask[last];
    this.bid[index] = this.bid[last];
    this.from[index] = this.from[last];
    this.to[index] = this.to[last];
    this.units[index] = this.units[last];
  }

  copyFrom(other: HaulList): void {
    const { count } = other;
    if (this.ask.length < count) this.grow(other.ask.length);
    copyInts(other.ask, this.ask, count);
    copyInts(other.bid, this.bid, count);
    copyInts(other.from, this.from, count);
    copyInts(other.to, this.to, count);
    copyFloats(other.units, this.units, count);
    this.count = count;
  }

  assign(hauls: readonly Haul[]): HaulList {
    this.count = 0;
    for (let index = 0; index < hauls.length; index++) {
      const { ask, bid, from, to, units } = hauls[index];
      this.push(ask, bid, from, to, units);
    }
    return this;
  }

  toArray(): Haul[] {
    const { ask, bid, from, to, units } = this;
    const hauls: Haul[] = [];
    for (let at = 0; at < this.count; at++)
      hauls.push({ ask: ask[at], bid: bid[at], from: from[at], to: to[at], units: units[at] });
    return hauls;
  }

  private grow(length: Int): void {
    this.ask = grownInts(this.ask, length);
    this.bid = grownInts(this.bid, length);
    this.from = grownInts(this.from, length);
    this.to = grownInts(this.to, length);
    this.units = grownFloats(this.units, length);
  }
}
