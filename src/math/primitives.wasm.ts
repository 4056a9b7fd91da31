// The twin of `primitives.ts`, in AssemblyScript.

export type Int = i32;

export function wrappingProduct(one: Int, other: Int): Int {
  return one * other;
}

export function copyInts(from: Int32Array, to: Int32Array, count: Int): void {
  memory.copy(changetype<usize>(to), changetype<usize>(from), 4 * count);
}

export function copyFloats(from: Float64Array, to: Float64Array, count: Int): void {
  memory.copy(changetype<usize>(to), changetype<usize>(from), 8 * count);
}

export function bit(condition: boolean): Int {
  return condition as Int;
}

/** The lowest addresses hold only zeros, so each field of this is a blank too. */
export function blank<Value>(): Value {
  return changetype<Value>(0);
}
