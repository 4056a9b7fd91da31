// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, lesser, toInt } from "../../../math/numbers.js";
import { bit, type Int } from "../../../math/primitives.js";
import { DRAWS, type Random } from "../../../math/random.js";
import { NO_VISIT } from "../../route/timed-route.js";
import { type Neighbours, PICKS } from "../space/neighbours.js";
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

export const ITERATIONS_PER_DRAW = 0.005;
const LONGEST_PATH = 5;
const LENGTH_DRAWS: Int = 256;

/**
 * The moves of the local search, drawn at random. Nearly every one begins with a leg to a neighbour: that is inserted as
 * a new stop, or one of its visits is brought next by reordering.
 */
export class Moves {
  readonly draft: Draft;
  /** If the move takes a port from another ship: the change to that one. */
  readonly partner: Draft;
  hasPartner: boolean = false;
  readonly crossover: SegmentCrossover;
  /** The operator last drawn. */
  operator: Int = NO_OPERATOR;
  /** Where links tell all, most moves fail, and the quick ones pay best. */
  prefersQuick: boolean = false;
  private ship: ShipState;
  private readonly anyLeg: Int32Array = wheelOf(ANY_LEG);
  private readonly offRoute: Int32Array = wheelOf(OFF_ROUTE);
  private readonly onRoute: Int32Array = wheelOf(ON_ROUTE);
  private readonly path: Int32Array = new Int32Array(LONGEST_PATH);

  /** By draw: how many more stops a string has, for strings that are short, and for longer ones. */
  private readonly few: Int32Array = geometric(0.3);
  private readonly several: Int32Array = geometric(0.47);
  private lengthDraw: Int = 0;

  constructor(
    private readonly fleet: FleetState,
    private readonly random: Random,
  ) {
    const ship = fleet.ships[0];
    const draft = new Draft(ship, fleet.coverage);
    this.partner = new Draft(ship, fleet.coverage);
    this.ship = ship;
    this.draft = draft;
    this.crossover = new SegmentCrossover(draft, random);
  }

  /** Whether the ships of the drafted move sail both before and after it. */
  get keepSailing(): boolean {
    return this.draft.sails && this.draft.route.stopCount > 1 && (!this.hasPartner || this.partner.sails);
  }

  /** The next moves are for this ship. */
  aim(ship: ShipState): void {
    this.ship = ship;
    this.draft.aim(ship);
  }

  /** Draws a move. Returns whether it is drafted: it may not apply, or be one that `Rewrites` makes. */
  draw(onlyReorders: boolean): boolean {
    const { random } = this;
    const { route, space } = this.ship;
    const { nodes, open } = route;
    // Two draws give the kind of move, its leg, its direction, the neighbour and the strings' lengths.
    const bits = random.bits();
    const place = random.bits();
    const leg = toInt(((place as number) * route.last) / DRAWS);
    this.lengthDraw = place & (LENGTH_DRAWS - 1);
    this.hasPartner = false;
    this.operator = onlyReorders ? NO_OPERATOR : this.anyLeg[bits & (WHEEL_SIZE - 1)];
    if (this.operator === REMOVE) return this.remove(this.draft, leg, leg + 2 + this.few[this.lengthDraw]);
    if (this.operator !== NO_OPERATOR)
      return (
        this.operator === CROSS_OVER && (!this.prefersQuick || bits >> 28 === 0) && this.crossover.draftFrom(leg, space)
      );
    if (nodes[leg] === nodes[leg + 1] && route.stopCount !== 1) return false;
    const forward = nodes[leg + 1] === open || (nodes[leg] !== open && (bits & WHEEL_SIZE) === 0);
    const neighbours = forward ? space.successors : space.predecessors;
    const node = neighbours.pickBy(nodes[leg + bit(!forward)], (bits >> 24) & (PICKS - 1), random);
    const spin = (bits >> 11) & (WHEEL_SIZE - 1);
    const variant = (bits >> 21) & 7;
    // A node that may be visited once more is inserted half of the time.
    if (route.stopsAt[node] > 0 && (variant < 4 || route.problem.maxVisits === 1 || !route.admits(node, 0))) {
      this.operator = this.onRoute[spin];
      const visit = this.someVisitAt(node);
      return forward ? this.join(leg, visit, variant) : this.join(visit, leg + 1, variant);
    }
    this.operator = this.offRoute[spin];
    if (onlyReorders || route.problem.visitLimit[node] === 0) return false;
    if (this.fleet.coverage.stops[node] > route.stopsAt[node] && (variant < 4 || this.prefersQuick))
      this.takeFromOther(node);
    return this.operator === EXCHANGE ? this.exchange(leg, node) : this.replace(leg, node, neighbours, forward);
  }

  /** Drafts the partner's part: the ship that calls at a node drops that call. */
  private takeFromOther(node: Int): void {
    const { coverage, ships } = this.fleet;
    const other = ships[coverage.caller[node]];
    const visit = other === this.ship ? NO_VISIT : other.route.visitAt(node, 0);
    if (visit <= 0 || visit === other.route.last) return;
    this.remove(this.partner.aim(other), visit - 1, visit + 1);
    this.partner.addedPrizes = 0;
    this.hasPartner = true;
  }

  private someVisitAt(node: Int): Int {
    const { route } = this.ship;
    return route.visitAt(node, route.stopsAt[node] > 1 ? this.random.below(route.last + 1) : 0);
  }

  /** Drops the visits between two. */
  private remove(draft: Draft, before: Int, after: Int): boolean {
    if (after > draft.route.last) return false;
    draft.begin(before);
    draft.drop(before + 1, after - 1);
    return draft.finish(after);
  }

  /** Puts a path of new stops in the place of some visits, or of none. The path grows from one end of a leg. */
  private replace(leg: Int, first: Int, neighbours: Neighbours, forward: boolean): boolean {
    const { draft, path } = this;
    const { route } = this.ship;
    const length = this.growPath(first, neighbours);
    const dropped = greater(
      length - route.spareStops,
      this.several[this.lengthDraw] + (length > 1 ? this.random.below(length) : 0),
    );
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
    const wanted = this.prefersQuick ? 1 : lesser(LONGEST_PATH, 1 + this.several[this.random.below(LENGTH_DRAWS)]);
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

  /** Reorders the route so that visit `to` comes right after visit `from`. Some random `bits` choose the variant. */
  private join(from: Int, to: Int, bits: Int): boolean {
    const { operator } = this;
    if (to === from || to === from + 1 || to === 0 || from === this.draft.route.last) return false;
    const side = bits & 1;
    if (operator === TWO_OPT) return this.reverse(lesser(from, to) + side, greater(from, to) + side - 1);
    if (operator === THREE_OPT) return this.threeOpt(from, to);
    if (operator === SWAP)
      return from < to && (bits & 3) === 0 ? this.remove(this.draft, from, to) : this.swap(from + 1, to);
    const length = this.several[this.lengthDraw];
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

/** Quantiles of the number that is 0, or with the given chance one more, and so on. */
function geometric(chance: number): Int32Array {
  const counts = new Int32Array(LENGTH_DRAWS);
  for (let draw = 0; draw < LENGTH_DRAWS; draw++)
    counts[draw] = toInt(Math.log((1.0 + draw) / LENGTH_DRAWS) / Math.log(chance));
  return counts;
}
