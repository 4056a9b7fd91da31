import { START } from "../problem/problem.js";
import { Random } from "../../math/random.js";
import { type Problem, routeTime } from "../problem/compile.js";
import { shortestPaths } from "../../math/shortest-paths.js";
import { Allowance } from "../run/allowance.js";
import type { Run } from "../run/run.js";
import { Origin } from "../search/construction/first-route.js";

/** The nodes after the present one, up to the end, that finish a route within its time, its stops and its required nodes. */
export type Way = readonly number[];

const ITERATIONS_FOR_FIRST_WAY = 50_000;

/** Keeps a route that grows at its end from getting stuck: a step is taken only together with a way home from there. */
export class WayFinder {
  /** By node: the next one on its quickest path to the end. */
  private onward: Int32Array | undefined;

  constructor(private readonly problem: Problem) {}

  /** A way from the start, if one is found. It is the end alone even if a round trip has no such leg. */
  async first(run: Run): Promise<Way | undefined> {
    const { problem } = this;
    const plain: number[] = [];
    for (let node = START + 1; node <= problem.end; node++)
      if (problem.required[node] || node === problem.end) plain.push(node);
    const time = routeTime(problem, [START, ...plain]);
    const admitsOneCall = (node: number): boolean =>
      this.after(node, problem.legs.time(START, node), 1, plain, () => false) !== undefined;
    if (time < Infinity && time <= problem.maxTime) return plain;
    for (let node = START + 1; node < problem.end; node++) if (admitsOneCall(node)) return plain;
    const route = await run.aside(run.instance, ITERATIONS_FOR_FIRST_WAY, (aside) =>
      new Origin(aside, new Random(run.seed)).find(new Allowance(aside, Infinity)),
    );
    return route?.slice(1);
  }

  /** A way home from a next node, reached at `time` as call number `calls`, given the way from the node before. */
  after(node: number, time: number, calls: number, way: Way, isVisited: (node: number) => boolean): Way | undefined {
    const { required, end, legs, maxTime } = this.problem;
    if (time === Infinity || time > maxTime) return undefined;
    const shortest = way.filter((other) => other !== node && (required[other] || other === end));
    if (this.fits(node, time, calls, shortest)) return shortest;
    if (legs.isMetric) return undefined;
    const unchanged = way.filter((other) => other !== node);
    if (unchanged.length > shortest.length && this.fits(node, time, calls, unchanged)) return unchanged;
    if (shortest.length > 1) return undefined;

    this.onward ??= shortestPaths(this.problem, end, (to, from) => legs.time(from, to)).previous;
    const quickest: number[] = [];
    for (let next = this.onward[node]; next >= 0 && !isVisited(next); next = this.onward[next]) quickest.push(next);
    return quickest.at(-1) === end && this.fits(node, time, calls, quickest) ? quickest : undefined;
  }

  private fits(node: number, time: number, calls: number, way: Way): boolean {
    const { legs, maxTime, maxCalls } = this.problem;
    let arrival = time;
    for (let stop = 0; stop < way.length; stop++) arrival += legs.time(stop === 0 ? node : way[stop - 1], way[stop]);
    return arrival < Infinity && arrival <= maxTime && calls + way.length - 1 <= maxCalls;
  }
}
