import { UNTANGLE } from "../../kernel/kernel.js";
import { START } from "../../problem/problem.js";
import { putUntangleJob, type UntangleJob } from "./route-repair.js";
import { Random } from "../../../math/random.js";
import { isInTime, type Problem } from "../../problem/compile.js";
import { shortestPaths } from "../../../math/shortest-paths.js";
import type { KernelLink } from "../../kernel/kernel-link.js";
import type { Meter } from "../../threads/meter.js";

/** Looks for any route that keeps to the legs, the time, the stop limit and the required nodes, whatever it earns. */
export class Pathfinder {
  private readonly random = new Random(0);

  constructor(
    private readonly problem: Problem,
    private readonly kernel: KernelLink,
  ) {}

  /** The job's route is only a hint. Returns the route that it ends with, which may still be late or lack legs. */
  work({ route: hint, seed, heat }: UntangleJob, meter: Meter): number[] {
    this.random.reseed(seed);
    meter.iterations++;
    const route = this.withRequired(hint);
    if (isInTime(this.problem, route)) return route;
    const outing = route.length === 2 && this.quickestOuting();
    if (outing && isInTime(this.problem, outing)) return outing;
    return this.kernel
      .run(UNTANGLE, putUntangleJob, { route: this.bridged(route, meter), seed, heat }, meter)
      .takeRoute();
  }

  /** A bare round trip has no leg. One call mends most, and is far quicker to find than a shortest path. */
  private quickestOuting(): number[] | undefined {
    const { legs, end, maxCalls } = this.problem;
    const timeVia = (node: number): number => legs.time(START, node) + legs.time(node, end);
    let best = 1;
    for (let node = 2; node < end; node++) if (timeVia(node) < timeVia(best)) best = node;
    return maxCalls > 0 ? [START, best, end] : undefined;
  }

  /** Drops optional calls that the stop limit has no room for, and inserts each missing node where it adds least time. */
  private withRequired(hint: readonly number[]): number[] {
    const { required, requiredCount, maxCalls, end, legs } = this.problem;
    let spare = maxCalls - requiredCount;
    const route = hint.filter((node) => node === START || node === end || required[node] || spare-- > 0);
    const included = new Set(route);
    const time = (from: number, to: number): number => Math.min(legs.time(from, to), 1e100);
    for (let node = 1; node < end; node++) {
      if (!required[node] || included.has(node)) continue;
      let bestLeg = 0;
      let leastDetour = Infinity;
      for (let leg = 0; leg + 1 < route.length; leg++) {
        const detour = time(route[leg], node) + time(node, route[leg + 1]) - time(route[leg], route[leg + 1]);
        if (detour >= leastDetour) continue;
        leastDetour = detour;
        bestLeg = leg;
      }
      route.splice(bestLeg + 1, 0, node);
    }
    return route;
  }

  /** Replaces each missing leg by a path over unused nodes: the quickest, or if that has too many stops, the fewest. */
  private bridged(route: number[], meter: Meter): number[] {
    const { problem } = this;
    const { legs, maxCalls, nodeCount } = problem;
    const used = new Set(route);
    const pathBetween = (first: number, last: number, hopTime: number): number[] | undefined => {
      const legLength = (from: number, to: number): number =>
        to !== last && used.has(to) ? Infinity : legs.time(from, to) + hopTime;
      const { length, previous } = shortestPaths(problem, first, legLength, last);
      meter.iterations += (nodeCount * nodeCount) / 4000;
      if (length[last] === Infinity) return undefined;
      const path: number[] = [];
      for (let node = previous[last]; node !== first; node = previous[node]) path.unshift(node);
      return route.length - 2 + path.length <= maxCalls ? path : undefined;
    };
    const firstLeg = this.random.below(route.length - 1);
    const starts = [...route.slice(firstLeg, -1), ...route.slice(0, firstLeg)];
    for (const [attempt, from] of starts.entries()) {
      const stop = route.indexOf(from);
      const to = route[stop + 1];
      if (used.size === nodeCount || (attempt > 0 && meter.isSpent())) break;
      if (legs.time(from, to) <= problem.maxTime && legs.time(from, to) < Infinity) continue;
      const path = pathBetween(from, to, 0) ?? pathBetween(from, to, 1e9) ?? [];
      route.splice(stop + 1, 0, ...path);
      for (const node of path) used.add(node);
    }
    return route;
  }
}
