// Kernel file: it keeps to the dialect in docs/architecture.md.
import { toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import { ANY, endFrom } from "../../problem/problem.js";
import { NO_STOP } from "../../route/route.js";
import { withoutTrades } from "../../route/solution.js";
import type { SearchSetting, SearchSpaces } from "../space/search-space.js";
import type { FleetState } from "../state/fleet-state.js";
import type { ShipState } from "../state/ship-state.js";
import type { Standing } from "../state/standing.js";
import type { Moves } from "./moves.js";
import { PricedRecreate } from "./priced-recreate.js";
import { Recreate } from "./recreate.js";
import { Ruin } from "./ruin.js";

const ITERATIONS_PER_PLACE = 0.0006;
const ITERATIONS_PER_RUIN = 0.1;
/** Each ship adds this share to the size of a ruin, up to so many ships. */
const SIZE_PER_SHIP = 0.08;
const MOST_SHIPS: number = 10;
/** The chance of a ruin this many times as large, and of one that takes single visits. */
const LARGE_CHANCE = 0.1;
const LARGE_FACTOR: Int = 3;
const SINGLES_CHANCE = 0.1;
/** Marginal prices screen a port so quickly that this many times more are listed for them. */
const PRICED_LIST_FACTOR: Int = 4;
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
  private readonly setting: SearchSetting;

  constructor(
    spaces: SearchSpaces,
    private readonly fleet: FleetState,
    moves: Moves,
    private readonly random: Random,
  ) {
    const { setting } = spaces;
    const ruin = new Ruin(spaces, fleet, random);
    const recreate = new Recreate(fleet, ruin, random, setting.insertionNoise);
    this.ruin = ruin;
    this.recreate = recreate;
    this.priced = new PricedRecreate(fleet, ruin, recreate, moves, random, setting.insertionNoise);
    this.setting = setting;
  }

  /** Changes the routes, which stand as given. */
  run(ofContracts: boolean, byPrices: boolean, standing: Standing): void {
    const { fleet, ruin, recreate, random } = this;
    const { ships, touched } = fleet;
    const { ruinSize, openRequests } = this.setting;
    const longest = ruinSize * (random.next() < LARGE_CHANCE ? LARGE_FACTOR : 1);
    const size = 1 + toInt(random.next() * longest * (1 + SIZE_PER_SHIP * Math.min(MOST_SHIPS, ships.length)));
    recreate.drawPrices(standing);
    recreate.insertion.work = 0;
    ruin.run(
      ofContracts,
      size,
      random.next() < SINGLES_CHANCE ? 1 : longest,
      openRequests * (byPrices ? PRICED_LIST_FACTOR : 1),
    );
    if (fleet.coverage.missing > 0) recreate.insertRequired();
    if (!byPrices || ofContracts) recreate.insertListed();
    else this.priced.run(touched.length > 0 ? touched[0] : ships[random.below(ships.length)]);
    fleet.iterations += ITERATIONS_PER_RUIN + ITERATIONS_PER_PLACE * recreate.insertion.work;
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
