import { Shortlist } from "../../math/shortlist.js";
import type { BoundParameters } from "../parameters.js";
import { applies } from "../problem/assumptions.js";
import type { Problem } from "../problem/compiled.js";
import { MOST_SCANNED_NODES } from "../problem/legs.js";
import type { Meter } from "../threads/meter.js";
import { ArcGains } from "./arc-gains.js";
import { arcsOf } from "./arcs.js";
import { LegRelaxation } from "./leg-relaxation.js";
import { type Multipliers, scoreBound } from "./multipliers.js";
import { fullRefund, leastRouteTime, type Origin, originsOf } from "./root-bound.js";
import { type Scale, Subgradient } from "./subgradient.js";
import { TimeGrid } from "./time-grid.js";
import { anchorsOf, WalkDp, WORK_PER_ITERATION } from "./walk-dp.js";

/** The tables hold every good at every node, and every node at every step. */
const MOST_TABLE_ENTRIES = 2_000_000;
const ARCS_PER_PROBE = 8;
/** Where on the time grid each node's best arcs are looked up. */
const PROBES = [1, 0.9, 0.7, 0.4, 0.15];
/** An arc stays in the working set for this many full passes after it was last among the best. */
const ARC_TENURE = 8;
const WORKING_ANCHORS = 12;
const REPRICINGS = 4;

/** All that another thread needs to rebuild a bound's tables. */
export interface DualSolution {
  readonly scale: Scale;
  readonly transfer: Float64Array;
  readonly stockPrice: Float64Array;
  readonly multipliers: Multipliers;
}

export interface DualJob {
  /** The first job's scale and seed stay in force. */
  readonly scale: Scale;
  readonly seed: number;
  /** The score to beat. */
  readonly cutoff: number;
}

export interface DualReply {
  readonly bound: number;
  /** The multipliers behind the bound, if this job improved it. */
  readonly solution: DualSolution | undefined;
  /** How far the bound fell in the later half of all full passes so far; infinite while it is too early to say. */
  readonly recentDrop: number;
}

export function hasLagrangianBound(problem: Problem, scale: Scale, { stepsPerLeg }: BoundParameters): boolean {
  const { nodeCount, market } = problem;
  if (!applies("lagrangianBound", problem) || nodeCount > MOST_SCANNED_NODES) return false;
  const hasFiniteLoads = scale.mostWealth < 1e30 || !market.mostAboard.includes(Infinity);
  return (
    hasFiniteLoads &&
    nodeCount * Math.max(market.goodCount, new TimeGrid(problem, scale.legs, stepsPerLeg).total) <= MOST_TABLE_ENTRIES
  );
}

/** The Lagrangian dual, solved by a subgradient method. Each job goes on from the last. */
export class LagrangianDual {
  private rounds: Generator<number> | undefined;
  /** The best bound after each full pass. */
  private readonly history: number[] = [];
  private bound = Infinity;
  private cutoff = 0;
  private improved: DualSolution | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly parameters: BoundParameters,
  ) {}

  work(job: DualJob, meter: Meter): DualReply {
    this.rounds ??= this.minimise(job);
    this.improved = undefined;
    this.cutoff = job.cutoff;
    do {
      const step = this.rounds.next();
      if (step.done) break;
      meter.iterations += 1 + step.value / WORK_PER_ITERATION;
    } while (!meter.isSpent() && this.bound > job.cutoff);
    const { history, bound } = this;
    const passesToJudge = this.isDense ? 40 : 12;
    return {
      bound,
      solution: this.improved,
      recentDrop: history.length < passesToJudge ? Infinity : history[history.length >> 1] - bound,
    };
  }

  private get isDense(): boolean {
    return (
      this.problem.nodeCount <= this.parameters.mostDenseNodes && anchorsOf(this.problem).length <= WORKING_ANCHORS
    );
  }

  /** A full pass gives a bound. Passes over a working set of arcs and anchors give none, but improve the multipliers for less work. */
  private *minimise({ scale, seed }: DualJob): Generator<number> {
    const { problem, parameters } = this;
    const legs = new LegRelaxation(problem, scale.mostWealth, parameters.bookOrders);
    const grid = new TimeGrid(problem, scale.legs, parameters.stepsPerLeg);
    const method = new Subgradient(problem, legs, grid.total, scale, parameters, seed);
    yield problem.nodeCount ** 2;
    const tableOf = (gains: ArcGains): WalkDp => new WalkDp(problem, gains, grid.total, method.multipliers());
    const full = tableOf(new ArcGains(problem, legs, yield* arcsOf(problem, grid)));
    const tenure = new Uint8Array(problem.nodeCount ** 2);
    const workOf = (table: WalkDp): number => table.work + table.gains.work;
    for (;;) {
      const workBefore = workOf(full);
      let origins = yield* this.evaluate(full, legs, method, anchorsOf(problem));
      this.record(scale, legs, full.multipliers, origins[0].value);
      if (this.bound === -Infinity) return;
      const anchors = [...new Set(origins.map(({ anchor }) => anchor))].slice(0, WORKING_ANCHORS);
      if (method.isCycleRatio) origins = yield* this.reprice(scale, full, legs, method, origins);
      const isSparse = problem.nodeCount > parameters.mostDenseNodes;
      if (isSparse) yield* this.renewTenure(full, anchors, tenure);
      yield* this.descend(full, legs, method, origins);
      if (this.isDense) continue;
      const isWorking = (from: number, to: number): boolean =>
        !isSparse || from === problem.start || tenure[from * problem.nodeCount + to] > 0;
      const working = tableOf(new ArcGains(problem, legs, yield* arcsOf(problem, grid, isWorking)));
      while (
        workOf(working) < parameters.workingShare * (workOf(full) - workBefore) &&
        working.gains.arcs.to.length > 0
      )
        yield* this.descend(working, legs, method, yield* this.evaluate(working, legs, method, anchors));
    }
  }

  /** The best walks under the present multipliers, with their refunds, the very best first. */
  private *evaluate(
    table: WalkDp,
    legs: LegRelaxation,
    method: Subgradient,
    anchors: readonly number[],
  ): Generator<number, Origin[]> {
    table.multipliers = method.multipliers();
    table.gains.forget();
    const refund = fullRefund(this.problem, legs, table.multipliers);
    const origins: Origin[] = [];
    for (const anchor of anchors) {
      yield* table.fill(anchor);
      for (const origin of originsOf(this.problem, legs, table)) {
        const value = origin.value + refund;
        origins.push({ ...origin, value: Number.isNaN(value) ? Infinity : value });
      }
    }
    return origins.sort((a, b) => b.value - a.value || 0);
  }

  private record(scale: Scale, legs: LegRelaxation, multipliers: Multipliers, value: number): void {
    const bound = scoreBound(this.problem, value, multipliers.perTime, leastRouteTime(this.problem));
    if (bound < this.bound || this.bound === Infinity) {
      this.bound = bound;
      this.improved = { scale, transfer: legs.transfer.slice(), stockPrice: legs.stockPrice.slice(), multipliers };
    }
    this.history.push(this.bound);
  }

  /** What a loop is still worth counts against the bound as if it were earned in no time, so time is priced up until that is nothing. */
  private *reprice(
    scale: Scale,
    full: WalkDp,
    legs: LegRelaxation,
    method: Subgradient,
    first: Origin[],
  ): Generator<number, Origin[]> {
    let origins = first;
    let gaining = origins.filter(({ value }) => value > 0);
    for (let round = 0; round < REPRICINGS && gaining.length > 0 && gaining[0].value < Infinity; round++) {
      method.raiseRate(gaining[0].value);
      origins = yield* this.evaluate(
        full,
        legs,
        method,
        gaining.map(({ anchor }) => anchor),
      );
      this.record(scale, legs, full.multipliers, Math.max(0, origins[0].value));
      gaining = origins.filter(({ value }) => value > 0);
    }
    return origins;
  }

  private *descend(
    table: WalkDp,
    legs: LegRelaxation,
    method: Subgradient,
    origins: readonly Origin[],
  ): Generator<number> {
    const { sampledWalks } = this.parameters;
    if (!Number.isFinite(origins[0].value)) return;
    const values = origins.map(({ value }) => value);
    const drawn = Array.from({ length: sampledWalks }, () => origins[method.draw(values, values.length)]).sort(
      (a, b) => a.anchor - b.anchor,
    );
    let time = 0;
    for (const { node, anchor } of drawn) {
      if (table.anchor !== anchor) yield* table.fill(anchor);
      time += method.sampleWalk(table, node) / sampledWalks;
    }
    method.step(origins[0].value, time, Math.max(0, this.cutoff));
    yield legs.transfer.length;
  }

  private *renewTenure(full: WalkDp, anchors: readonly number[], tenure: Uint8Array): Generator<number> {
    const { nodeCount } = this.problem;
    const { first, firstFinal, to, steps } = full.gains.arcs;
    const best = new Shortlist(ARCS_PER_PROBE);
    for (let at = 0; at < tenure.length; at++) if (tenure[at] > 0) tenure[at]--;
    for (const anchor of anchors.slice(0, 3)) {
      if (full.anchor !== anchor) yield* full.fill(anchor);
      for (const probe of PROBES) {
        const left = Math.ceil(probe * full.totalSteps);
        for (let from = 0; from < nodeCount; from++) {
          best.length = 0;
          for (let arc = first[from]; arc < firstFinal[from] && steps[arc] <= left; arc++)
            best.offer(to[arc], -full.through(from, arc, left, false));
          for (let rank = 0; rank < best.length; rank++) tenure[from * nodeCount + best.items[rank]] = ARC_TENURE;
        }
        yield to.length;
      }
    }
  }
}
