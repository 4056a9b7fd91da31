// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import { keyOfVisits } from "../../route/elite-routes.js";
import type { Haul, Solution } from "../../route/solution.js";
import type { TimedRoute } from "../../route/timed-route.js";
import { HaulList } from "../../trading/haul-list.js";
import { RouteLp } from "../../trading/lp/route-lp.js";
import { BoundCache } from "./bound-cache.js";
import type { GreedyValuation } from "./greedy-valuation.js";
import type { MoveFilter } from "./move-filter.js";
import { Valuation } from "./valuation.js";

const ITERATIONS_PER_SOLVE = 5;
const ITERATIONS_PER_LOOK_UP = 0.1;
/** Some ten milliseconds. A route that takes longer is not worth valuing so. */
const MOST_WORK_PER_SOLVE: number = 1e7;
const ACCEPTS_PER_REBUILD = 100;
/** The filter's level, as a share of an average leg's profit: at first, and at the least. */
const FIRST_LEVEL = 0.1;
const LEAST_LEVEL = 0.002;
/** A route that the filter turned down is believed to earn at most this many levels more than greedy trades did. */
const LEVELS_TO_BOUND: number = 6;
/** The error of greedy trades grows with the changed legs to this power. */
const ERROR_GROWTH = 0.6;

/** Values a route by its linear program, which owes nothing to luck. That is slow, so greedy trades filter the routes first. */
export class LpValuation extends Valuation {
  private readonly lp: RouteLp;
  private readonly bounds: BoundCache = new BoundCache();
  private readonly rounded: HaulList = new HaulList();
  private cleanSize: Int = 0;
  private accepts: Int = 0;
  /** Whether the program has a copy of the accepted route's basis, and whether the last trial left that basis. */
  private isSaved: boolean = false;
  private isSolved: boolean = false;
  private acceptedValue: number = 0;
  /** What the accepted route's program earns beyond its whole units. */
  private fractions: number = 0;

  constructor(
    route: TimedRoute,
    private readonly greedy: GreedyValuation,
    private readonly filter: MoveFilter,
  ) {
    super(route);
    const lp = new RouteLp(route.problem, greedy.map.stops);
    lp.workLimit = MOST_WORK_PER_SOLVE;
    this.lp = lp;
  }

  override start(hauls: readonly Haul[]): void {
    const stops = this.greedy.map.update(this.route.problem.mostStops - 1);
    const value = this.lp.solve(stops, this.rounded.assign(hauls));
    if (this.filter.level === 0 && value > -Infinity) this.filter.level = (FIRST_LEVEL * Math.abs(value)) / stops.last;
    this.value = value;
    this.iterations += ITERATIONS_PER_SOLVE * (stops.last >> 2);
    this.noteClean();
    this.roundDown();
  }

  override trial(cutoff: number): void {
    const { lp, bounds, greedy, filter } = this;
    const { stops, newStop } = greedy.map;
    const key = keyOfVisits(this.route);
    this.value = -Infinity;
    this.iterations += ITERATIONS_PER_LOOK_UP;
    if (bounds.of(key) <= cutoff) return;
    greedy.trial(-Infinity);
    const guess = greedy.value + this.fractions;
    const size = (greedy.changedLegs as number) ** ERROR_GROWTH;
    this.iterations += 1;
    if (!filter.admits((cutoff - guess) / size)) {
      bounds.set(key, guess + LEVELS_TO_BOUND * size * filter.level);
      return;
    }
    this.iterations += ITERATIONS_PER_SOLVE;
    if (!this.isSaved) lp.program.save();
    this.isSaved = true;
    this.isSolved = true;
    const value = lp.program.canFollow(stops, newStop)
      ? lp.resolve(stops, newStop, cutoff)
      : lp.solve(stops, greedy.plan.hauls);
    if (lp.isSettled && !lp.isPaused) this.value = value;
    bounds.set(key, this.value);
  }

  override accept(): void {
    const { lp, filter } = this;
    const { stops } = this.greedy.map;
    filter.learn();
    filter.level = Math.max(filter.level, (LEAST_LEVEL * Math.abs(this.value)) / stops.last);
    // Each warm start leaves rows behind that the route no longer needs, and they slow every pivot.
    if (4 * lp.program.basis.size >= 5 * this.cleanSize + 40 || ++this.accepts >= ACCEPTS_PER_REBUILD) {
      lp.roundDown(this.rounded);
      lp.solve(stops, this.rounded);
      this.noteClean();
    }
    this.roundDown();
  }

  override reject(): void {
    if (this.isSolved) this.lp.program.restore();
    this.isSolved = false;
    this.value = this.acceptedValue;
    this.greedy.reject();
  }

  override toSolution(): Solution {
    return this.greedy.toSolution();
  }

  private roundDown(): void {
    const { greedy, value } = this;
    this.isSaved = false;
    this.isSolved = false;
    this.acceptedValue = value;
    this.lp.roundDown(this.rounded);
    greedy.startFrom(this.rounded);
    this.fractions = value > -Infinity ? value - greedy.value : Infinity;
    this.iterations += 1;
  }

  private noteClean(): void {
    this.cleanSize = this.lp.program.basis.size;
    this.accepts = 0;
  }
}
