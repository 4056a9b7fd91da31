// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import type { Problem } from "../problem/problem.js";

/** What the routes of all ships serve together. They keep it up to date as they change. */
export class Coverage {
  /** By node: the stops there, and the ship that made one last. */
  readonly stops: Int32Array;
  readonly caller: Int32Array;
  /** By contract: its loadings, and the ship that had one last. */
  readonly loadings: Int32Array;
  readonly carrier: Int32Array;
  /** The contracts that some route has. */
  carriedCount: Int = 0;
  /** Required nodes and contracts that no route has. */
  missing: Int;
  /** Of the nodes that any route has. */
  prizeTotal: number = 0;

  /** `prizes` is by node, or empty. */
  constructor(
    private readonly problem: Problem,
    readonly prizes: Float64Array,
  ) {
    const { nodeCount, contracts } = problem;
    this.stops = new Int32Array(nodeCount);
    this.caller = new Int32Array(nodeCount);
    this.loadings = new Int32Array(contracts.count);
    this.carrier = new Int32Array(contracts.count);
    this.missing = problem.requiredCount + contracts.requiredCount;
  }

  /** `change` is 1 or -1, here and below. */
  countStop(node: Int, ship: Int, change: Int): void {
    const before = this.stops[node];
    this.stops[node] = before + change;
    if (change > 0) this.caller[node] = ship;
    if (before > 0 && before + change > 0) return;
    this.missing -= change * this.problem.required[node];
    this.prizeTotal += this.prizeAt(node) * change;
  }

  prizeAt(node: Int): number {
    return this.prizes.length > 0 ? this.prizes[node] : 0;
  }

  /** Sums the prizes anew, free of the rounding that changes pile up. */
  recount(): void {
    const { prizes, stops } = this;
    this.prizeTotal = 0;
    for (let node = 0; node < prizes.length; node++) if (stops[node] > 0) this.prizeTotal += prizes[node];
  }

  countLoading(contract: Int, ship: Int, change: Int): void {
    const before = this.loadings[contract];
    this.loadings[contract] = before + change;
    if (change > 0) this.carrier[contract] = ship;
    this.carriedCount += change;
    if (before === 0 || before + change === 0) this.missing -= change * this.problem.contracts.required[contract];
  }
}
