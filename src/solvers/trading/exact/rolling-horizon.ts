// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, lesser } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { Route } from "../../route/route.js";
import type { GreedyLoader } from "../greedy-loader.js";
import { HaulList } from "../haul-list.js";
import type { LoadPlan } from "../load-plan.js";
import { RouteLp } from "../lp/route-lp.js";
import { WORK_PER_STEP } from "./route-search.js";

/** The legs whose trades one step settles, and the further ones that its linear program looks at. */
const SETTLED_LEGS: Int = 14;
const LOOK_AHEAD: Int = 6;
const FILL_REACH: Int = 2;

/**
 * Loads a long route from its start, a stretch at a time: the stretch's linear program, rounded down, and then greedy
 * trades in the room that is left. Its time and memory are in line with the stops.
 */
export class RollingHorizon {
  private readonly stretch: Route;
  private readonly lp: RouteLp;
  private readonly hauls: HaulList = new HaulList();
  /** The first leg that is not settled. */
  private first: Int = 0;
  private solvesStretches: boolean = true;

  constructor(
    private readonly plan: LoadPlan,
    private readonly loader: GreedyLoader,
  ) {
    const stretch = new Route(plan.problem);
    const lp = new RouteLp(plan.problem, stretch);
    lp.program.beside = plan;
    lp.workLimit = 50 * WORK_PER_STEP;
    this.stretch = stretch;
    this.lp = lp;
  }

  get isDone(): boolean {
    return this.first >= this.plan.route.last;
  }

  /** If there are hauls to begin with, it only fills the room that they leave. So it does on a lap, and where a book's prices depend on earlier stretches. */
  begin(route: Route, hauls: HaulList): void {
    const { plan, loader } = this;
    const { isCyclic, sharesStock, market } = plan.problem;
    plan.load(route, hauls);
    loader.sellCargo();
    loader.repair(hauls.count > 0 ? route.last : -1);
    this.first = 0;
    this.solvesStretches = hauls.count === 0 && !isCyclic && !(sharesStock && market.books.hasAny);
  }

  step(): void {
    const { plan, loader, first } = this;
    const after = lesser(plan.route.last, first + SETTLED_LEGS);
    loader.firstJoined = plan.hauls.count;
    if (this.solvesStretches) this.solveStretch(after);
    // The last legs are left as they are, for the next stretch to use.
    const lag = this.solvesStretches ? FILL_REACH : 0;
    for (let leg = greater(0, first - lag); leg < (after < plan.route.last ? after - lag : after); leg += 2)
      loader.fill(leg, leg + 1, FILL_REACH);
    loader.firstJoined = 0;
    this.first = after;
  }

  private solveStretch(after: Int): void {
    const { plan, stretch, lp, hauls, first } = this;
    const lastStop = lesser(plan.route.last, after + LOOK_AHEAD);
    stretch.clear();
    for (let stop = first; stop <= lastStop; stop++) stretch.push(plan.route.nodes[stop]);
    lp.program.firstStop = first;
    hauls.count = 0;
    lp.solve(stretch, hauls);
    lp.roundDown(hauls);
    // In the order of their sales, so that each finds the cash that those before it earned.
    for (let to = 1; to <= stretch.last; to++) {
      for (let at = 0; at < hauls.count; at++) {
        const from = first + hauls.from[at];
        if (hauls.to[at] === to && from >= first && from < after)
          this.add(hauls.ask[at], hauls.bid[at], from, first + to, hauls.units[at]);
      }
    }
  }

  /** The cash may lack what fractions earned, or what slippage takes. */
  private add(ask: Int, bid: Int, from: Int, to: Int, wanted: number): void {
    const { plan } = this;
    const { good, price } = plan.problem.market;
    const left = Math.min(wanted, Math.min(plan.unitsLeft(from, ask), plan.unitsLeft(to, bid)));
    const units = plan.unitsThatFit(left, good[ask], price[ask], from, to);
    if (!(units > 0)) return;
    plan.add(ask, bid, from, to, units, plan.hauls.count);
    let isPaidFor = true;
    for (let leg = from; leg < to; leg++) if (plan.freeCash[leg] < 0) isPaidFor = false;
    if (!isPaidFor) plan.change(plan.hauls.count - 1, -units);
  }
}
