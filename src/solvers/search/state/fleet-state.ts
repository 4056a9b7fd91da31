// Kernel file: it keeps to the dialect in docs/architecture.md.
import { bit, type Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import { contractOf, isLoading } from "../../problem/contracts.js";
import { ANY } from "../../problem/problem.js";
import { isTimed } from "../../route/clock.js";
import { Coverage } from "../../route/coverage.js";
import { NO_STOP } from "../../route/route.js";
import type { Solution } from "../../route/solution.js";
import type { TimedRoute } from "../../route/timed-route.js";
import { NO_STEP, Visits } from "../../route/visits.js";
import { SharedStock } from "../../trading/shared-stock.js";
import type { SearchSpaces } from "../space/search-space.js";
import { ShipState } from "./ship-state.js";

/** The work for each visit of a route that is changed and timed, or written down. */
export const ITERATIONS_PER_VISIT = 0.002;

/** All ships' routes, and the change to them that is being tried. A single ship is a fleet of one. */
export class FleetState {
  readonly ships: ShipState[] = [];
  readonly coverage: Coverage;
  readonly stock: SharedStock | null;
  /** The ships that the change concerns. */
  readonly touched: ShipState[] = [];
  readonly trades: boolean;
  readonly hasContracts: boolean;
  readonly isTimed: boolean;
  /** Whether each visit is a stop of its own between fixed ends, so that a draft's sums tell all of a move. */
  readonly isPlain: boolean;
  /** The time that all ships have together. */
  readonly horizon: number;
  /** The work done since `follow`. */
  iterations: number = 0;
  private readonly whole: Visits = new Visits();
  /** By contract, while a route is mended: how many of its steps were seen in the right order. */
  private readonly stepsSeen: Int32Array;

  constructor(spaces: SearchSpaces, random: Random, valuation: Int) {
    const { ships, setting } = spaces;
    const coverage = new Coverage(ships[0], setting.prizes);
    const stock = ships.length > 1 && setting.trades ? new SharedStock(ships[0].market, setting.restocks) : null;
    this.coverage = coverage;
    this.stock = stock;
    this.trades = setting.trades;
    let isPlain = ships[0].contracts.count === 0;
    let horizon: number = 0;
    for (let index = 0; index < ships.length; index++) {
      const { start, end, maxVisits, isCyclic, maxTime } = ships[index];
      isPlain = isPlain && start !== ANY && end !== ANY && maxVisits === 1 && !isCyclic;
      horizon += maxTime;
    }
    this.isPlain = isPlain;
    this.horizon = horizon;
    this.hasContracts = ships[0].contracts.count > 0;
    this.isTimed = isTimed(ships[0]);
    this.stepsSeen = new Int32Array(ships[0].contracts.count);
    for (let index = 0; index < ships.length; index++)
      this.ships.push(new ShipState(spaces, index, coverage, stock, random, valuation));
  }

  /** Takes a solution for each ship. */
  follow(solutions: readonly Solution[], valuation: Int): void {
    const { ships } = this;
    for (let index = 0; index < ships.length; index++) {
      const ship = ships[index];
      ship.valuation.release();
      ship.valueBy(valuation);
      ship.route.follow(solutions[index]);
      this.settle(ship);
    }
    this.coverage.recount();
    this.iterations = 0;
    for (let index = 0; index < ships.length; index++) {
      ships[index].valuation.start(solutions[index].hauls);
      this.charge(ships[index]);
    }
  }

  /** Call this before changing a ship's route. */
  touch(ship: ShipState): TimedRoute {
    if (!ship.isTouched) {
      ship.isTouched = true;
      ship.saved.copyFrom(ship.route);
      this.touched.push(ship);
    }
    return ship.route;
  }

  /** Call this after. It drops what a change has left without sense, and works out the times. */
  settle(ship: ShipState): void {
    const { route } = ship;
    if (this.hasContracts || hasRepeat(route)) this.dropLooseVisits(route);
    route.retime();
  }

  get isInTime(): boolean {
    const { ships } = this;
    for (let index = 0; index < ships.length; index++)
      if (ships[index].route.time > ships[index].route.problem.maxTime) return false;
    return true;
  }

  /** After moves that were only added up. */
  retime(): void {
    const { ships } = this;
    for (let index = 0; index < ships.length; index++) {
      const { route, valuation } = ships[index];
      if (route.isOutOfDate) route.retime();
      valuation.trial(-Infinity);
    }
  }

  /** Values the touched ships. The cutoff is on what a single one gains. */
  trial(leastGain: number): void {
    const { touched } = this;
    for (let index = 1; index < touched.length; index++) touched[index].valuation.release();
    for (let index = 0; index < touched.length; index++) {
      const { valuation } = touched[index];
      valuation.trial(touched.length === 1 && leastGain > -Infinity ? valuation.value + leastGain : -Infinity);
    }
  }

  accept(): void {
    while (this.touched.length > 0) this.untouch().valuation.accept();
  }

  reject(): void {
    while (this.touched.length > 0) {
      const ship = this.untouch();
      ship.route.assign(ship.saved);
      ship.route.retime();
      ship.valuation.reject();
    }
  }

  /** The first ship's has the prizes in its profit. */
  toSolutions(): Solution[] {
    const solutions: Solution[] = [];
    for (let index = 0; index < this.ships.length; index++) solutions.push(this.ships[index].valuation.toSolution());
    const { route, handlings, hauls, profit } = solutions[0];
    this.coverage.recount();
    solutions[0] = { route, handlings, hauls, profit: profit + this.coverage.prizeTotal };
    return solutions;
  }

  private untouch(): ShipState {
    const ship = this.touched.pop() as ShipState;
    ship.isTouched = false;
    this.charge(ship);
    return ship;
  }

  private charge(ship: ShipState): void {
    this.iterations += ship.valuation.iterations + ITERATIONS_PER_VISIT * ship.route.last;
    ship.valuation.iterations = 0;
  }

  /** Those are the steps of a contract that is not loaded and then unloaded, and a bare visit beside another at its node. */
  private dropLooseVisits(route: TimedRoute): void {
    const { stepsSeen, whole } = this;
    const { nodes, steps, origins, last } = route;
    for (let visit = 1; visit < last; visit++) if (steps[visit] !== NO_STEP) stepsSeen[contractOf(steps[visit])] = 0;
    for (let visit = 1; visit < last; visit++) {
      const step = steps[visit];
      if (step !== NO_STEP && stepsSeen[contractOf(step)] === bit(!isLoading(step))) stepsSeen[contractOf(step)]++;
    }
    let isChanged = false;
    whole.clear().pushFrom(route, 0);
    for (let visit = 1; visit < last; visit++) {
      const node = nodes[visit];
      const isWhole = steps[visit] !== NO_STEP && stepsSeen[contractOf(steps[visit])] === 2;
      const isRepeat = node === whole.nodes[whole.last] || (visit + 1 === last && node === nodes[last]);
      // A ship that trades keeps the call.
      if (isWhole || (!isRepeat && (steps[visit] === NO_STEP || this.trades)))
        whole.push(node, isWhole ? steps[visit] : NO_STEP, origins[visit]);
      else if (node === whole.nodes[whole.last] && whole.origins[whole.last] === NO_STOP)
        whole.origins[whole.last] = origins[visit];
      if (!isWhole && steps[visit] !== NO_STEP) isChanged = true;
    }
    whole.pushFrom(route, last);
    if (isChanged || whole.last < last) route.assign(whole);
  }
}

function hasRepeat(route: TimedRoute): boolean {
  return (
    route.last + 1 - bit(route.nodes[0] === route.open) - bit(route.nodes[route.last] === route.open) > route.stopCount
  );
}
