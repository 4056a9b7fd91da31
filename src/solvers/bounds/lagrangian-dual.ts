// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import { ROUNDING_ERROR } from "../../math/tolerance.js";
import { ANY, type Problem } from "../problem/problem.js";
import type { Host } from "../runtime/host.js";
import type { Message } from "../runtime/message.js";
import type { Task } from "../runtime/task.js";
import { ArcGains } from "./arc-gains.js";
import type { ArcScan, Arcs } from "./arcs.js";
import { callLimits } from "./call-limits.js";
import { certainLoss } from "./contracts-as-goods.js";
import { DualAscent } from "./dual-ascent.js";
import { crossDualJob, crossDualReply, type DualJob } from "./dual-job.js";
import { LegRelaxation } from "./leg-relaxation.js";
import { isCycleRatio, Multipliers, needsClosure, scoreBound, visitConstant } from "./multipliers.js";
import { Subgradient } from "./subgradient.js";
import { WalkDp, WORK_PER_ITERATION } from "./walk-dp.js";
import { WorkingSet } from "./working-set.js";

/** A loop sailed again and again can be cut into walks of any length, so its table needs only so many steps. */
const CYCLE_STEPS: Int = 8;
/** A full pass is repeated so often while the multipliers on closing a walk adapt to all arcs. Its gains are known by then. */
const CLOSING_PASSES: Int = 2;
/** Before the first full pass, the working set has this much work for each arc and good, and at most so many rounds. */
const OPENING_WORK: number = 3;
const OPENING_ROUNDS: Int = 6;
const ROUNDS_TO_JUDGE: Int = 60;

/** The Lagrangian dual, solved by a subgradient method. `endRound` is the algorithm. Each job goes on from the last. */
export class LagrangianDual implements Task {
  private readonly problem: Problem;
  private readonly multipliers: Multipliers;
  private readonly bestMultipliers: Multipliers;
  private readonly legs: LegRelaxation;
  private readonly method: Subgradient;
  /** The tables over all arcs and over the working set, and the one that is being filled. On a small map they are one. */
  private readonly full: WalkDp;
  private working: WalkDp;
  private table: WalkDp;
  private ascent: DualAscent | null = null;
  private workingSet: WorkingSet | null = null;
  private closingPasses: Int = 0;
  /** The work of the working set at which the next full pass is due, and that of all arcs when the last one ended. */
  private passDueAt: number = 0;
  private fullWork: number = 0;
  /** By node: the value of the best walk from there, with the constant term. */
  private readonly origins: Float64Array;
  /** No walk of a loop's table stands for less time. */
  private readonly leastTime: number;
  /** By round: the best bound so far. */
  private readonly history: number[] = [];
  private bound: number = Infinity;
  private isImproved: boolean = false;

  constructor(
    private readonly host: Host,
    private readonly scan: ArcScan,
  ) {
    const { problem, relaxation } = scan;
    const isCut = isCycleRatio(problem) && relaxation.grid.unit === Infinity;
    const steps = isCut ? CYCLE_STEPS : relaxation.grid.total;
    const multipliers = new Multipliers(problem, steps);
    const legs = new LegRelaxation(problem, relaxation, multipliers);
    const full = new WalkDp(
      problem,
      relaxation,
      new ArcGains(problem, legs, multipliers, scan.arcs),
      multipliers,
      relaxation.grid.unit < Infinity,
    );
    this.problem = problem;
    this.multipliers = multipliers;
    this.bestMultipliers = new Multipliers(problem, steps);
    this.legs = legs;
    this.method = new Subgradient(problem, legs, multipliers);
    this.full = full;
    this.working = full;
    this.table = full;
    this.origins = new Float64Array(problem.nodeCount).fill(-Infinity);
    this.leastTime = (isCut ? steps : 2) * relaxation.quickestLeg;
  }

  work(message: Message, reply: Message): void {
    const { history } = this;
    const job = message.read<DualJob>(crossDualJob);
    this.isImproved = false;
    for (let progress: number = 0; progress < 1 && this.bound > job.cutoff; ) {
      let work: number = 0;
      while (work < WORK_PER_ITERATION && this.bound > job.cutoff) work += this.advance(job);
      progress = this.host.progress(work / WORK_PER_ITERATION);
    }
    crossDualReply(reply, {
      bound: this.bound,
      recentDrop: history.length < ROUNDS_TO_JUDGE ? Infinity : history[history.length >> 1] - this.bound,
      multipliers: this.isImproved ? this.bestMultipliers.toNumbers() : new Float64Array(0),
    });
  }

  /** A full pass gives a bound. A round on the working set gives none, but improves the multipliers for less work. */
  private endRound(job: DualJob): void {
    const { table, full, working, method, origins } = this;
    const value = this.valueOrigins();
    if (table === full) this.record(value);
    if (table === full && needsClosure(this.problem) && this.closingPasses++ < CLOSING_PASSES) {
      method.stepClosure(origins, value);
      full.begin(ANY);
      return;
    }
    if (Number.isFinite(value)) method.step(job, table, origins, value, this.bound - job.cutoff);
    this.history.push(this.bound);
    if (table === full) {
      if (working !== full) (this.workingSet as WorkingSet).renew(full);
      this.passDueAt = working.gains.work + job.workingShare * (full.gains.work - this.fullWork);
      this.fullWork = full.gains.work;
    }
    if (this.fullWork === 0 && this.history.length >= OPENING_ROUNDS) this.passDueAt = 0;
    this.beginRound(working.gains.work < this.passDueAt && Number.isFinite(value) ? working : full);
  }

  /** Does the next small piece of a round, and returns its work. */
  private advance(job: DualJob): number {
    if (!this.scan.isDone) return this.scan.step();
    const { table, ascent } = this;
    if (ascent) return this.ascend(ascent);
    const before = table.gains.work;
    if (!this.workingSet) this.begin(job);
    else if (!table.gains.isReady) table.gains.prepareNext();
    else if (!table.isFilled) table.fillStep();
    else this.endRound(job);
    return 10 + table.gains.work - before;
  }

  private begin(job: DualJob): void {
    const all = this.scan.arcs;
    const workingSet = new WorkingSet(all, job.workingArcs);
    this.workingSet = workingSet;
    if (2 * workingSet.arcs.count < all.count) this.working = this.tableOver(workingSet.arcs);
    this.method.begin(job, workingSet.arcs);
    this.passDueAt = OPENING_WORK * all.count * this.problem.market.goodCount;
    const { list } = this.method;
    if (list.length > 0)
      this.ascent = new DualAscent(this.problem, list, all, this.legs.offers.most, this.multipliers.transfer);
    else this.beginRound(this.working);
  }

  /** The ascent's prices are good enough for a bound at once. */
  private ascend(ascent: DualAscent): number {
    if (!ascent.isDone) return ascent.step();
    this.ascent = null;
    this.beginRound(this.full);
    return 1;
  }

  private tableOver(arcs: Arcs): WalkDp {
    const { problem, multipliers } = this;
    return new WalkDp(problem, this.scan.relaxation, new ArcGains(problem, this.legs, multipliers, arcs), multipliers);
  }

  private beginRound(table: WalkDp): void {
    this.table = table;
    this.closingPasses = 0;
    this.legs.readPrices();
    table.gains.forget();
    table.begin(ANY);
  }

  /** Returns the best origin's value. */
  private valueOrigins(): number {
    const { start, nodeCount } = this.problem;
    const constant = this.constantTerm();
    const last = start === ANY ? nodeCount - 1 : start;
    let best = -Infinity;
    for (let node = start === ANY ? 0 : start; node <= last; node++) {
      this.origins[node] = this.table.fromOrigin(node) + constant;
      best = Math.max(best, this.origins[node]);
    }
    return best;
  }

  /** Each multiplier times all that its rule allows, but for that of time. */
  private constantTerm(): number {
    const { visit, perCall } = this.multipliers;
    const limits = callLimits(this.problem);
    let total = perCall * this.problem.maxCalls;
    let size = total;
    for (let node = 0; node < visit.length; node++) {
      const term = visitConstant(visit[node], limits[node], true) + this.legs.stockConstant(node);
      total += term;
      size += Math.abs(term);
    }
    return total + ROUNDING_ERROR * size;
  }

  private record(value: number): void {
    const bound =
      scoreBound(this.problem, value, this.multipliers.perTime, this.leastTime) - certainLoss(this.problem.contracts);
    if (bound >= this.bound && this.bound < Infinity) return;
    this.bound = bound;
    this.bestMultipliers.copyFrom(this.multipliers);
    this.isImproved = true;
  }
}
