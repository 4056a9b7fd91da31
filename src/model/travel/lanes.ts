import { avoidedPlaces, type Instance, indexByName, type Lane } from "../instance.js";
import { type Arcs, arcsOf, byArc } from "./arcs.js";
import { landmarkBounds } from "./landmarks.js";
import { MinHeap } from "./min-heap.js";
import { cachedPaths, nodesBetween, type PathSearch } from "./path-cache.js";
import type { Direction, Sailing } from "./sailing.js";

/** Times and costs are added as whole billionths, so that 0.1 + 0.2 ties with 0.3, and the order of a sum is no matter. */
const BILLION = 1e9;

interface Leg {
  readonly time: number;
  readonly cost: number;
}

interface LaneArcs extends Arcs {
  readonly time: Float64Array;
  readonly cost: Float64Array;
}

/** Legs as the quickest chains of lanes, and of those the cheapest. The nodes are the ports, then the waypoints. */
export function laneSailing(instance: Instance, lanes: readonly Lane[]): Sailing {
  const { ports, waypoints = [] } = instance;
  const places = [...ports, ...waypoints];
  const avoided = avoidedPlaces(instance);
  const search = new LaneSearch(
    lanes,
    indexByName(places),
    ports.length,
    places.map(({ name }) => !avoided.has(name)),
  );
  const leg = cachedPaths(search);
  return {
    isMetric: true,
    time: (from, to) => leg(from, to).time,
    cost: (from, to) => leg(from, to).cost,
    leastTime: (from, to) => search.leastTime(from, to) / BILLION,
    through: (from, to) => search.passed(from, to).map((node) => places[node].name),
    nearest: (port, count, direction) => search.nearestPorts(port, count, direction),
  };
}

/** Dijkstra's algorithm by time and then cost, and A* where there is one target. */
class LaneSearch implements PathSearch<Leg> {
  readonly nodeCount: number;
  readonly isSymmetric: boolean;
  readonly rowBytes: number;
  effort = 0;
  readonly leastTime: (from: number, to: number) => number;
  private readonly arcs: Record<Direction, LaneArcs>;
  private readonly time: Float64Array;
  private readonly cost: Float64Array;
  private readonly previous: Int32Array;
  private readonly isSettled: Uint8Array;
  private readonly reached: number[] = [];
  private readonly open = new MinHeap();

  constructor(
    lanes: readonly Lane[],
    nodeNamed: Map<string, number>,
    private readonly portCount: number,
    private readonly isPassable: readonly boolean[],
  ) {
    this.nodeCount = isPassable.length;
    this.isSymmetric = !lanes.some((lane) => lane.oneWay);
    this.rowBytes = 16 * portCount;
    const [starts, ends] = (["from", "to"] as const).map((end) => lanes.map((lane) => nodeNamed.get(lane[end]) ?? 0));
    const times = lanes.map(({ time }) => Math.round(time * BILLION));
    // Fifteen digits drop the product's rounding, and keep a cost that is finer than a billionth.
    const costs = lanes.map(({ cost = 0 }) => Number((cost * BILLION).toPrecision(15)));
    const laneArcs = (tails: number[], heads: number[]): LaneArcs => {
      const arcs = arcsOf(this.nodeCount, tails, heads, (lane) => lanes[lane].oneWay);
      return { ...arcs, time: byArc(arcs, times), cost: byArc(arcs, costs) };
    };
    const from = laneArcs(starts, ends);
    this.arcs = { from, to: this.isSymmetric ? from : laneArcs(ends, starts) };
    this.time = new Float64Array(this.nodeCount).fill(Infinity);
    this.cost = this.time.slice();
    this.previous = new Int32Array(this.nodeCount);
    this.isSettled = new Uint8Array(this.nodeCount);
    const timesFrom = (node: number): Float64Array => {
      this.settleUntil(node, "from", () => false);
      return this.time.slice();
    };
    this.leastTime = landmarkBounds(timesFrom, isPassable, this.isSymmetric);
  }

  between(from: number, to: number): Leg {
    this.settleUntil(from, "from", (node) => node === to, to);
    this.effort = this.reached.length / this.nodeCount;
    return { time: this.time[to] / BILLION, cost: this.cost[to] / BILLION };
  }

  row(node: number, direction: Direction): (other: number) => Leg {
    let portsLeft = this.portCount;
    this.settleUntil(node, direction, (other) => other < this.portCount && --portsLeft === 0);
    const [time, cost] = [this.time.slice(0, this.portCount), this.cost.slice(0, this.portCount)];
    return (other) => ({ time: time[other] / BILLION, cost: cost[other] / BILLION });
  }

  passed(from: number, to: number): number[] {
    return this.between(from, to).time < Infinity ? nodesBetween(from, to, this.previous) : [];
  }

  nearestPorts(port: number, count: number, direction: Direction): number[] {
    const found: number[] = [];
    this.settleUntil(port, direction, (node) => {
      if (node < this.portCount && node !== port) found.push(node);
      return found.length >= count;
    });
    return found;
  }

  private settleUntil(source: number, direction: Direction, isLast: (node: number) => boolean, target?: number): void {
    const { time, cost, isSettled, open } = this;
    const arcs = this.arcs[direction];
    for (const node of this.reached) {
      time[node] = cost[node] = Infinity;
      isSettled[node] = 0;
    }
    this.reached.length = 0;
    open.clear();
    this.offer(source, source, 0, 0, target);
    while (open.size > 0) {
      const node = open.pop();
      if (isSettled[node]) continue;
      isSettled[node] = 1;
      if (isLast(node)) return;
      if (node !== source && !this.isPassable[node]) continue;
      for (let arc = arcs.first[node]; arc < arcs.first[node + 1]; arc++)
        this.offer(arcs.head[arc], node, time[node] + arcs.time[arc], cost[node] + arcs.cost[arc], target);
    }
  }

  private offer(node: number, previous: number, time: number, cost: number, target: number | undefined): void {
    if (time > this.time[node] || (time === this.time[node] && cost >= this.cost[node])) return;
    if (this.time[node] === Infinity) this.reached.push(node);
    this.time[node] = time;
    this.cost[node] = cost;
    this.previous[node] = previous;
    const least = target === undefined ? time : time + this.leastTime(node, target);
    if (least < Infinity) this.open.push(node, least, cost);
  }
}
