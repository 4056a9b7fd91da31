// Kernel file: it keeps to the dialect in docs/architecture.md.
import { toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import { ANY, endFrom } from "../../problem/problem.js";
import { isTimed } from "../../route/clock.js";
import { NO_STOP } from "../../route/route.js";
import { withoutTrades } from "../../route/solution.js";
import type { SearchSpaces } from "../space/search-space.js";
import type { FleetState } from "../state/fleet-state.js";
import { BY_MARGINAL_PRICES, type ShipState } from "../state/ship-state.js";
import type { Standing } from "../state/standing.js";
import type { Moves } from "./moves.js";
import { PricedRecreate } from "./priced-recreate.js";
import { Recreate } from "./recreate.js";
import { Ruin } from "./ruin.js";

const ITERATIONS_PER_PLACE = 0.0004;
const ITERATIONS_PER_DRAW = 0.003;
const ITERATIONS_PER_RUIN = 0.1;
/** A random start has so many seeds at most, each with up to so many neighbours. */
const MOST_SEEDS = 8;
const MOST_NODES_PER_SEED = 12;
/** The rest of the time is left for the annealing to fill. */
const LARGEST_TIME_SHARE = 0.9;

/** Ruin and recreate: the operator that trades several stops or contracts for several others, on one ship or a few. */
export class Rebuild {
  private readonly ruin: Ruin;
  private readonly recreate: Recreate;
  private readonly priced: PricedRecreate;
  private readonly isTimed: boolean;
  private readonly trades: boolean;
  private readonly tune: Float64Array;

  constructor(
    spaces: SearchSpaces,
    private readonly fleet: FleetState,
    moves: Moves,
    private readonly random: Random,
  ) {
    const { tune, trades } = spaces.setting;
    const ruin = new Ruin(spaces, fleet, random);
    const recreate = new Recreate(fleet, ruin, random, tune);
    this.ruin = ruin;
    this.recreate = recreate;
    this.priced = new PricedRecreate(fleet, ruin, recreate, moves, random, tune);
    this.isTimed = isTimed(spaces.ships[0]);
    this.trades = trades;
    this.tune = tune;
  }

  /** Changes the routes, which stand as given, and returns the iterations that it took. */
  run(ofContracts: boolean, valuation: Int, standing: Standing): number {
    const { fleet, ruin, recreate, random, tune } = this;
    const { insertion } = recreate;
    const { problem } = fleet.ships[0].route;
    const isLarge = random.next() < tune[12];
    const size = 1 + random.below(toInt(tune[13] * (isLarge ? 3 : 1)));
    const longest = random.next() < tune[14] ? 1 : toInt(tune[15] * (isLarge ? 3 : 1));
    const earnings = Math.abs(standing.value) + 1e-9;
    const horizon = problem.objective.isRate ? standing.time : problem.maxTime * fleet.ships.length;
    insertion.timePrice =
      (earnings * tune[16] * (0.1 + random.next())) / Math.min(horizon + 1e-100, 1e9 * (standing.time + 1));
    insertion.roomPrice = this.trades ? (tune[17] * random.next() * earnings) / standing.visits : 0;
    insertion.maySplit = random.next() < 0.1;
    insertion.work = 0;
    ruin.run(ofContracts, size, longest, toInt(tune[18]) * (valuation === BY_MARGINAL_PRICES ? 4 : 1));
    if (fleet.coverage.missing > 0) recreate.insertRequired(!this.isTimed);
    let draws = 0;
    if (valuation !== BY_MARGINAL_PRICES || ofContracts) recreate.insertListed();
    else
      draws = this.priced.run(
        fleet.touched.length > 0 ? fleet.touched[0] : fleet.ships[random.below(fleet.ships.length)],
      );
    return ITERATIONS_PER_RUIN + ITERATIONS_PER_PLACE * insertion.work + ITERATIONS_PER_DRAW * draws;
  }

  /** Extends a ship's route through random places all over the map. A far group of ports pays only as a whole, so no single move would lead there. */
  scatter(ship: ShipState): void {
    const { random } = this;
    const { problem } = ship.route;
    const isFree = problem.start === ANY && problem.requiredCount + problem.contracts.requiredCount === 0;
    this.fleet.touch(ship);
    if (isFree) this.beginAnywhere(ship);
    this.recreate.insertion.timePrice = 1e50;
    for (let left = isFree ? random.below(2) : 1 + random.below(1 + random.below(MOST_SEEDS)); left > 0; left--) {
      let node = random.below(problem.nodeCount);
      for (let steps = this.callAt(ship, node) ? random.below(MOST_NODES_PER_SEED) : 0; steps > 0; steps--) {
        node = ship.space.successors.near(node, random);
        this.callAt(ship, node);
      }
    }
  }

  private beginAnywhere(ship: ShipState): void {
    const { random } = this;
    const { route, space } = ship;
    const first = random.below(route.problem.nodeCount);
    const next = space.successors.near(first, random);
    const end = endFrom(route.problem, first);
    route.follow(withoutTrades(end === ANY || end === next ? [first, next] : [first, next, end]));
    route.origins.fill(NO_STOP);
    this.fleet.settle(ship);
  }

  private callAt(ship: ShipState, node: Int): boolean {
    const { insertion } = this.recreate;
    const { route } = ship;
    insertion.begin();
    if (route.stopsAt[node] > 0 || !insertion.findCall(route, node, false)) return false;
    if (route.busyTime + insertion.addedTime > LARGEST_TIME_SHARE * route.problem.maxTime) return false;
    insertion.insertCall(route, node);
    return true;
  }
}
