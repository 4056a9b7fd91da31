// Kernel file: it keeps to the dialect in docs/architecture.md.
import { copyFloats, copyInts, type Int } from "./primitives.js";

/** Rounds towards zero. */
export function toInt(value: number): Int {
  return Math.trunc(value) as Int;
}

export function lesser(one: Int, other: Int): Int {
  return one < other ? one : other;
}

export function greater(one: Int, other: Int): Int {
  return one > other ? one : other;
}

export function grownInts(array: Int32Array, length: Int): Int32Array {
  const grown = new Int32Array(length);
  copyInts(array, grown, array.length);
  return grown;
}

export function grownFloats(array: Float64Array, length: Int): Float64Array {
  const grown = new Float64Array(length);
  copyFloats(array, grown, array.length);
  return grown;
}
