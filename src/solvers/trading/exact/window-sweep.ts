// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { profitTolerance, roundingNoise } from "../../../math/tolerance.js";
import { HaulList } from "../haul-list.js";
import type { Incumbent } from "./incumbent.js";
import type { HaulPricer, PricedHaul } from "./priced-hauls.js";
import { type HaulJudge, SubMip } from "./sub-mip.js";

const NEW_HAULS_PER_WINDOW: Int = 40;
const MOST_FREED_HAULS: Int = 120;
const ORDERS_PER_SIDE: Int = 3;
/** Telling the incumbent takes as long as the route is, so it is done once for each window and this many legs. */
const LEGS_PER_REPORT: Int = 64;

/**
 * On a long route one tree mends only its last few legs. So this frees a few stops' trades at a time: fix and optimise.
 * It changes the incumbent's load plan in place, and nothing else may use that until it is done.
 */
export class WindowSweep implements HaulJudge {
  /** The window's first leg. */
  private first: Int;
  private window: SubMip | null = null;
  /** The best hauls for the window so far, and the route's profit with them. */
  private readonly best: HaulList = new HaulList();
  private bestProfit: number = 0;
  private unreported: Int = 0;

  /** A window has `width` legs, begins `stride` legs after the one before, and is given up at `workLimit`. */
  constructor(
    private readonly incumbent: Incumbent,
    private readonly pricer: HaulPricer,
    private readonly width: Int,
    private readonly stride: Int,
    private readonly workLimit: number,
  ) {
    this.first = stride - width;
    incumbent.plan.load(incumbent.route, incumbent.hauls);
  }

  get isDone(): boolean {
    const { route, profit } = this.incumbent;
    return profit === -Infinity || this.width >= route.last || this.first >= route.last - 1;
  }

  step(): void {
    const { plan } = this.incumbent;
    if (!this.window) this.window = this.freeWindow();
    const window = this.window as SubMip;
    window.step();
    if (!window.isDone && window.work <= this.workLimit) return;
    this.add(this.best);
    this.window = null;
    this.first += this.stride;
    if (++this.unreported * LEGS_PER_REPORT < plan.route.last && !this.isDone) return;
    this.unreported = 0;
    if (plan.profit <= this.incumbent.profit + roundingNoise(plan.profit)) return;
    this.best.copyFrom(plan.hauls);
    if (!this.incumbent.consider(this.best)) plan.load(plan.route, this.incumbent.hauls);
  }

  /** Any gain on the route's own best counts, even below the threshold. */
  cutoff(): number {
    return (
      this.bestProfit + profitTolerance(this.bestProfit) / (1 + toInt(this.incumbent.route.last / LEGS_PER_REPORT))
    );
  }

  consider(hauls: HaulList): boolean {
    const { plan } = this.incumbent;
    const fixed = plan.hauls.count;
    this.add(hauls);
    const isBetter = plan.profit > this.bestProfit && plan.isFeasible(fixed);
    if (isBetter) {
      this.bestProfit = plan.profit;
      this.best.copyFrom(hauls);
    }
    for (let at = plan.hauls.count - 1; at >= fixed; at--) plan.change(at, -plan.hauls.units[at]);
    return isBetter;
  }

  private add(hauls: HaulList): void {
    const { plan } = this.incumbent;
    const { ask, bid, from, to, units } = hauls;
    for (let at = 0; at < hauls.count; at++) plan.add(ask[at], bid[at], from[at], to[at], units[at], plan.hauls.count);
  }

  /** Takes the hauls that use the window off the plan. They and the best few others close to it are then chosen anew. */
  private freeWindow(): SubMip {
    const { best, pricer, first, width } = this;
    const { plan } = this.incumbent;
    const { ask, bid, from, to, units } = plan.hauls;
    const free: PricedHaul[] = [];
    best.count = 0;
    this.bestProfit = plan.profit;
    for (let at = plan.hauls.count - 1; at >= 0 && best.count < MOST_FREED_HAULS; at--) {
      if (!this.crosses(from[at], to[at])) continue;
      if (best.indexOf(ask[at], bid[at], from[at], to[at]) < 0)
        free.push(pricer.haul(ask[at], bid[at], from[at], to[at], 0));
      best.push(ask[at], bid[at], from[at], to[at], units[at]);
      plan.change(at, -units[at]);
    }
    const others = pricer.best(greater(0, first - 1), first + width + 1, 4 * NEW_HAULS_PER_WINDOW, -Infinity);
    for (let index = 0, added = 0; index < others.length && added < NEW_HAULS_PER_WINDOW; index++) {
      const haul = others[index];
      const isSpent = plan.unitsLeft(haul.from, haul.ask) < 1 || plan.unitsLeft(haul.to, haul.bid) < 1;
      if (isSpent || !this.crosses(haul.from, haul.to) || best.indexOf(haul.ask, haul.bid, haul.from, haul.to) >= 0)
        continue;
      free.push(haul);
      added++;
    }
    return new SubMip(plan, free, best, ORDERS_PER_SIDE, this);
  }

  private crosses(from: Int, to: Int): boolean {
    const { first, width } = this;
    const { last } = this.incumbent.route;
    return (from < first + width && to > first) || (to > last && to - last > first);
  }
}
