// Kernel file: it keeps to the dialect in docs/architecture.md.
import { lesser } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import { NO_STOP } from "../../route/route.js";
import { NO_VISIT, type TimedRoute } from "../../route/timed-route.js";
import type { SearchSpace } from "../space/search-space.js";
import type { Draft } from "./draft.js";
import { RoutePool } from "./route-pool.js";

const LONGEST_SEGMENT: Int = 60;

/** Puts a segment of another chain's route in the place of a segment of this one. Chains err in different parts of the map, so each can mend the other. */
export class SegmentCrossover {
  readonly pool: RoutePool;
  /** By which time counts against gain, in choosing where to rejoin. */
  timePrice: number = 0;
  /** Whether to look beyond the first place to rejoin, which pays only where links tell what a route earns. */
  looksFurther: boolean = false;
  private readonly path: Int32Array = new Int32Array(LONGEST_SEGMENT);

  constructor(
    private readonly draft: Draft,
    private readonly random: Random,
  ) {
    this.pool = new RoutePool(draft.route.problem.nodeCount);
  }

  /** Makes a route a donor, in both directions if it can be sailed in both. */
  donate(route: TimedRoute): void {
    const nodes = route.toSolution([], 0).route;
    this.pool.add(nodes.slice(0));
    if (route.links.potentials.length > 0) this.pool.add(nodes.slice(0).reverse());
  }

  /**
   * Follows a donor from a visit's node, or from a neighbour of it. Wherever it meets the route further on than before, all
   * that it has visited lies in between, so it may end there. The best such end is drafted.
   */
  draftFrom(before: Int, space: SearchSpace): boolean {
    const { pool, random, draft, path } = this;
    const { route } = draft;
    const { nodes, last } = route;
    if (pool.routes.length === 0 || nodes[before] === route.open) return false;
    const index = random.below(pool.routes.length);
    const donor = pool.routes[index];
    const here = pool.stopOf(index, nodes[before]);
    const first = here !== NO_STOP ? here + 1 : pool.stopOf(index, space.successors.pick(nodes[before], random));
    if (first === NO_STOP || first === donor.length || donor[first] === nodes[before + 1]) return false;
    let bestMerit = -Infinity;
    let bestLength = 0;
    let bestAfter = NO_VISIT;
    draft.begin(before);
    for (let at = first, length = 0, reached = before; at < donor.length && length < LONGEST_SEGMENT; at++) {
      const node = donor[at];
      const visit = route.visitAt(node, lesser(reached + 1, last));
      if (visit <= before && !route.admits(node, 0)) continue;
      draft.add(node);
      if (visit > reached) {
        draft.drop(reached + 1, visit - 1);
        const merit = draft.meritOfRejoining(visit, this.timePrice);
        if (merit > bestMerit) {
          bestMerit = merit;
          bestLength = length;
          bestAfter = visit;
        }
        if (visit === last || !this.looksFurther) break;
        draft.drop(visit, visit);
        reached = visit;
      }
      path[length++] = node;
    }
    if (bestAfter === NO_VISIT) return false;
    draft.begin(before);
    draft.drop(before + 1, bestAfter - 1);
    for (let link = 0; link < bestLength; link++) draft.add(path[link]);
    return draft.finish(bestAfter);
  }
}
