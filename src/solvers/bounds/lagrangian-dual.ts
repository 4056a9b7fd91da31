import { START } from "../problem/problem.js";
import { Shortlist } from "../../math/shortlist.js";
import type { Problem } from "../problem/compile.js";
import { timesToEnd } from "../../math/shortest-paths.js";
import type { Meter } from "../threads/meter.js";
import { type Arcs, arcsOf, legalArcs } from "./arcs.js";
import { Clock } from "./time-grid.js";
import { LegMarket } from "./leg-relaxation.js";
import { type Scale, TollKeeper } from "./subgradient.js";
import { type Tolls, WalkTable, WORK_PER_ITERATION } from "./walk-dp.js";

/** Up to this size every round looks at every leg. */
const MOST_NODES_WITH_ALL_ARCS = 45;
const ARCS_PER_PROBE = 8;
/** Where on the clock each node's best arcs are looked up. */
const PROBES = [1, 0.9, 0.7, 0.4, 0.15];
/** An arc stays in the working set for this many full passes after it was last among the best. */
const ARC_TENURE = 8;
/** The work on the working set between two full passes, in full passes. */
const WORKING_SHARE = 4;

/** All that another thread needs to rebuild a bound's tables. */
export interface Prices {
  readonly scale: Scale;
  readonly transfer: Float64Array;
  readonly tolls: Tolls;
}

export interface RelaxJob {
  /** The first job's scale and seed stay in force. */
  readonly scale: Scale;
  readonly seed: number;
}

export interface RelaxReply {
  readonly bound: number;
  /** The prices behind the bound, if this job improved it. */
  readonly prices: Prices | undefined;
  /** How far the bound fell in the later half of all full passes so far; infinite while it is too early to say. */
  readonly recentDrop: number;
}

/** The strong bound: the best walk under tolls, with the tolls adjusted round after round. Each job goes on from the last. */
export class Relaxation {
  private rounds: Generator<number> | undefined;
  /** The best bound after each full pass. */
  private readonly history: number[] = [];
  private bound = Infinity;
  private improved: Prices | undefined;

  constructor(private readonly problem: Problem) {}

  work(job: RelaxJob, meter: Meter): RelaxReply {
    this.rounds ??= this.tighten(job);
    this.improved = undefined;
    do {
      const step = this.rounds.next();
      if (step.done) break;
      meter.iterations += 1 + step.value / WORK_PER_ITERATION;
    } while (!meter.isSpent());
    const { history, bound } = this;
    const passesToJudge = this.problem.nodeCount > MOST_NODES_WITH_ALL_ARCS ? 12 : 40;
    const recentDrop = history.length < passesToJudge ? Infinity : history[history.length >> 1] - bound;
    return { bound, prices: this.improved, recentDrop };
  }

  private *tighten({ scale, seed }: RelaxJob): Generator<number> {
    const { problem } = this;
    const market = new LegMarket(problem, scale.mostWealth);
    const clock = new Clock(problem, scale.legs);
    const keeper = new TollKeeper(problem, market, clock, scale, seed);
    yield problem.nodeCount ** 2;
    const tableOf = (arcs: Arcs): WalkTable => new WalkTable(problem, market, arcs, clock.total, keeper.tolls());
    const full = tableOf(yield* legalArcs(problem, clock, timesToEnd(problem)));
    const tenure = new Uint8Array(problem.nodeCount ** 2);

    for (;;) {
      const workBefore = full.work;
      const bound = yield* this.evaluate(full, keeper);
      if (bound < this.bound) {
        this.bound = bound;
        this.improved = { scale, transfer: market.transfer.slice(), tolls: full.tolls };
      }
      this.history.push(this.bound);
      if (bound === -Infinity) return;
      if (problem.nodeCount > MOST_NODES_WITH_ALL_ARCS) yield* this.renewTenure(full, clock, tenure);
      keeper.adjust(full);
      if (problem.nodeCount <= MOST_NODES_WITH_ALL_ARCS) continue;

      // Walks over a few promising arcs bound nothing, but they lead to good tolls at a fraction of the work.
      const isWorking = (from: number, to: number): boolean =>
        from === START || to === problem.end || tenure[from * problem.nodeCount + to] > 0;
      const working = tableOf(yield* arcsOf(problem, clock, isWorking));
      while (working.work < WORKING_SHARE * (full.work - workBefore)) {
        yield* this.evaluate(working, keeper);
        keeper.adjust(working);
      }
    }
  }

  private *evaluate(table: WalkTable, keeper: TollKeeper): Generator<number, number> {
    table.tolls = keeper.tolls();
    yield* table.fill();
    return table.bound();
  }

  private *renewTenure(full: WalkTable, clock: Clock, tenure: Uint8Array): Generator<number> {
    const { nodeCount, end } = this.problem;
    const { first, to, steps } = full.arcs;
    const best = new Shortlist(ARCS_PER_PROBE);
    for (let at = 0; at < tenure.length; at++) if (tenure[at] > 0) tenure[at]--;
    for (const probe of PROBES) {
      const left = Math.ceil(probe * clock.total);
      for (let from = START; from < end; from++) {
        best.length = 0;
        for (let arc = first[from]; arc < first[from + 1] && steps[arc] <= left; arc++) {
          best.offer(to[arc], -full.through(from, arc, left));
        }
        for (let rank = 0; rank < best.length; rank++) tenure[from * nodeCount + best.items[rank]] = ARC_TENURE;
      }
      yield to.length;
    }
  }
}
