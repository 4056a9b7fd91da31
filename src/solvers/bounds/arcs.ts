// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, grownFloats, grownInts } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";
import { ANY, mayEndAt, type Problem } from "../problem/problem.js";
import { latestArrival, stayAt } from "../route/clock.js";
import type { Host } from "../runtime/host.js";
import { callLimits } from "./call-limits.js";
import type { Relaxation } from "./relaxation.js";

/**
 * Legs in flat arrays. A node's legs to calls are `first[node]` up to `firstFinal[node]`, those that need the fewest
 * steps left first. Its legs to a last stop go on up to `first[node + 1]`, by that stop's node.
 */
export class Arcs {
  count: Int = 0;
  readonly first: Int32Array;
  readonly firstFinal: Int32Array;
  to: Int32Array = new Int32Array(0);
  /** With fewer steps left, no route that takes the arc ends in time. */
  needs: Int32Array = new Int32Array(0);
  steps: Int32Array = new Int32Array(0);
  /** With the stay, if there is one. */
  time: Float64Array = new Float64Array(0);
  cost: Float64Array = new Float64Array(0);

  constructor(nodeCount: Int) {
    this.first = new Int32Array(nodeCount + 1);
    this.firstFinal = new Int32Array(nodeCount);
  }

  /** Replaces the arcs by those of `all` whose entry in `keeps` is above 0. */
  select(all: Arcs, keeps: Int32Array): void {
    this.count = 0;
    for (let node = 0; node < this.firstFinal.length; node++) {
      this.copy(all, keeps, all.first[node], all.firstFinal[node]);
      this.firstFinal[node] = this.count;
      this.copy(all, keeps, all.firstFinal[node], all.first[node + 1]);
      this.first[node + 1] = this.count;
    }
  }

  push(to: Int, needs: Int, steps: Int, time: number, cost: number): void {
    if (this.count === this.to.length) this.grow(greater(256, 2 * this.count));
    const arc = this.count++;
    this.to[arc] = to;
    this.needs[arc] = needs;
    this.steps[arc] = steps;
    this.time[arc] = time;
    this.cost[arc] = cost;
  }

  private copy(all: Arcs, keeps: Int32Array, first: Int, after: Int): void {
    for (let arc = first; arc < after; arc++)
      if (keeps[arc] > 0) this.push(all.to[arc], all.needs[arc], all.steps[arc], all.time[arc], all.cost[arc]);
  }

  private grow(length: Int): void {
    this.to = grownInts(this.to, length);
    this.needs = grownInts(this.needs, length);
    this.steps = grownInts(this.steps, length);
    this.time = grownFloats(this.time, length);
    this.cost = grownFloats(this.cost, length);
  }
}

const NONE: Int = -1;
const WORK_PER_LEG: number = 25;

/** Lists the legs that could be on a route that ends in time, a node at a time, so that the caller can pause. */
export class ArcScan {
  readonly arcs: Arcs;
  private from: Int = 0;
  private readonly limits: Float64Array;
  /** A bucket sort: the nodes by the steps that their legs need, in linked lists. */
  private readonly head: Int32Array;
  private readonly next: Int32Array;
  private readonly times: Float64Array;

  /** `problem` has its contracts as goods. */
  constructor(
    private readonly host: Host,
    readonly problem: Problem,
    readonly relaxation: Relaxation,
  ) {
    this.arcs = new Arcs(problem.nodeCount);
    this.limits = callLimits(problem);
    this.head = new Int32Array(relaxation.grid.total + 1);
    this.next = new Int32Array(problem.nodeCount);
    this.times = new Float64Array(problem.nodeCount);
  }

  get isDone(): boolean {
    return this.from === this.problem.nodeCount;
  }

  /** Returns its work. */
  step(): number {
    const { arcs, times, host } = this;
    const { nodeCount, start } = this.problem;
    const { earliest, latest } = this.relaxation;
    const from = this.from++;
    const leaves = earliest[from];
    const isLeft =
      (this.limits[from] > 0 || from === start || start === ANY) && leaves < Infinity && leaves <= latest[from];
    for (let to = 0; to < nodeCount; to++)
      times[to] = isLeft && leaves <= latest[to] ? host.legTime(from, to) : Infinity;
    this.addCalls(from);
    arcs.firstFinal[from] = arcs.count;
    this.addLastStops(from);
    arcs.first[from + 1] = arcs.count;
    return WORK_PER_LEG * (isLeft ? nodeCount : 1);
  }

  private addCalls(from: Int): void {
    const { head, next, times, problem } = this;
    const { grid, earliest, latest } = this.relaxation;
    const { stay } = problem;
    head.fill(NONE);
    for (let to = 0; to < times.length; to++) {
      if (this.limits[to] === 0 || times[to] === Infinity) continue;
      const leaveBy = latestArrival(problem, to, latest[to] - stay[to]) - times[to];
      if (leaveBy < earliest[from]) continue;
      const needs = greater(grid.leastLeft(leaveBy), grid.steps(times[to] + stay[to]) + grid.leastLeft(latest[to]));
      if (needs >= head.length) continue;
      next[to] = head[needs];
      head[needs] = to;
    }
    for (let needs = 0; needs < head.length; needs++) {
      for (let to = head[needs]; to !== NONE; to = next[to]) {
        const time = times[to] + stay[to];
        this.arcs.push(to, needs, grid.steps(time), time, this.host.legCost(from, to));
      }
    }
  }

  private addLastStops(from: Int): void {
    const { problem, times } = this;
    const { grid, earliest } = this.relaxation;
    for (let to = 0; to < times.length; to++) {
      if (times[to] === Infinity || !mayEndAt(problem, to)) continue;
      const time = times[to] + stayAt(problem, to, true);
      const leaveBy = latestArrival(problem, to, problem.maxTime) - time;
      if (leaveBy >= earliest[from]) this.arcs.push(to, grid.leastLeft(leaveBy), 0, time, this.host.legCost(from, to));
    }
  }
}
