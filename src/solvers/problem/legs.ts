import type { Instance } from "../../model/instance.js";
import { type Sailing, sailingOf } from "../../model/travel.js";

/** The node after the last stop of an open voyage. It is no port, and every stop reaches it for free. */
export const NOWHERE = -1;

/** Up to here a table of legs is small and quick to fill; beyond, a leg is computed when asked for. */
const MOST_TABLED_NODES = 400;

/**
 * The legs between a problem's nodes. A leg's time includes the stay at the port that it leaves, and its cost the
 * fee of the port that it reaches. A missing leg has infinite time and cost.
 */
export class Legs {
  /** Whether no detour is quicker than the direct leg. */
  readonly isMetric: boolean;
  readonly endsAnywhere: boolean;
  private readonly size: number;
  private readonly tabled: boolean;
  /** Time and cost side by side, since they are read together. */
  private readonly table: Float64Array;
  private readonly sailing: Sailing;
  readonly stay: Float64Array;
  readonly fee: Float64Array;

  constructor(
    instance: Instance,
    private readonly portOf: Int32Array,
  ) {
    const size = portOf.length;
    this.size = size;
    this.endsAnywhere = portOf[size - 1] === NOWHERE;
    this.isMetric = instance.travel.time === undefined && instance.travel.maxLeg === undefined;
    this.sailing = sailingOf(instance);
    this.stay = Float64Array.from(portOf, (port, node) => (node === 0 ? 0 : (instance.ports[port]?.stay ?? 0)));
    this.fee = Float64Array.from(portOf, (port) => instance.ports[port]?.fee ?? 0);
    this.tabled = size <= MOST_TABLED_NODES;
    this.table = new Float64Array(this.tabled ? 2 * size * size : 0);
    for (let from = 0; this.tabled && from < size; from++) {
      for (let to = 0; to < size; to++) {
        this.table[2 * (from * size + to)] = this.computeTime(from, to);
        this.table[2 * (from * size + to) + 1] = this.computeCost(from, to);
      }
    }
  }

  time(from: number, to: number): number {
    return this.tabled ? this.table[2 * (from * this.size + to)] : this.computeTime(from, to);
  }

  cost(from: number, to: number): number {
    return this.tabled ? this.table[2 * (from * this.size + to) + 1] : this.computeCost(from, to);
  }

  private computeTime(from: number, to: number): number {
    if (!this.connects(from, to)) return Infinity;
    return this.portOf[to] === NOWHERE ? 0 : this.stay[from] + this.sailing.time(this.portOf[from], this.portOf[to]);
  }

  private computeCost(from: number, to: number): number {
    if (!this.connects(from, to)) return Infinity;
    return this.portOf[to] === NOWHERE ? 0 : this.sailing.cost(this.portOf[from], this.portOf[to]) + this.fee[to];
  }

  private connects(from: number, to: number): boolean {
    const { portOf } = this;
    if (to === 0 || from === this.size - 1 || portOf[from] === portOf[to]) return false;
    // An open voyage has to sail somewhere, and is over once it is home again.
    if (portOf[to] === NOWHERE) return from !== 0;
    return from === 0 || portOf[from] !== portOf[0];
  }
}
