import type { IntegerProgram } from "./dual-simplex.js";

const MOST_STATES = 1_000_000;

/** Some units of one column, taken together or not at all. */
interface Item {
  readonly column: number;
  readonly units: number;
  readonly weight: number;
  readonly value: number;
}

/** The greedy load, with some items switched in or out. */
interface State {
  readonly weight: number;
  readonly value: number;
  readonly switched: number;
  readonly before: State | undefined;
}

/** Whether one row is all that ties the columns together. */
export function isKnapsack({ rightSide, matrix, objective }: IntegerProgram): boolean {
  return (
    rightSide.length === 1 &&
    rightSide[0] >= 0 &&
    matrix.every((weight) => weight >= 0) &&
    objective.every((value) => value > 0)
  );
}

/**
 * Dynamic programming outward from the item at which the greedy load breaks off, after Pisinger's expanding core. Merging
 * loads of equal weight copes with the many near ties that drown a tree. It stands in for `BranchAndBound`.
 */
export class Knapsack {
  done = false;
  work = 0;
  openBound = Infinity;

  private readonly items: Item[] = [];
  private readonly capacity: number;
  private readonly breakItem: number;
  /** By rising weight, and so by rising value. */
  private states: State[];
  /** The next items that may be switched out and in. */
  private nextOut: number;
  private nextIn: number;

  constructor(
    private readonly program: IntegerProgram,
    public cutoff: number,
    private readonly onWhole: (units: Float64Array) => void,
  ) {
    const { objective, matrix, most, rightSide } = program;
    objective.forEach((value, column) => {
      // Lots of 1, 2, 4 and so on add up to any number of units.
      for (let left = most[column], lot = 1; left > 0; left -= lot, lot *= 2) {
        const units = Math.min(lot, left);
        this.items.push({ column, units, weight: units * matrix[column], value: units * value });
      }
    });
    this.items.sort((a, b) => a.weight / a.value - b.weight / b.value);
    this.capacity = rightSide[0];
    let [weight, value, count] = [0, 0, 0];
    for (; count < this.items.length && weight + this.items[count].weight <= this.capacity; count++) {
      weight += this.items[count].weight;
      value += this.items[count].value;
    }
    [this.breakItem, this.nextOut, this.nextIn] = [count, count - 1, count];
    this.states = [{ weight, value, switched: -1, before: undefined }];
    this.work = this.items.length;
  }

  advance(work: number): void {
    for (const limit = this.work + work; !this.done && this.work < limit; ) {
      this.prune();
      const canGrow = this.nextIn < this.items.length || this.nextOut >= 0;
      this.done = !canGrow || this.states.length === 0 || this.states.length > MOST_STATES;
      if (this.done) return;
      const addsNext =
        this.nextOut < 0 ||
        (this.nextIn < this.items.length && this.nextIn - this.breakItem < this.breakItem - this.nextOut);
      this.merge(addsNext ? this.nextIn++ : this.nextOut--, addsNext ? 1 : -1);
      this.work += 20 * this.states.length;
    }
  }

  /** Room left over is at best filled at the next item's rate, and overweight at best shed at the last one's. */
  private prune(): void {
    const { items, capacity } = this;
    const best = this.states.findLast(({ weight }) => weight <= capacity);
    if (best && best.value > this.cutoff) this.onWhole(this.unitsOf(best));
    const rateOf = (item: Item | undefined, otherwise: number): number => (item ? item.value / item.weight : otherwise);
    const [inRate, outRate] = [rateOf(items[this.nextIn], 0), rateOf(items[this.nextOut], Infinity)];
    this.openBound = -Infinity;
    this.states = this.states.filter(({ weight, value }) => {
      const bound = value + (capacity - weight) * (weight <= capacity ? inRate : outRate);
      if (bound > this.cutoff) this.openBound = Math.max(this.openBound, bound);
      return bound > this.cutoff;
    });
  }

  private merge(switched: number, sign: number): void {
    const { states } = this;
    const [extraWeight, extraValue] = [sign * this.items[switched].weight, sign * this.items[switched].value];
    const merged: State[] = [];
    for (let same = 0, changed = 0, richest = -Infinity; same < states.length || changed < states.length; ) {
      const takesSame =
        changed === states.length ||
        (same < states.length && states[same].weight <= states[changed].weight + extraWeight);
      const state = states[takesSame ? same++ : changed++];
      const value = takesSame ? state.value : state.value + extraValue;
      if (value <= richest) continue;
      richest = value;
      const weight = takesSame ? state.weight : state.weight + extraWeight;
      // Equal weights can differ by rounding.
      if (merged.length > 0 && weight - merged[merged.length - 1].weight <= 1e-13 * weight) merged.pop();
      merged.push(takesSame ? state : { weight, value, switched, before: state });
    }
    this.states = merged;
  }

  private unitsOf(last: State): Float64Array {
    const units = new Float64Array(this.program.objective.length);
    for (const item of this.items.slice(0, this.breakItem)) units[item.column] += item.units;
    for (let state = last; state.before; state = state.before) {
      const item = this.items[state.switched];
      units[item.column] += state.switched < this.breakItem ? -item.units : item.units;
    }
    return units;
  }
}
