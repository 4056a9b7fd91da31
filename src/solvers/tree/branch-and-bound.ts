import { roundingNoise } from "../../math/tolerance.js";
import type { Dual } from "../bounds/dual-job.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { scoreDivisor } from "../problem/objective.js";
import { ANY } from "../problem/problem.js";
import { routeTime } from "../route/clock.js";
import { type Solution, withoutTrades } from "../route/solution.js";
import type { KernelCaller } from "../runtime/kernel-caller.js";
import type { Meter } from "../runtime/meter.js";
import { EXPAND, TREE_TRADES } from "../runtime/task.js";
import { TradeSearch } from "../trading/exact/trade-search.js";
import { Dominance } from "./dominance.js";
import {
  BOUND_ROUTE,
  BRANCH,
  crossExpansionJob,
  crossExpansionReply,
  type ExpansionReply,
  PREPARE,
  SET_MULTIPLIERS,
  type TreeStop,
} from "./expansion-job.js";
import { OpenList, type Prefix } from "./open-list.js";

const FIRST_WORK_LIMIT = 2000;
const PREFIXES_PER_HANDOVER = 24;
const NO_MULTIPLIERS: Float64Array = new Float64Array(0);

export interface TreeJob {
  /** New multipliers for the completion bounds. The first job must have them. */
  readonly dual: Dual | undefined;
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
export function rootsOf({ start, mayStart }: CompiledProblem): Prefix[] {
  const nodes = start === ANY ? [...mayStart.keys()].filter((node) => mayStart[node]) : [start];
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

function stopsOf(prefix: Prefix): Prefix[] {
  const stops: Prefix[] = [];
  for (let stop: Prefix | undefined = prefix; stop; stop = stop.before) stops.push(stop);
  return stops.reverse();
}

/** One thread's part of the branch and bound. It branches on the next stop of a route, highest bound first. Each job goes on from the last. */
export class BranchAndBound {
  private readonly open = new OpenList();
  /** Once the open list is full: the prefixes of the depth-first search, the next one last. */
  private readonly dive: Prefix[] = [];
  private readonly dominance: Dominance;
  /** The first node of the routes for which the kernel has its tables ready. */
  private prepared = ANY;
  private leaf: { prefix: Prefix; trades: TradeSearch; divisor: number; spent: number } | undefined;
  /** The highest bound of a route that is beyond proof. */
  private unresolved = -Infinity;
  private cutoff = -Infinity;
  private job = { mostOpen: 0, wantsOne: true };
  private solutions: Solution[] = [];

  constructor(
    private readonly problem: CompiledProblem,
    private readonly kernel: KernelCaller,
  ) {
    this.dominance = new Dominance(problem);
  }

  work(job: TreeJob, meter: Meter): TreeReply {
    this.cutoff = Math.max(this.cutoff, job.cutoff);
    if (job.dual) {
      this.kernel.relax(job.dual.relaxation);
      this.ask(SET_MULTIPLIERS, [], job.dual.multipliers);
      this.prepared = ANY;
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
    if (this.leaf) return this.advanceLeaf(this.leaf);
    const prefix = this.nextPrefix();
    if (!prefix) return 0;
    const stops = stopsOf(prefix);
    const route = stops.map(({ node }) => node);
    if (prefix.isWhole) {
      this.beginLeaf(stops, route);
    } else if (this.prepared !== route[0]) {
      const { iterations } = this.ask(PREPARE, stops);
      this.prepared = iterations === 0 ? route[0] : ANY;
      this.dive.push(prefix);
      return 0.1 + iterations;
    } else if (!this.dominance.rulesOut(route)) {
      this.branch(prefix, this.ask(BRANCH, stops).next);
    }
    const { nodeCount, market, contracts } = this.problem;
    return 1 + (prefix.depth / 8) ** 2 + (nodeCount * (market.goodCount + contracts.count)) / 1000;
  }

  private ask(task: number, stops: readonly Prefix[], multipliers = NO_MULTIPLIERS): ExpansionReply {
    const job = { task, stops, cutoff: this.cutoff, multipliers };
    return this.kernel.run(EXPAND, crossExpansionJob, job).read(crossExpansionReply);
  }

  private nextPrefix(): Prefix | undefined {
    for (let prefix = this.dive.pop(); prefix; prefix = this.dive.pop()) if (prefix.bound > this.cutoff) return prefix;
    if (this.open.bound <= this.cutoff) this.open.clear();
    return this.open.pop();
  }

  private branch(prefix: Prefix, next: readonly TreeStop[]): void {
    const { problem, dive } = this;
    const depth = prefix.depth + 1;
    const siblingsBegin = dive.length;
    for (const { node, isWhole, mostCash, bound: own } of next) {
      const bound = Math.min(prefix.bound, own);
      const child = { before: prefix, node, depth, isWhole, mostCash, bound, workLimit: FIRST_WORK_LIMIT };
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

  private beginLeaf(stops: readonly Prefix[], route: number[]): void {
    const { problem } = this;
    const prefix = stops[stops.length - 1];
    const divisor = scoreDivisor(problem.objective, routeTime(problem, route));
    const trades = new TradeSearch(this.kernel, TREE_TRADES, {
      solution: withoutTrades(route),
      threshold: this.cutoff * divisor,
      choosesContracts: true,
    });
    trades.bound = prefix.bound * divisor;
    if (problem.cash < Infinity || problem.contracts.count > 0)
      trades.bound = Math.min(trades.bound, this.ask(BOUND_ROUTE, stops).profit);
    if (trades.bound > this.cutoff * divisor) this.leaf = { prefix, trades, divisor, spent: 0 };
  }

  /** A route whose trades take long goes back in the queue, so that it holds up nothing with a higher bound. */
  private advanceLeaf(leaf: NonNullable<BranchAndBound["leaf"]>): number {
    const { prefix, trades, divisor } = leaf;
    const iterations = trades.step();
    const { best } = trades;
    if (best && best.profit > this.cutoff * divisor && this.solutions.at(-1) !== best) {
      this.solutions.push(best);
      if (this.job.wantsOne && (!this.problem.isCyclic || best.profit > roundingNoise(0)))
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
