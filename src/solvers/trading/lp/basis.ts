// Kernel file: it keeps to the dialect in docs/architecture.md.
import { grownFloats, grownInts, lesser } from "../../../math/numbers.js";
import { bit, copyFloats, type Int } from "../../../math/primitives.js";

/** Entries below this are rounding noise; treating them as zero keeps the inverse sparse. */
const NOISE = 1e-11;

/**
 * A simplex basis that can grow by a row. It holds the dense inverse, the basic values by slot and
 * the prices by row. Row and slot 0 are always empty, so that a column can name row 0 for "no row".
 */
export class Basis {
  /** Rows in use, which is also slots in use. */
  size: Int = 1;
  /** Entry `row * stride + slot`: how a slot's value moves with a row's right-hand side. */
  private inverse: Float64Array = new Float64Array(0);
  private stride: Int = 0;
  value: Float64Array = new Float64Array(0);
  price: Float64Array = new Float64Array(0);
  rightSide: Float64Array = new Float64Array(0);
  /** How fast each slot's value falls as the entering column rises, and the slots where that is not zero. */
  direction: Float64Array = new Float64Array(0);
  moving: Int32Array = new Int32Array(0);
  movingCount: Int = 0;
  private entryRows: Int32Array = new Int32Array(0);
  private entries: Float64Array = new Float64Array(0);
  private entryCount: Int = 0;

  constructor() {
    this.grow(32);
  }

  get capacity(): Int {
    return this.stride;
  }

  /** Spares a large basis the copies of growing step by step. */
  reserve(rows: Int): void {
    if (rows > this.stride) this.grow(rows);
  }

  clear(): void {
    this.size = 1;
  }

  /**
   * Adds a row that no basic column touches, and a basic column with `sign` in it and `-sign` in `anchorRow`.
   * The row's number is also the column's slot.
   */
  addRow(anchorRow: Int, sign: number): Int {
    if (this.size === this.stride) this.grow(this.stride + lesser(1000, this.stride >> 1));
    const { inverse, stride } = this;
    const row = this.size++;
    for (let other = 0; other < row; other++) {
      inverse[other * stride + row] = 0;
      inverse[row * stride + other] = inverse[anchorRow * stride + other];
    }
    inverse[row * stride + row] = sign;
    this.value[row] = 0;
    this.rightSide[row] = 0;
    this.price[row] = this.price[anchorRow];
    return row;
  }

  setRightSide(row: Int, amount: number): void {
    const change = amount - this.rightSide[row];
    if (change === 0) return;
    const { inverse, value, size } = this;
    const base = row * this.stride;
    this.rightSide[row] = amount;
    for (let slot = 1; slot < size; slot++) value[slot] += change * inverse[base + slot];
  }

  clearPrices(): void {
    this.price.fill(0, 0, this.size);
  }

  /** Changes the prices as if `worth` were added to the objective coefficient of a slot's column. */
  addWorth(slot: Int, worth: number): void {
    const { inverse, price, size, stride } = this;
    for (let row = 1; row < size; row++) price[row] += worth * inverse[row * stride + slot];
  }

  /** Adds a coefficient to the column that is about to enter. */
  addEntry(row: Int, coefficient: number): void {
    if (row === 0 || coefficient === 0) return;
    this.entryRows[this.entryCount] = row;
    this.entries[this.entryCount++] = coefficient;
  }

  /** Sets the direction for the column of the entries added. They are taken three at a time, filled up with row 0. */
  aim(): void {
    const { inverse, direction, moving, size, stride, entryRows, entries, entryCount } = this;
    for (let at = entryCount; at < entryCount + 3; at++) {
      entryRows[at] = 0;
      entries[at] = 0;
    }
    for (let at = 0; at === 0 || at < entryCount; at += 3) {
      const first = entryRows[at] * stride;
      const second = entryRows[at + 1] * stride;
      const third = entryRows[at + 2] * stride;
      const firstFactor = entries[at];
      const secondFactor = entries[at + 1];
      const thirdFactor = entries[at + 2];
      for (let slot = 1; slot < size; slot++) {
        direction[slot] =
          (at > 0 ? direction[slot] : 0) +
          firstFactor * inverse[first + slot] +
          secondFactor * inverse[second + slot] +
          thirdFactor * inverse[third + slot];
      }
    }
    let count = 0;
    for (let slot = 1; slot < size; slot++) {
      const rate = direction[slot];
      direction[count] = rate;
      moving[count] = slot;
      count += bit(Math.abs(rate) > NOISE);
    }
    this.movingCount = count;
    this.entryCount = 0;
  }

  /** Puts the aimed column, whose reduced cost is `gain`, in the place of the moving slot at index `leaving`. */
  pivot(leaving: Int, gain: number): void {
    const { inverse, direction, moving, movingCount, value, price, size, stride } = this;
    const pivotSlot = moving[leaving];
    const reciprocal = 1 / direction[leaving];
    const step = value[pivotSlot] * reciprocal;
    for (let index = 0; index < movingCount; index++) value[moving[index]] -= step * direction[index];
    value[pivotSlot] = step;

    for (let row = 1; row < size; row++) {
      const base = row * stride;
      const entry = inverse[base + pivotSlot];
      if (Math.abs(entry) <= NOISE) continue;
      const factor = entry * reciprocal;
      for (let index = 0; index < movingCount; index++) inverse[base + moving[index]] -= factor * direction[index];
      inverse[base + pivotSlot] = factor;
      price[row] += gain * factor;
    }
  }

  /** Takes on another basis's size, inverse, values and right-hand sides. Block copies beat any log of changes here. */
  copyFrom(source: Basis): void {
    const { size, stride } = source;
    if (this.stride < stride) this.grow(stride);
    if (this.stride === stride) copyFloats(source.inverse, this.inverse, size * stride);
    else this.copyRows(source.inverse, size, stride);
    copyFloats(source.value, this.value, size);
    copyFloats(source.rightSide, this.rightSide, size);
    this.size = size;
  }

  private copyRows(source: Float64Array, rows: Int, stride: Int): void {
    for (let row = 0; row < rows; row++) {
      for (let slot = 0; slot < stride; slot++) this.inverse[row * this.stride + slot] = source[row * stride + slot];
    }
  }

  private grow(stride: Int): void {
    const { inverse: old, stride: oldStride } = this;
    this.inverse = new Float64Array(stride * stride);
    this.stride = stride;
    this.copyRows(old, oldStride, oldStride);
    this.value = grownFloats(this.value, stride);
    this.price = grownFloats(this.price, stride);
    this.rightSide = grownFloats(this.rightSide, stride);
    this.direction = grownFloats(this.direction, stride);
    this.moving = grownInts(this.moving, stride);
    this.entryRows = grownInts(this.entryRows, 2 * stride);
    this.entries = grownFloats(this.entries, 2 * stride);
  }
}
