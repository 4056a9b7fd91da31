import { toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import { Shortlist } from "../../../math/shortlist.js";
import type { Host } from "../../kernel/host.js";
import type { CoreProblem } from "../../problem/problem.js";
import type { LegGains } from "./leg-gains.js";

const LIST_LENGTH = 16;
/** The chance of picking any node at all, so that no route is out of reach. */
const WILD_CHANCE = 0.03;
/** At 1 every neighbour is as likely as the first. */
const EVENNESS = 0.25;
/** How many of the nearest nodes are ranked by what their leg earns. */
const POOL_SIZE = 60;

/** For each node, the nodes most worth sailing to (or coming from), best first. A list is made when first asked for. */
export class Neighbours {
  private readonly lists: Int32Array;
  /** -1 until the list is made. */
  private readonly lengths: Int32Array;
  private readonly times: Float64Array;
  private readonly nearest: Shortlist = new Shortlist(POOL_SIZE);
  private readonly richest: Shortlist = new Shortlist(LIST_LENGTH);

  constructor(
    private readonly host: Host,
    private readonly problem: CoreProblem,
    private readonly gains: LegGains,
    private readonly forward: boolean,
  ) {
    this.lists = new Int32Array(problem.nodeCount * LIST_LENGTH);
    this.lengths = new Int32Array(problem.nodeCount).fill(-1);
    this.times = new Float64Array(problem.nodeCount);
  }

  count(node: Int): Int {
    if (this.lengths[node] < 0) this.makeList(node);
    return this.lengths[node];
  }

  at(node: Int, rank: Int): Int {
    return this.lists[node * LIST_LENGTH + rank];
  }

  /** A random neighbour, most often one of the first, and now and then any node at all. */
  pick(node: Int, random: Random): Int {
    const draw = random.next();
    return draw > 1 - WILD_CHANCE
      ? random.below(this.problem.nodeCount)
      : this.atQuantile(node, draw / (1 - WILD_CHANCE));
  }

  /** The neighbour that a draw from 0 to 1 stands for; the node itself if it has none. */
  atQuantile(node: Int, draw: number): Int {
    const count = this.count(node);
    return count === 0 ? node : this.at(node, toInt(draw * (EVENNESS + (1 - EVENNESS) * draw) * count));
  }

  /** Takes turns between the nearest nodes and those whose leg earns most for its share of the voyage. */
  private makeList(node: Int): void {
    const { nearest, richest, times, lists } = this;
    const { maxTime, maxCalls } = this.problem;
    this.findNearest(node);
    richest.length = 0;
    for (let rank = 0; rank < nearest.length; rank++) {
      const other = nearest.items[rank];
      const gain = this.netGain(node, other);
      if (gain > 0) richest.offer(other, -gain / (times[other] / maxTime + 1 / ((maxCalls + 1) as number)));
    }
    const first = node * LIST_LENGTH;
    let length = 0;
    for (let turn = 0; turn < 2 * nearest.length && length < LIST_LENGTH; turn++) {
      const source = turn % 2 === 0 ? nearest : richest;
      if (turn >> 1 >= source.length) continue;
      lists[first + length] = source.items[turn >> 1];
      if (lists.indexOf(lists[first + length], first) === first + length) length++;
    }
    this.lengths[node] = length;
  }

  /** Near means quick where time is short, and profitable where it is not. */
  private findNearest(node: Int): void {
    const { maxTime, maxCalls, nodeCount } = this.problem;
    const { host, nearest, times } = this;
    let total: number = 0;
    let count = 0;
    for (let other = 0; other < nodeCount; other++) {
      times[other] = this.forward ? host.legTime(node, other) : host.legTime(other, node);
      if (times[other] === Infinity) continue;
      total += times[other];
      count++;
    }
    const timeIsShort = (total / count) * (maxCalls + 1) > maxTime;
    nearest.length = 0;
    for (let other = 0; other < nodeCount; other++) {
      if (times[other] === Infinity || times[other] > maxTime) continue;
      nearest.offer(other, timeIsShort ? times[other] : -this.netGain(node, other));
    }
  }

  private netGain(node: Int, other: Int): number {
    return this.forward ? this.gains.net(node, other) : this.gains.net(other, node);
  }
}
