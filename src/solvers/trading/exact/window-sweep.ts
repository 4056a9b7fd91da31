// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import { HaulList } from "../haul-list.js";
import type { Incumbent } from "./incumbent.js";
import type { PricedHaul } from "./priced-hauls.js";
import { SubMip } from "./sub-mip.js";

const NEW_HAULS_PER_WINDOW = 40;
const STRIDE = 2;
const ORDERS_PER_SIDE = 3;

/** On a long route one tree mends only its last few legs. So this frees a few stops' trades at a time: fix and optimise. */
export class WindowSweep {
  /** The window's first leg. */
  private first: Int;
  private window: SubMip | null = null;

  /** A window has `width` legs, and is given up at `workLimit`. */
  constructor(
    private readonly incumbent: Incumbent,
    private readonly hauls: readonly PricedHaul[],
    private readonly width: Int,
    private readonly workLimit: number,
  ) {
    this.first = STRIDE - width;
  }

  get isDone(): boolean {
    const { route, profit } = this.incumbent;
    return profit === -Infinity || this.width >= route.last || this.first >= route.last - 1;
  }

  step(): void {
    if (!this.window)
      this.window = new SubMip(this.incumbent, this.fixedHauls(), this.freeHauls(), ORDERS_PER_SIDE, true);
    const window = this.window as SubMip;
    window.step();
    if (!window.isDone && window.work <= this.workLimit) return;
    this.window = null;
    this.first += STRIDE;
  }

  private crosses(from: Int, to: Int): boolean {
    const { first, width } = this;
    return (
      (from < first + width && to > first) || (to > this.incumbent.route.last && to - this.incumbent.route.last > first)
    );
  }

  private fixedHauls(): HaulList {
    const { ask, bid, from, to, units, count } = this.incumbent.hauls;
    const fixed = new HaulList();
    for (let at = 0; at < count; at++)
      if (!this.crosses(from[at], to[at])) fixed.push(ask[at], bid[at], from[at], to[at], units[at]);
    return fixed;
  }

  /** The hauls in use across the window, and the best few others that stay close to it. */
  private freeHauls(): PricedHaul[] {
    const { hauls, first, width } = this;
    const free: PricedHaul[] = [];
    let added = 0;
    for (let index = 0; index < hauls.length; index++) {
      const { ask, bid, from, to } = hauls[index];
      if (!this.crosses(from, to)) continue;
      const isInUse = this.incumbent.hauls.indexOf(ask, bid, from, to) >= 0;
      if (isInUse || (from >= first - 1 && to <= first + width + 1 && added++ < NEW_HAULS_PER_WINDOW))
        free.push(hauls[index]);
    }
    return free;
  }
}
