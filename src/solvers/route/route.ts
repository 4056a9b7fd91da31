// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import { ANY, allowsEnds, type Problem } from "../problem/problem.js";
import { Consignments } from "./consignments.js";
import type { Haul, Solution } from "./solution.js";

export const NO_STOP: Int = -1;

/**
 * A route in reusable arrays. Each offer at each stop has a slot, `base[stop] + offer`, in which others keep what is
 * traded there. The starting cargo has the first slots. Stops that draw on one stock share the first one's slots for it.
 */
export class Route {
  /** A closed loop's arrays go on for a second lap. */
  readonly nodes: Int32Array;
  /** The index of the last stop, which is also the number of legs. */
  last: Int = -1;
  readonly base: Int32Array;
  readonly askStockBase: Int32Array;
  readonly bidStockBase: Int32Array;
  slotCount: Int = 0;
  /** By stop: the stop before at the same node, and the one after. */
  readonly previousVisit: Int32Array;
  private readonly nextVisit: Int32Array;
  /** By node. */
  readonly latestStop: Int32Array;
  readonly visits: Int32Array;
  /** `clear` empties them, and `pop` does not. */
  readonly consignments: Consignments;
  private excessVisits: Int = 0;
  private requiredVisited: Int = 0;

  constructor(private readonly problem: Problem) {
    const { nodeCount, mostStops, isCyclic, market } = problem;
    const length = isCyclic ? 2 * mostStops : mostStops;
    this.nodes = new Int32Array(length);
    this.base = new Int32Array(length);
    this.askStockBase = new Int32Array(length);
    this.bidStockBase = new Int32Array(length);
    this.previousVisit = new Int32Array(mostStops);
    this.nextVisit = new Int32Array(mostStops);
    this.latestStop = new Int32Array(nodeCount).fill(NO_STOP);
    this.visits = new Int32Array(nodeCount);
    this.consignments = new Consignments(problem.contracts, market.capacity.length);
    this.slotCount = market.good.length - market.firstCargo;
  }

  clear(): void {
    while (this.last >= 0) this.pop();
    this.consignments.count = 0;
  }

  push(node: Int): void {
    const { problem, visits } = this;
    const { firstBid } = problem.market;
    const stop = ++this.last;
    const previous = this.latestStop[node];
    const base = this.slotCount - firstBid[node];
    const shares = problem.sharesStock && previous !== NO_STOP;
    this.nodes[stop] = node;
    this.base[stop] = base;
    this.askStockBase[stop] = shares ? this.askStockBase[previous] : base;
    // Starting cargo sold at the first stop counts against that stop alone.
    this.bidStockBase[stop] = shares && (previous > 0 || problem.isCyclic) ? this.bidStockBase[previous] : base;
    this.slotCount = base + firstBid[node + 1];
    this.previousVisit[stop] = previous;
    if (previous !== NO_STOP) this.nextVisit[previous] = stop;
    this.latestStop[node] = stop;
    if (visits[node] === 0) this.requiredVisited += problem.required[node];
    if (++visits[node] > problem.visitLimit[node]) this.excessVisits++;
  }

  pop(): void {
    const { problem, visits } = this;
    const { firstBid } = problem.market;
    const node = this.nodes[this.last];
    this.slotCount -= firstBid[node + 1] - firstBid[node];
    this.latestStop[node] = this.previousVisit[this.last--];
    if (visits[node]-- > problem.visitLimit[node]) this.excessVisits--;
    if (visits[node] === 0) this.requiredVisited -= problem.required[node];
  }

  /** Call this after the last `push` of a whole route. */
  close(): Route {
    const { nodes, base, askStockBase, bidStockBase, last } = this;
    for (let stop = 0; this.problem.isCyclic && stop <= last; stop++) {
      nodes[last + stop] = nodes[stop];
      base[last + stop] = base[stop];
      askStockBase[last + stop] = askStockBase[stop];
      bidStockBase[last + stop] = bidStockBase[stop];
    }
    return this;
  }

  assign(nodes: readonly Int[]): Route {
    this.clear();
    for (let stop = 0; stop < nodes.length; stop++) this.push(nodes[stop]);
    return this.close();
  }

  /** Takes a solution's stops and contracts. */
  follow(solution: Solution): Route {
    const { handlings } = solution;
    this.assign(solution.route);
    for (let index = 0; index < handlings.length; index++)
      this.consignments.add(handlings[index].stop, handlings[index].step);
    return this;
  }

  toSolution(hauls: readonly Haul[], profit: number): Solution {
    return { route: this.toArray(), handlings: this.consignments.toArray(), hauls, profit };
  }

  toArray(): Int[] {
    const nodes: Int[] = [];
    for (let stop = 0; stop <= this.last; stop++) nodes.push(this.nodes[stop]);
    return nodes;
  }

  /** Whether a whole route has ends that are allowed, its required nodes, and no node too often. A round trip's ends count as one visit. */
  keepsVisitRules(): boolean {
    const { problem } = this;
    const first = this.nodes[0];
    const excused = first === this.nodes[this.last] && this.visits[first] > problem.visitLimit[first] ? 1 : 0;
    const keepsCounts = this.excessVisits === excused && this.requiredVisited === problem.requiredCount;
    return keepsCounts && allowsEnds(problem, first, this.nodes[this.last]);
  }

  /** Whether some whole route could have this one's stops and one more at a node, beside some `added` there already. */
  admits(node: Int, added: Int = 0): boolean {
    const { problem } = this;
    const mayComeHome = node === this.nodes[0] && (problem.end === ANY || node === this.nodes[this.last]);
    return this.visits[node] + added < problem.visitLimit[node] + (mayComeHome ? 1 : 0);
  }

  /** The next stop that draws on the same stock of an offer as this one, or `NO_STOP`. */
  nextSharing(stop: Int, offer: Int): Int {
    const { sharesStock, isCyclic } = this.problem;
    if (!sharesStock || (stop === 0 && !isCyclic && this.isBid(stop, offer))) return NO_STOP;
    return stop < this.latestStop[this.nodes[stop]] ? this.nextVisit[stop] : NO_STOP;
  }

  /** The first stop that draws on the same stock of an offer as this one. */
  firstSharing(stop: Int, offer: Int): Int {
    const earliest = !this.problem.isCyclic && this.isBid(stop, offer) ? 1 : 0;
    let first = stop;
    while (this.problem.sharesStock && this.previousVisit[first] >= earliest) first = this.previousVisit[first];
    return first;
  }

  /** `stop` may be `ABOARD`, here and below. */
  slot(stop: Int, offer: Int): Int {
    return stop < 0 ? offer - this.problem.market.firstCargo : this.base[stop] + offer;
  }

  stockSlot(stop: Int, offer: Int): Int {
    if (stop < 0 || !this.problem.sharesStock) return this.slot(stop, offer);
    return (this.isBid(stop, offer) ? this.bidStockBase[stop] : this.askStockBase[stop]) + offer;
  }

  isBid(stop: Int, offer: Int): boolean {
    return stop >= 0 && offer < this.problem.market.firstAsk[this.nodes[stop]];
  }
}
