import type { Direction } from "./sailing.js";

const MOST_PAIRS = 500_000;
const MOST_ROW_BYTES = 48_000_000;

/** Finds the lengths of shortest paths between the nodes of a graph. */
export interface PathSearch<Length> {
  readonly nodeCount: number;
  readonly isSymmetric: boolean;
  /** The memory of one `row`. */
  readonly rowBytes: number;
  /** The work of the last `between`, as a share of the work of a `row`. */
  readonly effort: number;
  between(from: number, to: number): Length;
  /** The lengths from one node to all ports' nodes, or from all to one. */
  row(node: number, direction: Direction): (other: number) => Length;
}

/**
 * Remembers paths in bounded memory. A pair gets a search of its own until the searches that one of its ends has
 * needed add up to the work of a whole row; that end then gets its row. So neither scattered pairs nor all pairs
 * cost much more than they must.
 */
export function cachedPaths<Length>(search: PathSearch<Length>): (from: number, to: number) => Length {
  const { nodeCount, isSymmetric } = search;
  const pairs = new Map<number, Length>();
  // A slot stands for a node and a direction.
  const offsetOfTo = isSymmetric ? 0 : nodeCount;
  const effortAt = new Float32Array(nodeCount + offsetOfTo);
  const rows = new Map<number, (other: number) => Length>();
  const mostRows = Math.max(2, MOST_ROW_BYTES / search.rowBytes);

  const addRow = (slot: number): void => {
    if (rows.size >= mostRows) rows.delete(rows.keys().next().value as number);
    rows.set(slot, search.row(slot % nodeCount, slot < nodeCount ? "from" : "to"));
    effortAt[slot] = 0;
  };

  return (from, to) => {
    const toSlot = to + offsetOfTo;
    const pair = isSymmetric && to < from ? to * nodeCount + from : from * nodeCount + to;
    const known = rows.get(from)?.(to) ?? rows.get(toSlot)?.(from) ?? pairs.get(pair);
    if (known !== undefined) return known;
    const length = search.between(from, to);
    if (pairs.size >= MOST_PAIRS) pairs.clear();
    pairs.set(pair, length);
    effortAt[from] += search.effort;
    effortAt[toSlot] += search.effort;
    const busier = effortAt[from] >= effortAt[toSlot] ? from : toSlot;
    if (effortAt[busier] >= 1) addRow(busier);
    return length;
  };
}

/** The nodes between the two ends of a path, from a search's record of the node before each. */
export function nodesBetween(from: number, to: number, previous: ArrayLike<number>): number[] {
  const nodes: number[] = [];
  for (let node = to; node !== from; node = previous[node]) nodes.push(node);
  return nodes.slice(1).reverse();
}
