import type { CompiledProblem } from "../problem/compiled.js";

const SAMPLED_NODES = 100;

/** Whether the nodes lie in groups with open water between, as a long edge in a sample's minimum spanning tree shows. */
export function hasRegions({ nodeCount, legs }: CompiledProblem, gapRatio: number): boolean {
  const count = Math.min(nodeCount, SAMPLED_NODES);
  const outside = Array.from({ length: count }, (_, rank) => ({
    node: Math.floor((rank * nodeCount) / count),
    distance: Infinity,
  }));
  const edges: number[] = [];
  // Prim's algorithm.
  for (let joined = outside.pop(); joined && outside.length > 0; ) {
    let nearest = 0;
    for (const [index, other] of outside.entries()) {
      other.distance = Math.min(other.distance, legs.time(joined.node, other.node));
      if (other.distance < outside[nearest].distance) nearest = index;
    }
    [joined] = outside.splice(nearest, 1);
    edges.push(joined.distance);
  }
  edges.sort((a, b) => a - b || 0);
  return edges[edges.length - 1] > gapRatio * edges[edges.length >> 1];
}
