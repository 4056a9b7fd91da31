import { Random } from "../../../math/random.js";
import { shortestPaths } from "../../../math/shortest-paths.js";
import type { CompiledProblem } from "../../problem/compiled.js";
import { MOST_SEARCHED_NODES } from "../../problem/legs.js";
import { ANY } from "../../problem/problem.js";
import { isInTime, routeTime } from "../../route/clock.js";
import { withinLimits } from "../../route/plans.js";
import type { KernelCaller } from "../../runtime/kernel-caller.js";
import type { Meter } from "../../runtime/meter.js";
import { REPAIR } from "../../runtime/task.js";
import { putRepairJob, type RepairJob } from "./route-repair.js";

/** A bare round trip is tried with so many of the nearest nodes. */
const NEAREST_TRIED = 50;

/** Looks for any route that keeps to the legs, the time, the limits on stops and the required nodes, whatever it earns. */
export class FeasibilitySearch {
  private readonly random = new Random(0);

  constructor(
    private readonly problem: CompiledProblem,
    private readonly kernel: KernelCaller,
  ) {}

  /** The job's route is only a hint. Returns the route that it ends with, which may still be late or lack legs, or be empty. */
  work({ route: hint, seed, heat }: RepairJob, meter: Meter): number[] {
    const { problem, random } = this;
    random.reseed(seed);
    meter.iterations++;
    const required = [...problem.required.keys()].filter((node) => problem.required[node]);
    const anyNode = required.length > 0 ? required[random.below(required.length)] : random.below(problem.nodeCount);
    const route = [hint, []]
      .map((nodes) => this.withRequired(withinLimits(problem, nodes, anyNode), required))
      .find(({ length }) => length <= Math.min(problem.maxCalls + 2, problem.mostStops));
    if (!route || isInTime(problem, route)) return route ?? [];
    const singleCall = route.length === 2 && this.singleCallRoutes(route).find((other) => isInTime(problem, other));
    if (singleCall) return singleCall;
    return this.kernel.run(REPAIR, putRepairJob, { route: this.bridged(route, meter), seed, heat }, meter).takeRoute();
  }

  /** A bare round trip has no leg. One more node mends most, and is far quicker to find than a shortest path. */
  private singleCallRoutes([first, last]: readonly number[]): number[][] {
    const { problem } = this;
    const nearest = problem.legs.nearest(first, NEAREST_TRIED, "from").filter((node) => node !== last);
    if (problem.end === ANY && first === last) return nearest.map((node) => [first, node]);
    const singleCallRoutes = problem.maxCalls > 0 ? nearest.map((node) => [first, node, last]) : [];
    return singleCallRoutes.sort((a, b) => routeTime(problem, a) - routeTime(problem, b) || 0);
  }

  /** Inserts each missing node where it adds least time. A free end takes one first, since it uses up no call. */
  private withRequired(route: number[], required: readonly number[]): number[] {
    const { legs, start, end } = this.problem;
    const included = new Set(route);
    const missing = required.filter((node) => !included.has(node));
    const isSpare = (stop: number): boolean =>
      !this.problem.required[route[stop]] || route[0] === route[route.length - 1];
    const take = (): number => missing.splice(this.random.below(missing.length), 1)[0];
    if (end === ANY && missing.length > 0 && isSpare(route.length - 1)) route[route.length - 1] = take();
    if (start === ANY && end >= ANY && missing.length > 0 && isSpare(0)) route[0] = take();
    const time = (from: number, to: number): number => Math.min(legs.time(from, to), 1e100);
    for (const node of missing) {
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

  /** Replaces each missing leg by a path over nodes with visits to spare: the quickest, or if that has too many stops, the fewest. */
  private bridged(route: number[], meter: Meter): number[] {
    const { legs, stay, maxCalls, mostStops, visitLimit, maxTime, nodeCount } = this.problem;
    const visits = new Int32Array(nodeCount);
    for (const node of route[0] === route.at(-1) ? route.slice(1) : route) visits[node]++;
    const pathBetween = (first: number, last: number, hopTime: number): number[] | undefined => {
      const legLength = (from: number, to: number): number =>
        to !== last && visits[to] >= visitLimit[to] ? Infinity : legs.time(from, to) + stay[to] + hopTime;
      const { length, previous } = shortestPaths(nodeCount, first, legLength, last);
      meter.iterations += (nodeCount * nodeCount) / 4000;
      if (length[last] === Infinity) return undefined;
      const path: number[] = [];
      for (let node = previous[last]; node !== first; node = previous[node]) path.unshift(node);
      return route.length + path.length <= Math.min(maxCalls + 2, mostStops) ? path : undefined;
    };
    let stop = this.random.below(route.length - 1);
    for (let left = route.length - 1; left > 0 && nodeCount <= MOST_SEARCHED_NODES; left--) {
      const [from, to] = [route[stop], route[stop + 1]];
      const isMissing = from !== to && !(legs.time(from, to) <= maxTime && legs.time(from, to) < Infinity);
      const path = isMissing ? (pathBetween(from, to, 0) ?? pathBetween(from, to, 1e9) ?? []) : [];
      route.splice(stop + 1, 0, ...path);
      for (const node of path) visits[node]++;
      stop = (stop + 1 + path.length) % (route.length - 1);
      if (isMissing && meter.isSpent()) break;
    }
    return route;
  }
}
