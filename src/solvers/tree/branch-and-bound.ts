import { PROOF_TRADES } from "../kernel/kernel.js";
import { START } from "../problem/problem.js";
import { OFF_ROUTE, Route } from "../problem/route.js";
import type { Solution } from "../problem/solution.js";
import { roundingNoise } from "../../math/tolerance.js";
import { prizesOf } from "../problem/prizes.js";
import type { Problem } from "../problem/compile.js";
import type { Prices } from "../bounds/lagrangian-dual.js";
import { WORK_PER_ITERATION } from "../bounds/walk-dp.js";
import type { KernelLink } from "../kernel/kernel-link.js";
import type { Meter } from "../threads/meter.js";
import { TradeSearch, withoutTrades } from "../trading/exact/trade-search.js";
import { Completion } from "./completion-bound.js";
import { Dominance } from "./dominance.js";
import { OpenList, type Prefix } from "./open-list.js";
import { PrefixLp } from "./prefix-lp.js";

const FIRST_PATIENCE = 2000;
const PREFIXES_PER_GIFT = 24;

export const ROOT: Prefix = { before: undefined, node: START, depth: 0, mostCash: 0, bound: Infinity, patience: 0 };

export interface TreeJob {
  /** New prices for the completion bounds. The first job must have them. */
  readonly prices: Prices | undefined;
  /** Prefixes that this thread takes over. */
  readonly gift: readonly Prefix[];
  readonly givesAway: boolean;
  /** Voyages that earn no more than this are not sought. */
  readonly cutoff: number;
  /** Whether only the best voyage counts, so that each find raises the cutoff. */
  readonly wantsOne: boolean;
  /** With this many prefixes waiting, the search goes on depth-first. */
  readonly mostOpen: number;
}

export interface TreeReply {
  readonly solutions: Solution[];
  /** Bounds the voyages that this thread still has to search. */
  readonly bound: number;
  readonly isIdle: boolean;
  readonly gift: Prefix[];
}

/** One thread's part of the branch and bound over routes, best first. Each job goes on from the last. */
export class Tree {
  private readonly open = new OpenList();
  /** Once the open list is full: the prefixes of the depth-first search, the next one last. */
  private readonly dive: Prefix[] = [];
  private readonly mostCash: Float64Array;
  private readonly route: Route;
  private readonly dominance: Dominance;
  private bounds: { completion: Completion; lp: PrefixLp; preparing: Generator<number> } | undefined;
  private leaf: { prefix: Prefix; found: TradeSearch; spent: number } | undefined;
  /** The highest bound of a route whose trades were beyond proof. */
  private unresolved = -Infinity;
  private cutoff = -Infinity;
  private mostOpen = 0;
  private wantsOne = true;
  private solutions: Solution[] = [];

  constructor(
    private readonly problem: Problem,
    private readonly kernel: KernelLink,
  ) {
    this.route = new Route(problem);
    this.mostCash = new Float64Array(problem.nodeCount);
    this.dominance = new Dominance(problem, prizesOf(problem) !== undefined);
  }

  work(job: TreeJob, meter: Meter): TreeReply {
    if (job.prices) {
      const completion = new Completion(this.problem, job.prices);
      this.bounds = { completion, lp: new PrefixLp(this.problem, completion.market), preparing: completion.prepare() };
    }
    for (const prefix of job.gift) this.open.push(prefix);
    this.cutoff = Math.max(this.cutoff, job.cutoff);
    this.mostOpen = job.mostOpen;
    this.wantsOne = job.wantsOne;
    this.solutions = [];
    let isIdle = false;
    do {
      const iterations = this.step();
      meter.iterations += iterations;
      isIdle = iterations === 0;
    } while (!isIdle && !meter.isSpent());

    const gift = job.givesAway ? this.giveAway() : [];
    const inProgress = this.leaf?.found.bound ?? -Infinity;
    const bound = this.dive.reduce(
      (most, prefix) => Math.max(most, prefix.bound),
      Math.max(this.open.bound, inProgress, this.unresolved),
    );
    return { solutions: this.solutions, bound: bound > this.cutoff ? bound : -Infinity, isIdle, gift };
  }

  /** Does the next piece of work, and returns its iterations; 0 if there is none. */
  private step(): number {
    if (!this.bounds) return 0;
    const prepared = this.bounds.preparing.next();
    if (!prepared.done) return 1 + prepared.value / WORK_PER_ITERATION;
    if (this.leaf) return this.advanceLeaf(this.leaf);
    const prefix = this.nextPrefix();
    if (!prefix) return 0;
    const { completion, lp } = this.bounds;
    if (this.moveTo(prefix, lp)) {
      if (prefix.node === this.problem.end) this.beginLeaf(prefix, lp.prices.wealth - this.problem.cash);
      else this.branch(prefix, completion, lp);
    }
    return 1 + (prefix.depth / 8) ** 2 + (this.problem.nodeCount * this.problem.goodCount) / 1000;
  }

  private nextPrefix(): Prefix | undefined {
    for (let prefix = this.dive.pop(); prefix; prefix = this.dive.pop()) if (prefix.bound > this.cutoff) return prefix;
    if (this.open.bound <= this.cutoff) this.open.clear();
    return this.open.pop();
  }

  /** Solves a prefix's linear program. Returns false if it is ruled out. */
  private moveTo(prefix: Prefix, lp: PrefixLp): boolean {
    const { route } = this;
    route.clear();
    route.last = prefix.depth;
    for (let stop: Prefix | undefined = prefix; stop; stop = stop.before) {
      route.nodes[stop.depth] = stop.node;
      route.stopOf[stop.node] = stop.depth;
      if (stop.before) this.mostCash[stop.depth - 1] = stop.mostCash;
    }
    if (prefix.node !== this.problem.end && this.dominance.rulesOut(route)) return false;
    return lp.solve(route, this.mostCash);
  }

  private branch(prefix: Prefix, completion: Completion, { prices }: PrefixLp): void {
    const { route, dive, cutoff } = this;
    const { first, to, cost } = completion.arcs;
    const depth = prefix.depth + 1;
    let time = 0;
    for (let stop = 1; stop < depth; stop++) time += this.problem.legs.time(route.nodes[stop - 1], route.nodes[stop]);
    const siblingsBegin = dive.length;
    for (let arc = first[prefix.node]; arc < first[prefix.node + 1]; arc++) {
      if (route.stopOf[to[arc]] !== OFF_ROUTE) continue;
      const bound = Math.min(prefix.bound, completion.bound(route, time, prices, arc, cutoff));
      if (bound <= cutoff) continue;
      const child = {
        before: prefix,
        node: to[arc],
        depth,
        mostCash: prices.wealth - cost[arc],
        bound,
        patience: FIRST_PATIENCE,
      };
      if (this.open.size < this.mostOpen) {
        this.open.push(child);
        continue;
      }
      let at = dive.length;
      for (; at > siblingsBegin && dive[at - 1].bound > bound; at--) dive[at] = dive[at - 1];
      dive[at] = child;
    }
  }

  private beginLeaf(prefix: Prefix, lpBound: number): void {
    const job = { solution: withoutTrades(this.route.toArray()), worthwhile: this.cutoff };
    const found = new TradeSearch(this.kernel, PROOF_TRADES, job);
    found.bound = Math.min(prefix.bound, lpBound);
    if (found.bound > this.cutoff) this.leaf = { prefix, found, spent: 0 };
  }

  /** A route whose trades take long goes back in the queue, so that it holds up nothing with a higher bound. */
  private advanceLeaf(leaf: NonNullable<Tree["leaf"]>): number {
    const { prefix, found } = leaf;
    const iterations = found.step();
    if (found.best && found.best.profit > this.cutoff && this.solutions.at(-1) !== found.best) {
      this.solutions.push(found.best);
      if (this.wantsOne) this.cutoff = found.best.profit;
    }
    const toBeat = Math.max(this.cutoff, found.best?.profit ?? -Infinity);
    const isBeaten = found.bound <= toBeat + roundingNoise(toBeat);
    leaf.spent += iterations;
    const givesWay = leaf.spent > prefix.patience && (this.dive.length > 0 || this.open.bound > found.bound);
    if (!isBeaten && found.isDone) this.unresolved = Math.max(this.unresolved, found.bound);
    else if (!isBeaten && givesWay) this.open.push({ ...prefix, bound: found.bound, patience: 8 * leaf.spent });
    if (isBeaten || found.isDone || givesWay) this.leaf = undefined;
    return 1 + iterations;
  }

  /** Every second one of the best prefixes, so that no thread runs dry or is left with the poorer ones. */
  private giveAway(): Prefix[] {
    const best: Prefix[] = [];
    while (best.length < 2 * PREFIXES_PER_GIFT && this.open.size > 0) best.push(this.open.pop() as Prefix);
    if (best.length < 2) best.push(...this.dive.splice(0, this.dive.length >> 1));
    const keeps = (rank: number): boolean => rank % 2 === (this.leaf ? 1 : 0);
    for (const prefix of best.filter((_, rank) => keeps(rank))) this.open.push(prefix);
    return best.filter((prefix, rank) => !keeps(rank) && prefix.bound > this.cutoff);
  }
}
