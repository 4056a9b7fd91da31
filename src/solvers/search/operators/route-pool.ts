// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../../math/primitives.js";
import { NO_STOP } from "../../route/route.js";

const SIZE = 16;

/** The routes that chains have had of late, so that one can take over a segment of another's. */
export class RoutePool {
  readonly routes: Int[][] = [];
  /** By route and node: its first stop there. */
  private readonly stops: Int32Array;
  private added: Int = 0;

  constructor(private readonly nodeCount: Int) {
    this.stops = new Int32Array(SIZE * nodeCount).fill(NO_STOP);
  }

  /** Takes the place of the oldest. */
  add(route: Int[]): void {
    const { stops, routes } = this;
    const index = this.added++ % SIZE;
    const first = index * this.nodeCount;
    if (index === routes.length) routes.push(route);
    for (let stop = 0; stop < routes[index].length; stop++) stops[first + routes[index][stop]] = NO_STOP;
    for (let stop = route.length - 1; stop >= 0; stop--) stops[first + route[stop]] = stop;
    routes[index] = route;
  }

  stopOf(index: Int, node: Int): Int {
    return this.stops[index * this.nodeCount + node];
  }
}
