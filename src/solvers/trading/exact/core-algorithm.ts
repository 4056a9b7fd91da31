// Kernel file: it keeps to the dialect in docs/architecture.md.
import { lesser, toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { Random } from "../../../math/random.js";
import { roundingNoise } from "../../../math/tolerance.js";
import type { Problem } from "../../problem/problem.js";
import { divisorOf } from "../../route/clock.js";
import type { Solution } from "../../route/solution.js";
import { GreedyLoader } from "../greedy-loader.js";
import { HaulList } from "../haul-list.js";
import { DualBound } from "../lp/dual-bound.js";
import { MOST_ROWS, RouteLp, rowsFor } from "../lp/route-lp.js";
import { Incumbent } from "./incumbent.js";
import { HaulPricer, type PricedHaul } from "./priced-hauls.js";
import { RollingHorizon } from "./rolling-horizon.js";
import { LONG_ROUTE, type RouteSearch, WORK_PER_ITERATION, WORK_PER_STEP } from "./route-search.js";
import { SubMip } from "./sub-mip.js";
import { WindowSweep } from "./window-sweep.js";

const FIRST_WINDOW_LEGS: Int = 5;
/** The work spent on one tree before turning to windows, and then on each window. */
const FIRST_WORK_LIMIT: number = 300_000;
const FIRST_CORE_SIZE: Int = 80;
/** Past this many hauls, or hauls times legs, a dense tableau no longer gets anywhere. */
const LARGEST_CORE_SIZE: Int = 3000;
const LARGEST_CORE_AREA: number = 600_000;
/** Books are modelled by one order on each side of the best trades for this many places in the core. */
const PLACES_PER_ORDER: Int = 32;

/**
 * Finds the best whole-unit trades on a route. It branches over a core of the hauls that cost the linear program's bound
 * least, and doubles the core until no haul outside it could help. A long route's program takes long, or has no room, so
 * it is first loaded a stretch at a time, and improved a window at a time.
 */
export class CoreAlgorithm implements RouteSearch {
  private readonly incumbent: Incumbent;
  private readonly lp: RouteLp;
  private readonly dual: DualBound;
  private readonly pricer: HaulPricer;
  private readonly random: Random;
  private readonly loader: GreedyLoader;
  private readonly scratch: HaulList = new HaulList();

  private proved: number = Infinity;
  private steps: number = 0;
  private isRelaxed: boolean = false;
  private rolling: RollingHorizon | null = null;
  private isRolling: boolean = false;
  /** Those that can still help, the least loss first: one more than the largest core takes. */
  private hauls: PricedHaul[] = [];
  private core: SubMip | null = null;
  private coreSize: Int = 0;
  /** Bounds the trades that use a haul outside the core. */
  private outside: number = 0;
  private isLastCore: boolean = false;
  private sweep: WindowSweep | null = null;
  private sweeps: Int = 0;
  /** The core's work at which the next sweep is due. */
  private sweepAt: number = 0;

  constructor(private readonly problem: Problem) {
    const incumbent = new Incumbent(problem);
    const lp = new RouteLp(problem, incumbent.route);
    const random = new Random(1);
    lp.workLimit = 10 * WORK_PER_STEP;
    this.incumbent = incumbent;
    this.lp = lp;
    this.dual = new DualBound(lp);
    this.pricer = new HaulPricer(lp.program);
    this.random = random;
    this.loader = new GreedyLoader(incumbent.plan, random);
  }

  /** The hauls of a solution without a profit are tried first. */
  begin(solution: Solution, threshold: number): void {
    const { incumbent } = this;
    incumbent.route.follow(solution);
    incumbent.hauls.assign(solution.hauls);
    incumbent.profit = solution.profit;
    incumbent.threshold = threshold;
    incumbent.divisor = Math.min(1, divisorOf(this.problem, solution));
    this.random.reseed(1);
    this.pricer.setPrices(null);
    this.lp.isPaused = false;
    this.proved = Infinity;
    this.steps = 0;
    this.isRelaxed = false;
    this.isRolling = false;
    this.core = null;
    this.coreSize = 0;
    this.isLastCore = false;
    this.sweep = null;
    this.sweeps = 0;
  }

  step(): number {
    const { incumbent, sweep } = this;
    const { last } = incumbent.route;
    if (this.steps++ === 0 && last > LONG_ROUTE) {
      this.scratch.count = 0;
      this.beginRolling(this.scratch);
      this.considerPlan();
    }
    if (this.isRolling) this.stepRolling(this.rolling as RollingHorizon);
    else if (sweep) this.stepSweep(sweep as WindowSweep);
    else if (!this.isRelaxed && this.isRelaxationDue()) return this.relax();
    else if (this.core) this.stepCore(this.core as SubMip);
    else if (this.hasUsefulCore()) this.stepCore(this.nextCore());
    else this.beginSweep();
    return WORK_PER_STEP / WORK_PER_ITERATION;
  }

  isDone(): boolean {
    return (this.isLastCore && !this.core && !this.sweep) || this.proved <= this.incumbent.cutoff();
  }

  bound(): number {
    return this.proved;
  }

  profit(): number {
    return this.incumbent.profit;
  }

  solution(): Solution {
    const { route, hauls, profit } = this.incumbent;
    return route.toSolution(hauls.toArray(), profit);
  }

  /** A long route's program waits until other work has had a share of the time that it will take. */
  private isRelaxationDue(): boolean {
    const { route, hauls, profit } = this.incumbent;
    if (route.last <= LONG_ROUTE || this.lp.isPaused) return true;
    const rows = rowsFor(this.problem, route.last, hauls.count);
    const hasWaited = profit === -Infinity || this.steps * WORK_PER_STEP > 3 * (rows as number) ** 2;
    if (rows > MOST_ROWS || !hasWaited) return false;
    this.lp.program.basis.reserve(lesser(MOST_ROWS, rows + (rows >> 3)) + 100);
    return true;
  }

  /** Solves the linear program, for a first bound and, rounded down, first trades. */
  private relax(): number {
    const { lp, dual, incumbent, scratch } = this;
    const { route } = incumbent;
    const value = lp.isPaused ? lp.resume() : lp.solve(route, incumbent.hauls);
    if (lp.isPaused) return lp.work / WORK_PER_ITERATION;
    dual.read(value, route.last);
    this.isRelaxed = true;
    this.proved = dual.profit;
    if (dual.profit === -Infinity) return route.last;
    if (incumbent.profit === -Infinity && incumbent.hauls.count > 0) incumbent.consider(incumbent.hauls);
    lp.roundDown(scratch);
    if (route.last > LONG_ROUTE) {
      this.beginRolling(scratch);
    } else {
      this.loader.complete(route, scratch);
      this.considerPlan();
    }
    if (lp.isSettled || route.last <= LONG_ROUTE) this.pricer.setPrices(dual);
    this.hauls = this.pricer.best(0, 2 * route.last, this.largestCore() + 1, incumbent.cutoff());
    return route.last + 0.01 * this.hauls.length;
  }

  private considerPlan(): void {
    this.scratch.copyFrom(this.incumbent.plan.hauls);
    this.incumbent.consider(this.scratch);
  }

  private beginRolling(hauls: HaulList): void {
    if (!this.rolling) this.rolling = new RollingHorizon(this.incumbent.plan, this.loader);
    (this.rolling as RollingHorizon).begin(this.incumbent.route, hauls);
    this.isRolling = true;
  }

  private stepRolling(rolling: RollingHorizon): void {
    rolling.step();
    this.isRolling = !rolling.isDone;
    // A route that is loaded in part may pay for its legs already, and time may end before the rest is.
    const steps = toInt(this.steps);
    if (!this.isRolling || (!this.isRelaxed && steps >= 32 && (steps & (steps - 1)) === 0)) this.considerPlan();
  }

  private beginSweep(): void {
    const { incumbent, sweeps } = this;
    const width = FIRST_WINDOW_LEGS + 2 * sweeps;
    const isLong = incumbent.route.last > LONG_ROUTE;
    const sweep = new WindowSweep(incumbent, this.pricer, width, isLong ? width - 1 - sweeps : 2, this.workLimit());
    this.sweep = sweep;
    this.sweeps++;
    // With no window left either, nothing more can be done.
    if (sweep.isDone && !this.hasUsefulCore() && (this.isRelaxed || !this.isRelaxationDue())) this.isLastCore = true;
  }

  private stepSweep(sweep: WindowSweep): void {
    if (sweep.isDone) this.sweep = null;
    else sweep.step();
  }

  /** On a long route, no core is of use that cannot hold even the hauls that lose nothing. */
  private hasUsefulCore(): boolean {
    const { hauls } = this;
    if (this.incumbent.route.last <= LONG_ROUTE) return true;
    const largest = this.largestCore();
    return this.isRelaxed && this.lp.isSettled && (hauls.length <= largest || hauls[largest].loss > roundingNoise(0));
  }

  private stepCore(core: SubMip): void {
    core.step();
    this.proved = Math.min(this.proved, Math.max(core.bound, Math.max(this.outside, this.incumbent.cutoff())));
    const turnsToWindows = !core.isDone && core.work >= this.sweepAt;
    this.core = core.isDone || (turnsToWindows && !this.isLastCore) ? null : core;
    if (!turnsToWindows) return;
    this.beginSweep();
    this.sweepAt = core.work + 20 * this.workLimit();
  }

  /** A haul outside the core costs at least its loss, which bounds all that the core's own search leaves out. */
  private nextCore(): SubMip {
    const { hauls, incumbent, scratch } = this;
    const lpBound = this.dual.profit;
    while (hauls.length > 0 && lpBound - hauls[hauls.length - 1].loss <= incumbent.cutoff()) hauls.pop();
    this.coreSize = lesser(this.coreSize === 0 ? FIRST_CORE_SIZE : 2 * this.coreSize, this.largestCore());
    const { coreSize } = this;
    this.outside = coreSize < hauls.length ? lpBound - hauls[coreSize].loss : -Infinity;
    scratch.count = 0;
    incumbent.plan.load(incumbent.route, scratch);
    const orders = 1 + toInt(coreSize / PLACES_PER_ORDER);
    const core = new SubMip(incumbent.plan, hauls.slice(0, coreSize), incumbent.hauls, orders, incumbent);
    this.isLastCore = coreSize === this.largestCore() || (coreSize >= hauls.length && core.isExact);
    this.sweepAt = this.workLimit();
    return core;
  }

  private largestCore(): Int {
    return toInt(Math.min(LARGEST_CORE_SIZE, LARGEST_CORE_AREA / this.incumbent.route.last));
  }

  private workLimit(): number {
    return FIRST_WORK_LIMIT * 4 ** this.sweeps;
  }
}
