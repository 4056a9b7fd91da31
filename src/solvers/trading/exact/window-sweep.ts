import type { Int } from "../../../math/primitives.js";
import { ABOARD } from "../../problem/problem.js";
import { Extension } from "./sub-mip.js";
import { HaulList } from "../haul-list.js";
import type { Incumbent } from "./incumbent.js";
import type { PricedHaul } from "./priced-hauls.js";

const NEW_HAULS_PER_WINDOW = 40;
const STRIDE = 2;

/** On a long route one tree mends only its last few legs. So this frees a few stops' trades at a time. */
export class WindowSweep {
  /** The window's first leg. */
  private first: Int;
  private window: Extension | null = null;

  /** A window has `width` legs, and is given up after `patience` work. */
  constructor(
    private readonly incumbent: Incumbent,
    private readonly hauls: readonly PricedHaul[],
    private readonly width: Int,
    private readonly patience: number,
  ) {
    this.first = STRIDE - width;
  }

  get isDone(): boolean {
    const { route, profit } = this.incumbent;
    return profit === -Infinity || this.width >= route.last || this.first >= route.last - 1;
  }

  step(): void {
    if (!this.window) this.window = new Extension(this.incumbent, this.fixedHauls(), this.freeHauls(), true);
    const window = this.window as Extension;
    window.step();
    if (!window.isDone && window.work <= this.patience) return;
    this.window = null;
    this.first += STRIDE;
  }

  private crosses(from: Int, to: Int): boolean {
    return from < this.first + this.width && to > this.first;
  }

  private fixedHauls(): HaulList {
    const { hauls, route, stowage } = this.incumbent;
    const { node } = stowage.problem.market;
    const fixed = new HaulList();
    for (let index = 0; index < hauls.count; index++) {
      const ask = hauls.ask[index];
      const from = node[ask] === ABOARD ? 0 : route.stopOf[node[ask]];
      if (!this.crosses(from, route.stopOf[node[hauls.bid[index]]]))
        fixed.push(ask, hauls.bid[index], hauls.units[index]);
    }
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
      const isInUse = this.incumbent.hauls.indexOf(ask, bid) >= 0;
      if (isInUse || (from >= first - 1 && to <= first + width + 1 && added++ < NEW_HAULS_PER_WINDOW))
        free.push(hauls[index]);
    }
    return free;
  }
}
