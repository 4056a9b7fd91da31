export interface Paths {
  /** By node: the length of its shortest path, or Infinity. */
  readonly length: Float64Array;
  /** By node: the one before it on that path. */
  readonly previous: Int32Array;
}

/** Dijkstra's algorithm on a dense graph of nodes. It ends early once it reaches `target`. */
export function shortestPaths(
  nodeCount: number,
  source: number,
  legLength: (from: number, to: number) => number,
  target = -1,
): Paths {
  const length = new Float64Array(nodeCount).fill(Infinity);
  length[source] = 0;
  return extendPaths(length, (from, to) => length[from] + legLength(from, to), target);
}

/** The same from several sources, which have a `length` below Infinity. It is lowered in place. A path never gets shorter by a leg. */
export function extendPaths(length: Float64Array, lengthVia: (from: number, to: number) => number, target = -1): Paths {
  const nodeCount = length.length;
  const source = length.reduce((least, value, node) => (value < length[least] ? node : least), 0);
  const previous = new Int32Array(nodeCount).fill(-1);
  const open = Int32Array.from({ length: nodeCount }, (_, node) => node);
  for (let nearest = source, openCount = nodeCount; nearest >= 0 && open[nearest] !== target; ) {
    const from = open[nearest];
    open[nearest] = open[--openCount];
    nearest = -1;
    for (let index = 0, least = Infinity; index < openCount; index++) {
      const to = open[index];
      const through = lengthVia(from, to);
      if (through < length[to]) {
        length[to] = through;
        previous[to] = from;
      }
      if (length[to] >= least) continue;
      least = length[to];
      nearest = index;
    }
  }
  return { length, previous };
}
