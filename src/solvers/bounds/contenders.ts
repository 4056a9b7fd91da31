// Kernel file: it keeps to the dialect in docs/architecture.md.
import { lesser } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";
import { ROUNDING_ERROR } from "../../math/tolerance.js";
import type { ArcGains } from "./arc-gains.js";
import type { Multipliers } from "./multipliers.js";

/** One sifting of a node's arcs holds for so many steps. */
export const SIFTED_STEPS: Int = 8;

/**
 * The arcs that could begin a best walk in the next few steps of a table. A long arc leads to states that are filled
 * already, so one look bounds it for all of those steps, and on a large map that rules out most.
 */
export class Contenders {
  /** A node's are from its first arc's index up to `after[node]`. */
  arcs: Int32Array = new Int32Array(0);
  readonly after: Int32Array;
  /** By node: no walk over another arc is worth more. */
  readonly bestOfRest: Float64Array;
  /** By steps left and node: the most that a call there is worth, with these steps or fewer. */
  private readonly peak: Float64Array;

  constructor(
    private readonly gains: ArcGains,
    private readonly multipliers: Multipliers,
    levels: Int,
  ) {
    const nodeCount = gains.arcs.firstFinal.length;
    this.after = new Int32Array(nodeCount);
    this.bestOfRest = new Float64Array(nodeCount);
    this.peak = new Float64Array(levels * nodeCount).fill(-Infinity);
  }

  /** Takes note of a step that has been filled. `visit` is what a call at each node pays. */
  note(left: Int, best: Float64Array, visit: Float64Array): void {
    const { peak } = this;
    for (let node = 0, at = left * visit.length; node < visit.length; node++, at++) {
      const value = best[at] - visit[node];
      peak[at] = Math.max(
        peak[at - visit.length],
        value > -Infinity ? value + ROUNDING_ERROR * Math.abs(value) : value,
      );
    }
  }

  /** Lists the arcs that could beat a value, for the steps from `left` on. */
  sift(node: Int, left: Int, toBeat: number): void {
    const { count, first, firstFinal, needs, to, steps, time, cost } = this.gains.arcs;
    const { perCall, perTime, cashWorth } = this.multipliers;
    if (this.arcs.length < count) this.arcs = new Int32Array(count);
    const { arcs, peak } = this;
    const { ceiling } = this.gains;
    const nodeCount = this.after.length;
    const last = lesser(left + SIFTED_STEPS, cashWorth.length) - 1;
    let after = first[node];
    let bestOfRest = -Infinity;
    let arc = first[node];
    for (; arc < firstFinal[node] && needs[arc] <= last; arc++) {
      const then = last - steps[arc];
      const charge = (cashWorth[left] * cost[arc] + perTime * time[arc] + perCall) * (1 - ROUNDING_ERROR);
      const most = then < left ? peak[then * nodeCount + to[arc]] - charge + cashWorth[then] * ceiling[arc] : Infinity;
      if (!(most <= toBeat)) arcs[after++] = arc;
      else if (most > bestOfRest) bestOfRest = most;
    }
    this.after[node] = after;
    this.bestOfRest[node] = bestOfRest;
    this.gains.work += arc - first[node];
  }
}
