import { type Arcs, arcsOf, byArc } from "../arcs.js";
import { MinHeap } from "../min-heap.js";
import type { PathSearch } from "../path-cache.js";
import { type Chart, seaChart } from "./chart.js";
import { CELL_KM } from "./land-mask.js";
import { PASSAGES, type Passage } from "./passages.js";
import { crossingOf, type LatLon, metresBetween, type Vector, vectorOf } from "./sphere.js";

/** Ports lie up rivers, and coordinates often give the middle of a city. */
export const MOST_KM_FROM_SEA = 200;
/** Ports that meet the sea this close together are taken to share a harbour or a river. */
const SAME_HARBOUR_METRES = 1500 * CELL_KM;
/** A step of A*, with its estimates, is about this many steps of a search without a target. */
const STEPS_PER_EXPANSION = 4;
/** A search for all ports looks at growing radii whether it has them all, and so need not cover the globe. */
const FIRST_RADIUS_METRES = 500_000;
const UNREACHED = 2 ** 31 - 1;

interface Link {
  readonly corner: number;
  readonly metres: number;
}

/** How a port joins the chart. */
interface Approach {
  readonly port: Vector;
  /** The nearest water. Ways are measured from here, and `metres` from the port to here are added. */
  readonly shore: Vector;
  readonly metres: number;
  /** A point a little further out, from which the view is not blocked by the steps of the chart's coast. */
  readonly offing: LatLon;
  readonly lookout: Vector;
  /** The corners in sight, with the metres from the port. */
  readonly links: readonly Link[];
}

/** The points of the sea that are near enough to serve a port, nearest first. */
export function* seaNear(port: LatLon): Generator<LatLon> {
  let given = 0;
  for (const km of [MOST_KM_FROM_SEA / 10, MOST_KM_FROM_SEA]) {
    const points = seaChart().land.waterNear(port, km);
    yield* points.slice(given);
    given = points.length;
  }
}

/** The shortest ways over water between ports, in metres, by A* over the chart's visibility graph. */
export class SeaRoutes implements PathSearch<number> {
  readonly nodeCount: number;
  readonly isSymmetric = true;
  readonly rowBytes: number;
  effort = 0;
  private readonly chart: Chart = seaChart();
  private readonly barriers: ReturnType<typeof crossingOf>[];
  private readonly arcs: Arcs;
  /** By arc; infinite through a closed passage. */
  private readonly arcMetres: Float64Array;
  private readonly approaches: Approach[] = [];
  private readonly metres: Int32Array;
  private readonly previous: Int32Array;
  private readonly isSettled: Uint8Array;
  private readonly open = new MinHeap();

  constructor(
    private readonly ports: readonly LatLon[],
    closed: readonly Passage[],
  ) {
    const { corners, tails, heads } = this.chart;
    const { vectors } = corners;
    this.nodeCount = ports.length;
    this.barriers = closed.map((passage) => crossingOf(PASSAGES[passage]));
    this.arcs = arcsOf(vectors.length, tails, heads);
    const linkMetres = tails.map((tail, link) =>
      this.isBarred(vectors[tail], vectors[heads[link]])
        ? Infinity
        : metresBetween(vectors[tail], vectors[heads[link]]),
    );
    this.arcMetres = byArc(this.arcs, linkMetres);
    this.metres = new Int32Array(vectors.length);
    this.previous = new Int32Array(vectors.length);
    this.isSettled = new Uint8Array(vectors.length);
    this.rowBytes = this.metres.byteLength + 8 * ports.length;
  }

  between(from: number, to: number): number {
    this.effort = 0;
    return this.direct(from, to)?.metres ?? this.lastLink(this.search(from, to), to).metres;
  }

  row(from: number): (to: number) => number {
    const metres = this.search(from).slice();
    const known = new Float64Array(this.nodeCount);
    return (to) => {
      known[to] ||= this.direct(from, to)?.metres ?? this.lastLink(metres, to).metres;
      return known[to];
    };
  }

  /** The points at which the way between two ports turns. */
  turns(from: number, to: number): LatLon[] {
    const direct = this.direct(from, to);
    if (direct) return direct.turns;
    const turns = [this.approach(to).offing];
    for (let { corner } = this.lastLink(this.search(from, to), to); corner >= 0; corner = this.previous[corner])
      turns.push(this.chart.corners.positions[corner]);
    return [this.approach(from).offing, ...turns.reverse()];
  }

  /** The way that rounds no corner, if there is one. */
  private direct(from: number, to: number): { metres: number; turns: LatLon[] } | undefined {
    const [a, b] = [this.approach(from), this.approach(to)];
    // A line can graze land when followed one way and miss it the other way, so both legs follow it the same way.
    const [start, end] = a.lookout[0] < b.lookout[0] ? [a.lookout, b.lookout] : [b.lookout, a.lookout];
    if (!this.chart.land.isClear(start, end) || this.isBarred(start, end)) return undefined;
    const atSea = metresBetween(a.shore, b.shore);
    return atSea <= SAME_HARBOUR_METRES
      ? { metres: metresBetween(a.port, b.port), turns: [] }
      : { metres: a.metres + atSea + b.metres, turns: [a.offing, b.offing] };
  }

  /** The corner from which a port is best reached, and the length of the whole way. */
  private lastLink(metresTo: Int32Array, port: number): Link {
    let best = { corner: -1, metres: Infinity };
    for (const { corner, metres } of this.approach(port).links) {
      if (metresTo[corner] < UNREACHED && metresTo[corner] + metres < best.metres)
        best = { corner, metres: metresTo[corner] + metres };
    }
    return best;
  }

  /** By corner: the metres from a port. Only those on the way to the target, or to any port, are final. */
  private search(from: number, to?: number): Int32Array {
    const { metres, isSettled, open, arcMetres } = this;
    const { first, head } = this.arcs;
    const target = to === undefined ? undefined : this.approach(to);
    const inSightOfTarget = new Set(target?.links.map(({ corner }) => corner));
    metres.fill(UNREACHED);
    isSettled.fill(0);
    open.clear();
    for (const link of this.approach(from).links) this.reach(link.corner, -1, link.metres, target);
    for (let radius = FIRST_RADIUS_METRES; open.size > 0; ) {
      const corner = open.pop();
      if (isSettled[corner]) continue;
      if (!target && metres[corner] > radius) {
        if (this.ports.every((_, port) => this.lastLink(metres, port).metres <= radius)) break;
        radius *= 1.5;
      }
      // The estimate is exact for a corner in sight of the target, so the first such one is the best.
      if (target && inSightOfTarget.has(corner)) break;
      isSettled[corner] = 1;
      this.effort += STEPS_PER_EXPANSION / metres.length;
      for (let arc = first[corner]; arc < first[corner + 1]; arc++) {
        const onward = metres[corner] + arcMetres[arc];
        if (onward < metres[head[arc]]) this.reach(head[arc], corner, onward, target);
      }
    }
    return metres;
  }

  private reach(corner: number, previous: number, metres: number, target: Approach | undefined): void {
    this.metres[corner] = metres;
    this.previous[corner] = previous;
    this.open.push(corner, metres + (target ? metresBetween(this.chart.corners.vectors[corner], target.shore) : 0));
  }

  private approach(port: number): Approach {
    this.approaches[port] ??= this.findApproach(this.ports[port]);
    return this.approaches[port];
  }

  /** At the nearest water from which a corner can be seen: a narrow inlet may have none. */
  private findApproach(portPosition: LatLon): Approach {
    const { corners, land } = this.chart;
    const port = vectorOf(portPosition);
    for (const position of seaNear(portPosition)) {
      const shore = vectorOf(position);
      const metres = metresBetween(port, shore);
      const offing = land.offing(position).find((point) => !this.isBarred(shore, vectorOf(point))) ?? position;
      const lookout = vectorOf(offing);
      const isClear = land.sightFrom(lookout);
      const links: Link[] = [];
      corners.vectors.forEach((other, corner) => {
        if (corners.isTangent(corner, lookout) && isClear(other) && !this.isBarred(lookout, other))
          links.push({ corner, metres: metres + metresBetween(shore, other) });
      });
      if (links.length > 0) return { port, shore, metres, offing, lookout, links };
    }
    return { port, shore: port, metres: 0, offing: portPosition, lookout: port, links: [] };
  }

  private isBarred(from: Vector, to: Vector): boolean {
    for (const crosses of this.barriers) if (crosses(from, to)) return true;
    return false;
  }
}
