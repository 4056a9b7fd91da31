// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import { NO_STOP } from "../../route/route.js";
import { RoutePool } from "../moves/route-pool.js";
import type { PrizeTour } from "./prize-tour.js";

const LONGEST_CROSSOVER = 60;

/**
 * Finds a segment of another chain's route that can take the place of a segment of this one. Chains err in different
 * parts of the map, so that each can mend the other.
 */
export class PrizeCrossover {
  readonly pool: RoutePool;
  /** The crossover last found: its nodes, the stop at which it rejoins the route, and what it changes. */
  readonly path: Int32Array = new Int32Array(LONGEST_CROSSOVER);
  length: Int = 0;
  after: Int = 0;
  addedTime: number = 0;
  loss: number = 0;

  constructor(
    private readonly maxCalls: Int,
    private readonly tour: PrizeTour,
  ) {
    this.pool = new RoutePool(tour.nodeCount);
  }

  /** Makes the tour a donor, in both directions if it can be sailed in both. */
  donate(): void {
    const { nodes, last, isSymmetric } = this.tour;
    const forward: Int[] = [];
    const backward: Int[] = [];
    for (let stop = 0; stop <= last; stop++) {
      forward.push(nodes[stop]);
      backward.push(nodes[stop === 0 || stop === last ? stop : last - stop]);
    }
    this.pool.add(forward);
    if (isSymmetric) this.pool.add(backward);
  }

  /**
   * Follows a donor from a stop at which it parts from the route. Wherever it meets the route further on than before, all
   * that it has visited lies in between, so it may end there. Of those ends the best at this price of time is kept.
   */
  find(before: Int, donor: Int, timePenalty: number): boolean {
    const { path, maxCalls } = this;
    const { table, stride, nodes, stopOf, last, required } = this.tour;
    const route = this.pool.routes[donor];
    const parting = this.pool.stopOf(donor, nodes[before]);
    if (parting === NO_STOP || route[parting + 1] === nodes[before + 1]) return false;
    let previous = nodes[before];
    let reached = before;
    let addedTime: number = 0;
    let loss: number = 0;
    let requiredLost = 0;
    let leastCharge: number = Infinity;
    for (let at = parting + 1, length = 0; at < route.length && length < LONGEST_CROSSOVER; at++) {
      const node = route[at];
      const stop = stopOf[node];
      if (stop !== NO_STOP && stop <= before) continue;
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
      const fits = requiredLost === 0 && last + length - (stop - before) <= maxCalls;
      if (rejoins && fits && loss + timePenalty * addedTime < leastCharge) {
        leastCharge = loss + timePenalty * addedTime;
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
