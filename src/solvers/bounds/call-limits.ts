// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Problem } from "../problem/problem.js";

/** By node: the most calls there. A fixed start or end takes one visit. */
export function callLimits(problem: Problem): Float64Array {
  const { visitLimit, start, end } = problem;
  const limits = new Float64Array(visitLimit.length);
  for (let node = 0; node < limits.length; node++)
    limits[node] = visitLimit[node] - (node === start || node === end ? 1 : 0);
  return limits;
}
