import { greater, grownFloats, toInt } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";
import type { Haul, Solution } from "../route/solution.js";

/** Numbers in a row: the form in which jobs and replies enter and leave the kernel. They are taken as they were put. */
export class Message {
  private cursor: Int = 0;

  constructor(
    public numbers: Float64Array,
    public length: Int,
  ) {}

  get hasMore(): boolean {
    return this.cursor < this.length;
  }

  /** Empties it, for another use. */
  clear(): Message {
    this.length = 0;
    this.cursor = 0;
    return this;
  }

  put(value: number): Message {
    if (this.length === this.numbers.length) this.numbers = grownFloats(this.numbers, greater(256, 2 * this.length));
    this.numbers[this.length++] = value;
    return this;
  }

  take(): number {
    return this.numbers[this.cursor++];
  }

  takeInt(): Int {
    return toInt(this.take());
  }

  putFlag(flag: boolean): Message {
    return this.put(flag ? 1 : 0);
  }

  takeFlag(): boolean {
    return this.take() > 0;
  }

  putFloats(values: Float64Array): Message {
    return this.put(values.length).putAll(values);
  }

  /** Without their count. */
  putAll(values: Float64Array): Message {
    for (let index = 0; index < values.length; index++) this.put(values[index]);
    return this;
  }

  takeFloats(): Float64Array {
    const values = new Float64Array(this.takeInt());
    for (let index = 0; index < values.length; index++) values[index] = this.take();
    return values;
  }

  /** A copy of all that has not been taken. */
  takeRest(): Float64Array {
    const values = new Float64Array(this.length - this.cursor);
    for (let index = 0; index < values.length; index++) values[index] = this.take();
    return values;
  }

  putRoute(route: readonly Int[]): Message {
    this.put(route.length);
    for (let stop = 0; stop < route.length; stop++) this.put(route[stop]);
    return this;
  }

  takeRoute(): Int[] {
    const route: Int[] = [];
    for (let left = this.takeInt(); left > 0; left--) route.push(this.takeInt());
    return route;
  }

  putSolution(solution: Solution): Message {
    const { route, hauls, profit } = solution;
    this.putRoute(route).put(hauls.length);
    for (let index = 0; index < hauls.length; index++) {
      const { ask, bid, from, to, units } = hauls[index];
      this.put(ask).put(bid).put(from).put(to).put(units);
    }
    return this.put(profit);
  }

  takeSolution(): Solution {
    const route = this.takeRoute();
    const hauls: Haul[] = [];
    for (let left = this.takeInt(); left > 0; left--) {
      const ask = this.takeInt();
      const bid = this.takeInt();
      const from = this.takeInt();
      const to = this.takeInt();
      hauls.push({ ask, bid, from, to, units: this.take() });
    }
    return { route, hauls, profit: this.take() };
  }

  putSolutions(solutions: readonly Solution[]): void {
    this.put(solutions.length);
    for (let index = 0; index < solutions.length; index++) this.putSolution(solutions[index]);
  }

  takeSolutions(): Solution[] {
    const solutions: Solution[] = [];
    for (let left = this.takeInt(); left > 0; left--) solutions.push(this.takeSolution());
    return solutions;
  }
}

export function emptyMessage(): Message {
  return new Message(new Float64Array(0), 0);
}
