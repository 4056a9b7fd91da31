// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, lesser } from "../../../math/numbers.js";
import { bit, type Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import { NO_VISIT } from "../../route/timed-route.js";
import type { Neighbours } from "../space/neighbours.js";
import type { FleetState } from "../state/fleet-state.js";
import type { ShipState } from "../state/ship-state.js";
import { SegmentCrossover } from "./crossover.js";
import { Draft } from "./draft.js";
import {
  ANY_LEG,
  CROSS_OVER,
  EXCHANGE,
  NO_OPERATOR,
  OFF_ROUTE,
  ON_ROUTE,
  REMOVE,
  SWAP,
  THREE_OPT,
  TWO_OPT,
  WHEEL_SIZE,
  wheelOf,
} from "./operators.js";

const LONGEST_PATH = 5;

/**
 * The moves of the local search, drawn at random. Nearly every one begins with a leg to a neighbour: that is inserted as
 * a new stop, or one of its visits is brought next by reordering.
 */
export class Moves {
  readonly draft: Draft;
  readonly crossover: SegmentCrossover;
  /** The operator last drawn. */
  operator: Int = NO_OPERATOR;
  /** The chance that a new path has one more stop. */
  pathGrowth: number = 0;
  private ship: ShipState;
  private readonly anyLeg: Int32Array = wheelOf(ANY_LEG);
  private readonly offRoute: Int32Array = wheelOf(OFF_ROUTE);
  private readonly onRoute: Int32Array = wheelOf(ON_ROUTE);
  private readonly path: Int32Array = new Int32Array(LONGEST_PATH);

  constructor(
    fleet: FleetState,
    private readonly random: Random,
  ) {
    const ship = fleet.ships[0];
    const draft = new Draft(ship.route, fleet.coverage);
    this.ship = ship;
    this.draft = draft;
    this.crossover = new SegmentCrossover(draft, random);
  }

  /** Draws a move for a ship. Returns whether it is drafted: it may not apply, or be one that `Rewrites` makes. */
  draw(ship: ShipState, onlyReorders: boolean): boolean {
    const { random } = this;
    const { route, space } = ship;
    const { nodes, open } = route;
    const bits = random.bits();
    const leg = random.below(route.last);
    this.ship = ship;
    this.draft.route = route;
    this.operator = onlyReorders ? NO_OPERATOR : this.anyLeg[bits & (WHEEL_SIZE - 1)];
    if (this.operator === REMOVE) return this.remove(leg, leg + 2 + this.few(0.3));
    if (this.operator !== NO_OPERATOR) return this.operator === CROSS_OVER && this.crossover.draftFrom(leg, space);
    if (nodes[leg] === nodes[leg + 1] && route.stopCount !== 1) return false;
    const forward = nodes[leg + 1] === open || (nodes[leg] !== open && (bits & WHEEL_SIZE) === 0);
    const node = forward ? space.successors.pick(nodes[leg], random) : space.predecessors.pick(nodes[leg + 1], random);
    const spin = (bits >> 11) & (WHEEL_SIZE - 1);
    // A node that may be visited once more is inserted half of the time.
    if (route.stopsAt[node] === 0 || ((bits & 0x200000) === 0 && route.admits(node, 0))) {
      this.operator = this.offRoute[spin];
      if (onlyReorders || !route.admits(node, 0)) return false;
      return this.operator === EXCHANGE ? this.exchange(leg, node) : this.replace(leg, node, forward);
    }
    this.operator = this.onRoute[spin];
    const visit = this.someVisitAt(node);
    return forward ? this.join(leg, visit, bits >> 22) : this.join(visit, leg + 1, bits >> 22);
  }

  private someVisitAt(node: Int): Int {
    const { route } = this.ship;
    return route.visitAt(node, route.stopsAt[node] > 1 ? this.random.below(route.last + 1) : 0);
  }

  /** 0, or with the given chance one more, and so on up to 5. A loop's exit could not be foreseen, and would take longer. */
  private few(chance: number): Int {
    const draw = this.random.next();
    const twice = chance * chance;
    const fourTimes = twice * twice;
    const low = bit(draw < chance) + bit(draw < twice) + bit(draw < twice * chance);
    return low + bit(draw < fourTimes) + bit(draw < fourTimes * chance);
  }

  /** Drops the visits between two. */
  private remove(before: Int, after: Int): boolean {
    const { draft } = this;
    if (after > draft.route.last) return false;
    draft.begin(before);
    draft.drop(before + 1, after - 1);
    return draft.finish(after);
  }

  /** Puts a path of new stops in the place of some visits, or of none. The path grows from one end of a leg. */
  private replace(leg: Int, first: Int, forward: boolean): boolean {
    const { draft, path } = this;
    const { route, space } = this.ship;
    const length = this.growPath(first, forward ? space.successors : space.predecessors);
    const dropped = greater(length - route.spareStops, this.few(0.5) + (length > 1 ? this.random.below(length) : 0));
    const before = forward ? leg : leg - dropped;
    const after = before + dropped + 1;
    if (before < 0 || after > route.last) return false;
    draft.begin(before);
    draft.drop(before + 1, after - 1);
    for (let link = 0; link < length; link++) draft.add(path[forward ? link : length - 1 - link]);
    return draft.finish(after);
  }

  private growPath(first: Int, neighbours: Neighbours): Int {
    const { path } = this;
    const wanted = lesser(LONGEST_PATH, 1 + this.few(this.pathGrowth));
    path[0] = first;
    for (let length = 1; length < wanted; length++) {
      const next = neighbours.pick(path[length - 1], this.random);
      let added = 0;
      for (let link = 0; link < length; link++) added += bit(path[link] === next);
      if (!this.ship.route.admits(next, added)) return length;
      path[length] = next;
    }
    return wanted;
  }

  /** Inserts a node on a leg, and drops a visit elsewhere to pay for it. */
  private exchange(leg: Int, node: Int): boolean {
    const { draft } = this;
    const { last } = draft.route;
    if (last < 2) return false;
    const dropped = 1 + this.random.below(last - 1);
    draft.begin(lesser(leg, dropped - 1));
    draft.drop(dropped, dropped);
    draft.keep(dropped + 1, leg);
    draft.add(node);
    draft.keep(leg + 1, dropped - 1);
    return draft.finish(greater(leg, dropped) + 1);
  }

  /** Reorders the route so that visit `to` comes right after visit `from`. Two random `bits` choose the variant. */
  private join(from: Int, to: Int, bits: Int): boolean {
    const { operator } = this;
    if (to === from || to === from + 1 || to === 0 || from === this.draft.route.last) return false;
    const side = bits & 1;
    if (operator === TWO_OPT) return this.reverse(lesser(from, to) + side, greater(from, to) + side - 1);
    if (operator === THREE_OPT) return this.threeOpt(from, to);
    if (operator === SWAP) return from < to && (bits & 3) === 0 ? this.remove(from, to) : this.swap(from + 1, to);
    const length = this.few(0.45);
    if (length > 0 && (bits & 2) === 0)
      return side > 0 ? this.relocate(to - length, to, from, true) : this.relocate(from, from + length, to - 1, true);
    return side > 0 ? this.relocate(to, to + length, from, false) : this.relocate(from - length, from, to - 1, false);
  }

  private reverse(first: Int, last: Int): boolean {
    const { draft } = this;
    if (first <= 0 || last >= draft.route.last || first >= last) return false;
    draft.begin(first - 1);
    return draft.keepReversed(first, last) && draft.finish(last + 1);
  }

  /** Moves a string onto another leg. */
  private relocate(first: Int, last: Int, leg: Int, reversed: boolean): boolean {
    const { draft } = this;
    if (first <= 0 || greater(last, leg) >= draft.route.last || first > last) return false;
    if (leg >= first - 1 && leg <= last) return false;
    draft.begin(lesser(leg, first - 1));
    draft.keep(last + 1, leg);
    if (!reversed) draft.keep(first, last);
    else if (!draft.keepReversed(first, last)) return false;
    draft.keep(leg + 1, first - 1);
    return draft.finish(greater(leg, last) + 1);
  }

  /** A string from `to` goes after `from`, and ends where it can rejoin well. It is reversed only where that is quick to weigh. */
  private threeOpt(from: Int, to: Int): boolean {
    const { route, space } = this.ship;
    const next = route.nodes[from + 1];
    const end = next === route.open ? NO_VISIT : this.someVisitAt(space.predecessors.pick(next, this.random));
    if (to <= end) return this.relocate(to, end, from, false);
    return route.links.potentials.length > 0 && this.relocate(end, to, from, true);
  }

  private swap(one: Int, other: Int): boolean {
    const { draft } = this;
    const low = lesser(one, other);
    const high = greater(one, other);
    if (low <= 0 || high >= draft.route.last || low === high) return false;
    draft.begin(low - 1);
    draft.keep(high, high);
    draft.keep(low + 1, high - 1);
    draft.keep(low, low);
    return draft.finish(high + 1);
  }
}
