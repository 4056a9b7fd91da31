import { shortestPaths } from "../../math/shortest-paths.js";
import { Shortlist } from "../../math/shortlist.js";
import type { Instance } from "../../model/instance.js";
import { type Sailing, sailingOf } from "../../model/travel.js";
import type { LegSource } from "./problem.js";

/** Up to here a table of legs is small and quick to fill; beyond, a leg is computed when asked for. */
const MOST_TABLED_NODES = 400;
/** Up to here it is affordable to look at every leg a few times. */
export const MOST_SCANNED_NODES = 1200;
/** Up to here it is affordable to do so once. */
export const MOST_SEARCHED_NODES = 5000;

export type KnownLegs = Pick<Legs, "table" | "isMetric">;

/** The legs between a problem's nodes. */
export class Legs implements LegSource {
  /** Whether no detour is quicker than the direct leg. */
  readonly isMetric: boolean;
  readonly stay: Float64Array;
  private readonly fee: Float64Array;
  private readonly size: number;
  /** Time and cost side by side, since they are read together. Empty on a large map. */
  readonly table: Float64Array;
  private readonly nodeOf: Int32Array;
  private readonly quickest = new Map<number, Float64Array>();
  private madeSailing: Sailing | undefined;
  private extremes: LegExtremes | undefined;

  /** Legs can be slow to find, so another thread takes over what is `known`. */
  constructor(
    readonly instance: Instance,
    private readonly portOf: Int32Array,
    known?: KnownLegs,
  ) {
    const size = portOf.length;
    this.size = size;
    this.isMetric = (known ?? this.sailing).isMetric;
    this.stay = Float64Array.from(portOf, (port) => instance.ports[port].stay ?? 0);
    this.fee = Float64Array.from(portOf, (port) => instance.ports[port].fee ?? 0);
    this.nodeOf = new Int32Array(instance.ports.length).fill(-1);
    for (let node = 0; node < size; node++) this.nodeOf[portOf[node]] = node;
    this.table = known?.table ?? new Float64Array(size <= MOST_TABLED_NODES ? 2 * size * size : 0);
    for (let from = 0; !known && this.table.length > 0 && from < size; from++) {
      for (let to = 0; to < size; to++) {
        this.table[2 * (from * size + to)] = this.computeTime(from, to);
        this.table[2 * (from * size + to) + 1] = this.computeCost(from, to);
      }
    }
  }

  time(from: number, to: number): number {
    return this.table.length > 0 ? this.table[2 * (from * this.size + to)] : this.computeTime(from, to);
  }

  cost(from: number, to: number): number {
    return this.table.length > 0 ? this.table[2 * (from * this.size + to) + 1] : this.computeCost(from, to);
  }

  /** The nodes with the quickest legs from a node, or to it, quickest first. */
  nearest(node: number, count: number, direction: "from" | "to"): number[] {
    const { nodeOf } = this;
    if (this.table.length > 0) {
      const quickest = new Shortlist(count);
      for (let other = 0; other < this.size; other++) {
        const time = direction === "from" ? this.time(node, other) : this.time(other, node);
        if (time < Infinity) quickest.offer(other, time);
      }
      return [...quickest.items.subarray(0, quickest.length)];
    }
    for (let asked = count; ; asked *= 4) {
      const ports = this.sailing.nearest(this.portOf[node], asked, direction);
      const nodes = ports.map((port) => nodeOf[port]).filter((other) => other >= 0);
      if (nodes.length >= Math.min(count, this.size - 1) || ports.length < asked) return nodes.slice(0, count);
    }
  }

  /** By node: the least time from leaving it to reaching `target`, by any calls. It is 0 where that takes too long to find. */
  timesTo(target: number): Float64Array {
    let times = this.quickest.get(target);
    if (times) return times;
    const viaCall = (to: number, from: number): number => this.time(from, to) + (to === target ? 0 : this.stay[to]);
    if (this.isMetric) times = this.stay.map((_, node) => (node === target ? 0 : this.time(node, target)));
    else if (this.size <= MOST_SEARCHED_NODES) times = shortestPaths(this.size, target, viaCall).length;
    else times = new Float64Array(this.size);
    this.quickest.set(target, times);
    return times;
  }

  get inbound(): LegExtremes {
    this.extremes ??= this.findExtremes();
    return this.extremes;
  }

  private get sailing(): Sailing {
    this.madeSailing ??= sailingOf(this.instance);
    return this.madeSailing;
  }

  private findExtremes(): LegExtremes {
    const { size } = this;
    if (size > MOST_SCANNED_NODES)
      return { leastTime: new Float64Array(size), leastCost: this.fee, mostCost: Infinity };
    const [leastTime, leastCost] = [new Float64Array(size).fill(Infinity), new Float64Array(size).fill(Infinity)];
    let mostCost = 0;
    for (let from = 0; from < size; from++) {
      for (let to = 0; to < size; to++) {
        const cost = this.cost(from, to);
        if (cost === Infinity) continue;
        leastTime[to] = Math.min(leastTime[to], this.time(from, to));
        leastCost[to] = Math.min(leastCost[to], cost);
        mostCost = Math.max(mostCost, cost);
      }
    }
    return { leastTime, leastCost, mostCost };
  }

  private computeTime(from: number, to: number): number {
    return from === to ? Infinity : this.sailing.time(this.portOf[from], this.portOf[to]);
  }

  private computeCost(from: number, to: number): number {
    return from === to ? Infinity : this.sailing.cost(this.portOf[from], this.portOf[to]) + this.fee[to];
  }
}

/** Bounds on the legs into each node, and on the cost of any leg. On a large map they are trivial. */
interface LegExtremes {
  readonly leastTime: Float64Array;
  readonly leastCost: Float64Array;
  readonly mostCost: number;
}
