// Kernel file: it keeps to the dialect in docs/architecture.md.
import { bit, type Int } from "./primitives.js";

/** The knapsack with split items, in reusable arrays. The split item is found by partitioning, as Balas and Zemel do. */
export class FractionalKnapsack {
  count: Int = 0;
  /** By item. */
  readonly weight: Float64Array;
  private readonly value: Float64Array;
  private readonly units: Float64Array;
  private readonly density: Float64Array;
  private readonly undecided: Int32Array;
  /** In the last solution: denser items are taken whole, and those of this density by a share. */
  private splitDensity: number = 0;
  private splitShare: number = 0;

  constructor(mostItems: Int) {
    this.weight = new Float64Array(mostItems);
    this.value = new Float64Array(mostItems);
    this.units = new Float64Array(mostItems);
    this.density = new Float64Array(mostItems);
    this.undecided = new Int32Array(mostItems + 1);
  }

  /** `value`, which must be above 0, and `weight` are of one unit. Returns the item's index. */
  add(value: number, weight: number, units: number): Int {
    this.value[this.count] = value;
    this.weight[this.count] = weight;
    this.units[this.count] = units;
    return this.count++;
  }

  /** The units of an item in the last solution. */
  taken(item: Int): number {
    const density = this.density[item];
    if (density > this.splitDensity) return this.units[item];
    return density === this.splitDensity && this.splitShare > 0 ? this.splitShare * this.units[item] : 0;
  }

  solve(capacity: number): number {
    const { value, units, weight, density, undecided } = this;
    let count = 0;
    let total: number = 0;
    let allValue: number = 0;
    let allWeight: number = 0;
    for (let item = 0; item < this.count; item++) {
      density[item] = value[item] / weight[item];
      const isFree = weight[item] === 0 || units[item] === Infinity;
      if (isFree) total += units[item] * value[item];
      else allWeight += units[item] * weight[item];
      allValue += units[item] * value[item];
      undecided[count] = item;
      count += bit(!isFree);
    }
    this.splitDensity = -1;
    if (allWeight <= capacity) return allValue;
    for (let room = capacity; count > 0; ) {
      const pivot = density[undecided[count >> 1]];
      let denser: number = 0;
      let denserValue: number = 0;
      let equal: number = 0;
      for (let index = 0; index < count; index++) {
        const item = undecided[index];
        const isDenser = bit(density[item] > pivot) as number;
        denser += isDenser * units[item] * weight[item];
        denserValue += isDenser * units[item] * value[item];
        equal += (bit(density[item] === pivot) as number) * units[item] * weight[item];
      }
      const fits = denser <= room;
      if (fits && denser + equal > room) {
        this.splitDensity = pivot;
        this.splitShare = (room - denser) / equal;
        return total + denserValue + (room - denser) * pivot;
      }
      if (fits) total += denserValue + equal * pivot;
      if (fits) room -= denser + equal;
      count = this.keepBeyond(pivot, fits ? -1 : 1, count);
    }
    return total;
  }

  /** Keeps the undecided items on one side of a density. Counting is quicker than a branch that cannot be foreseen. */
  private keepBeyond(pivot: number, side: number, count: Int): Int {
    const { undecided, density } = this;
    let kept = 0;
    for (let index = 0; index < count; index++) {
      const item = undecided[index];
      undecided[kept] = item;
      kept += bit(side * density[item] > side * pivot);
    }
    return kept;
  }
}
