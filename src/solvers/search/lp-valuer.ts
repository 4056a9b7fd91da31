import type { Problem } from "../../model/problem.js";
import type { Random } from "../../model/random.js";
import type { Route } from "../../trading/route.js";
import { RouteLp } from "../../trading/route-lp.js";
import { Stevedore } from "../../trading/stevedore.js";
import { HaulList, Stowage } from "../../trading/stowage.js";
import type { Valuer } from "./valuer.js";

const ACCEPTS_PER_REBUILD = 100;

/** Values a route by its best trades in split units. That is slower than `UnitValuer`, but owes nothing to luck. */
export class LpValuer implements Valuer {
  readonly iterationsPerTrial = 6;
  readonly debt = 0;

  private readonly lp: RouteLp;
  private readonly stowage: Stowage;
  private readonly stevedore: Stevedore;
  private readonly rounded = new HaulList();
  private cleanSize = 0;
  private accepts = 0;

  constructor(problem: Problem, random: Random) {
    this.lp = new RouteLp(problem);
    this.stowage = new Stowage(problem);
    this.stevedore = new Stevedore(this.stowage, random);
  }

  start(route: Route): number {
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
    if (program.basis.size < 1.25 * this.cleanSize + 10 && ++this.accepts < ACCEPTS_PER_REBUILD) return;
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
