// Kernel file: it keeps to the dialect in docs/architecture.md.
import { toInt } from "../numbers.js";
import type { Int } from "../primitives.js";
import { ROUNDING_ERROR } from "../tolerance.js";
import type { IncumbentCallback, IntegerProgram, IntegerSolver } from "./program.js";

const MOST_STATES = 1_000_000;

/** Some units of one column, taken together or not at all. */
interface Item {
  readonly column: Int;
  readonly units: number;
  readonly weight: number;
  readonly value: number;
}

/** The greedy load, with some items switched in or out. */
interface State {
  readonly weight: number;
  readonly value: number;
  readonly switched: Int;
  readonly before: State | null;
}

/** Whether one row is all that ties the columns together. */
export function isKnapsack(program: IntegerProgram): boolean {
  const { rightSide, matrix, objective } = program;
  if (rightSide.length !== 1 || rightSide[0] < 0 || program.wholeColumns < objective.length) return false;
  for (let column = 0; column < objective.length; column++) {
    if (matrix[column] < 0 || objective[column] <= 0) return false;
  }
  return true;
}

/** The most valuable for its weight first. Lots of 1, 2, 4 and so on add up to any number of units. */
function itemsOf(program: IntegerProgram): Item[] {
  const { objective, matrix, most } = program;
  const items: Item[] = [];
  for (let column = 0; column < objective.length; column++) {
    for (let left = most[column], lot: number = 1; left > 0; left -= lot, lot *= 2) {
      const units = Math.min(lot, left);
      items.push({ column, units, weight: units * matrix[column], value: units * objective[column] });
    }
  }
  return items.sort((a: Item, b: Item): Int => toInt(Math.sign(a.weight / a.value - b.weight / b.value)));
}

/**
 * Dynamic programming outward from the item at which the greedy load breaks off, after Pisinger's expanding core. Merging
 * loads of equal weight copes with the many near ties that drown a tree.
 */
export class Knapsack implements IntegerSolver {
  private done: boolean = false;
  private work: number;
  private bound: number = Infinity;

  private readonly items: Item[];
  private readonly capacity: number;
  private readonly breakItem: Int;
  /** By rising weight, and so by rising value. */
  private states: State[];
  /** The next items that may be switched out and in. */
  private nextOut: Int;
  private nextIn: Int;

  constructor(
    private readonly program: IntegerProgram,
    private readonly callback: IncumbentCallback,
  ) {
    const items = itemsOf(program);
    const capacity = program.rightSide[0];
    let weight: number = 0;
    let value: number = 0;
    let count = 0;
    for (; count < items.length && weight + items[count].weight <= capacity; count++) {
      weight += items[count].weight;
      value += items[count].value;
    }
    this.items = items;
    this.capacity = capacity;
    this.breakItem = count;
    this.nextOut = count - 1;
    this.nextIn = count;
    this.states = [{ weight, value, switched: -1, before: null }];
    this.work = items.length;
  }

  advance(work: number): void {
    const limit = this.work + work;
    while (!this.done && this.work < limit) {
      this.offerBest();
      this.prune();
      const canAdd = this.nextIn < this.items.length;
      this.done = !(canAdd || this.nextOut >= 0) || this.states.length === 0 || this.states.length > MOST_STATES;
      if (this.done) return;
      if (this.nextOut < 0 || (canAdd && this.nextIn - this.breakItem < this.breakItem - this.nextOut)) {
        this.merge(this.nextIn++, 1);
      } else {
        this.merge(this.nextOut--, -1);
      }
      this.work += 20 * this.states.length;
    }
  }

  workDone(): number {
    return this.work;
  }

  isDone(): boolean {
    return this.done;
  }

  openBound(): number {
    return this.bound;
  }

  private offerBest(): void {
    const { states, callback } = this;
    let best = states.length - 1;
    while (best >= 0 && states[best].weight > this.capacity) best--;
    if (best >= 0 && states[best].value > callback.cutoff()) callback.consider(this.unitsOf(states[best]));
  }

  /** Room left over is at best filled at the next item's rate, and overweight at best shed at the last one's. */
  private prune(): void {
    const { items, capacity, states, nextIn, nextOut } = this;
    const cutoff = this.callback.cutoff();
    const inRate = nextIn < items.length ? items[nextIn].value / items[nextIn].weight : 0;
    const outRate = nextOut >= 0 ? items[nextOut].value / items[nextOut].weight : Infinity;
    let kept = 0;
    this.bound = -Infinity;
    for (let index = 0; index < states.length; index++) {
      const { weight, value } = states[index];
      const bound = value * (1 + ROUNDING_ERROR) + (capacity - weight) * (weight <= capacity ? inRate : outRate);
      if (!(bound > cutoff)) continue;
      this.bound = Math.max(this.bound, bound);
      states[kept++] = states[index];
    }
    states.length = kept;
  }

  private merge(switched: Int, sign: number): void {
    const { states } = this;
    const extraWeight = sign * this.items[switched].weight;
    const extraValue = sign * this.items[switched].value;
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
      if (takesSame) merged.push(state);
      else merged.push({ weight, value, switched, before: state });
    }
    this.states = merged;
  }

  private unitsOf(last: State): Float64Array {
    const { items, breakItem } = this;
    const units = new Float64Array(this.program.objective.length);
    for (let index = 0; index < breakItem; index++) units[items[index].column] += items[index].units;
    for (let state = last; state.before; state = state.before as State) {
      const item = items[state.switched];
      units[item.column] += state.switched < breakItem ? -item.units : item.units;
    }
    return units;
  }
}
