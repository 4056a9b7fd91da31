// Kernel file: it keeps to the dialect in docs/architecture.md.
import { toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import { Insertion } from "../../route/insertion.js";
import { NO_VISIT } from "../../route/timed-route.js";
import type { FleetState } from "../state/fleet-state.js";
import type { ShipState } from "../state/ship-state.js";
import type { Standing } from "../state/standing.js";
import { NO_REQUEST, type Ruin } from "./ruin.js";

const BLINK = 0.02;
/** The chance of ranking by gain for time, where time is limited and where not. The other steps go by chance and size. */
const EFFICIENCY_CHANCE = 0.5;
const UNTIMED_EFFICIENCY_CHANCE = 0.1;
/** The chances that the seed goes in first whatever it gains, that all ships are tried for every request, and that a stop may be split. */
const FORCING_CHANCE = 0.5;
const WIDE_CHANCE = 0.2;
const SPLIT_CHANCE = 0.1;
/** Ranks go by the gain to a power of up to this. */
const HIGHEST_POWER: Int = 4;
/** Time and room are priced at up to so many times what they earn on average. */
const TIME_MARKUP: number = 2;
const ROOM_MARKUP = 1.5;
/** One step inserts no more required nodes than this, so that it stays short. */
const MOST_REQUIRED = 100;
/** Even an insertion that adds no time takes this share of a voyage, in ranking. */
const LEAST_SHARE = 0.002;
const FORCED: number = 1e300;
const RETIME_WORK: number = 4;

/** Inserts requests greedily and with noise: each where it gains most by the links, with its prize or reward. */
export class Recreate {
  readonly insertion: Insertion;
  /** The ship of the place last found. */
  ship: ShipState;
  /** By listed request: its rank, its noise, and how many insertions had been made when it was ranked. */
  private ranks: Float64Array = new Float64Array(0);
  private noise: Float64Array = new Float64Array(0);
  private rankedAt: Int32Array = new Int32Array(0);
  private earningsPerShip: number = 1;
  private power: number = 1;

  constructor(
    private readonly fleet: FleetState,
    private readonly ruin: Ruin,
    private readonly random: Random,
    private readonly mostNoise: number,
  ) {
    const insertion = new Insertion(random);
    insertion.blink = BLINK;
    this.insertion = insertion;
    this.ship = fleet.ships[0];
  }

  /** Draws the prices of time and room for the next insertions, from what the routes earn. */
  drawPrices(standing: Standing): void {
    const { insertion, random, fleet } = this;
    const earnings = Math.abs(standing.value) + 1e-9;
    const horizon = this.ship.route.problem.objective.isRate ? standing.time : fleet.horizon;
    // Even where time is no object, it breaks ties.
    insertion.timePrice =
      (TIME_MARKUP * (0.1 + random.next()) * earnings) / Math.min(horizon + 1e-100, 1e9 * (standing.time + 1));
    insertion.roomPrice =
      horizon < Infinity || fleet.trades ? (ROOM_MARKUP * random.next() * earnings) / standing.stops : 0;
    insertion.maySplit = random.next() < SPLIT_CHANCE;
    this.earningsPerShip = earnings / fleet.ships.length;
  }

  /** A required node may make a route late, where there are no windows to miss. */
  insertRequired(): void {
    const { coverage, ships, isTimed } = this.fleet;
    const { nodeCount, required, contracts } = ships[0].route.problem;
    const count = nodeCount + contracts.count;
    const offset = this.random.below(count);
    for (let turn = 0, tries = 0; turn < count && coverage.missing > 0 && tries < MOST_REQUIRED; turn++) {
      // A stride that is prime to nearly any count mixes the order.
      const item = toInt((offset + 7919.0 * turn) % count);
      const isContract = item >= nodeCount;
      const request = isContract ? item - nodeCount : item;
      const owed = isContract
        ? contracts.required[request] - coverage.loadings[request]
        : required[request] - coverage.stops[request];
      if (owed <= 0) continue;
      const hasPlace =
        this.find(request, isContract, ships, false) ||
        (!isTimed && !isContract && this.find(request, false, ships, true));
      if (hasPlace) this.insert(request, isContract);
      tries++;
    }
  }

  /** Inserts what the ruin listed, as far as it gains: in the order of gain for time, or of chance. */
  insertListed(): void {
    const { random, ruin } = this;
    const { requests, ofContracts } = ruin;
    const byEfficiency =
      random.next() < (this.fleet.horizon < Infinity ? EFFICIENCY_CHANCE : UNTIMED_EFFICIENCY_CHANCE);
    const noisiness = this.mostNoise * random.next();
    const forced = random.next() < FORCING_CHANCE ? ruin.newcomer : NO_REQUEST;
    const looksWide = this.fleet.touched.length === 0 || random.next() < WIDE_CHANCE;
    this.power = 1 + random.below(HIGHEST_POWER);
    if (this.ranks.length < requests.length) this.makeRoom(2 * requests.length);
    const { ranks, noise, rankedAt } = this;
    for (let at = 0; at < requests.length; at++) {
      const spread = 1 + noisiness * random.next();
      noise[at] = spread * spread;
      rankedAt[at] = 0;
      if (requests[at] === forced) ranks[at] = FORCED;
      else if (!byEfficiency) ranks[at] = this.bulkOf(requests[at]) ** (this.power - 1) * random.next() + 1e-100;
      else ranks[at] = this.findListed(at, looksWide) ? noise[at] * this.efficiency(requests[at]) : 0;
    }
    for (let inserted = 0, at = this.highest(); at >= 0; at = this.highest()) {
      const request = requests[at];
      const isForced = ranks[at] === FORCED;
      ranks[at] = 0;
      if (!ruin.isOpen(request) || !this.findListed(at, looksWide)) continue;
      if (!isForced && this.gainOf(request) <= 0) continue;
      // Lazy greedy: a rank that is out of date is renewed, and the request waits for its turn.
      if (byEfficiency && !isForced && rankedAt[at] < inserted) {
        const rank = noise[at] * this.efficiency(request);
        const rival = this.highest();
        rankedAt[at] = inserted;
        if (rival >= 0 && rank < ranks[rival]) {
          ranks[at] = rank;
          continue;
        }
      }
      this.insert(request, ofContracts);
      inserted++;
    }
  }

  /** Looks for a request's best place among some ships. */
  find(request: Int, isContract: boolean, ships: readonly ShipState[], mayBeLate: boolean): boolean {
    const { insertion } = this;
    insertion.begin();
    for (let index = 0; index < ships.length; index++) {
      const { route } = ships[index];
      if (isContract ? insertion.findContract(route, request) : insertion.findCall(route, request, mayBeLate))
        this.ship = ships[index];
    }
    return insertion.first !== NO_VISIT;
  }

  /** At the place last found. */
  insert(request: Int, isContract: boolean): void {
    const route = this.fleet.touch(this.ship);
    if (isContract) this.insertion.insertContract(route, request);
    else this.insertion.insertCall(route, request);
    this.insertion.work += RETIME_WORK * route.last;
  }

  /** A request that was open before has mostly been tried on the routes that were not ruined. */
  private findListed(at: Int, looksWide: boolean): boolean {
    const { fleet, ruin } = this;
    return this.find(
      ruin.requests[at],
      ruin.ofContracts,
      looksWide || at < ruin.removedCount ? fleet.ships : fleet.touched,
      false,
    );
  }

  /** What should go in early: a high prize or reward, or where all may fit in time, a heavy contract. */
  private bulkOf(request: Int): number {
    if (!this.ruin.ofContracts) return this.fleet.coverage.prizeAt(request);
    const { contracts, market, maxTime } = this.ship.route.problem;
    if (maxTime < Infinity) return Math.max(0, contracts.reward[request]);
    return contracts.size[request * market.capacity.length] + 1e-9;
  }

  /** Of the place last found. Room costs something only where trade could use it. */
  private gainOf(request: Int): number {
    return (
      this.insertion.gain +
      (this.fleet.trades ? 0 : this.insertion.roomCharge) +
      (this.ruin.ofContracts ? 0 : this.fleet.coverage.prizeAt(request))
    );
  }

  /** Of the place last found: its gain for the share of the voyage that it takes. */
  private efficiency(request: Int): number {
    const { addedTime, addedStops } = this.insertion;
    const { maxTime, maxCalls, nodeCount } = this.ship.route.problem;
    const stopShare = maxCalls < nodeCount - 2 ? (addedStops as number) / (1 + maxCalls) : 0;
    const gain = Math.min(1e100, Math.max(0, this.gainOf(request)));
    return (
      gain ** this.power /
      (Math.max(0, addedTime) / maxTime + stopShare + this.insertion.roomCharge / this.earningsPerShip + LEAST_SHARE)
    );
  }

  private highest(): Int {
    const { ranks } = this;
    let best = -1;
    let bestRank: number = 0;
    for (let at = 0; at < this.ruin.requests.length; at++) {
      if (!(ranks[at] > bestRank)) continue;
      best = at;
      bestRank = ranks[at];
    }
    return best;
  }

  private makeRoom(count: Int): void {
    this.ranks = new Float64Array(count);
    this.noise = new Float64Array(count);
    this.rankedAt = new Int32Array(count);
  }
}
