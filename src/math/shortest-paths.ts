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
  const previous = new Int32Array(nodeCount).fill(-1);
  const open = Int32Array.from({ length: nodeCount }, (_, node) => node);
  length[source] = 0;
  for (let nearest = source, openCount = nodeCount; nearest >= 0 && open[nearest] !== target; ) {
    const from = open[nearest];
    open[nearest] = open[--openCount];
    nearest = -1;
    for (let index = 0, least = Infinity; index < openCount; index++) {
      const to = open[index];
      const through = length[from] + legLength(from, to);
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
