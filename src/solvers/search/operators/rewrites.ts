// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import { ANY, HOME } from "../../problem/problem.js";
import { NO_STOP } from "../../route/route.js";
import { NO_VISIT, type TimedRoute } from "../../route/timed-route.js";
import { NO_STEP, Visits } from "../../route/visits.js";
import type { FleetState } from "../state/fleet-state.js";
import type { ShipState } from "../state/ship-state.js";
import { SWAP_TAILS } from "./operators.js";

/** The moves that change a route's ends or two routes at once. They are made at once, since no draft could weigh them. */
export class Rewrites {
  private readonly one: Visits = new Visits();
  private readonly other: Visits = new Visits();

  constructor(
    private readonly fleet: FleetState,
    private readonly random: Random,
  ) {}

  applies(operator: Int, ship: ShipState): boolean {
    const { start, end } = ship.route.problem;
    return operator === SWAP_TAILS ? this.fleet.ships.length > 1 : start === ANY && end === HOME;
  }

  /** Returns whether it has changed anything. */
  make(operator: Int, ship: ShipState): boolean {
    return operator === SWAP_TAILS ? this.swapTails(ship) : this.changeFirstStop(ship);
  }

  /** A round trip that may begin anywhere is turned to begin at another of its stops, or gets a neighbour in the place of its first. */
  private changeFirstStop(ship: ShipState): boolean {
    const { route, space } = ship;
    const { nodes, origins, last, problem } = route;
    const turn = this.random.below(2) * this.random.below(last);
    const first = turn > 0 ? nodes[turn] : space.successors.pick(nodes[last - 1], this.random);
    if (first === nodes[0]) return false;
    const visits = this.one.clear();
    visits.push(first, NO_STEP, turn > 0 ? origins[turn] : NO_STOP);
    for (let visit = greater(1, turn); visit < last; visit++) visits.pushFrom(route, visit);
    for (let visit = 0; visit < turn; visit++)
      visits.push(nodes[visit], route.steps[visit], visit > 0 || problem.isCyclic ? origins[visit] : NO_STOP);
    visits.push(first, NO_STEP, NO_STOP);
    this.rewrite(ship, visits);
    return true;
  }

  /** 2-opt*: from a leg on, the ship sails the rest of another's route that passes near by, and that one the rest of its own. */
  private swapTails(ship: ShipState): boolean {
    const { coverage, ships } = this.fleet;
    const { route, space } = ship;
    const leg = this.random.below(route.last);
    if (route.nodes[leg] === route.open) return false;
    const node = space.successors.pick(route.nodes[leg], this.random);
    const partner = ships[coverage.caller[node]];
    const meeting = partner === ship ? NO_VISIT : partner.route.visitAt(node, 0);
    if (meeting <= 0) return false;
    joinTail(this.one, route, leg, partner.route, meeting);
    joinTail(this.other, partner.route, meeting - 1, route, leg + 1);
    this.rewrite(ship, this.one);
    this.rewrite(partner, this.other);
    return true;
  }

  private rewrite(ship: ShipState, visits: Visits): void {
    this.fleet.touch(ship).assign(visits);
    this.fleet.settle(ship);
  }
}

/** A route up to a visit, another's from a visit on, and the first one's end. */
function joinTail(visits: Visits, head: TimedRoute, before: Int, tail: TimedRoute, first: Int): void {
  visits.clear();
  for (let visit = 0; visit <= before; visit++) visits.pushFrom(head, visit);
  for (let visit = first; visit < tail.last; visit++) visits.push(tail.nodes[visit], tail.steps[visit], NO_STOP);
  visits.pushFrom(head, head.last);
}
