const LANDMARK_COUNT = 4;

/**
 * Lower bounds on the lengths of paths, by the triangle inequality with a few landmarks (Goldberg and Harrelson's ALT).
 * Each landmark is the node farthest from those before it. `lengthsFrom` gives the paths from one node to all.
 */
export function landmarkBounds(
  lengthsFrom: (node: number) => Float64Array,
  isPassable: readonly boolean[],
  isSymmetric: boolean,
): (from: number, to: number) => number {
  const remoteness = lengthsFrom(0);
  const rows = Array.from({ length: LANDMARK_COUNT }, () => {
    const farthest = remoteness.reduce(
      (best, length, node) => (length < Infinity && length > remoteness[best] ? node : best),
      0,
    );
    const row = lengthsFrom(farthest);
    for (let node = 0; node < row.length; node++) remoteness[node] = Math.min(remoteness[node], row[node]);
    return row;
  });
  return (from, to) => {
    let bound = 0;
    for (const row of rows) {
      // Where the landmark reaches neither node this is NaN, and both tests fail.
      const gain = row[to] - row[from];
      if (gain > bound && isPassable[from]) bound = gain;
      if (-gain > bound && isSymmetric && isPassable[to]) bound = -gain;
    }
    return bound;
  };
}
