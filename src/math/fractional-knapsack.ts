/** The knapsack with split items, in reusable arrays. Few items fill it, so they are picked one by one and not sorted. */
export class FractionalKnapsack {
  count = 0;
  /** By item. `taken` is set by `solve`. */
  readonly value: Float64Array;
  readonly units: Float64Array;
  readonly weight: Float64Array;
  readonly taken: Float64Array;
  private readonly density: Float64Array;

  constructor(mostItems: number) {
    this.value = new Float64Array(mostItems);
    this.units = new Float64Array(mostItems);
    this.weight = new Float64Array(mostItems);
    this.taken = new Float64Array(mostItems);
    this.density = new Float64Array(mostItems);
  }

  /** `value`, which must be above 0, and `weight` are of one unit. Returns the item's index. */
  add(value: number, weight: number, units: number): number {
    this.value[this.count] = value;
    this.weight[this.count] = weight;
    this.units[this.count] = units;
    return this.count++;
  }

  solve(capacity: number): number {
    const { value, units, weight, taken, density, count } = this;
    let fullest = 0;
    for (let item = 0; item < count; item++) if (weight[item] > 0) fullest += units[item] * weight[item];
    let total = 0;
    for (let item = 0; item < count; item++) {
      const fits = fullest <= capacity || weight[item] === 0;
      taken[item] = fits ? units[item] : 0;
      density[item] = fits ? 0 : value[item] / weight[item];
      total += taken[item] * value[item];
    }
    for (let room = capacity; fullest > capacity && room > 0; ) {
      let best = 0;
      for (let item = 1; item < count; item++) if (density[item] > density[best]) best = item;
      if (density[best] === 0) break;
      const used = Math.min(room, units[best] * weight[best]);
      taken[best] = used / weight[best];
      total += used * density[best];
      room -= used;
      density[best] = 0;
    }
    return total;
  }
}
