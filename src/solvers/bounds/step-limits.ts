// Kernel file: it keeps to the dialect in docs/architecture.md.
import { lesser } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";
import type { Problem } from "../problem/problem.js";
import { opening } from "../route/clock.js";
import type { Relaxation } from "./relaxation.js";

/** What the clock and the windows leave of a walk's steps at each node. */
export class StepLimits {
  /** By node: no walk needs more steps left there. */
  readonly most: Int32Array;
  /** By steps left and node: those left after waiting there, or 0 if it opens too late. It is empty without windows. */
  private readonly waited: Int32Array;

  constructor(problem: Problem, relaxation: Relaxation, totalSteps: Int) {
    const { nodeCount, maxTime, stay, hours } = problem;
    const { grid, earliest, latest } = relaxation;
    const most = new Int32Array(nodeCount);
    const waited = new Int32Array(hours.firstWindow.length > 0 ? (totalSteps + 1) * nodeCount : 0);
    for (let node = 0; node < nodeCount; node++) {
      if (earliest[node] > maxTime) continue;
      most[node] = totalSteps - (grid.total - grid.stepsLeft(earliest[node], 0));
      for (let left = 1, at = nodeCount + node; at < waited.length; left++, at += nodeCount) {
        const leaves = opening(problem, node, Math.max(0, grid.leastTime(left) - stay[node])) + stay[node];
        if (leaves <= latest[node]) waited[at] = lesser(lesser(left, most[node]), grid.stepsLeft(leaves, 0));
      }
    }
    this.most = most;
    this.waited = waited;
  }

  /** The steps left on leaving a call, given those that would be left if it never had to wait. */
  leaving(node: Int, left: Int): Int {
    const { most, waited } = this;
    return waited.length === 0 ? lesser(left, most[node]) : waited[left * most.length + node];
  }
}
