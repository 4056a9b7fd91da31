// Kernel file: it keeps to the dialect in docs/architecture.md.
import { greater, lesser } from "../../../math/numbers.js";
import { copyInts, type Int } from "../../../math/primitives.js";
import { Random } from "../../../math/random.js";
import { scoredRouteOf } from "../../route/elite-routes.js";
import { NO_STOP } from "../../route/route.js";
import type { Solution } from "../../route/solution.js";
import { Annealing } from "../annealing/annealing.js";
import type { Chain } from "../annealing/chain.js";
import type { Neighbours } from "../moves/neighbours.js";
import type { SearchSpace } from "../moves/search-space.js";
import { PrizeCrossover } from "./prize-crossover.js";
import { PrizeTour } from "./prize-tour.js";

const MOVES_PER_ROUND = 1500;
const CROSSOVERS_PER_ROUND = 10;
const ITERATIONS_PER_ROUND = 3;
const LUCKY_DRAWS = 1024;
const PENALTY_STEP = 0.08;
/** Mostly a little late: a late route is one removal from a good one, and an early one has wasted its time. */
const ON_TIME_SHARE = 0.2;
/** What a share of spare time adds to the profit, as a share of it. */
const SPARE_TIME_WORTH = 0.45;
/** Shares in sixteenths. Reorderings need a neighbour that is on the route, and insertions and exchanges one that is not. */
const REMOVALS = 2;
const TWO_OPTS = 5;
const THREE_OPTS = 4;
const INSERTIONS = 7;
const EXCHANGES = 2;
/** Stops beyond the first in a segment that is moved or dropped. */
const LENGTHS: Int[] = [0, 0, 0, 0, 1, 1, 2, 3];
const PICKS_PER_NODE = 32;

/**
 * Annealing where each node is worth a fixed prize, as in orienteering or the travelling salesman problem. No trades
 * need valuing, so a move is a few table entries, and many times quicker than in `Annealer`.
 */
export class PrizeAnnealer extends Annealing {
  private readonly tour: PrizeTour;
  private readonly crossover: PrizeCrossover;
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
  /** A mean over the chain's rounds, in which the later ones count more. */
  private fitness: number = 0;

  constructor(space: SearchSpace) {
    super(space, new Random(0));
    const luck = new Float64Array(LUCKY_DRAWS);
    for (let draw = 0; draw < LUCKY_DRAWS; draw++) luck[draw] = -Math.log((0.5 + draw) / LUCKY_DRAWS);
    this.luck = luck;
    const tour = new PrizeTour(space);
    this.tour = tour;
    this.crossover = new PrizeCrossover(space.problem.maxCalls, tour);
    this.best = new Int32Array(tour.nodeCount);
    this.successors = picksFrom(space.successors, space.problem.nodeCount, tour.nodeCount - 1, true);
    this.predecessors = picksFrom(space.predecessors, space.problem.nodeCount, tour.nodeCount - 1, false);
  }

  protected takeOver(_chain: Chain, solution: Solution): number {
    this.tour.assign(solution.route);
    this.crossover.donate();
    this.bestProfit = -Infinity;
    this.rounds = 0;
    this.record();
    return 0;
  }

  protected round(): number {
    const { tour, timeLimit } = this;
    this.tryMoves(this.temperature);
    for (let attempt = 0; attempt < CROSSOVERS_PER_ROUND; attempt++) this.tryCrossover();
    this.routesValued += MOVES_PER_ROUND;
    if (++this.rounds % 16 === 0) tour.measure();
    this.adaptTimePenalty(tour.time, PENALTY_STEP, ON_TIME_SHARE);
    // The mean, with spare time priced too, tells one chain's region from another's better than its luckiest moment.
    const spare = timeLimit < Infinity ? (SPARE_TIME_WORTH * (timeLimit - tour.time)) / timeLimit : 0;
    const score = tour.profit + Math.min(spare, 0.02) * Math.abs(tour.profit);
    this.fitness += ((score - this.fitness) * 2) / (this.rounds + 1);
    return ITERATIONS_PER_ROUND;
  }

  protected handBack(chain: Chain): Chain {
    const { tour, timePenalty, fitness } = this;
    const { debtPenalty, filterLevel } = chain;
    const solution: Solution = {
      route: tour.routeOf(tour.nodes, tour.last),
      handlings: [],
      hauls: [],
      profit: tour.profit,
    };
    if (this.bestProfit > this.candidates.threshold) this.reportBest();
    return { solution, needsRandomStart: false, timePenalty, debtPenalty, filterLevel, fitness };
  }

  /** The hauls are left to the caller. */
  private reportBest(): void {
    const { tour } = this;
    tour.assign(tour.routeOf(this.best, this.bestLast));
    if (tour.time > this.problem.maxTime) return;
    this.candidates.add(
      scoredRouteOf(
        { route: tour.routeOf(tour.nodes, tour.last), handlings: [], hauls: [], profit: tour.profit },
        tour.profit,
      ),
    );
  }

  private tryMoves(temperature: number): void {
    const { random, successors, predecessors, luck } = this;
    const { tour } = this;
    const { nodes, stopOf, isSymmetric } = tour;
    for (let move = 0; move < MOVES_PER_ROUND; move++) {
      // One draw gives the luck, the neighbour, the direction and the kind of move.
      const bits = random.bits();
      const leg = random.below(tour.last);
      const kind = (bits >> 16) & 15;
      const length = LENGTHS[(bits >> 20) & 7];
      this.tolerated = temperature * luck[bits & (LUCKY_DRAWS - 1)];
      const forward = (bits & 0x8000) === 0;
      const pick = (bits >> 10) & (PICKS_PER_NODE - 1);
      const node = forward
        ? successors[nodes[leg] * PICKS_PER_NODE + pick]
        : predecessors[nodes[leg + 1] * PICKS_PER_NODE + pick];
      const stop = stopOf[node];
      if (kind < REMOVALS) this.replace(leg, leg + 2 + length, NO_STOP);
      else if (stop === NO_STOP)
        this.bringIn(leg, node, forward, kind < REMOVALS + INSERTIONS ? 0 : 1 + length, kind >= 16 - EXCHANGES);
      else if (isSymmetric && kind < REMOVALS + TWO_OPTS) this.twoOpt(forward ? leg : stop - 1, forward ? stop : leg);
      else if (kind >= 16 - THREE_OPTS || (!isSymmetric && kind < REMOVALS + TWO_OPTS))
        this.threeOpt(leg, stop, forward, (bits >> 23) & (PICKS_PER_NODE - 1));
      else if (isSymmetric && bits & 0x1000000)
        this.relocate(forward ? stop - length : stop, forward ? stop : stop + length, leg, true);
      else this.relocate(forward ? stop : stop - length, forward ? stop + length : stop, leg, false);
    }
  }

  private tryCrossover(): void {
    const { crossover, tour, random } = this;
    const before = random.below(tour.last);
    const timePenalty = this.timeLimit < Infinity ? this.timePenalty : 0;
    if (!crossover.find(before, random.below(crossover.pool.routes.length), timePenalty)) return;
    this.tolerated = 0;
    if (!this.accepts(crossover.addedTime, crossover.loss)) return;
    tour.makeGap(before, crossover.after, crossover.length);
    for (let link = 0; link < crossover.length; link++) tour.place(before + 1 + link, crossover.path[link]);
    this.record();
  }

  /** Takes a move's changes if luck allows. The caller then changes the route, and calls `record`. */
  private accepts(addedTime: number, loss: number): boolean {
    const { tour, timeLimit } = this;
    const addedOvertime = Math.max(0, tour.time + addedTime - timeLimit) - Math.max(0, tour.time - timeLimit);
    if (loss + this.timePenalty * addedOvertime >= this.tolerated) return false;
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
    this.bestLast = tour.last;
    copyInts(tour.nodes, this.best, tour.last + 1);
  }

  private bringIn(leg: Int, node: Int, forward: boolean, dropped: Int, elsewhere: boolean): void {
    if (elsewhere) this.exchange(leg, node);
    else this.replace(forward ? leg : leg - dropped, forward ? leg + 1 + dropped : leg + 1, node);
  }

  /** Puts a node, or nothing, in the place of the stops between two. */
  private replace(before: Int, after: Int, node: Int): void {
    const { tour } = this;
    const { table, stride, nodes, required } = tour;
    const { maxCalls } = this.problem;
    if (before < 0 || after > tour.last || (after === before + 1 && tour.last > maxCalls)) return;
    const entry = nodes[before] * stride + 2 * (node === NO_STOP ? nodes[after] : node);
    const exit = node * stride + 2 * nodes[after];
    let addedTime = table[entry] + (node === NO_STOP ? 0 : table[exit]);
    let loss = table[entry + 1] + (node === NO_STOP ? 0 : table[exit + 1]);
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
    const { nodes, last } = this.tour;
    const dropped = 1 + this.random.below(last - 1);
    if (last < 3 || dropped === leg || dropped === leg + 1 || this.tour.required[nodes[dropped]]) return;
    const { stride } = this.tour;
    const new1 = nodes[leg] * stride + 2 * node;
    const new2 = node * stride + 2 * nodes[leg + 1];
    const new3 = nodes[dropped - 1] * stride + 2 * nodes[dropped + 1];
    const old1 = nodes[leg] * stride + 2 * nodes[leg + 1];
    const old2 = nodes[dropped - 1] * stride + 2 * nodes[dropped];
    const old3 = nodes[dropped] * stride + 2 * nodes[dropped + 1];
    if (!this.acceptsLegs(new1, new2, new3, old1, old2, old3)) return;
    this.tour.splice(dropped - 1, dropped + 1, NO_STOP);
    const shifted = dropped < leg ? leg - 1 : leg;
    this.tour.splice(shifted, shifted + 1, node);
    this.record();
  }

  /** Cuts two legs, and reverses what lies between. */
  private twoOpt(oneLeg: Int, otherLeg: Int): void {
    const { tour } = this;
    const { table, stride, nodes } = tour;
    const low = lesser(oneLeg, otherLeg);
    const high = greater(oneLeg, otherLeg);
    if (low < 0 || high >= tour.last || high - low < 2) return;
    const new1 = nodes[low] * stride + 2 * nodes[high];
    const new2 = nodes[low + 1] * stride + 2 * nodes[high + 1];
    const old1 = nodes[low] * stride + 2 * nodes[low + 1];
    const old2 = nodes[high] * stride + 2 * nodes[high + 1];
    const addedTime = table[new1] + table[new2] - table[old1] - table[old2];
    if (!this.accepts(addedTime, table[new1 + 1] + table[new2 + 1] - table[old1 + 1] - table[old2 + 1])) return;
    this.tour.reverse(low + 1, high);
    this.record();
  }

  /** Moves a segment of any length onto a leg: one end is the neighbour drawn, the other a neighbour of the leg's other end. */
  private threeOpt(leg: Int, stop: Int, forward: boolean, pick: Int): void {
    const { nodes, stopOf } = this.tour;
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
    const { stride, nodes } = tour;
    if (first < 1 || last >= tour.last || (leg >= first - 1 && leg <= last)) return;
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

/** In the tour's numbering, in which a leg to the start of a round trip leads to `end`. */
function picksFrom(neighbours: Neighbours, nodeCount: Int, end: Int, areSuccessors: boolean): Int32Array {
  const picks = new Int32Array((end + 1) * PICKS_PER_NODE);
  for (let node = 0; node <= end; node++) {
    for (let pick = 0; pick < PICKS_PER_NODE; pick++) {
      const other = neighbours.atQuantile(node % nodeCount, (pick as number) / PICKS_PER_NODE);
      picks[node * PICKS_PER_NODE + pick] = areSuccessors && other === end % nodeCount ? end : other;
    }
  }
  return picks;
}
