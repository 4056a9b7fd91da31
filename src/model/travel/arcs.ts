/** The arcs of a graph. Those that leave node n are the ones from `first[n]` up to `first[n + 1]`. */
export interface Arcs {
  readonly first: Int32Array;
  readonly head: Int32Array;
  /** The index of the link that each comes from. */
  readonly link: Int32Array;
}

/** Makes an arc from each link's tail to its head, and one back unless it is one-way. */
export function arcsOf(
  nodeCount: number,
  tails: ArrayLike<number>,
  heads: ArrayLike<number>,
  isOneWay: (link: number) => boolean | undefined = () => false,
): Arcs {
  const first = new Int32Array(nodeCount + 1);
  for (let link = 0; link < tails.length; link++) {
    first[tails[link]]++;
    if (!isOneWay(link)) first[heads[link]]++;
  }
  for (let node = 1; node <= nodeCount; node++) first[node] += first[node - 1];
  const arcs = { first, head: new Int32Array(first[nodeCount]), link: new Int32Array(first[nodeCount]) };
  const add = (tail: number, head: number, link: number): void => {
    arcs.head[--first[tail]] = head;
    arcs.link[first[tail]] = link;
  };
  for (let link = 0; link < tails.length; link++) {
    add(tails[link], heads[link], link);
    if (!isOneWay(link)) add(heads[link], tails[link], link);
  }
  return arcs;
}

/** By arc: the value of its link. */
export function byArc({ link }: Arcs, values: ArrayLike<number>): Float64Array {
  const copy = new Float64Array(link.length);
  for (let arc = 0; arc < link.length; arc++) copy[arc] = values[link[arc]];
  return copy;
}
