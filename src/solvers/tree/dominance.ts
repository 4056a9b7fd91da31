import { applies } from "../problem/assumptions.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { isTimed, nextDeparture, opening } from "../route/clock.js";
import { prizesOf } from "../trading/prizes.js";

const MOST_ENTRIES = 500_000;
/** A set of nodes and a last node must fit the 53 bits of a number. */
const MOST_NODES = 47;

/**
 * The dynamic program over sets of nodes. Of two prefixes over the same nodes to the same last one, the one that is no
 * later and no poorer can do all that the other can, but only if they could have the same cargo on board. With trades
 * in general they cannot, so this applies just to prefixes on which the order cannot have mattered to any trade.
 */
export class Dominance {
  /** Pairs of time and cost, of which none beats another. */
  private readonly seen = new Map<number, number[]>();

  private readonly isEnabled: boolean;
  /** Whether trades never depend on the order. */
  private readonly orderIsFree: boolean;

  constructor(private readonly problem: CompiledProblem) {
    this.isEnabled = applies("dominance", problem);
    this.orderIsFree = prizesOf(problem) !== undefined;
  }

  /** Whether an earlier prefix beats this one. If none does, this one is remembered, and must then be searched. */
  rulesOut(nodes: readonly number[]): boolean {
    const last = nodes.length - 1;
    const { legs, nodeCount, market } = this.problem;
    if (!this.isEnabled || nodeCount > MOST_NODES || last < 3) return false;
    let [set, time, cost] = [0, opening(this.problem, nodes[0], 0), 0];
    for (let stop = 1; stop <= last; stop++) {
      const node = nodes[stop];
      const hasOffers = market.firstBid[node] < market.firstBid[node + 1];
      if (hasOffers && stop < last && !this.orderIsFree) return false;
      set += 2 ** node;
      time = nextDeparture(this.problem, nodes[stop - 1], node, time, false);
      cost += legs.cost(nodes[stop - 1], node);
    }
    if (this.problem.maxTime === Infinity && !isTimed(this.problem)) time = 0;
    const key = 64 * set + nodes[last];
    const rivals = this.seen.get(key) ?? [];
    const survivors = [time, cost];
    for (let at = 0; at < rivals.length; at += 2) {
      if (rivals[at] <= time && rivals[at + 1] <= cost) return true;
      if (rivals[at] < time || rivals[at + 1] < cost) survivors.push(rivals[at], rivals[at + 1]);
    }
    if (rivals.length > 0 || this.seen.size < MOST_ENTRIES) this.seen.set(key, survivors);
    return false;
  }
}
