// Kernel file: it keeps to the dialect in docs/architecture.md.
import { lesser, toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import { Shortlist } from "../../../math/shortlist.js";
import type { Problem } from "../../problem/problem.js";
import { leastWait } from "../../route/clock.js";
import type { Links } from "../../route/links.js";
import type { Host } from "../../runtime/host.js";

/** A pick is one of this many. The last two go beyond the list, so that no route is out of reach. */
export const PICKS: Int = 64;
const WILD_PICKS: Int = 2;
/** At 1 every neighbour is as likely as the first. */
const EVENNESS = 0.25;
/** By pick: how far down a list it goes, in 256ths. */
const DEPTHS: Int32Array = depthsOfPicks();
/** How much waiting for a window counts beside sailing, in being near. */
const WAITING_WEIGHT = 0.2;
/** On a larger map, a far leg can take long to find. */
const MOST_NODES_IN_VIEW = 5000;
/** Every required node needs a list at once, so beyond so many pairs the far nodes are only sampled. */
const MOST_PAIRS = 150_000;

/** Granular neighbourhoods: for each node, the nodes most worth sailing to (or coming from), best first. A list is made when first asked for. */
export class Neighbours {
  private readonly lists: Int32Array;
  /** -1 until the list is made. */
  private readonly lengths: Int32Array;
  private readonly closest: Shortlist;
  private readonly richest: Shortlist;

  constructor(
    private readonly host: Host,
    private readonly problem: Problem,
    private readonly links: Links,
    private readonly prizes: Float64Array,
    private readonly isFrom: boolean,
    private readonly listLength: Int,
    private readonly poolSize: Int,
  ) {
    this.lists = new Int32Array(problem.nodeCount * listLength);
    this.lengths = new Int32Array(problem.nodeCount).fill(-1);
    this.closest = new Shortlist(listLength);
    this.richest = new Shortlist(listLength);
  }

  count(node: Int): Int {
    if (this.lengths[node] < 0) this.makeList(node);
    return this.lengths[node];
  }

  at(node: Int, rank: Int): Int {
    return this.lists[node * this.listLength + rank];
  }

  /** A random neighbour, most often one of the first, and now and then another node. */
  pick(node: Int, random: Random): Int {
    return this.pickBy(node, random.bits() & (PICKS - 1), random);
  }

  /** The same, for a caller who has drawn the pick. A node without neighbours gives itself. */
  /* inline */ pickBy(node: Int, pick: Int, random: Random): Int {
    if (this.lengths[node] < 0) this.makeList(node);
    const count = this.lengths[node];
    if (pick >= PICKS - WILD_PICKS || count === 0) return this.stray(node, random);
    return this.lists[node * this.listLength + ((DEPTHS[pick] * count) >> 8)];
  }

  /** A random one of the list. */
  near(node: Int, random: Random): Int {
    return this.count(node) === 0 ? node : this.pickBy(node, random.below(PICKS - WILD_PICKS), random);
  }

  private stray(node: Int, random: Random): Int {
    const { nodeCount } = this.problem;
    return nodeCount <= MOST_NODES_IN_VIEW ? random.below(nodeCount) : this.near(this.near(node, random), random);
  }

  /** The nodes that a list is chosen from: the nearest where time is short, and otherwise all. */
  pool(node: Int): Int32Array {
    const { nodeCount } = this.problem;
    const size = this.poolSize * (this.problem.hours.windows.length > 0 ? 2 : 1);
    const nearest = this.host.nearest(node, size, this.isFrom);
    const isWidened = nearest.length === size && nodeCount <= MOST_NODES_IN_VIEW && !this.isTimeShort(node, nearest);
    return isWidened ? this.withAllOthers(node, nearest) : nearest;
  }

  /** The others come in any order, since sorting them takes longer than the rest of a list's making. */
  private withAllOthers(node: Int, nearest: Int32Array): Int32Array {
    const { nodeCount, requiredCount } = this.problem;
    const stride = 1 + toInt(((requiredCount as number) * nodeCount) / MOST_PAIRS);
    const isListed = new Uint8Array(nodeCount);
    const all: Int[] = [];
    for (let rank = 0; rank < nearest.length; rank++) {
      all.push(nearest[rank]);
      isListed[nearest[rank]] = 1;
    }
    for (let other = node % stride; other < nodeCount; other += stride)
      if (other !== node && isListed[other] === 0 && this.timeOf(node, other) < Infinity) all.push(other);
    const pool = new Int32Array(all.length);
    for (let rank = 0; rank < all.length; rank++) pool[rank] = all[rank];
    return pool;
  }

  /** Takes turns between the closest nodes and those whose leg earns most for its share of the voyage. */
  private makeList(node: Int): void {
    const { closest, richest, lists, listLength, problem } = this;
    const pool = this.pool(node);
    const isTimeShort = this.isTimeShort(node, pool);
    closest.length = 0;
    richest.length = 0;
    for (let rank = 0; rank < pool.length; rank++) {
      const other = pool[rank];
      const wait = this.isFrom ? leastWait(problem, node, other) : leastWait(problem, other, node);
      const time = this.timeOf(node, other) + WAITING_WEIGHT * wait;
      if (time > problem.maxTime || time === Infinity) continue;
      const prize = this.prizes.length > 0 ? this.prizes[other] : 0;
      const gain = prize + (this.isFrom ? this.links.gain(node, other) : this.links.gain(other, node));
      const duration = time + problem.stay[other];
      const { isRate, leastTime } = problem.objective;
      const share = isRate
        ? duration + leastTime / (problem.maxCalls + 1)
        : duration / problem.maxTime + 1 / ((problem.maxCalls + 1) as number);
      closest.offer(other, isTimeShort || isRate ? time : -gain);
      if (gain > 0) richest.offer(other, -gain / (share + 1e-100));
    }
    const first = node * listLength;
    let length = 0;
    for (let turn = 0; turn < 2 * closest.length && length < listLength; turn++) {
      const source = turn % 2 === 0 ? closest : richest;
      if (turn >> 1 >= source.length) continue;
      lists[first + length] = source.items[turn >> 1];
      if (lists.indexOf(lists[first + length], first) === first + length) length++;
    }
    this.lengths[node] = length;
  }

  /** Whether a route of legs as long as the pool's last would run out of time before it does of stops. */
  private isTimeShort(node: Int, pool: Int32Array): boolean {
    const { maxCalls, maxTime, stay } = this.problem;
    if (pool.length === 0) return true;
    const farthest = pool[lesser(pool.length, this.poolSize) - 1];
    return (this.timeOf(node, farthest) + stay[farthest]) * (maxCalls + 1) > maxTime;
  }

  private timeOf(node: Int, other: Int): number {
    return this.isFrom ? this.problem.legs.time(node, other) : this.problem.legs.time(other, node);
  }
}

function depthsOfPicks(): Int32Array {
  const depths = new Int32Array(PICKS);
  for (let pick = 0; pick < PICKS; pick++) {
    const quantile = (pick as number) / (PICKS - WILD_PICKS);
    depths[pick] = toInt(256 * quantile * (EVENNESS + (1 - EVENNESS) * quantile));
  }
  return depths;
}
