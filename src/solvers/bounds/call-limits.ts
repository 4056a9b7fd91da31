import type { CoreProblem } from "../problem/problem.js";

/** By node: the most calls there. A fixed start or end takes one visit. */
export function callLimits({ visitLimit, start, end }: CoreProblem): Float64Array {
  return Float64Array.from(visitLimit, (limit, node) => limit - Number(node === start || node === end));
}
