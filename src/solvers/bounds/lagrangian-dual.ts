import { lesser } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";
import { ROUNDING_ERROR } from "../../math/tolerance.js";
import type { Engine } from "../kernel/engine.js";
import type { Host } from "../kernel/host.js";
import type { Message } from "../kernel/message.js";
import { ANY, type CoreProblem, HOME } from "../problem/problem.js";
import { ArcGains } from "./arc-gains.js";
import type { ArcScan } from "./arcs.js";
import { callLimits } from "./call-limits.js";
import { type DualSetting, takeDualSetting } from "./dual-job.js";
import { LegRelaxation } from "./leg-relaxation.js";
import { isCycleRatio, Multipliers, scoreBound, visitRefund } from "./multipliers.js";
import type { Relaxation } from "./relaxation.js";
import { Subgradient } from "./subgradient.js";
import { WalkDp, WORK_PER_ITERATION } from "./walk-dp.js";
import { WorkingSet } from "./working-set.js";

const REPRICINGS: Int = 5;
const CYCLE_STEPS: Int = 8;
const ROUNDS_TO_JUDGE: Int = 40;

/** The Lagrangian dual, solved by a subgradient method. Each job goes on from the last. */
export class LagrangianDual implements Engine {
  private readonly multipliers: Multipliers;
  private readonly bestMultipliers: Multipliers;
  private readonly legs: LegRelaxation;
  private subgradient: Subgradient | null = null;
  private readonly relaxation: Relaxation;
  private readonly full: WalkDp;
  private workingSet: WorkingSet | null = null;
  private working: WalkDp;
  /** The table that is being filled, and the next node whose arcs need their ceilings. */
  private table: WalkDp;
  private ceilingsFound: Int = 0;
  private repricings: Int = 0;
  /** The work of the working set at which the next full pass is due, and that of all arcs when the last one ended. */
  private passDueAt: number = 0;
  private fullWork: number = 0;
  private readonly origins: Float64Array;
  /** By round: the best bound so far. */
  private readonly history: number[] = [];
  private bound: number = Infinity;
  private isImproved: boolean = false;
  private cutoff: number = 0;

  constructor(
    private readonly host: Host,
    private readonly problem: CoreProblem,
    private readonly scan: ArcScan,
  ) {
    const { relaxation } = scan;
    this.relaxation = relaxation;
    const { grid } = relaxation;
    const steps = isCycleRatio(problem) && grid.unit === Infinity ? lesser(CYCLE_STEPS, grid.total) : grid.total;
    const multipliers = new Multipliers(problem, steps);
    const legs = new LegRelaxation(problem, relaxation, multipliers);
    const full = new WalkDp(problem, relaxation, new ArcGains(problem, legs, multipliers, scan.arcs), multipliers);
    this.multipliers = multipliers;
    this.bestMultipliers = new Multipliers(problem, steps);
    this.legs = legs;
    this.full = full;
    this.working = full;
    this.table = full;
    this.origins = new Float64Array(problem.nodeCount).fill(-Infinity);
  }

  work(job: Message, reply: Message): void {
    const { history } = this;
    const setting = takeDualSetting(job);
    if (!this.subgradient) this.subgradient = new Subgradient(this.problem, this.legs, this.multipliers, setting);
    this.method.setting = setting;
    this.cutoff = setting.cutoff;
    this.isImproved = false;
    let progress: number = 0;
    while (progress < 1 && this.bound > this.cutoff) {
      let work: number = 0;
      while (work < 20 * WORK_PER_ITERATION && work < 20 * this.fullWork + 1 && this.bound > this.cutoff) work += this.advance();
      progress = this.host.progress(work / WORK_PER_ITERATION);
    }
    reply.put(this.bound).put(history.length < ROUNDS_TO_JUDGE ? Infinity : history[history.length >> 1] - this.bound);
    if (this.isImproved) this.bestMultipliers.put(reply);
    if (this.setting.x[23] > 0) reply.put(this.multipliers.cashWorth[this.full.totalSteps]).put(this.multipliers.perTime).put(this.full.totalSteps).put(this.method.rounds).put(this.passes).put(this.lastValue).put(this.working.gains.arcs.count).put(this.scan.arcs.count);
  }
  private passes: number = 0;
  private lastValue: number = 0;

  private get method(): Subgradient {
    return this.subgradient as Subgradient;
  }

  private get setting(): DualSetting {
    return this.method.setting;
  }

  /** Does the next small piece of a round, and returns its work. */
  private advance(): number {
    if (!this.scan.isDone) return this.scan.step();
    const { table } = this;
    const before = table.gains.work;
    if (!this.workingSet) this.begin();
    else if (this.ceilingsFound < this.problem.nodeCount) table.gains.findCeilings(this.ceilingsFound++);
    else if (!table.isFilled) table.fillStep();
    else this.endRound();
    return 1 + table.gains.work - before;
  }

  private begin(): void {
    const { problem, multipliers, setting } = this;
    const all = this.scan.arcs;
    const workingSet = new WorkingSet(all, setting.workingArcs);
    this.workingSet = workingSet;
    this.method.begin(workingSet.arcs, this.cutoff);
    if (2 * workingSet.arcs.count < all.count)
      this.working = new WalkDp(problem, this.relaxation, new ArcGains(problem, this.legs, multipliers, workingSet.arcs), multipliers);
    this.beginRound(this.full);
  }

  private beginRound(table: WalkDp): void {
    this.table = table;
    this.ceilingsFound = 0;
    this.legs.readPrices();
    table.gains.forget();
    table.begin(ANY);
  }

  /** A full pass gives a bound. A round on the working set gives none, but improves the multipliers for less work. */
  private endRound(): void {
    const { table, full, working, method } = this;
    const value = this.valueOrigins();
    this.lastValue = scoreBound(this.problem, value, this.multipliers.perTime, this.relaxation.quickestLeg);
    if (table === full) this.record(value);
    if (table === full && isCycleRatio(this.problem) && method.rounds > 0 && value > 0 && this.repricings++ < REPRICINGS) {
      // What a loop is still worth counts against the bound as if it were earned in no time, so time is priced up until that is nothing.
      method.raiseRate(value);
      this.closeWalks(value);
      full.begin(ANY);
      return;
    }
    this.repricings = 0;
    if (Number.isFinite(value)) method.step(table, this.origins, Math.max(0, this.cutoff));
    this.closeWalks(value);
    this.history.push(this.bound);
    if (table === full) {
      this.passes++;
      if (working !== full) (this.workingSet as WorkingSet).renew(full);
      this.passDueAt = working.gains.work + this.setting.workingShare * (full.gains.work - this.fullWork);
      this.fullWork = full.gains.work;
    }
    this.beginRound(working.gains.work < this.passDueAt && Number.isFinite(value) ? working : full);
  }

  /** Returns the best origin's value. */
  private valueOrigins(): number {
    const { start, nodeCount } = this.problem;
    const refund = this.refund();
    let best = -Infinity;
    const last = start === ANY ? nodeCount - 1 : start;
    for (let node = start === ANY ? 0 : start; node <= last; node++) {
      this.origins[node] = this.table.fromOrigin(node) + refund;
      best = Math.max(best, this.origins[node]);
    }
    return best;
  }

  /** Value iteration: the best multipliers on closing a walk make all origins worth the same. */
  private closeWalks(best: number): void {
    const { origins, problem } = this;
    const { closure } = this.multipliers;
    if (problem.start !== ANY || problem.end !== HOME || !Number.isFinite(best)) return;
    let highest = -Infinity;
    for (let node = 0; node < closure.length; node++) {
      if (origins[node] > -Infinity) closure[node] += this.setting.x[14] * (origins[node] - best);
      if (origins[node] > -Infinity) highest = Math.max(highest, closure[node]);
    }
    for (let node = 0; node < closure.length; node++) closure[node] = origins[node] > -Infinity ? closure[node] - highest : closure[node] - this.setting.stake;
  }

  /** What the multipliers give back for all that the rules allow, time aside. */
  private refund(): number {
    const { visit, perCall } = this.multipliers;
    const limits = callLimits(this.problem);
    let total = perCall * this.problem.maxCalls;
    let size = total;
    for (let node = 0; node < visit.length; node++) {
      const refund = visitRefund(visit[node], limits[node], true) + this.legs.stockRefund(node);
      total += refund;
      size += Math.abs(refund);
    }
    return total + ROUNDING_ERROR * size;
  }

  private record(value: number): void {
    const bound = scoreBound(this.problem, value, this.multipliers.perTime, this.relaxation.quickestLeg);
    if (bound >= this.bound && this.bound < Infinity) return;
    this.bound = bound;
    this.bestMultipliers.copyFrom(this.multipliers);
    this.isImproved = true;
  }
}
