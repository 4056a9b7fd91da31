import { grownFloats, grownInts } from "../../../math/numbers.js";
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

  constructor() {
    this.grow(32);
  }

  get capacity(): Int {
    return this.stride;
  }

  clear(): void {
    this.size = 1;
  }

  /**
   * Adds a row that no basic column touches, and a basic column with `sign` in it and `-sign` in `anchorRow`.
   * The row's number is also the column's slot.
   */
  addRow(anchorRow: Int, sign: number): Int {
    if (this.size === this.stride) this.grow(this.stride + (this.stride >> 1));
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

  /** Sets the direction for a column with the given coefficients in six rows. */
  aim(rows: Int32Array, coefficients: Float64Array): void {
    const { inverse, direction, moving, size, stride } = this;
    const base0 = rows[0] * stride;
    const base1 = rows[1] * stride;
    const base2 = rows[2] * stride;
    const base3 = rows[3] * stride;
    const base4 = rows[4] * stride;
    const base5 = rows[5] * stride;
    const factor0 = coefficients[0];
    const factor1 = coefficients[1];
    const factor2 = coefficients[2];
    const factor3 = coefficients[3];
    const factor4 = coefficients[4];
    const factor5 = coefficients[5];
    let count = 0;
    for (let slot = 1; slot < size; slot++) {
      const rate =
        factor0 * inverse[base0 + slot] +
        factor1 * inverse[base1 + slot] +
        (factor2 * inverse[base2 + slot] + factor3 * inverse[base3 + slot]) +
        (factor4 * inverse[base4 + slot] + factor5 * inverse[base5 + slot]);
      direction[count] = rate;
      moving[count] = slot;
      count += bit(Math.abs(rate) > NOISE);
    }
    this.movingCount = count;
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
  }
}
