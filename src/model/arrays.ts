export function grownInts(array: Int32Array, length: number): Int32Array<ArrayBuffer> {
  const grown = new Int32Array(length);
  grown.set(array);
  return grown;
}

export function grownFloats(array: Float64Array, length: number): Float64Array<ArrayBuffer> {
  const grown = new Float64Array(length);
  grown.set(array);
  return grown;
}

/** Copies the first `count` entries without the view that `subarray` would allocate. */
export function copyInts(from: Int32Array, to: Int32Array, count: number): void {
  for (let index = 0; index < count; index++) to[index] = from[index];
}

/** As `copyInts`; a function of its own, so that each is compiled for one kind of array. */
export function copyFloats(from: Float64Array, to: Float64Array, count: number): void {
  for (let index = 0; index < count; index++) to[index] = from[index];
}
