// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import { Shortlist } from "../../../math/shortlist.js";
import { NO_STEP, Visits } from "../../route/visits.js";
import type { FleetState } from "../state/fleet-state.js";
import type { ShipState } from "../state/ship-state.js";
import type { Moves } from "./moves.js";
import { SWAP } from "./operators.js";
import type { Recreate } from "./recreate.js";
import { NO_REQUEST, type Ruin } from "./ruin.js";

/** So many of the ports that promise most are looked at closely for each insertion. */
const SHORTLISTED: Int = 6;
const NOTHING: Visits = new Visits();

/** Recreates a route by its marginal prices: it adds the ports that they favour, and drops those that no longer pay. The trades follow each change. */
export class PricedRecreate {
  private readonly shortlist: Shortlist = new Shortlist(SHORTLISTED);

  constructor(
    private readonly fleet: FleetState,
    private readonly ruin: Ruin,
    private readonly recreate: Recreate,
    private readonly moves: Moves,
    private readonly random: Random,
    private readonly tune: Float64Array,
  ) {}

  /** Returns the moves that it drew. */
  run(ship: ShipState): Int {
    const { random, recreate, ruin, tune } = this;
    this.fleet.touch(ship);
    for (
      let forced = random.below(toInt(tune[8])), node = ruin.newcomer;
      forced > 0;
      forced--, node = random.below(ruin.requestCount)
    )
      if (node !== NO_REQUEST && ship.route.stopsAt[node] === 0 && this.findPlace(ship, node))
        recreate.insert(node, false);
    const noisiness = tune[9] * random.next();
    for (let left = 60; left > 0 && this.revalue(ship) && this.insertBest(ship, noisiness); left--);
    const draws = this.shorten(ship);
    while (this.revalue(ship) && this.dropOne(ship));
    return draws + this.shorten(ship);
  }

  /** Says whether the route has trades to price. */
  private revalue(ship: ShipState): boolean {
    const { greedy, route } = ship;
    if (route.breaches > 0 || route.stopCount < 2) return false;
    greedy.trial(-Infinity);
    greedy.keep();
    greedy.prices.read();
    return true;
  }

  private findPlace(ship: ShipState, node: Int): boolean {
    const { insertion } = this.recreate;
    this.recreate.ship = ship;
    insertion.begin();
    return insertion.findCall(ship.route, node, false);
  }

  private insertBest(ship: ShipState, noisiness: number): boolean {
    const { shortlist, random, ruin } = this;
    const { insertion } = this.recreate;
    const { route } = ship;
    const { prices } = ship.greedy;
    const typicalCost = (0.1 * Math.abs(route.gain + insertion.timePrice * -route.busyTime)) / route.last + 1e-100;
    shortlist.length = 0;
    for (let at = 0; at < ruin.requests.length; at++) {
      const node = ruin.requests[at];
      const most = route.admits(node, 0) ? prices.gainOf(node, -1) : 0;
      if (most <= 0 || !this.findPlace(ship, node) || most + insertion.gain <= 0) continue;
      const charge = Math.max(0, insertion.timePrice * insertion.addedTime - insertion.gain);
      shortlist.offer(node, (-most * (1 + noisiness * random.next())) / (charge + typicalCost));
    }
    let best = NO_REQUEST;
    let bestAppeal: number = 0;
    for (let rank = 0; rank < shortlist.length; rank++) {
      const node = shortlist.items[rank];
      if (!this.findPlace(ship, node)) continue;
      const gain = prices.gainOf(node, greater(0, route.origins[insertion.first]));
      const charge = Math.max(0, insertion.timePrice * insertion.addedTime - insertion.gain);
      const appeal = (gain * (1 + noisiness * random.next())) / (charge + typicalCost);
      if (gain + insertion.gain <= 0 || appeal <= bestAppeal) continue;
      best = node;
      bestAppeal = appeal;
    }
    if (best === NO_REQUEST || !this.findPlace(ship, best)) return false;
    this.recreate.insert(best, false);
    return true;
  }

  /** Drops a call that earns less than its detour costs, if there is one. */
  private dropOne(ship: ShipState): boolean {
    const { route } = ship;
    const { nodes, steps, links, linkGain, last } = route;
    const offset = this.random.below(last);
    for (let turn = 0; turn < last - 1; turn++) {
      const visit = 1 + ((offset + turn) % (last - 1));
      const node = nodes[visit];
      const isNeeded = steps[visit] !== NO_STEP || nodes[visit + 1] === node || route.problem.required[node] > 0;
      const saving = links.gain(nodes[visit - 1], nodes[visit + 1]) - linkGain[visit - 1] - linkGain[visit];
      if (isNeeded || route.stopCount < 4 || saving <= 0) continue;
      if (ship.greedy.prices.lossWithout(route.origins[visit], saving) >= saving) continue;
      route.replace(visit - 1, visit + 1, NOTHING);
      this.fleet.settle(ship);
      return true;
    }
    return false;
  }

  /** A short descent on the legs alone. Returns the moves that it drew. */
  private shorten(ship: ShipState): Int {
    const { moves } = this;
    const { draft } = moves;
    const { timePrice } = this.recreate.insertion;
    const draws =
      this.random.next() < this.tune[10] && ship.route.time <= 1.000001 * ship.route.busyTime
        ? toInt(this.tune[11] * ship.route.last)
        : 0;
    moves.aim(ship);
    for (let left = draws; left > 0; left--)
      if (moves.draw(true) && draft.addedGain - timePrice * draft.addedTime > 1e-9 && moves.operator !== SWAP)
        draft.apply();
    this.fleet.settle(ship);
    return draws;
  }
}
