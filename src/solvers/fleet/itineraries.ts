import { allowedPorts } from "../../model/haul-reach.js";
import type { Instance } from "../../model/instance.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { contractOf, isLoading, loadingOf, mayCarry, unloadingOf } from "../problem/contracts.js";
import { ANY, allowsEnds, endFrom } from "../problem/problem.js";
import { opening, stayAt, stepEnd } from "../route/clock.js";
import type { Handling } from "../route/solution.js";
import type { Detours } from "./detours.js";
import { BeyondProof, type Steps } from "./steps.js";

/** A ship's plan without its trades, in its problem's terms. Staying home is the same node twice. */
export interface Itinerary {
  readonly route: readonly number[];
  readonly handlings: readonly Handling[];
}

const MOST_ITINERARIES = 50_000;
const MOST_STOPS = 40;
const MOST_PREFIXES = 1_000_000;
/** The choices of port along one route, multiplied, estimate all routes (Knuth). So a large map is given up at once. */
const MOST_BREADTH = 1e7;
const PREFIXES_PER_STEP = 200;
const PREFIXES_PER_ITERATION = 10;

/** Lists a ship's itineraries that keep the rules of routes, time and contracts, but for needless detours. Cash is left to the trades. */
export class Itineraries {
  private readonly found: Itinerary[] = [];
  private readonly route: number[] = [];
  private readonly handlings: Handling[] = [];
  private readonly nodes: number[];
  private readonly visits: Int32Array;
  /** By node: the steps done there, unloadings first. */
  private readonly stepsAt: number[][];
  private readonly isDone: Uint8Array;
  private aboard: number[] = [];
  private prefixes = 0;

  constructor(
    ship: Instance,
    private readonly problem: CompiledProblem,
    private readonly detours: Detours,
  ) {
    const { portOf, nodeCount, contracts } = problem;
    const allowed = new Set(allowedPorts(ship));
    this.nodes = [...portOf.keys()].filter((node) => allowed.has(portOf[node]));
    this.visits = new Int32Array(nodeCount);
    this.isDone = new Uint8Array(2 * contracts.count);
    this.stepsAt = Array.from(portOf, () => []);
    const offered = [...contracts.reward.keys()].filter((contract) => mayCarry(contracts, contract));
    for (const step of [...offered.map(unloadingOf), ...offered.map(loadingOf)])
      this.stepsAt[contracts.node[step]].push(step);
  }

  *all(): Steps<Itinerary[]> {
    const { problem } = this;
    const { start, mayStart } = problem;
    const firsts = this.nodes.filter((node) => (start === ANY ? mayStart[node] : node === start));
    for (const node of firsts)
      if (allowsEnds(problem, node, node)) this.found.push({ route: [node, node], handlings: [] });
    for (const node of firsts) yield* this.stopAt(node, opening(problem, node, 0), firsts.length);
    return this.found;
  }

  private *stopAt(node: number, begin: number, breadth: number): Steps<void> {
    if (breadth > MOST_BREADTH || this.route.length === MOST_STOPS) throw new BeyondProof();
    this.route.push(node);
    this.visits[node]++;
    yield* this.goOn(begin, breadth);
    this.visits[node]--;
    this.route.pop();
  }

  /** Ends the voyage here, handles a contract, or sails on. `before` is when the ship was ready for its last step here. */
  private *goOn(time: number, breadth: number, before?: number): Steps<void> {
    const { problem, route, handlings, visits, detours } = this;
    if (++this.prefixes % PREFIXES_PER_STEP === 0) yield PREFIXES_PER_STEP / PREFIXES_PER_ITERATION;
    if (this.prefixes > MOST_PREFIXES || this.found.length > MOST_ITINERARIES) throw new BeyondProof();
    const stop = route.length - 1;
    const here = route[stop];
    if (!this.mayEndFrom(here, time)) return;
    const isIdle = stop > 0 && before === undefined && detours.isBare[here];
    const mayEndAt = (node: number): boolean => allowsEnds(problem, route[0], node);
    if (stop > 0 && this.aboard.length === 0 && mayEndAt(here) && !(isIdle && mayEndAt(route[stop - 1])))
      this.found.push({ route: [...route], handlings: [...handlings] });
    for (const step of this.stepsAt[here]) yield* this.handle(step, time, breadth, before);
    // The last stop of a round trip may be one more than the start's limit.
    if (stop > problem.maxCalls || visits[here] > problem.visitLimit[here]) return;
    const departure = time + (stop > 0 ? stayAt(problem, here, false) : 0);
    const beginAt = (node: number): number => opening(problem, node, departure + problem.legs.time(here, node));
    const hasPurpose = (node: number): boolean =>
      !detours.isBare[node] ||
      (mayEndAt(node) && !mayEndAt(here)) ||
      this.stepsAt[node].some((step) => this.isNext(step) && stepEnd(problem, step, beginAt(node)) < Infinity) ||
      detours.mayLeadOn(here, node);
    const nexts = this.nodes.filter(
      (node) =>
        (visits[node] < problem.visitLimit[node] || node === route[0]) &&
        (stop < problem.maxCalls || mayEndAt(node)) &&
        (!isIdle || detours.mayPay(route[stop - 1], here, node)) &&
        problem.legs.time(here, node) < Infinity &&
        this.mayEndFrom(node, beginAt(node)) &&
        hasPurpose(node),
    );
    for (const node of nexts) yield* this.stopAt(node, beginAt(node), breadth * nexts.length);
  }

  private *handle(step: number, time: number, breadth: number, before?: number): Steps<void> {
    const { problem, handlings, isDone, aboard } = this;
    const contract = contractOf(step);
    if (!this.isNext(step) || (isLoading(step) && !this.hasRoomFor(contract))) return;
    const end = stepEnd(problem, step, time);
    if (before !== undefined && this.repeatsAnotherOrder(step, before, end)) return;
    handlings.push({ stop: this.route.length - 1, step });
    isDone[step] = 1;
    this.aboard = isLoading(step) ? [...aboard, contract] : aboard.filter((other) => other !== contract);
    yield* this.goOn(end, breadth, time);
    this.aboard = aboard;
    isDone[step] = 0;
    handlings.pop();
  }

  /**
   * Of two orders of two steps that end together, the one in `stepsAt` needs no more hold and cash. An order that ends
   * later is kept, as it may let a poorer ship come first to a book.
   */
  private repeatsAnotherOrder(step: number, before: number, end: number): boolean {
    const { problem } = this;
    const previous = this.handlings[this.handlings.length - 1].step;
    const order = this.stepsAt[problem.contracts.node[step]];
    return (
      order.indexOf(step) < order.indexOf(previous) &&
      stepEnd(problem, previous, stepEnd(problem, step, before)) === end
    );
  }

  /** Whether a step is what is left to do first for its contract. */
  private isNext(step: number): boolean {
    return isLoading(step) ? !this.isDone[step] : this.aboard.includes(contractOf(step));
  }

  private hasRoomFor(contract: number): boolean {
    const { market, contracts } = this.problem;
    const taken = (resource: number): number =>
      [...this.aboard, contract].reduce((sum, one) => sum + contracts.size[one * market.capacity.length + resource], 0);
    return market.capacity.every((limit, resource) => taken(resource) <= limit);
  }

  /** Whether a ship that is at a node at some time may yet unload all and end in time. */
  private mayEndFrom(node: number, time: number): boolean {
    const { problem, visits, route } = this;
    const end = endFrom(problem, route[0]);
    if (end !== ANY && end !== node && end !== route[0] && visits[end] >= problem.visitLimit[end]) return false;
    const way = end === ANY ? 0 : problem.legs.timesTo(end)[node];
    return (
      time + way < Infinity &&
      time + way <= problem.maxTime &&
      this.aboard.every((contract) => stepEnd(problem, unloadingOf(contract), time) < Infinity)
    );
  }
}
