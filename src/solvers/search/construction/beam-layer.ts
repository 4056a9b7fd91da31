// Kernel file: it keeps to the dialect in docs/architecture.md.
import { toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { HaulList } from "../../trading/haul-list.js";

const NO_SALES = new Float64Array(0);

/** A route so far, in the beam. */
export class Label {
  readonly stop: Int;
  time: number = 0;
  /** The share of the voyage's time or stops that is used. */
  progress: number = 0;
  opportunityCostTo: number = 0;
  profit: number = 0;
  score: number = 0;
  standing: number = 0;
  /** Ask, bid, first stop and units of each haul that ends here. */
  sales: Float64Array = NO_SALES;

  constructor(
    readonly node: Int,
    readonly before: Label | null,
  ) {
    this.stop = before ? before.stop + 1 : 0;
  }

  keepSales(hauls: HaulList, first: Int): void {
    if (hauls.count === first) return;
    const sales = new Float64Array(4 * (hauls.count - first));
    for (let index = first, at = 0; index < hauls.count; index++, at += 4) {
      sales[at] = hauls.ask[index];
      sales[at + 1] = hauls.bid[index];
      sales[at + 2] = hauls.from[index];
      sales[at + 3] = hauls.units[index];
    }
    this.sales = sales;
  }

  addSalesTo(hauls: HaulList): void {
    const { sales } = this;
    for (let at = 0; at < sales.length; at += 4)
      hauls.push(toInt(sales[at]), toInt(sales[at + 1]), toInt(sales[at + 2]), this.stop, sales[at + 3]);
  }

  /** Makes labels of one layer comparable, though some are further on than others. */
  standingAt(rate: number): number {
    return this.score - rate * this.progress;
  }
}

/** The labels at about one point of the voyage, the best one at each node. */
export class BeamLayer {
  private readonly labels: Label[] = [];
  /** By node: one more than the index of its label. */
  private readonly placeOf: Int32Array;

  constructor(nodeCount: Int) {
    this.placeOf = new Int32Array(nodeCount);
  }

  wants(node: Int, standing: number, rate: number): boolean {
    const place = this.placeOf[node];
    return place === 0 || this.labels[place - 1].standingAt(rate) < standing;
  }

  admit(label: Label): void {
    const place = this.placeOf[label.node];
    if (place > 0) this.labels[place - 1] = label;
    else this.placeOf[label.node] = this.labels.push(label);
  }

  /** The best first. Nothing may be admitted after this. */
  ranked(rate: number): Label[] {
    const { labels } = this;
    for (let index = 0; index < labels.length; index++) labels[index].standing = labels[index].standingAt(rate);
    return labels.sort((one: Label, other: Label): Int => toInt(Math.sign(other.standing - one.standing)));
  }
}
