// Kernel file: it keeps to the dialect in docs/architecture.md.
import { grownInts } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";
import { type Contracts, cashFlowOf, contractOf, isLoading } from "../problem/contracts.js";
import type { Handling } from "./solution.js";

/** The contracts that a route handles, and what that does to its hold and its cash. */
export class Consignments {
  count: Int = 0;
  /** By handling, in order. */
  stops: Int32Array = new Int32Array(0);
  steps: Int32Array = new Int32Array(0);

  constructor(
    private readonly contracts: Contracts,
    private readonly resources: Int,
  ) {}

  add(stop: Int, step: Int): void {
    const { count } = this;
    if (count === this.stops.length) {
      this.stops = grownInts(this.stops, 2 * count + 16);
      this.steps = grownInts(this.steps, 2 * count + 16);
    }
    this.stops[count] = stop;
    this.steps[count] = step;
    this.count++;
  }

  /** What a handling adds to the cash. */
  cashFlow(index: Int): number {
    return cashFlowOf(this.contracts, this.steps[index]);
  }

  /** What a handling adds to the profit. */
  reward(index: Int): number {
    const step = this.steps[index];
    return isLoading(step) ? 0 : this.contracts.reward[contractOf(step)];
  }

  /** What a handling frees of a resource of the hold: less than 0 for a loading. */
  roomFreed(index: Int, resource: Int): number {
    const step = this.steps[index];
    const size = this.contracts.size[contractOf(step) * this.resources + resource];
    return isLoading(step) ? -size : size;
  }

  /** Whether a handling is a loading that an unloading follows at the same stop, so that hold and cash may be tighter than on any leg. */
  isPeak(index: Int): boolean {
    const { stops, steps } = this;
    const next = index + 1;
    return next < this.count && stops[next] === stops[index] && isLoading(steps[index]) && !isLoading(steps[next]);
  }

  toArray(): Handling[] {
    const handlings: Handling[] = [];
    for (let index = 0; index < this.count; index++)
      handlings.push({ stop: this.stops[index], step: this.steps[index] });
    return handlings;
  }
}
