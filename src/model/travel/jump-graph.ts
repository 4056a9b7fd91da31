import { within } from "../../math/tolerance.js";
import { cartesian, type Distance, distanceAmong, type Position } from "./geometry.js";
import { KdTree } from "./kd-tree.js";

/** With a long range nearly all pairs are one jump apart, and that is too many to keep. */
const MOST_KEPT_JUMPS = 4_000_000;

/** The single jumps between distinct positions, found as they are asked for. */
export class JumpGraph {
  readonly distance: Distance;
  private readonly tree: KdTree;
  /** A little more than the longest jump that the tolerance of limits allows. */
  private readonly reach: number;
  private readonly kept: (number[] | undefined)[];
  private keptCount = 0;

  constructor(
    positions: readonly Position[],
    private readonly range: number,
  ) {
    this.distance = distanceAmong(positions);
    this.tree = new KdTree(cartesian(positions));
    this.reach = range + 2e-9 * Math.max(1, range);
    this.kept = new Array(positions.length);
  }

  isJump(from: number, to: number): boolean {
    return within(this.distance(from, to), this.range, this.range);
  }

  /** No fewer jumps cover a distance. */
  leastJumps(distance: number): number {
    return Math.ceil(distance / this.reach);
  }

  /** The nearest few of `neighbours`, nearest first. */
  nearestNeighbours(node: number, count: number): number[] {
    return this.tree.nearest(node, count, this.reach).filter((other) => this.isJump(node, other));
  }

  neighbours(node: number): readonly number[] {
    let neighbours = this.kept[node];
    if (neighbours) return neighbours;
    neighbours = this.tree.within(node, this.reach).filter((other) => this.isJump(node, other));
    if (this.keptCount < MOST_KEPT_JUMPS) {
      this.kept[node] = neighbours;
      this.keptCount += neighbours.length;
    }
    return neighbours;
  }

  /** As `neighbours`, for a search that needs each node only once: those given before may be left out. */
  newNeighbours(): (node: number) => readonly number[] {
    let take: ReturnType<KdTree["taker"]> | undefined;
    return (node) => {
      if (this.kept[node] || this.keptCount < MOST_KEPT_JUMPS) return this.neighbours(node);
      take ??= this.tree.taker();
      return take(node, this.reach, (other) => this.isJump(node, other));
    };
  }
}
