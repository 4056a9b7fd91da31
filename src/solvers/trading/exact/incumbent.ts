// Kernel file: it keeps to the dialect in docs/architecture.md.
import { roundingNoise } from "../../../math/tolerance.js";
import type { Problem } from "../../problem/problem.js";
import { Route } from "../../route/route.js";
import { HaulList } from "../haul-list.js";
import { LoadPlan } from "../load-plan.js";
import type { HaulJudge } from "./sub-mip.js";

/** The best trades so far on one route, and a load plan in which to try others. */
export class Incumbent implements HaulJudge {
  readonly route: Route;
  readonly hauls: HaulList = new HaulList();
  /** -Infinity while no trades pay for the legs. */
  profit: number = -Infinity;
  /** Trades that earn no more than this are not sought. */
  threshold: number = -Infinity;
  /** Below 1 for a quick lap, whose rate magnifies any noise in its profit. */
  divisor: number = 1;
  readonly plan: LoadPlan;

  constructor(problem: Problem) {
    const route = new Route(problem);
    this.route = route;
    this.plan = new LoadPlan(problem, route);
  }

  /** What trades must earn to be of any use. */
  cutoff(): number {
    const toBeat = Math.max(this.threshold, this.profit);
    return toBeat === -Infinity ? toBeat : toBeat + this.divisor * roundingNoise(toBeat / this.divisor);
  }

  /** Takes the hauls if they keep to every limit and earn more. */
  consider(hauls: HaulList): boolean {
    const { plan } = this;
    plan.load(this.route, hauls);
    if (!(plan.profit > this.profit) || !plan.isFeasible()) return false;
    this.profit = plan.profit;
    this.hauls.copyFrom(hauls);
    return true;
  }
}
