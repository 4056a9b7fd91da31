import type { Int } from "../../../math/primitives.js";
import type { CoreProblem } from "../../problem/problem.js";
import { OFF_ROUTE } from "../../problem/route.js";
import { Donors, NO_NODE } from "../moves/route-pool.js";
import type { PrizeTour } from "./prize-tour.js";

const LONGEST_GRAFT = 60;

/**
 * Finds a stretch of another walker's route that can take the place of a stretch of this one. Walkers err in different
 * parts of the map, so that each can mend the other.
 */
export class PrizeGraft {
  readonly donors: Donors;
  /** The graft last found: its nodes, the stop at which it rejoins the route, and what it changes. */
  readonly path: Int32Array = new Int32Array(LONGEST_GRAFT);
  length: Int = 0;
  after: Int = 0;
  addedTime: number = 0;
  loss: number = 0;

  constructor(
    private readonly problem: CoreProblem,
    private readonly tour: PrizeTour,
  ) {
    this.donors = new Donors(problem.nodeCount);
  }

  /** Makes the tour a donor, in both directions if it can be sailed in both. */
  donate(): void {
    const { route, isSymmetric } = this.tour;
    this.donors.add(route.toArray());
    if (!isSymmetric) return;
    const reversed = route.toArray();
    for (let stop = 1; stop < route.last; stop++) reversed[stop] = route.nodes[route.last - stop];
    this.donors.add(reversed);
  }

  /**
   * Follows a donor from a stop at which it parts from the route. Wherever it meets the route further on than before, all
   * that it has visited lies in between, so it may end there. Of those ends the best at this price of time is kept.
   */
  find(before: Int, donor: Int, timePrice: number): boolean {
    const { donors, path } = this;
    const { table, stride, route } = this.tour;
    const { nodes, stopOf } = route;
    const { required, maxCalls } = this.problem;
    let node = donors.after(donor, nodes[before]);
    if (node === nodes[before + 1]) return false;
    let previous = nodes[before];
    let reached = before;
    let addedTime: number = 0;
    let loss: number = 0;
    let requiredLost = 0;
    let leastCharge: number = Infinity;
    for (let length = 0; node !== NO_NODE && length < LONGEST_GRAFT; node = donors.after(donor, node)) {
      const stop = stopOf[node];
      if (stop !== OFF_ROUTE && stop <= before) continue;
      addedTime += table[previous * stride + 2 * node];
      loss += table[previous * stride + 2 * node + 1];
      if (required[node]) requiredLost--;
      const rejoins = stop > reached;
      for (; reached < stop; reached++) {
        const old = nodes[reached] * stride + 2 * nodes[reached + 1];
        addedTime -= table[old];
        loss -= table[old + 1];
        if (required[nodes[reached + 1]]) requiredLost++;
      }
      const fits = requiredLost === 0 && route.last + length - (stop - before) <= maxCalls;
      if (rejoins && fits && loss + timePrice * addedTime < leastCharge) {
        leastCharge = loss + timePrice * addedTime;
        this.length = length;
        this.after = stop;
        this.addedTime = addedTime;
        this.loss = loss;
      }
      path[length++] = node;
      previous = node;
    }
    return leastCharge < Infinity;
  }
}
