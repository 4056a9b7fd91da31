import type { Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import type { CoreProblem } from "../../problem/problem.js";
import type { Route } from "../../problem/route.js";
import type { Haul } from "../../problem/solution.js";
import { HaulList } from "../../trading/haul-list.js";
import { RouteLp } from "../../trading/lp/route-lp.js";
import type { Stowage } from "../../trading/load-plan.js";
import { Ceilings } from "./bound-cache.js";
import { Doubt } from "./move-filter.js";
import { keyOfRoute } from "../candidates.js";
import type { UnitValuer } from "./greedy-evaluator.js";
import { Valuer } from "./evaluator.js";

const ITERATIONS_PER_SOLVE = 5;
const ITERATIONS_PER_LOOK_UP = 0.1;
const ACCEPTS_PER_REBUILD = 100;
/** The share of good routes that the screen may lose. */
const MISSED_BY_SCREEN = 0.1;
/** The doubt in the screen, as a share of an average leg's profit: at first, and at the least. */
const FIRST_DOUBT = 0.1;
const LEAST_DOUBT = 0.002;
/** A route that the screen turned down is believed to earn at most this many doubts more than the screen said. */
const DOUBTS_TO_CEILING: number = 6;
/** The screen's error grows with the changed legs to this power. */
const ERROR_GROWTH = 0.6;

/**
 * Values a route by its best trades in split units, which owes nothing to luck. That is slow, so greedy trades screen
 * the routes first.
 */
export class LpValuer extends Valuer {
  private readonly lp: RouteLp;
  private readonly ceilings: Ceilings = new Ceilings();
  private readonly rounded: HaulList = new HaulList();
  private cleanSize: Int = 0;
  private accepts: Int = 0;
  private isSaved: boolean = false;
  private trialValue: number = 0;
  /** What the current route's program earns beyond its whole units. */
  private fractions: number = 0;
  private readonly doubt: Doubt;

  constructor(
    problem: CoreProblem,
    private readonly screen: UnitValuer,
    random: Random,
  ) {
    super();
    this.lp = new RouteLp(problem);
    this.doubt = new Doubt(MISSED_BY_SCREEN, random);
  }

  start(route: Route, hauls: readonly Haul[]): number {
    const value = this.lp.solveFrom(route, this.rounded.assign(hauls));
    if (this.doubt.level === 0 && value > -Infinity) this.doubt.level = (FIRST_DOUBT * Math.abs(value)) / route.last;
    this.iterations += ITERATIONS_PER_SOLVE * (route.last >> 2);
    this.noteClean();
    this.roundDown(route, value);
    return value;
  }

  trial(current: Route, draft: Route, cutoff: number): number {
    const { lp, ceilings } = this;
    const key = keyOfRoute(draft);
    this.isSaved = false;
    this.iterations += ITERATIONS_PER_LOOK_UP;
    if (ceilings.of(key) <= cutoff) return -Infinity;
    const guess = this.screen.trial(current, draft, cutoff) + this.fractions;
    const size = (this.screen.changedLegs as number) ** ERROR_GROWTH;
    this.iterations += 1;
    if (!this.doubt.admits((cutoff - guess) / size)) {
      ceilings.set(key, guess + DOUBTS_TO_CEILING * size * this.doubt.level);
      return -Infinity;
    }
    this.iterations += ITERATIONS_PER_SOLVE;
    this.isSaved = true;
    lp.program.save();
    const value = lp.solve(draft, cutoff);
    this.trialValue = lp.settled ? value : -Infinity;
    ceilings.set(key, this.trialValue);
    return this.trialValue;
  }

  accept(route: Route): void {
    const { program } = this.lp;
    program.keep();
    this.doubt.learn();
    this.doubt.level = Math.max(this.doubt.level, (LEAST_DOUBT * Math.abs(this.trialValue)) / route.last);
    // Each warm start leaves rows behind that the route no longer needs, and they slow every pivot.
    if (4 * program.basis.size >= 5 * this.cleanSize + 40 || ++this.accepts >= ACCEPTS_PER_REBUILD) {
      this.lp.roundDown(route, this.rounded);
      this.lp.solveFrom(route, this.rounded);
      this.noteClean();
    }
    this.roundDown(route, this.trialValue);
  }

  reject(): void {
    if (this.isSaved) this.lp.program.restore();
  }

  stow(route: Route): Stowage {
    return this.screen.stow(route);
  }

  private roundDown(route: Route, value: number): void {
    this.lp.roundDown(route, this.rounded);
    const whole = this.screen.startFrom(route, this.rounded);
    this.fractions = value > -Infinity ? value - whole : Infinity;
    this.iterations += 1;
  }

  private noteClean(): void {
    this.cleanSize = this.lp.program.basis.size;
    this.accepts = 0;
  }
}
