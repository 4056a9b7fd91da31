// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import type { Problem } from "../../problem/problem.js";
import { keyOfRoute } from "../../route/elite-routes.js";
import type { Route } from "../../route/route.js";
import type { Haul } from "../../route/solution.js";
import { HaulList } from "../../trading/haul-list.js";
import type { LoadPlan } from "../../trading/load-plan.js";
import { RouteLp } from "../../trading/lp/route-lp.js";
import type { Schedule } from "../moves/schedule.js";
import { BoundCache } from "./bound-cache.js";
import { Evaluator } from "./evaluator.js";
import type { GreedyEvaluator } from "./greedy-evaluator.js";
import type { MoveFilter } from "./move-filter.js";

const ITERATIONS_PER_SOLVE = 5;
const ITERATIONS_PER_LOOK_UP = 0.1;
const ACCEPTS_PER_REBUILD = 100;
/** The filter's level, as a share of an average leg's profit: at first, and at the least. */
const FIRST_LEVEL = 0.1;
const LEAST_LEVEL = 0.002;
/** A route that the filter turned down is believed to earn at most this many levels more than greedy trades did. */
const LEVELS_TO_BOUND: number = 6;
/** The error of greedy trades grows with the changed legs to this power. */
const ERROR_GROWTH = 0.6;

/** Values a route by its linear program, which owes nothing to luck. That is slow, so greedy trades filter the routes first. */
export class LpEvaluator extends Evaluator {
  private readonly lp: RouteLp;
  private readonly bounds: BoundCache = new BoundCache();
  private readonly rounded: HaulList = new HaulList();
  private cleanSize: Int = 0;
  private accepts: Int = 0;
  /** Whether the program has a copy of the current route's basis, and whether the last trial left that basis. */
  private isSaved: boolean = false;
  private isSolved: boolean = false;
  private trialValue: number = 0;
  /** What the current route's program earns beyond its whole units. */
  private fractions: number = 0;

  constructor(
    problem: Problem,
    route: Route,
    private readonly greedy: GreedyEvaluator,
    private readonly filter: MoveFilter,
  ) {
    super();
    this.lp = new RouteLp(problem, route);
  }

  start(route: Route, hauls: readonly Haul[]): number {
    const value = this.lp.solve(route, this.rounded.assign(hauls));
    if (this.filter.level === 0 && value > -Infinity) this.filter.level = (FIRST_LEVEL * Math.abs(value)) / route.last;
    this.iterations += ITERATIONS_PER_SOLVE * (route.last >> 2);
    this.noteClean();
    this.roundDown(route, value);
    return value;
  }

  trial(schedule: Schedule, cutoff: number): number {
    const { lp, bounds, greedy, filter } = this;
    const { draft, newStop } = schedule;
    const key = keyOfRoute(draft);
    this.isSolved = false;
    this.iterations += ITERATIONS_PER_LOOK_UP;
    if (bounds.of(key) <= cutoff) return -Infinity;
    const guess = greedy.trial(schedule, -Infinity) + this.fractions;
    const size = (greedy.changedLegs as number) ** ERROR_GROWTH;
    this.iterations += 1;
    if (!filter.admits((cutoff - guess) / size)) {
      bounds.set(key, guess + LEVELS_TO_BOUND * size * filter.level);
      return -Infinity;
    }
    this.iterations += ITERATIONS_PER_SOLVE;
    if (!this.isSaved) lp.program.save();
    this.isSaved = true;
    this.isSolved = true;
    const value = lp.program.canFollow(draft, newStop)
      ? lp.resolve(draft, newStop, cutoff)
      : lp.solve(draft, greedy.plan.hauls);
    this.trialValue = lp.isSettled ? value : -Infinity;
    bounds.set(key, this.trialValue);
    return this.trialValue;
  }

  accept(route: Route): void {
    const { lp, filter } = this;
    filter.learn();
    filter.level = Math.max(filter.level, (LEAST_LEVEL * Math.abs(this.trialValue)) / route.last);
    // Each warm start leaves rows behind that the route no longer needs, and they slow every pivot.
    if (4 * lp.program.basis.size >= 5 * this.cleanSize + 40 || ++this.accepts >= ACCEPTS_PER_REBUILD) {
      lp.roundDown(this.rounded);
      lp.solve(route, this.rounded);
      this.noteClean();
    }
    this.roundDown(route, this.trialValue);
  }

  reject(): void {
    if (this.isSolved) this.lp.program.restore();
  }

  loadPlan(route: Route): LoadPlan {
    return this.greedy.loadPlan(route);
  }

  private roundDown(route: Route, value: number): void {
    this.isSaved = false;
    this.lp.roundDown(this.rounded);
    const whole = this.greedy.startFrom(route, this.rounded);
    this.fractions = value > -Infinity ? value - whole : Infinity;
    this.iterations += 1;
  }

  private noteClean(): void {
    this.cleanSize = this.lp.program.basis.size;
    this.accepts = 0;
  }
}
