// Kernel file: it keeps to the dialect in docs/architecture.md.
import { lesser } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import { ANY, endFrom, type Problem } from "../../problem/problem.js";
import { isInTime, routeTime } from "../../route/clock.js";
import type { SearchSpace } from "../moves/search-space.js";

const MOST_SEEDS = 8;
const MOST_NODES_PER_SEED = 12;
/** The rest of the time is left for the annealing to fill. */
const LARGEST_TIME_SHARE = 0.9;

/**
 * Builds a route through random places all over the map: each seed node is inserted where it adds least time, with some
 * of its neighbours. A far group of ports pays only as a whole, so no single move would lead there.
 */
export class RandomInsertion {
  private readonly problem: Problem;
  private route: Int[] = [];
  private time: number = 0;

  constructor(
    private readonly space: SearchSpace,
    private readonly random: Random,
  ) {
    this.problem = space.problem;
  }

  /** The route must be legal, and the result is. */
  extend(route: readonly Int[]): Int[] {
    const { problem, random } = this;
    const { successors } = this.space;
    this.route = route.slice(0);
    const isFree = problem.start === ANY && problem.requiredCount === 0;
    if (isFree) this.beginAnywhere();
    this.time = routeTime(problem, this.route);
    const seeds = isFree ? random.below(2) : 1 + random.below(1 + random.below(MOST_SEEDS));
    for (let left = seeds; left > 0; left--) {
      let node = random.below(problem.nodeCount);
      if (!this.insert(node)) continue;
      for (let steps = random.below(MOST_NODES_PER_SEED); steps > 0; steps--) {
        node = successors.atQuantile(node, random.next());
        this.insert(node);
      }
    }
    return isInTime(problem, this.route) ? this.route : route.slice(0);
  }

  private beginAnywhere(): void {
    const { problem, random } = this;
    const first = random.below(problem.nodeCount);
    const next = this.space.successors.atQuantile(first, random.next());
    const end = endFrom(problem, first);
    const route = end === ANY || end === next ? [first, next] : [first, next, end];
    if (route.length - 2 <= problem.maxCalls && isInTime(problem, route)) this.route = route;
  }

  private insert(node: Int): boolean {
    const { legs, stay, maxTime, maxCalls, mostStops } = this.problem;
    const { route } = this;
    if (route.length >= lesser(maxCalls + 2, mostStops) || route.includes(node)) return false;
    let bestStop = 0;
    let leastDetour = Infinity;
    for (let stop = 1; stop < route.length; stop++) {
      const detour =
        legs.time(route[stop - 1], node) + legs.time(node, route[stop]) - legs.time(route[stop - 1], route[stop]);
      if (!(detour < leastDetour)) continue;
      leastDetour = detour;
      bestStop = stop;
    }
    if (bestStop === 0 || this.time + leastDetour + stay[node] > LARGEST_TIME_SHARE * maxTime) return false;
    this.time += leastDetour + stay[node];
    route.push(node);
    for (let stop = route.length - 1; stop > bestStop; stop--) route[stop] = route[stop - 1];
    route[bestStop] = node;
    return true;
  }
}
