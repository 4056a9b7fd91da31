// Kernel file: it keeps to the dialect in docs/architecture.md.
import { lesser, toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { Random } from "../../../math/random.js";
import type { Problem } from "../../problem/problem.js";
import { divisorOf } from "../../route/clock.js";
import type { Solution } from "../../route/solution.js";
import { GreedyLoader } from "../greedy-loader.js";
import { HaulList } from "../haul-list.js";
import { DualBound } from "../lp/dual-bound.js";
import { RouteLp } from "../lp/route-lp.js";
import { Incumbent } from "./incumbent.js";
import { type PricedHaul, priceHauls } from "./priced-hauls.js";
import { type RouteSearch, WORK_PER_ITERATION, WORK_PER_STEP } from "./route-search.js";
import { SubMip } from "./sub-mip.js";
import { WindowSweep } from "./window-sweep.js";

const FIRST_WINDOW_LEGS = 5;
/** The work spent on one tree before turning to windows, and then on each window. */
const FIRST_WORK_LIMIT = 300_000;
const FIRST_CORE_SIZE = 80;
/** Past this many hauls a dense tableau no longer gets anywhere. */
const LARGEST_CORE_SIZE = 3000;
/** Books are modelled by one order on each side of the best trades for this many places in the core. */
const PLACES_PER_ORDER: Int = 32;

/**
 * Finds the best whole-unit trades on a route, and proves them best, in short steps. It branches over a core of the hauls
 * that cost the linear program's bound least, and doubles the core until no haul outside it could help.
 */
export class CoreAlgorithm implements RouteSearch {
  private readonly incumbent: Incumbent;
  private readonly lp: RouteLp;
  private readonly dual: DualBound;
  private readonly random: Random;
  private readonly loader: GreedyLoader;
  private readonly scratch: HaulList = new HaulList();

  private proved: number = Infinity;
  private isRelaxed: boolean = false;
  private lpBound: number = Infinity;
  /** Those that can still help, the least loss first. */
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

  constructor(problem: Problem) {
    const incumbent = new Incumbent(problem);
    const lp = new RouteLp(problem, incumbent.route);
    const random = new Random(1);
    lp.workLimit = 10 * WORK_PER_STEP;
    this.incumbent = incumbent;
    this.lp = lp;
    this.dual = new DualBound(lp);
    this.random = random;
    this.loader = new GreedyLoader(incumbent.plan, random);
  }

  begin(solution: Solution, threshold: number): void {
    const { incumbent } = this;
    incumbent.route.follow(solution);
    incumbent.hauls.assign(solution.hauls);
    incumbent.profit = solution.profit;
    incumbent.threshold = threshold;
    const { problem } = incumbent.plan;
    incumbent.divisor = Math.min(1, divisorOf(problem, solution));
    this.random.reseed(1);
    this.proved = Infinity;
    this.isRelaxed = false;
    this.lp.isPaused = false;
    this.core = null;
    this.coreSize = 0;
    this.isLastCore = false;
    this.sweep = null;
    this.sweeps = 0;
  }

  step(): number {
    const { sweep } = this;
    if (!this.isRelaxed) return this.relax();
    if (!sweep) this.stepCore(this.core ? (this.core as SubMip) : this.nextCore());
    else if (sweep.isDone) this.sweep = null;
    else sweep.step();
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

  /** Solves the linear program, for a first bound and, rounded down, first trades. */
  private relax(): number {
    const { lp, dual, incumbent, scratch } = this;
    const { route } = incumbent;
    if (!lp.isPaused && incumbent.profit === -Infinity && incumbent.hauls.count > 0)
      incumbent.consider(incumbent.hauls);
    const value = lp.isPaused ? lp.resume() : lp.solve(route, incumbent.hauls);
    if (lp.isPaused) return lp.work / WORK_PER_ITERATION;
    dual.read(value, route.last);
    this.isRelaxed = true;
    this.proved = dual.profit;
    this.lpBound = dual.profit;
    if (dual.profit === -Infinity) return route.last;
    lp.roundDown(scratch);
    this.loader.complete(route, scratch);
    scratch.copyFrom(incumbent.plan.hauls);
    incumbent.consider(scratch);
    this.hauls = priceHauls(lp.program, dual, incumbent.cutoff());
    return route.last + 0.01 * this.hauls.length;
  }

  private stepCore(core: SubMip): void {
    core.step();
    this.proved = Math.min(this.proved, Math.max(core.bound, Math.max(this.outside, this.incumbent.cutoff())));
    const turnsToWindows = !core.isDone && core.work >= this.sweepAt;
    this.core = core.isDone || (turnsToWindows && !this.isLastCore) ? null : core;
    if (!turnsToWindows) return;
    this.sweep = new WindowSweep(this.incumbent, this.hauls, FIRST_WINDOW_LEGS + 2 * this.sweeps, this.workLimit());
    this.sweeps++;
    this.sweepAt = core.work + 20 * this.workLimit();
  }

  /** A haul outside the core costs at least its loss, which bounds all that the core's own search leaves out. */
  private nextCore(): SubMip {
    const { hauls, incumbent, lpBound } = this;
    while (hauls.length > 0 && lpBound - hauls[hauls.length - 1].loss <= incumbent.cutoff()) hauls.pop();
    this.coreSize = lesser(this.coreSize === 0 ? FIRST_CORE_SIZE : 2 * this.coreSize, LARGEST_CORE_SIZE);
    const { coreSize } = this;
    this.outside = coreSize < hauls.length ? lpBound - hauls[coreSize].loss : -Infinity;
    const core = new SubMip(
      incumbent,
      new HaulList(),
      hauls.slice(0, coreSize),
      1 + toInt(coreSize / PLACES_PER_ORDER),
      false,
    );
    this.isLastCore = coreSize === LARGEST_CORE_SIZE || (coreSize >= hauls.length && core.isExact);
    this.sweepAt = this.workLimit();
    return core;
  }

  private workLimit(): number {
    return FIRST_WORK_LIMIT * 4 ** this.sweeps;
  }
}
