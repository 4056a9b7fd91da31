import { greater, lesser } from "../../../math/numbers.js";
import { bit, type Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import { START } from "../../problem/problem.js";
import { OFF_ROUTE } from "../../problem/route.js";
import { Donors, NO_NODE } from "./route-pool.js";
import type { Guides } from "./search-space.js";
import type { Neighbours } from "./neighbours.js";
import type { Tour } from "./schedule.js";

const REMOVE_CHANCE = 0.05;
const EXCHANGE_CHANCE = 0.2;
const LONGER_CHAIN_CHANCE = 0.4;
const DROP_CHANCE = 0.5;
const LONGEST_CHAIN = 5;
const GRAFT_CHANCE = 0.05;
const LONGEST_GRAFT = 28;

/**
 * Drafts random changes to a tour. Nearly every move begins with a leg to a neighbour: a neighbour off the route is
 * inserted, and one on the route is brought next by reordering.
 */
export class Moves {
  readonly donors: Donors;
  private readonly successors: Neighbours;
  private readonly predecessors: Neighbours;
  private readonly maxCalls: Int;
  private readonly chain: Int32Array = new Int32Array(LONGEST_CHAIN);

  constructor(
    guides: Guides,
    private readonly tour: Tour,
    private readonly random: Random,
  ) {
    this.successors = guides.successors;
    this.predecessors = guides.predecessors;
    this.donors = new Donors(guides.problem.nodeCount);
    this.maxCalls = guides.problem.maxCalls;
  }

  /** Returns false if the move drawn does not apply. */
  draft(): boolean {
    const { random } = this;
    const { nodes, last, stopOf } = this.tour.route;
    const leg = random.below(last);
    const draw = random.next();
    if (draw < REMOVE_CHANCE) return this.remove(leg, leg + 2 + this.few(0.3));
    if (draw > 1 - GRAFT_CHANCE) return this.graft(leg);
    const forward = draw < 0.5 + REMOVE_CHANCE / 2;
    const node = forward ? this.successors.pick(nodes[leg], random) : this.predecessors.pick(nodes[leg + 1], random);
    const stop = stopOf[node];
    if (stop !== OFF_ROUTE) return forward ? this.join(leg, stop) : this.join(stop, leg + 1);
    if (random.next() < EXCHANGE_CHANCE) return this.exchange(leg, node);
    return this.replace(leg, node, forward);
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
    if (after > this.tour.route.last) return false;
    this.tour.begin(before);
    return this.tour.finish(after);
  }

  /** Puts a chain of new nodes in the place of some stops, or of none. The chain grows from one end of a leg. */
  private replace(leg: Int, first: Int, forward: boolean): boolean {
    const { tour, chain } = this;
    const length = this.growChain(first, forward ? this.successors : this.predecessors);
    const mustDrop = greater(0, tour.route.last - 1 + length - this.maxCalls);
    const dropped = greater(mustDrop, this.few(DROP_CHANCE) + (length > 1 ? this.random.below(length) : 0));
    const before = forward ? leg : leg - dropped;
    const after = before + dropped + 1;
    if (before < 0 || after > tour.route.last) return false;
    tour.begin(before);
    for (let link = 0; link < length; link++) tour.add(chain[forward ? link : length - 1 - link]);
    return tour.finish(after);
  }

  private growChain(first: Int, neighbours: Neighbours): Int {
    const { chain } = this;
    const wanted = lesser(LONGEST_CHAIN, 1 + this.few(LONGER_CHAIN_CHANCE));
    chain[0] = first;
    for (let length = 1; length < wanted; length++) {
      const next = neighbours.pick(chain[length - 1], this.random);
      if (this.tour.route.stopOf[next] !== OFF_ROUTE) return length;
      for (let link = 0; link < length; link++) if (chain[link] === next) return length;
      chain[length] = next;
    }
    return wanted;
  }

  /** Follows another walker's route from a stop, or from a neighbour of it, until it meets this one further on. */
  private graft(stop: Int): boolean {
    const { tour, donors, random } = this;
    const { nodes, stopOf } = tour.route;
    if (donors.count === 0) return false;
    const donor = random.below(donors.count);
    let node = donors.after(donor, nodes[stop]);
    if (node === NO_NODE) node = this.successors.pick(nodes[stop], random);
    tour.begin(stop);
    for (let length = 0; node !== NO_NODE && length < LONGEST_GRAFT; node = donors.after(donor, node)) {
      if (stopOf[node] > stop) return (length > 0 || stopOf[node] > stop + 1) && tour.finish(stopOf[node]);
      if (stopOf[node] !== OFF_ROUTE) continue;
      tour.add(node);
      length++;
    }
    return false;
  }

  /** Inserts a node on a leg, and drops a stop elsewhere to pay for it. */
  private exchange(leg: Int, node: Int): boolean {
    const { tour } = this;
    if (tour.route.last < 2) return false;
    const dropped = 1 + this.random.below(tour.route.last - 1);
    if (dropped <= leg) {
      tour.begin(dropped - 1);
      tour.keep(dropped + 1, leg);
      tour.add(node);
      return tour.finish(leg + 1);
    }
    tour.begin(leg);
    tour.add(node);
    tour.keep(leg + 1, dropped - 1);
    return tour.finish(dropped + 1);
  }

  /** Reorders the route so that stop `to` comes right after stop `from`. */
  private join(from: Int, to: Int): boolean {
    const { last } = this.tour.route;
    if (to === from || to === from + 1 || to === START || from === last) return false;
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
    const { tour } = this;
    if (first < 1 || last >= tour.route.last || first >= last) return false;
    tour.begin(first - 1);
    tour.keepReversed(first, last);
    return tour.finish(last + 1);
  }

  /** Moves a stretch onto another leg. */
  private relocate(first: Int, last: Int, leg: Int, reversed: boolean): boolean {
    const { tour } = this;
    if (first < 1 || last >= tour.route.last || first > last || (leg >= first - 1 && leg <= last)) return false;
    const earlier = leg < first;
    tour.begin(earlier ? leg : first - 1);
    if (!earlier) tour.keep(last + 1, leg);
    if (reversed) tour.keepReversed(first, last);
    else tour.keep(first, last);
    if (earlier) tour.keep(leg + 1, first - 1);
    return tour.finish(earlier ? last + 1 : leg + 1);
  }

  /** The 3-opt move that reverses nothing: a stretch from `to` goes after `from`, and ends where it can rejoin well. */
  private threeOpt(from: Int, to: Int): boolean {
    const { nodes, stopOf } = this.tour.route;
    const end = stopOf[this.predecessors.pick(nodes[from + 1], this.random)];
    return this.relocate(to, end, from, false);
  }

  private swap(one: Int, other: Int): boolean {
    const { tour } = this;
    const low = lesser(one, other);
    const high = greater(one, other);
    if (low < 1 || high >= tour.route.last || low === high) return false;
    tour.begin(low - 1);
    tour.keep(high, high);
    tour.keep(low + 1, high - 1);
    tour.keep(low, low);
    return tour.finish(high + 1);
  }
}
