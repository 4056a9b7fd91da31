import { greater, lesser } from "../../../math/numbers.js";
import { copyInts, type Int } from "../../../math/primitives.js";
import { Random } from "../../../math/random.js";
import { START } from "../../problem/problem.js";
import { OFF_ROUTE } from "../../problem/route.js";
import type { Solution } from "../../problem/solution.js";
import { Annealing } from "../annealing/annealing.js";
import { findOf } from "../candidates.js";
import type { Guides } from "../moves/search-space.js";
import type { Neighbours } from "../moves/neighbours.js";
import { PrizeGraft } from "./prize-crossover.js";
import { PrizeTour } from "./prize-tour.js";
import type { Walker } from "../annealing/chain.js";

const MOVES_PER_ROUND = 1500;
const GRAFTS_PER_ROUND = 10;
const ITERATIONS_PER_ROUND = 3;
const LUCKY_DRAWS = 1024;
const PRICE_STEP = 0.08;
/** Mostly a little late: a late route is one removal from a good one, and an early one has wasted its time. */
const ON_TIME_SHARE = 0.2;
/** What a share of spare time adds to the profit, as a share of it. */
const SPARE_TIME_WORTH = 0.45;
/** Of sixteen moves, so many are of each kind, if the neighbour drawn allows it. */
const REMOVALS = 2;
const TWO_OPTS = 5;
const THREE_OPTS = 4;
const INSERTIONS = 7;
const EXCHANGES = 2;
/** Stops beyond the first in a stretch that is moved or dropped. */
const LENGTHS: Int[] = [0, 0, 0, 0, 1, 1, 2, 3];
const PICKS_PER_NODE = 32;

/**
 * Annealing where each node is worth a fixed prize, as in orienteering or the travelling salesman problem. No trades
 * need valuing, so a move is a few table entries, and many times quicker than in `Annealer`.
 */
export class PrizeAnnealer extends Annealing {
  private readonly tour: PrizeTour;
  private readonly graft: PrizeGraft;
  /** By node: neighbours, the better ones more than once. */
  private readonly successors: Int32Array;
  private readonly predecessors: Int32Array;
  /** Evenly spread quantiles of the exponential distribution, to spare each move a logarithm. */
  private readonly luck: Float64Array;
  private readonly best: Int32Array;
  private bestLast: Int = 0;
  private bestProfit: number = 0;
  private tolerated: number = 0;
  private rounds: Int = 0;
  /** A mean over the walker's rounds, in which the later ones count more. */
  private score: number = 0;

  constructor(guides: Guides) {
    super(guides, new Random(0));
    const { nodeCount } = guides.problem;
    const luck = new Float64Array(LUCKY_DRAWS);
    for (let draw = 0; draw < LUCKY_DRAWS; draw++) luck[draw] = -Math.log((0.5 + draw) / LUCKY_DRAWS);
    this.luck = luck;
    const tour = new PrizeTour(guides);
    this.tour = tour;
    this.graft = new PrizeGraft(guides.problem, tour);
    this.best = new Int32Array(nodeCount);
    this.successors = picksFrom(guides.successors, nodeCount);
    this.predecessors = picksFrom(guides.predecessors, nodeCount);
  }

  protected takeOver(walker: Walker): number {
    this.tour.route.assign(walker.solution.route);
    this.tour.measure();
    this.graft.donate();
    this.bestProfit = -Infinity;
    this.rounds = 0;
    this.record();
    return 0;
  }

  protected round(): number {
    const { tour, timeLimit } = this;
    this.tryMoves(this.temperature);
    for (let attempt = 0; attempt < GRAFTS_PER_ROUND; attempt++) this.tryGraft();
    this.routesValued += MOVES_PER_ROUND;
    if (++this.rounds % 16 === 0) tour.measure();
    this.adaptTimePrice(tour.time, PRICE_STEP, ON_TIME_SHARE);
    // The mean, with spare time priced too, tells one walker's region from another's better than its luckiest moment.
    const spare = timeLimit < Infinity ? (SPARE_TIME_WORTH * (timeLimit - tour.time)) / timeLimit : 0;
    const score = tour.profit + Math.min(spare, 0.02) * Math.abs(tour.profit);
    this.score += ((score - this.score) * 2) / (this.rounds + 1);
    return ITERATIONS_PER_ROUND;
  }

  protected handBack(walker: Walker): Walker {
    const { tour, timePrice, score } = this;
    const { debtPrice, doubt } = walker;
    const solution: Solution = { route: tour.route.toArray(), hauls: [], profit: tour.profit };
    if (this.bestProfit > this.finds.threshold) this.reportBest();
    return { solution, timePrice, debtPrice, doubt, score };
  }

  /** The hauls are left to the caller. */
  private reportBest(): void {
    const { tour } = this;
    tour.route.clear();
    for (let stop = 0; stop <= this.bestLast; stop++) tour.route.push(this.best[stop]);
    tour.measure();
    if (tour.time > this.problem.maxTime) return;
    this.finds.add(findOf({ route: tour.route.toArray(), hauls: [], profit: tour.profit }, tour.profit));
  }

  private tryMoves(temperature: number): void {
    const { random, successors, predecessors, luck } = this;
    const { route, isSymmetric } = this.tour;
    const { nodes, stopOf } = route;
    for (let move = 0; move < MOVES_PER_ROUND; move++) {
      // One draw gives the luck, the neighbour, the direction and the kind of move.
      const bits = random.bits();
      const leg = random.below(route.last);
      const kind = (bits >> 16) & 15;
      const length = LENGTHS[(bits >> 20) & 7];
      this.tolerated = temperature * luck[bits & (LUCKY_DRAWS - 1)];
      const forward = (bits & 0x8000) === 0;
      const pick = (bits >> 10) & (PICKS_PER_NODE - 1);
      const node = forward
        ? successors[nodes[leg] * PICKS_PER_NODE + pick]
        : predecessors[nodes[leg + 1] * PICKS_PER_NODE + pick];
      const stop = stopOf[node];
      if (kind < REMOVALS) this.replace(leg, leg + 2 + length, OFF_ROUTE);
      else if (stop === OFF_ROUTE)
        this.bringIn(leg, node, forward, kind < REMOVALS + INSERTIONS ? 0 : 1 + length, kind >= 16 - EXCHANGES);
      else if (isSymmetric && kind < REMOVALS + TWO_OPTS) this.twoOpt(forward ? leg : stop - 1, forward ? stop : leg);
      else if (kind >= 16 - THREE_OPTS || (!isSymmetric && kind < REMOVALS + TWO_OPTS))
        this.threeOpt(leg, stop, forward, (bits >> 23) & (PICKS_PER_NODE - 1));
      else if (isSymmetric && bits & 0x1000000)
        this.relocate(forward ? stop - length : stop, forward ? stop : stop + length, leg, true);
      else this.relocate(forward ? stop : stop - length, forward ? stop + length : stop, leg, false);
    }
  }

  private tryGraft(): void {
    const { graft, tour, random } = this;
    const before = random.below(tour.route.last);
    const timePrice = this.timeLimit < Infinity ? this.timePrice : 0;
    if (!graft.find(before, random.below(graft.donors.count), timePrice)) return;
    this.tolerated = 0;
    if (!this.accepts(graft.addedTime, graft.loss)) return;
    tour.makeGap(before, graft.after, graft.length);
    for (let link = 0; link < graft.length; link++) tour.place(before + 1 + link, graft.path[link]);
    this.record();
  }

  /** Takes a move's changes if luck allows. The caller then changes the route, and calls `record`. */
  private accepts(addedTime: number, loss: number): boolean {
    const { tour, timeLimit } = this;
    const addedOvertime = Math.max(0, tour.time + addedTime - timeLimit) - Math.max(0, tour.time - timeLimit);
    if (loss + this.timePrice * addedOvertime >= this.tolerated) return false;
    tour.time += addedTime;
    tour.profit -= loss;
    return true;
  }

  /** As `accepts`, for three legs of the table in the place of three others. */
  private acceptsLegs(new1: Int, new2: Int, new3: Int, old1: Int, old2: Int, old3: Int): boolean {
    const { table } = this.tour;
    return this.accepts(
      table[new1] + table[new2] + table[new3] - table[old1] - table[old2] - table[old3],
      table[new1 + 1] + table[new2 + 1] + table[new3 + 1] - table[old1 + 1] - table[old2 + 1] - table[old3 + 1],
    );
  }

  private record(): void {
    const { tour } = this;
    if (tour.profit <= this.bestProfit || tour.time > this.problem.maxTime) return;
    this.bestProfit = tour.profit;
    this.bestLast = tour.route.last;
    copyInts(tour.route.nodes, this.best, tour.route.last + 1);
  }

  private bringIn(leg: Int, node: Int, forward: boolean, dropped: Int, elsewhere: boolean): void {
    if (elsewhere) this.exchange(leg, node);
    else this.replace(forward ? leg : leg - dropped, forward ? leg + 1 + dropped : leg + 1, node);
  }

  /** Puts a node, or nothing, in the place of the stops between two. */
  private replace(before: Int, after: Int, node: Int): void {
    const { table, stride, route } = this.tour;
    const { nodes } = route;
    const { required, maxCalls } = this.problem;
    if (before < START || after > route.last || (after === before + 1 && route.last > maxCalls)) return;
    const entry = nodes[before] * stride + 2 * (node === OFF_ROUTE ? nodes[after] : node);
    const exit = node * stride + 2 * nodes[after];
    let addedTime = table[entry] + (node === OFF_ROUTE ? 0 : table[exit]);
    let loss = table[entry + 1] + (node === OFF_ROUTE ? 0 : table[exit + 1]);
    for (let stop = before; stop < after; stop++) {
      if (stop > before && required[nodes[stop]]) return;
      const old = nodes[stop] * stride + 2 * nodes[stop + 1];
      addedTime -= table[old];
      loss -= table[old + 1];
    }
    if (!this.accepts(addedTime, loss)) return;
    this.tour.splice(before, after, node);
    this.record();
  }

  /** Inserts a node on a leg, and drops a stop elsewhere to pay for it. */
  private exchange(leg: Int, node: Int): void {
    const { nodes, last } = this.tour.route;
    const dropped = 1 + this.random.below(last - 1);
    if (last < 3 || dropped === leg || dropped === leg + 1 || this.problem.required[nodes[dropped]]) return;
    const { stride } = this.tour;
    const new1 = nodes[leg] * stride + 2 * node;
    const new2 = node * stride + 2 * nodes[leg + 1];
    const new3 = nodes[dropped - 1] * stride + 2 * nodes[dropped + 1];
    const old1 = nodes[leg] * stride + 2 * nodes[leg + 1];
    const old2 = nodes[dropped - 1] * stride + 2 * nodes[dropped];
    const old3 = nodes[dropped] * stride + 2 * nodes[dropped + 1];
    if (!this.acceptsLegs(new1, new2, new3, old1, old2, old3)) return;
    this.tour.splice(dropped - 1, dropped + 1, OFF_ROUTE);
    const shifted = dropped < leg ? leg - 1 : leg;
    this.tour.splice(shifted, shifted + 1, node);
    this.record();
  }

  /** Cuts two legs, and reverses what lies between. */
  private twoOpt(oneLeg: Int, otherLeg: Int): void {
    const { table, stride, route } = this.tour;
    const { nodes } = route;
    const low = lesser(oneLeg, otherLeg);
    const high = greater(oneLeg, otherLeg);
    if (low < START || high >= route.last || high - low < 2) return;
    const new1 = nodes[low] * stride + 2 * nodes[high];
    const new2 = nodes[low + 1] * stride + 2 * nodes[high + 1];
    const old1 = nodes[low] * stride + 2 * nodes[low + 1];
    const old2 = nodes[high] * stride + 2 * nodes[high + 1];
    const addedTime = table[new1] + table[new2] - table[old1] - table[old2];
    if (!this.accepts(addedTime, table[new1 + 1] + table[new2 + 1] - table[old1 + 1] - table[old2 + 1])) return;
    this.tour.reverse(low + 1, high);
    this.record();
  }

  /** Moves a stretch of any length onto a leg: one end is the neighbour drawn, the other a neighbour of the leg's other end. */
  private threeOpt(leg: Int, stop: Int, forward: boolean, pick: Int): void {
    const { nodes, stopOf } = this.tour.route;
    const other =
      stopOf[
        forward
          ? this.predecessors[nodes[leg + 1] * PICKS_PER_NODE + pick]
          : this.successors[nodes[leg] * PICKS_PER_NODE + pick]
      ];
    const first = forward ? stop : other;
    const last = forward ? other : stop;
    if (first <= last) this.relocate(first, last, leg, false);
    else if (this.tour.isSymmetric) this.relocate(last, first, leg, true);
  }

  private relocate(first: Int, last: Int, leg: Int, reversed: boolean): void {
    const { tour } = this;
    const { stride, route } = tour;
    const { nodes } = route;
    if (first < 1 || last >= route.last || (leg >= first - 1 && leg <= last)) return;
    const new1 = nodes[first - 1] * stride + 2 * nodes[last + 1];
    const new2 = nodes[leg] * stride + 2 * nodes[reversed ? last : first];
    const new3 = nodes[reversed ? first : last] * stride + 2 * nodes[leg + 1];
    const old1 = nodes[first - 1] * stride + 2 * nodes[first];
    const old2 = nodes[last] * stride + 2 * nodes[last + 1];
    const old3 = nodes[leg] * stride + 2 * nodes[leg + 1];
    if (!this.acceptsLegs(new1, new2, new3, old1, old2, old3)) return;
    if (reversed) tour.reverse(first, last);
    if (leg < first) tour.rotate(leg + 1, first - 1, last);
    else tour.rotate(first, last, leg);
    this.record();
  }
}

function picksFrom(neighbours: Neighbours, nodeCount: Int): Int32Array {
  const picks = new Int32Array(nodeCount * PICKS_PER_NODE);
  for (let node = 0; node < nodeCount; node++) {
    for (let pick = 0; pick < PICKS_PER_NODE; pick++) {
      picks[node * PICKS_PER_NODE + pick] = neighbours.atQuantile(node, (pick as number) / PICKS_PER_NODE);
    }
  }
  return picks;
}
