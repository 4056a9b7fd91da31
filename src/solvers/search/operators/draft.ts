// Kernel file: it keeps to the dialect in docs/architecture.md.
import { bit, type Int } from "../../../math/primitives.js";
import type { Coverage } from "../../route/coverage.js";
import { GAIN } from "../../route/links.js";
import { NO_STOP } from "../../route/route.js";
import type { TimedRoute } from "../../route/timed-route.js";
import { NO_STEP, Visits } from "../../route/visits.js";
import type { ShipState } from "../state/ship-state.js";

const MOST_PIECES: Int = 70;
/** Where legs differ by their direction, a string is reversed leg by leg, and so only up to this length. */
const LONGEST_SKEW_REVERSAL = 40;
const NEW_NODE: Int = -1;

/**
 * A change to a stretch of one route, as a few pieces: strings of its visits, either way round, and new nodes. What it adds
 * follows from the links that it cuts and joins, so weighing a move is apart from making it, and takes no longer on a long route.
 */
export class Draft {
  /** Waiting is left out of the time. */
  addedTime: number = 0;
  addedGain: number = 0;
  addedPrizes: number = 0;
  route: TimedRoute;
  private before: Int = 0;
  private after: Int = 0;
  private tail: Int = 0;
  private addedVisits: Int = 0;
  private requiredLost: Int = 0;
  /** Pairs of first and last visit, or of `NEW_NODE` and the node. */
  private readonly pieces: Int32Array = new Int32Array(2 * MOST_PIECES);
  private pieceCount: Int = 0;
  private readonly stretch: Visits = new Visits();

  constructor(
    public ship: ShipState,
    private readonly coverage: Coverage,
  ) {
    this.route = ship.route;
  }

  /** Turns to a ship's route. */
  aim(ship: ShipState): Draft {
    this.ship = ship;
    this.route = ship.route;
    return this;
  }

  /** The route stays as it is up to a visit. Each later one, up to that of `finish`, must be kept or dropped. */
  /* inline */ begin(before: Int): void {
    this.before = before;
    this.tail = this.route.nodes[before];
    this.addedTime = 0;
    this.addedGain = 0;
    this.addedPrizes = 0;
    this.addedVisits = 0;
    this.requiredLost = 0;
    this.pieceCount = 0;
    this.cut(before);
  }

  /** Here and below, there may be no visit from `first` to `last`. */
  keep(first: Int, last: Int): void {
    if (first > last) return;
    this.cut(last);
    this.append(first, last, this.route.nodes[first], this.route.nodes[last]);
  }

  /** Says whether it could tell what that adds. */
  keepReversed(first: Int, last: Int): boolean {
    const { nodes, links } = this.route;
    const { potentials } = links;
    this.cut(last);
    this.append(last, first, nodes[last], nodes[first]);
    if (potentials.length > 0) {
      this.addedGain += potentials[nodes[first]] - potentials[nodes[last]];
      return true;
    }
    if (last - first > LONGEST_SKEW_REVERSAL) return false;
    for (let visit = first; visit < last; visit++) {
      this.cut(visit);
      this.join(nodes[visit + 1], nodes[visit]);
    }
    return true;
  }

  drop(first: Int, last: Int): void {
    for (let visit = first; visit <= last; visit++) {
      this.cut(visit);
      this.countCall(this.route.nodes[visit], -1);
    }
  }

  add(node: Int): void {
    this.append(NEW_NODE, node, node, node);
    this.countCall(node, 1);
  }

  /** The route goes on as it is from a visit. Says whether the draft's length and required stops can be right. */
  finish(after: Int): boolean {
    const { route } = this;
    this.after = after;
    this.join(this.tail, route.nodes[after]);
    return this.requiredLost <= 0 && (this.addedVisits <= route.spareStops || route.last >= route.stopCount + 2);
  }

  /** What the draft would gain, less its time at a price, if the node last added were the route's own at some visit. */
  meritOfRejoining(visit: Int, timePrice: number): number {
    const node = this.route.nodes[visit];
    this.countCall(node, -1);
    const isLegal = this.requiredLost <= 0 && this.addedVisits <= this.route.spareStops;
    const merit = this.addedGain + this.addedPrizes - timePrice * this.addedTime;
    this.countCall(node, 1);
    return isLegal ? merit : -Infinity;
  }

  /** Whether it leaves a route of two stops or more, if each visit is one. */
  get sails(): boolean {
    const { nodes, last } = this.route;
    return last + this.addedVisits > bit(nodes[0] === nodes[last]);
  }

  /** Whether it keeps every window and the time limit, on a route without contracts that does. */
  isInTime(): boolean {
    const { route, pieces, before } = this;
    const { nodes, problem } = route;
    let here = nodes[before];
    let done = route.done[before];
    let stay = route.stayAfter(before, here);
    route.lookBack();
    const latest = route.latest[this.after];
    for (let at = 0; at < 2 * this.pieceCount; at += 2) {
      const first = pieces[at];
      const last = pieces[at + 1];
      const way = first <= last ? 1 : -1;
      for (let visit = first === NEW_NODE ? last : first; visit !== last + way; visit += way) {
        const node = first === NEW_NODE ? last : nodes[visit];
        done = route.readyAt(node, here, done, stay);
        if (done > latest) return false;
        stay = problem.stay[node];
        here = node;
      }
    }
    return route.resumesAt(this.after, here, done, stay);
  }

  apply(): void {
    const { route, pieces } = this;
    const stretch = this.stretch.clear();
    for (let at = 0; at < 2 * this.pieceCount; at += 2) {
      const first = pieces[at];
      const last = pieces[at + 1];
      if (first === NEW_NODE) stretch.push(last, NO_STEP, NO_STOP);
      else if (first <= last) for (let visit = first; visit <= last; visit++) stretch.pushFrom(route, visit);
      else for (let visit = first; visit >= last; visit--) stretch.pushFrom(route, visit);
    }
    route.replace(this.before, this.after, stretch);
  }

  /* inline */ private append(first: Int, last: Int, entry: Int, exit: Int): void {
    this.join(this.tail, entry);
    this.pieces[2 * this.pieceCount] = first;
    this.pieces[2 * this.pieceCount++ + 1] = last;
    this.tail = exit;
  }

  /* inline */ private join(from: Int, to: Int): void {
    const { links } = this.route;
    const slot = links.slotOf(from, to);
    this.addedTime += links.slots[slot];
    this.addedGain += links.slots[slot + GAIN];
  }

  /* inline */ private cut(visit: Int): void {
    const { links, nodes } = this.route;
    const slot = links.slotOf(nodes[visit], nodes[visit + 1]);
    this.addedTime -= links.slots[slot];
    this.addedGain -= links.slots[slot + GAIN];
  }

  /** A prize and a requirement count only at a node that no other stop serves. */
  /* inline */ private countCall(node: Int, change: Int): void {
    const { coverage, route } = this;
    const { stay, required } = route.problem;
    const stops = coverage.stops[node];
    this.addedVisits += change;
    this.addedTime += stay[node] * change;
    if (stops > 1 || stops > route.stopsAt[node]) return;
    this.addedPrizes += coverage.prizeAt(node) * change;
    this.requiredLost -= required[node] * change;
  }
}
