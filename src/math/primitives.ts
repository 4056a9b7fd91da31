// What JavaScript and WebAssembly do differently. `primitives.wasm.ts` is this file's twin.

/** A whole number of 32 bits. In WebAssembly, one `Int` divided by another is rounded down. */
export type Int = number;

export function wrappingProduct(one: Int, other: Int): Int {
  return Math.imul(one, other);
}

export function copyInts(from: Int32Array, to: Int32Array, count: Int): void {
  for (let index = 0; index < count; index++) to[index] = from[index];
}

export function copyFloats(from: Float64Array, to: Float64Array, count: Int): void {
  if (count > 100) to.set(from.subarray(0, count));
  else for (let index = 0; index < count; index++) to[index] = from[index];
}

/** 1 or 0, for conditions that are combined without a branch. */
export function bit(condition: boolean): Int {
  return +condition;
}

const BLANK: object = new Proxy({}, { get: (_, field) => (field === Symbol.toPrimitive ? () => 0 : BLANK) });

/** A stand-in for a value that is yet to be read. Its fields can be looked at, to any depth, and mean nothing. */
export function blank<Value>(): Value {
  return BLANK as Value;
}
