import { roundingNoise } from "../../../math/tolerance.js";
import type { CoreProblem } from "../../problem/problem.js";
import { Route } from "../../problem/route.js";
import { HaulList } from "../haul-list.js";
import { Stowage } from "../load-plan.js";

/** The best trades so far on one route, and a stowage in which to try others. */
export class Incumbent {
  readonly route: Route;
  readonly hauls: HaulList = new HaulList();
  /** -Infinity while no trades pay for the legs. */
  profit: number = -Infinity;
  /** Trades that earn no more than this are not sought. */
  worthwhile: number = -Infinity;
  readonly stowage: Stowage;

  constructor(problem: CoreProblem) {
    this.route = new Route(problem);
    this.stowage = new Stowage(problem);
  }

  /** What trades must earn to be of any use. */
  cutoff(): number {
    const toBeat = Math.max(this.worthwhile, this.profit);
    return toBeat === -Infinity ? toBeat : toBeat + roundingNoise(toBeat);
  }

  stow(hauls: HaulList): void {
    this.stowage.load(hauls, this.route);
    this.stowage.measure(this.route);
  }

  /** Takes the stowage's trades if they keep to every limit and earn more. */
  keepIfBetter(): void {
    const { stowage } = this;
    if (stowage.profit <= this.profit || !stowage.isFeasible()) return;
    this.profit = stowage.profit;
    this.hauls.copyFrom(stowage.hauls);
  }
}
