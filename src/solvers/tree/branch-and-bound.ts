import { roundingNoise } from "../../math/tolerance.js";
import type { DualSolution } from "../bounds/lagrangian-dual.js";
import { WORK_PER_ITERATION } from "../bounds/walk-dp.js";
import { TREE_TRADES } from "../kernel/kernel.js";
import type { KernelLink } from "../kernel/kernel-link.js";
import type { BoundParameters } from "../parameters.js";
import type { Problem } from "../problem/compiled.js";
import { ANY, endFrom, legDuration, routeTime, scoreDivisor } from "../problem/problem.js";
import { Route } from "../problem/route.js";
import { type Solution, withoutTrades } from "../problem/solution.js";
import type { Meter } from "../threads/meter.js";
import { TradeSearch } from "../trading/exact/trade-search.js";
import { CompletionBound } from "./completion-bound.js";
import { Dominance } from "./dominance.js";
import { OpenList, type Prefix } from "./open-list.js";
import { PrefixLp } from "./prefix-lp.js";

const FIRST_WORK_LIMIT = 2000;
const PREFIXES_PER_HANDOVER = 24;

export interface TreeJob {
  /** New multipliers for the completion bounds. The first job must have them. */
  readonly dual: DualSolution | undefined;
  /** Prefixes that this thread takes over. */
  readonly handover: readonly Prefix[];
  readonly sharesWork: boolean;
  /** Routes that score no more than this are not sought. */
  readonly cutoff: number;
  /** Whether only the best route counts, so that each find raises the cutoff. */
  readonly wantsOne: boolean;
  /** With this many prefixes waiting, the search goes on depth-first. */
  readonly mostOpen: number;
}

export interface TreeReply {
  readonly solutions: Solution[];
  /** Bounds the routes that this thread still has to search. */
  readonly bound: number;
  readonly isIdle: boolean;
  readonly handover: Prefix[];
}

/** One prefix for each node at which a route can begin. */
export function rootsOf({ start, nodeCount }: Problem): Prefix[] {
  const nodes = start === ANY ? Array.from({ length: nodeCount }, (_, node) => node) : [start];
  return nodes.map((node) => ({
    before: undefined,
    node,
    depth: 0,
    isWhole: false,
    mostCash: 0,
    bound: Infinity,
    workLimit: 0,
  }));
}

/** One thread's part of the branch and bound. It branches on the next stop of a route, highest bound first. Each job goes on from the last. */
export class BranchAndBound {
  private readonly open = new OpenList();
  /** Once the open list is full: the prefixes of the depth-first search, the next one last. */
  private readonly dive: Prefix[] = [];
  private readonly mostCash: Float64Array;
  private readonly route: Route;
  private readonly dominance: Dominance;
  private bounds: { completion: CompletionBound; lp: PrefixLp } | undefined;
  private preparing: Generator<number> | undefined;
  private leaf: { prefix: Prefix; trades: TradeSearch; divisor: number; spent: number } | undefined;
  /** The highest bound of a route that is beyond proof. */
  private unresolved = -Infinity;
  private cutoff = -Infinity;
  private job = { mostOpen: 0, wantsOne: true };
  private solutions: Solution[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly kernel: KernelLink,
    private readonly parameters: BoundParameters,
  ) {
    this.route = new Route(problem);
    this.mostCash = new Float64Array(problem.mostStops);
    this.dominance = new Dominance(problem);
  }

  work(job: TreeJob, meter: Meter): TreeReply {
    this.cutoff = Math.max(this.cutoff, job.cutoff);
    if (job.dual) {
      const completion = new CompletionBound(this.problem, job.dual, this.parameters, this.cutoff);
      this.bounds = { completion, lp: new PrefixLp(this.problem, completion.legs) };
      this.preparing = undefined;
    }
    for (const prefix of job.handover) this.open.push(prefix);
    this.job = job;
    this.solutions = [];
    let iterations: number;
    do {
      iterations = this.step();
      meter.iterations += iterations;
    } while (iterations > 0 && !meter.isSpent());
    const handover = job.sharesWork ? this.handOver() : [];
    const inProgress = this.leaf ? this.leaf.trades.bound / this.leaf.divisor : -Infinity;
    const bound = this.dive.reduce(
      (most, prefix) => Math.max(most, prefix.bound),
      Math.max(this.open.bound, inProgress, this.unresolved),
    );
    return { solutions: this.solutions, bound: Math.max(bound, this.cutoff), isIdle: iterations === 0, handover };
  }

  /** Does the next piece of work, and returns its iterations; 0 if there is none. */
  private step(): number {
    if (!this.bounds) return 0;
    const prepared = this.preparing?.next();
    if (prepared && !prepared.done) return 1 + prepared.value / WORK_PER_ITERATION;
    if (this.leaf) return this.advanceLeaf(this.leaf);
    const prefix = this.nextPrefix();
    if (!prefix) return 0;
    const { completion, lp } = this.bounds;
    const { route, problem } = this;
    this.moveTo(prefix);
    if (prefix.isWhole) {
      this.beginLeaf(prefix, lp);
    } else if (!completion.tablesFrom(route.nodes[0])) {
      this.preparing = completion.prepare(route.nodes[0]);
      this.dive.push(prefix);
    } else if (!this.dominance.rulesOut(route)) {
      lp.solve(route, this.mostCash);
      if (lp.dual.profit > -Infinity) this.branch(prefix, completion, lp);
    }
    return 1 + (prefix.depth / 8) ** 2 + (problem.nodeCount * problem.market.goodCount) / 1000;
  }

  private nextPrefix(): Prefix | undefined {
    for (let prefix = this.dive.pop(); prefix; prefix = this.dive.pop()) if (prefix.bound > this.cutoff) return prefix;
    if (this.open.bound <= this.cutoff) this.open.clear();
    return this.open.pop();
  }

  private moveTo(prefix: Prefix): void {
    const nodes: number[] = [];
    for (let stop: Prefix | undefined = prefix; stop; stop = stop.before) {
      nodes.push(stop.node);
      if (stop.before) this.mostCash[stop.depth - 1] = stop.mostCash;
    }
    this.route.clear();
    for (const node of nodes.reverse()) this.route.push(node);
  }

  private branch(prefix: Prefix, completion: CompletionBound, { dual }: PrefixLp): void {
    const { route, problem, dive, cutoff } = this;
    const { first, firstFinal, to, cost } = completion.arcs;
    const depth = prefix.depth + 1;
    let time = 0;
    for (let stop = 1; stop < depth; stop++)
      time += legDuration(problem, route.nodes[stop - 1], route.nodes[stop], false);
    const siblingsBegin = dive.length;
    for (let arc = first[prefix.node]; arc < first[prefix.node + 1]; arc++) {
      const isWhole = arc >= firstFinal[prefix.node];
      if (!(isWhole ? this.mayEndAt(to[arc]) : this.mayCallAt(to[arc]))) continue;
      const found = completion.bound(route, time, dual, arc, cutoff);
      const bound = Number.isNaN(found) ? prefix.bound : Math.min(prefix.bound, found);
      if (bound <= cutoff) continue;
      const mostCash = problem.cash + dual.profit - cost[arc];
      const child = {
        before: prefix,
        node: to[arc],
        depth,
        isWhole,
        mostCash: mostCash + 1e-12 * Math.abs(problem.cash),
        bound,
        workLimit: FIRST_WORK_LIMIT,
      };
      if (!isWhole && depth + 1 >= problem.mostStops) {
        this.unresolved = Math.max(this.unresolved, bound);
      } else if (this.open.size < this.job.mostOpen) {
        this.open.push(child);
      } else {
        let at = dive.length;
        for (; at > siblingsBegin && dive[at - 1].bound > bound; at--) dive[at] = dive[at - 1];
        dive[at] = child;
      }
    }
  }

  /** A visit is kept for a fixed end. A loop that may begin anywhere is searched once, from its lowest node. */
  private mayCallAt(node: number): boolean {
    const { end, visitLimit, isLoop, start } = this.problem;
    const { visits, nodes } = this.route;
    return (
      visits[node] + Number(node === end && node !== nodes[0]) < visitLimit[node] &&
      !(isLoop && start === ANY && node < nodes[0])
    );
  }

  private mayEndAt(node: number): boolean {
    const { route } = this;
    const end = endFrom(this.problem, route.nodes[0]);
    if (end !== ANY && end !== node) return false;
    route.push(node);
    const isLegal = route.keepsVisitRules();
    route.pop();
    return isLegal;
  }

  private beginLeaf(prefix: Prefix, lp: PrefixLp): void {
    const { problem, route } = this;
    const nodes = route.toArray();
    const divisor = scoreDivisor(problem, routeTime(problem, nodes));
    const trades = new TradeSearch(this.kernel, TREE_TRADES, {
      solution: withoutTrades(nodes),
      worthwhile: this.cutoff * divisor,
    });
    trades.bound = prefix.bound * divisor;
    if (problem.cash < Infinity) {
      lp.solve(route, this.mostCash);
      trades.bound = Math.min(trades.bound, lp.dual.profit);
    }
    if (trades.bound > this.cutoff * divisor) this.leaf = { prefix, trades, divisor, spent: 0 };
  }

  /** A route whose trades take long goes back in the queue, so that it holds up nothing with a higher bound. */
  private advanceLeaf(leaf: NonNullable<BranchAndBound["leaf"]>): number {
    const { prefix, trades, divisor } = leaf;
    const iterations = trades.step();
    const { best } = trades;
    if (best && best.profit > this.cutoff * divisor && this.solutions.at(-1) !== best) {
      this.solutions.push(best);
      if (this.job.wantsOne && (!this.problem.isLoop || best.profit > roundingNoise(0)))
        this.cutoff = best.profit / divisor;
    }
    const toBeat = Math.max(this.cutoff * divisor, best?.profit ?? -Infinity);
    const scale = toBeat > 0 ? Math.min(1, divisor) : 1;
    const isBeaten = trades.bound === -Infinity || trades.bound <= toBeat + scale * roundingNoise(toBeat / scale);
    const bound = trades.bound / divisor;
    leaf.spent += iterations;
    const givesWay = leaf.spent > prefix.workLimit && (this.dive.length > 0 || this.open.bound > bound);
    if (!isBeaten && trades.isDone) this.unresolved = Math.max(this.unresolved, bound);
    else if (!isBeaten && givesWay) this.open.push({ ...prefix, bound, workLimit: 8 * leaf.spent });
    if (isBeaten || trades.isDone || givesWay) this.leaf = undefined;
    return 1 + iterations;
  }

  /** Every second one of the best prefixes, so that no thread runs dry or is left with the poorer ones. */
  private handOver(): Prefix[] {
    const best: Prefix[] = [];
    while (best.length < 2 * PREFIXES_PER_HANDOVER && this.open.size > 0) best.push(this.open.pop() as Prefix);
    if (best.length < 2) best.push(...this.dive.splice(0, this.dive.length >> 1));
    const keeps = (rank: number): boolean => rank % 2 === (this.leaf ? 1 : 0);
    for (const prefix of best.filter((_, rank) => keeps(rank))) this.open.push(prefix);
    return best.filter((prefix, rank) => !keeps(rank) && prefix.bound > this.cutoff);
  }
}
