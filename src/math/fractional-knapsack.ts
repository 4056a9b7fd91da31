import { grownFloats } from "./numbers.js";

/** The knapsack with split items, in reusable arrays. Few items fill it, so they are picked one by one and not sorted. */
export class FractionalKnapsack {
  count = 0;
  /** By item. `taken` is set by `solve`. */
  value: Float64Array = new Float64Array(16);
  units: Float64Array = new Float64Array(16);
  weight: Float64Array = new Float64Array(16);
  taken: Float64Array = new Float64Array(16);
  private density: Float64Array = new Float64Array(16);

  /** `value`, which must be above 0, and `weight` are of one unit. Returns the item's index. */
  add(value: number, weight: number, units: number): number {
    if (this.count === this.value.length)
      for (const field of ["value", "units", "weight", "taken", "density"] as const)
        this[field] = grownFloats(this[field], 2 * this.count);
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
