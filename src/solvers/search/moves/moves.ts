// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, lesser } from "../../../math/numbers.js";
import { bit, type Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import { NO_STOP } from "../../route/route.js";
import type { Neighbours } from "./neighbours.js";
import { RoutePool } from "./route-pool.js";
import type { Schedule } from "./schedule.js";
import type { SearchSpace } from "./search-space.js";

const REMOVE_CHANCE = 0.05;
const CROSSOVER_CHANCE = 0.05;
const EXCHANGE_CHANCE = 0.2;
const LONGEST_PATH = 5;
const LONGEST_CROSSOVER = 28;

/**
 * The neighbourhoods of the local search, drawn at random. Nearly every move begins with a leg to a neighbour: that is
 * inserted as a new stop, or one of its stops is brought next by reordering.
 */
export class Moves {
  readonly pool: RoutePool;
  private readonly successors: Neighbours;
  private readonly predecessors: Neighbours;
  private readonly maxCalls: Int;
  private readonly path: Int32Array = new Int32Array(LONGEST_PATH);

  constructor(
    space: SearchSpace,
    private readonly schedule: Schedule,
    private readonly random: Random,
  ) {
    this.successors = space.successors;
    this.predecessors = space.predecessors;
    this.pool = new RoutePool(space.problem.nodeCount);
    this.maxCalls = space.problem.maxCalls;
  }

  /** Drafts a move on the schedule. Returns false if the one drawn does not apply. */
  draft(): boolean {
    const { random, schedule } = this;
    const leg = schedule.low + random.below(schedule.high - schedule.low);
    const draw = random.next();
    if (draw < REMOVE_CHANCE) return this.remove(leg, leg + 2 + this.few(0.3));
    if (draw > 1 - CROSSOVER_CHANCE) return this.crossOver(leg);
    const forward = draw < 0.5;
    const node = forward
      ? this.successors.pick(schedule.nodeAt(leg), random)
      : this.predecessors.pick(schedule.nodeAt(leg + 1), random);
    const stop = this.someStopAt(node);
    if (!this.isInserted(node)) return forward ? this.join(leg, stop) : this.join(stop, leg + 1);
    if (random.next() < EXCHANGE_CHANCE) return this.exchange(leg, node);
    return this.replace(leg, node, forward);
  }

  /** Always if the node is off the route, and half of the time if it may be visited once more. */
  private isInserted(node: Int): boolean {
    const { route } = this.schedule;
    return route.visits[node] === 0 || (route.admits(node) && this.random.below(2) === 0);
  }

  private someStopAt(node: Int): Int {
    const { latestStop, previousVisit, visits } = this.schedule.route;
    let stop = latestStop[node];
    for (let back = visits[node] > 1 ? this.random.below(visits[node]) : 0; back > 0; back--)
      stop = previousVisit[stop];
    return stop;
  }

  /** 0, or with the given chance one more, and so on up to 5. A loop's exit could not be foreseen, and would take longer. */
  private few(chance: number): Int {
    const draw = this.random.next();
    const twice = chance * chance;
    const fourTimes = twice * twice;
    const low = bit(draw < chance) + bit(draw < twice) + bit(draw < twice * chance);
    return low + bit(draw < fourTimes) + bit(draw < fourTimes * chance);
  }

  /** Drops the stops between two. */
  private remove(before: Int, after: Int): boolean {
    if (after > this.schedule.high) return false;
    this.schedule.begin(before);
    return this.schedule.finish(after);
  }

  /** Puts a path of new stops in the place of some stops, or of none. The path grows from one end of a leg. */
  private replace(leg: Int, first: Int, forward: boolean): boolean {
    const { schedule, path } = this;
    const length = this.growPath(first, forward ? this.successors : this.predecessors);
    const mustDrop = greater(0, schedule.route.last - 1 + length - this.maxCalls);
    const dropped = greater(mustDrop, this.few(0.5) + (length > 1 ? this.random.below(length) : 0));
    const before = forward ? leg : leg - dropped;
    const after = before + dropped + 1;
    if (before < schedule.low || after > schedule.high) return false;
    schedule.begin(before);
    for (let link = 0; link < length; link++) schedule.add(path[forward ? link : length - 1 - link]);
    return schedule.finish(after);
  }

  private growPath(first: Int, neighbours: Neighbours): Int {
    const { path } = this;
    const { route } = this.schedule;
    const wanted = lesser(LONGEST_PATH, 1 + this.few(0.4));
    path[0] = first;
    for (let length = 1; length < wanted; length++) {
      const next = neighbours.pick(path[length - 1], this.random);
      let added = 0;
      for (let link = 0; link < length; link++) added += bit(path[link] === next);
      if (!route.admits(next, added)) return length;
      path[length] = next;
    }
    return wanted;
  }

  /** Segment crossover: follows another chain's route from a stop, or from a neighbour of it, until it meets this one further on. */
  private crossOver(stop: Int): boolean {
    const { schedule, pool, random } = this;
    if (pool.routes.length === 0) return false;
    const index = random.below(pool.routes.length);
    const donor = pool.routes[index];
    const here = pool.stopOf(index, schedule.nodeAt(stop));
    const first =
      here !== NO_STOP
        ? here + bit(stop >= 0)
        : pool.stopOf(index, this.successors.pick(schedule.nodeAt(stop), random));
    if (first === NO_STOP) return false;
    schedule.begin(stop);
    let length = 0;
    for (let at = first; at < donor.length; at++) {
      const rejoin = this.someStopAt(donor[at]);
      const isNew = this.isInserted(donor[at]);
      if (rejoin > stop && !isNew) return (length > 0 || rejoin > stop + 1) && schedule.finish(rejoin);
      if (!isNew) continue;
      if (++length > LONGEST_CROSSOVER) return false;
      schedule.add(donor[at]);
    }
    return length > 0 && schedule.finish(schedule.high);
  }

  /** Inserts a node on a leg, and drops a stop elsewhere to pay for it. */
  private exchange(leg: Int, node: Int): boolean {
    const { schedule } = this;
    const { low, high } = schedule;
    if (high - low < 2) return false;
    const dropped = low + 1 + this.random.below(high - low - 1);
    if (dropped <= leg) {
      schedule.begin(dropped - 1);
      schedule.keep(dropped + 1, leg);
      schedule.add(node);
      return schedule.finish(leg + 1);
    }
    schedule.begin(leg);
    schedule.add(node);
    schedule.keep(leg + 1, dropped - 1);
    return schedule.finish(dropped + 1);
  }

  /** Reorders the route so that stop `to` comes right after stop `from`. */
  private join(from: Int, to: Int): boolean {
    if (to === from || to === from + 1 || to === this.schedule.low || from === this.schedule.high) return false;
    const low = lesser(from, to);
    const high = greater(from, to);
    const length = this.few(0.45);
    switch (this.random.below(8)) {
      case 0:
        return this.reverse(low + 1, high);
      case 1:
        return this.reverse(low, high - 1);
      case 2:
        return this.relocate(to, to + length, from, false);
      case 3:
        return this.relocate(from - length, from, to - 1, false);
      case 4:
        return this.random.below(2) === 0
          ? this.relocate(to - length - 1, to, from, true)
          : this.relocate(from, from + length + 1, to - 1, true);
      case 5:
        return from < to && this.random.below(2) === 0 ? this.remove(from, to) : this.swap(from + 1, to);
      default:
        return this.threeOpt(from, to);
    }
  }

  /** 2-opt. */
  private reverse(first: Int, last: Int): boolean {
    const { schedule } = this;
    if (first <= schedule.low || last >= schedule.high || first >= last) return false;
    schedule.begin(first - 1);
    schedule.keepReversed(first, last);
    return schedule.finish(last + 1);
  }

  /** Moves a segment onto another leg. */
  private relocate(first: Int, last: Int, leg: Int, reversed: boolean): boolean {
    const { schedule } = this;
    if (
      first <= schedule.low ||
      last >= schedule.high ||
      first > last ||
      leg >= schedule.high ||
      (leg >= first - 1 && leg <= last)
    )
      return false;
    const earlier = leg < first;
    schedule.begin(earlier ? leg : first - 1);
    if (!earlier) schedule.keep(last + 1, leg);
    if (reversed) schedule.keepReversed(first, last);
    else schedule.keep(first, last);
    if (earlier) schedule.keep(leg + 1, first - 1);
    return schedule.finish(earlier ? last + 1 : leg + 1);
  }

  /** The 3-opt move that reverses nothing: a segment from `to` goes after `from`, and ends where it can rejoin well. */
  private threeOpt(from: Int, to: Int): boolean {
    const end = this.someStopAt(this.predecessors.pick(this.schedule.nodeAt(from + 1), this.random));
    return this.relocate(to, end, from, false);
  }

  private swap(one: Int, other: Int): boolean {
    const { schedule } = this;
    const low = lesser(one, other);
    const high = greater(one, other);
    if (low <= schedule.low || high >= schedule.high || low === high) return false;
    schedule.begin(low - 1);
    schedule.keep(high, high);
    schedule.keep(low + 1, high - 1);
    schedule.keep(low, low);
    return schedule.finish(high + 1);
  }
}
