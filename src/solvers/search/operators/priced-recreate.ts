// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import { Shortlist } from "../../../math/shortlist.js";
import type { TimedRoute } from "../../route/timed-route.js";
import { NO_STEP } from "../../route/visits.js";
import { ANY_PLACE } from "../../trading/marginal-prices.js";
import type { FleetState } from "../state/fleet-state.js";
import type { ShipState } from "../state/ship-state.js";
import { ITERATIONS_PER_DRAW, type Moves } from "./moves.js";
import { SWAP } from "./operators.js";
import type { Recreate } from "./recreate.js";
import { NO_REQUEST, type Ruin } from "./ruin.js";

/** So many of the ports that promise most are looked at closely for each insertion. */
const SHORTLISTED: Int = 6;
const MOST_FORCED: Int = 2;
const MOST_INSERTIONS: Int = 60;
/** The chance of a descent on the legs, and its moves for each visit. */
const SHORTENING_CHANCE = 0.7;
const DRAWS_PER_VISIT: Int = 20;
/** In ranking, a detour costs at least this share of an average leg. */
const LEAST_CHARGE_SHARE = 0.1;

/** Recreates a route by its marginal prices: it adds the ports that they favour, and drops those that no longer pay. The trades follow each change. */
export class PricedRecreate {
  private readonly shortlist: Shortlist = new Shortlist(SHORTLISTED);

  constructor(
    private readonly fleet: FleetState,
    private readonly ruin: Ruin,
    private readonly recreate: Recreate,
    private readonly moves: Moves,
    private readonly random: Random,
    private readonly noise: number,
  ) {}

  run(ship: ShipState): void {
    const { random, recreate, ruin } = this;
    this.fleet.touch(ship);
    let node = ruin.newcomer;
    for (let forced = random.below(MOST_FORCED + 1); forced > 0; forced--) {
      if (node !== NO_REQUEST && ship.route.stopsAt[node] === 0 && this.findPlace(ship, node))
        recreate.insert(node, false);
      node = random.below(ruin.requestCount);
    }
    const noisiness = this.noise * random.next();
    for (let left = MOST_INSERTIONS; left > 0 && this.revalue(ship) && this.insertBest(ship, noisiness); left--);
    this.shorten(ship);
    while (this.revalue(ship) && this.dropOne(ship));
    this.shorten(ship);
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

  /** Ports are screened by the most that they could add, and the best few priced at their place. */
  private insertBest(ship: ShipState, noisiness: number): boolean {
    const { shortlist, ruin } = this;
    const { insertion } = this.recreate;
    const { route } = ship;
    const { prices } = ship.greedy;
    shortlist.length = 0;
    for (let at = 0; at < ruin.requests.length; at++) {
      const node = ruin.requests[at];
      const most = route.admits(node, 0) ? prices.gainOf(node, ANY_PLACE) : 0;
      const appeal = most > 0 && this.findPlace(ship, node) ? this.appealOf(most, route, noisiness) : 0;
      if (appeal > 0) shortlist.offer(node, -appeal);
    }
    let best = NO_REQUEST;
    let bestAppeal: number = 0;
    for (let rank = 0; rank < shortlist.length; rank++) {
      const node = shortlist.items[rank];
      if (!this.findPlace(ship, node)) continue;
      const appeal = this.appealOf(prices.gainOf(node, greater(0, route.origins[insertion.first])), route, noisiness);
      if (appeal <= bestAppeal) continue;
      best = node;
      bestAppeal = appeal;
    }
    if (best === NO_REQUEST || !this.findPlace(ship, best)) return false;
    this.recreate.insert(best, false);
    return true;
  }

  /** A gain for what the place last found costs in money and time; 0 if it does not pay for the detour. */
  private appealOf(gain: number, route: TimedRoute, noisiness: number): number {
    const { insertion } = this.recreate;
    const { timePrice } = insertion;
    if (gain + insertion.gain <= 0) return 0;
    const legCharge = Math.abs(timePrice * route.busyTime - route.gain) / route.last;
    const charge = Math.max(0, timePrice * insertion.addedTime - insertion.gain) + LEAST_CHARGE_SHARE * legCharge;
    return (gain * (1 + noisiness * this.random.next())) / (charge + 1e-100);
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
      route.remove(visit - 1, visit + 1);
      this.fleet.settle(ship);
      return true;
    }
    return false;
  }

  /** A short descent on the legs alone. It knows nothing of windows. */
  private shorten(ship: ShipState): void {
    const { moves, fleet } = this;
    const { draft } = moves;
    const { timePrice } = this.recreate.insertion;
    if (fleet.isTimed || this.random.next() >= SHORTENING_CHANCE) return;
    const draws = DRAWS_PER_VISIT * ship.route.last;
    moves.aim(ship);
    for (let left = draws; left > 0; left--)
      if (moves.draw(true) && draft.addedGain - timePrice * draft.addedTime > 1e-9 && moves.operator !== SWAP)
        draft.apply();
    fleet.settle(ship);
    fleet.iterations += ITERATIONS_PER_DRAW * draws;
  }
}
