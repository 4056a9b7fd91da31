import type { Int } from "../../../math/primitives.js";

const DONORS = 16;
export const NO_NODE: Int = -1;

/** The routes that walkers have had of late, so that one can take over a stretch of another's. */
export class Donors {
  /** By donor and node: the node after it. */
  private readonly following: Int32Array;
  private readonly routes: Int[][] = [];
  private added: Int = 0;

  constructor(private readonly nodeCount: Int) {
    this.following = new Int32Array(DONORS * nodeCount).fill(NO_NODE);
  }

  get count(): Int {
    return this.routes.length;
  }

  /** Takes the place of the oldest. */
  add(route: Int[]): void {
    const { following, routes } = this;
    const donor = this.added++ % DONORS;
    const first = donor * this.nodeCount;
    if (donor === routes.length) routes.push(route);
    for (let stop = 0; stop < routes[donor].length; stop++) following[first + routes[donor][stop]] = NO_NODE;
    for (let stop = 1; stop < route.length; stop++) following[first + route[stop - 1]] = route[stop];
    routes[donor] = route;
  }

  after(donor: Int, node: Int): Int {
    return this.following[donor * this.nodeCount + node];
  }
}
