import type { CoreProblem } from "../problem/problem.js";

/** By node: the most calls there. A fixed start or end takes one visit. */
export function callLimits({ nodeCount, maxVisits, start, end }: CoreProblem): Float64Array {
  return Float64Array.from({ length: nodeCount }, (_, node) => maxVisits - Number(node === start || node === end));
}
