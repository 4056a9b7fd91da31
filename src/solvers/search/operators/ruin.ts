// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, lesser, toInt } from "../../../math/numbers.js";
import { bit, type Int } from "../../../math/primitives.js";
import type { Random } from "../../../math/random.js";
import { contractOf, loadingOf } from "../../problem/contracts.js";
import type { Problem } from "../../problem/problem.js";
import { NO_STEP } from "../../route/visits.js";
import { Related } from "../space/related.js";
import type { SearchSpaces } from "../space/search-space.js";
import type { FleetState } from "../state/fleet-state.js";

export const NO_REQUEST: Int = -1;
/** The chance of passing over a related request, and of a seed that need not lie near a route. */
const SKIP_CHANCE = 0.5;
const ANYWHERE_CHANCE = 0.6;

/**
 * String removal: takes strings of visits out of the routes around a random seed, and lists what might go in their place.
 * A request is a node to call at, or a contract to carry: all of one ruin are of one kind.
 */
export class Ruin {
  ofContracts: boolean = false;
  /** What was removed, which are the first `removedCount`, and then other open requests. */
  readonly requests: Int[] = [];
  removedCount: Int = 0;
  /** The seed, if no route had it. */
  newcomer: Int = NO_REQUEST;
  /** By request: the ruin that listed it last. */
  private readonly listedIn: Int32Array;
  private ruins: Int = 0;
  private readonly related: Related;
  private readonly problem: Problem;

  constructor(
    spaces: SearchSpaces,
    private readonly fleet: FleetState,
    private readonly random: Random,
  ) {
    const problem = spaces.ships[0];
    this.problem = problem;
    this.related = new Related(spaces.host, problem);
    this.listedIn = new Int32Array(greater(problem.nodeCount, problem.contracts.count));
  }

  get requestCount(): Int {
    return this.ofContracts ? this.problem.contracts.count : this.problem.nodeCount;
  }

  /** Removes about `size` visits, in strings of up to `longest`, and lists up to `mostOpen` further requests. */
  run(ofContracts: boolean, size: Int, longest: Int, mostOpen: Int): void {
    const { random, fleet } = this;
    this.ofContracts = ofContracts;
    this.requests.length = 0;
    this.ruins++;
    const seed = this.drawSeed();
    const related = ofContracts ? this.related.contractsLike(seed) : this.related.nodesNear(seed);
    this.newcomer = this.isOpen(seed) ? seed : NO_REQUEST;
    let left = size;
    for (let rank = -1; rank < related.length && left > 0; rank++) {
      const request = rank < 0 ? seed : related[rank];
      if (rank < 0 || random.next() >= SKIP_CHANCE)
        left -= this.removeAround(request, lesser(left, 1 + random.below(longest)));
    }
    for (let index = 0; index < fleet.touched.length; index++) fleet.settle(fleet.touched[index]);
    this.removedCount = this.requests.length;
    const most = this.removedCount + mostOpen;
    this.list(seed);
    for (let rank = 0; rank < related.length && 2 * (most - this.requests.length) > mostOpen; rank++)
      this.list(related[rank]);
    if (this.requestCount - (ofContracts ? fleet.coverage.carriedCount : 0) <= 2 * mostOpen)
      for (let request = 0; request < this.requestCount; request++) this.list(request);
    else
      for (let tries = 2 * mostOpen; tries > 0 && this.requests.length < most; tries--) this.list(this.drawNearRoute());
  }

  /** Whether a request may be served, or once more. */
  isOpen(request: Int): boolean {
    const { coverage } = this.fleet;
    if (this.ofContracts) return coverage.loadings[request] === 0;
    return (
      coverage.stops[request] === 0 ||
      (coverage.prizes.length === 0 && (this.problem.maxVisits > 1 || this.fleet.ships.length > 1))
    );
  }

  private drawSeed(): Int {
    return this.random.next() < ANYWHERE_CHANCE ? this.random.below(this.requestCount) : this.drawNearRoute();
  }

  /** A request at or near a random visit, of a ruined route if there is one. */
  private drawNearRoute(): Int {
    const { random, related } = this;
    const { ships, touched } = this.fleet;
    const among = touched.length > 0 ? touched : ships;
    const ship = among[random.below(among.length)];
    const { route } = ship;
    const visit = random.below(route.last + 1);
    let node = route.nodes[visit];
    if (node === route.open) return random.below(this.requestCount);
    const near = related.nodesNear(node);
    const draw = random.next();
    if (near.length > 0 && random.below(3) > bit(this.ofContracts))
      node = near[toInt(draw * draw * draw * near.length)];
    if (!this.ofContracts) return node;
    const count = related.firstStep[node + 1] - related.firstStep[node];
    if (count === 0) return random.below(this.requestCount);
    return contractOf(related.steps[related.firstStep[node] + random.below(count)]);
  }

  /** Removes a string with the request in it, if a route has that. Returns the string's length. */
  private removeAround(request: Int, wanted: Int): Int {
    const { fleet, random, ofContracts } = this;
    const { coverage, ships } = fleet;
    const isServed = (ofContracts ? coverage.loadings[request] : coverage.stops[request]) > 0;
    if (!isServed || this.listedIn[request] === this.ruins) return 0;
    const ship = ships[ofContracts ? coverage.carrier[request] : coverage.caller[request]];
    const { route } = ship;
    const step = loadingOf(request) + random.below(2);
    const visit = ofContracts ? route.steps.indexOf(step) : route.visitAt(request, random.below(route.last + 1));
    if (visit <= 0 || visit >= route.last) return 0;
    const length = lesser(wanted, route.last - 1);
    const first = greater(1, lesser(visit - random.below(length), route.last - length));
    for (let at = first; at < first + length; at++) {
      if (!ofContracts) this.add(route.nodes[at]);
      else if (route.steps[at] !== NO_STEP) this.add(contractOf(route.steps[at]));
    }
    fleet.touch(ship).remove(first - 1, first + length);
    return length;
  }

  private list(request: Int): void {
    if (this.isOpen(request)) this.add(request);
  }

  private add(request: Int): void {
    if (this.listedIn[request] !== this.ruins) this.requests.push(request);
    this.listedIn[request] = this.ruins;
  }
}
