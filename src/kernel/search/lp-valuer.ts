import { type CoreProblem } from "../problem.js";
import { type Haul } from "../solution.js";
import { HaulList } from "../trading/haul-list.js";
import { type Int } from "../primitives.js";
import { Random } from "../random.js";
import { Route } from "../route.js";
import { RouteLp } from "../trading/route-lp.js";
import { Stevedore } from "../trading/stevedore.js";
import { Stowage } from "../trading/stowage.js";
import { Valuer } from "./valuer.js";

const ITERATIONS_PER_TRIAL = 6;
const ACCEPTS_PER_REBUILD = 100;

/** Values a route by its best trades in split units. That is slower than `UnitValuer`, but owes nothing to luck. */
export class LpValuer extends Valuer {
  private readonly lp: RouteLp;
  private readonly stowage: Stowage;
  private readonly stevedore: Stevedore;
  private readonly rounded: HaulList = new HaulList();
  private cleanSize: Int = 0;
  private accepts: Int = 0;

  constructor(problem: CoreProblem, random: Random) {
    super(ITERATIONS_PER_TRIAL);
    const stowage = new Stowage(problem);
    this.lp = new RouteLp(problem);
    this.stowage = stowage;
    this.stevedore = new Stevedore(stowage, random);
  }

  start(route: Route, _hauls: readonly Haul[]): number {
    const value = this.lp.solveAfresh(route);
    this.noteClean();
    return value;
  }

  trial(_: Route, draft: Route, cutoff: number): number {
    this.lp.program.save();
    const value = this.lp.solve(draft, cutoff);
    return this.lp.settled ? value : -Infinity;
  }

  accept(route: Route): void {
    const { program } = this.lp;
    program.keep();
    if (4 * program.basis.size < 5 * this.cleanSize + 40 && ++this.accepts < ACCEPTS_PER_REBUILD) return;
    this.lp.rebuild(route);
    this.noteClean();
  }

  reject(): void {
    this.lp.program.restore();
  }

  stow(route: Route): Stowage {
    this.lp.roundDown(route, this.rounded);
    this.stevedore.stow(route, this.rounded);
    return this.stowage;
  }

  private noteClean(): void {
    this.cleanSize = this.lp.program.basis.size;
    this.accepts = 0;
  }
}
