import { type Problem, START } from "../../model/problem.js";
import { Random } from "../../model/random.js";
import { prizeHauls } from "../../trading/prizes.js";
import { OFF_ROUTE } from "../../trading/route.js";
import type { Meter } from "../crew/meter.js";
import { findOf } from "./finds.js";
import { guidesFor } from "./guides.js";
import type { Neighbours } from "./neighbours.js";
import { PrizeTour } from "./prize-tour.js";
import { type AnnealJob, type AnnealReply, adaptedTimePrice, stakeOf, temperatureAt } from "./walker.js";

const MOVES_PER_ROUND = 1500;
const ITERATIONS_PER_ROUND = 3;
const LUCKY_DRAWS = 1024;
const PRICE_STEP = 0.08;
/** What a share of spare time adds to the profit, as a share of it. */
const SPARE_TIME_WORTH = 0.6;
/** Of sixteen moves, so many are of each kind, if the neighbour drawn allows it. */
const REMOVALS = 2;
const TWO_OPTS = 5;
const THREE_OPTS = 4;
const INSERTIONS = 7;
const EXCHANGES = 2;
/** Stops beyond the first in a stretch that is moved or dropped. */
const LENGTHS = Int32Array.of(0, 0, 0, 0, 1, 1, 2, 3);
const PICKS_PER_NODE = 32;

/**
 * Annealing where each node is worth a fixed prize, as in orienteering or the travelling salesman problem. No trades
 * need valuing, so a move is a few table entries, and many times quicker than in `Annealer`.
 */
export class PrizeAnnealer {
  private readonly random = new Random(0);
  private readonly tour: PrizeTour;
  /** By node: neighbours, the better ones more than once. */
  private readonly successors: Int32Array;
  private readonly predecessors: Int32Array;
  /** Evenly spread quantiles of the exponential distribution, to spare each move a logarithm. */
  private readonly luck = Float64Array.from(
    { length: LUCKY_DRAWS },
    (_, draw) => -Math.log((draw + 0.5) / LUCKY_DRAWS),
  );
  private readonly best: Int32Array;
  private bestLast = 0;
  private bestProfit = 0.5;
  private timeLimit = 0.5;
  private timePrice = 0.5;
  private tolerated = 0.5;

  constructor(private readonly problem: Problem) {
    const { prizes, successors, predecessors } = guidesFor(problem);
    this.tour = new PrizeTour(problem, prizes ?? new Float64Array(problem.nodeCount));
    this.best = new Int32Array(problem.nodeCount);
    const picks = (neighbours: Neighbours): Int32Array =>
      new Int32Array(problem.nodeCount * PICKS_PER_NODE).map((_, at) =>
        neighbours.atQuantile(Math.floor(at / PICKS_PER_NODE), (at % PICKS_PER_NODE) / PICKS_PER_NODE),
      );
    this.successors = picks(successors);
    this.predecessors = picks(predecessors);
  }

  work(job: AnnealJob, meter: Meter): AnnealReply {
    const { tour, problem } = this;
    this.random.reseed(job.seed);
    tour.route.assign(job.walker.route);
    this.timeLimit = problem.maxTime * (1 + job.grace);
    this.timePrice = job.walker.timePrice;
    this.bestProfit = -Infinity;
    tour.measure();
    this.record();
    let [scores, weights, rounds] = [0, 0, 0];
    for (let progress = 0; progress < 1; progress = meter.progress()) {
      const temperature = temperatureAt(job, progress);
      this.round(temperature);
      meter.iterations += ITERATIONS_PER_ROUND;
      if (++rounds % 16 === 0) tour.measure();
      this.timePrice = adaptedTimePrice(this.timePrice, tour.time, this.timeLimit, temperature, PRICE_STEP);
      // The mean, with spare time priced too, tells one walker's region from another's better than its luckiest moment.
      const spare =
        this.timeLimit < Infinity
          ? (SPARE_TIME_WORTH * Math.abs(tour.profit) * (this.timeLimit - tour.time)) / this.timeLimit
          : 0;
      scores += rounds * (tour.profit + Math.min(spare, 0.02 * Math.abs(tour.profit)));
      weights += rounds;
    }
    const route = tour.route.toArray();
    return {
      walker: { ...job.walker, route, timePrice: this.timePrice },
      score: scores / weights,
      stake: stakeOf(problem, route, tour.profit),
      finds: this.bestFind(),
      routesValued: rounds * MOVES_PER_ROUND,
    };
  }

  private bestFind() {
    const { tour, problem } = this;
    if (this.bestProfit === -Infinity) return [];
    const route = Array.from(this.best.subarray(0, this.bestLast + 1));
    tour.route.assign(route);
    tour.measure();
    return tour.time <= problem.maxTime
      ? [findOf({ route, hauls: prizeHauls(problem, route), profit: tour.profit })]
      : [];
  }

  private round(temperature: number): void {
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

  /** Takes a move's changes if luck allows. The caller then changes the route, and calls `record`. */
  private accepts(addedTime: number, loss: number): boolean {
    const { tour, timeLimit } = this;
    const addedOvertime = Math.max(0, tour.time + addedTime - timeLimit) - Math.max(0, tour.time - timeLimit);
    if (loss + this.timePrice * addedOvertime >= this.tolerated) return false;
    tour.time += addedTime;
    tour.profit -= loss;
    return true;
  }

  private record(): void {
    const { tour } = this;
    if (tour.profit <= this.bestProfit || tour.time > this.problem.maxTime) return;
    this.bestProfit = tour.profit;
    this.bestLast = tour.route.last;
    this.best.set(tour.route.nodes);
  }

  private bringIn(leg: number, node: number, forward: boolean, dropped: number, elsewhere: boolean): void {
    if (elsewhere) this.exchange(leg, node);
    else this.replace(forward ? leg : leg - dropped, forward ? leg + 1 + dropped : leg + 1, node);
  }

  /** Puts a node, or nothing, in the place of the stops between two. */
  private replace(before: number, after: number, node: number): void {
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
  private exchange(leg: number, node: number): void {
    const { nodes, last } = this.tour.route;
    const dropped = 1 + this.random.below(last - 1);
    if (last < 3 || dropped === leg || dropped === leg + 1 || this.problem.required[nodes[dropped]]) return;
    const { table, stride } = this.tour;
    const [from, to] = [nodes[leg] * stride, 2 * nodes[leg + 1]];
    const [before, gone, after] = [nodes[dropped - 1] * stride, nodes[dropped], 2 * nodes[dropped + 1]];
    const change = (part: number): number =>
      table[from + 2 * node + part] +
      table[node * stride + to + part] -
      table[from + to + part] +
      table[before + after + part] -
      table[before + 2 * gone + part] -
      table[gone * stride + after + part];
    if (!this.accepts(change(0), change(1))) return;
    this.tour.splice(dropped - 1, dropped + 1, OFF_ROUTE);
    const shifted = dropped < leg ? leg - 1 : leg;
    this.tour.splice(shifted, shifted + 1, node);
    this.record();
  }

  /** Cuts two legs, and reverses what lies between. */
  private twoOpt(oneLeg: number, otherLeg: number): void {
    const { table, stride, route } = this.tour;
    const { nodes } = route;
    const low = Math.min(oneLeg, otherLeg);
    const high = Math.max(oneLeg, otherLeg);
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
  private threeOpt(leg: number, stop: number, forward: boolean, pick: number): void {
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

  private relocate(first: number, last: number, leg: number, reversed: boolean): void {
    const { tour } = this;
    const { table, stride, route } = tour;
    const { nodes } = route;
    if (first < 1 || last >= route.last || (leg >= first - 1 && leg <= last)) return;
    const new1 = nodes[first - 1] * stride + 2 * nodes[last + 1];
    const new2 = nodes[leg] * stride + 2 * nodes[reversed ? last : first];
    const new3 = nodes[reversed ? first : last] * stride + 2 * nodes[leg + 1];
    const old1 = nodes[first - 1] * stride + 2 * nodes[first];
    const old2 = nodes[last] * stride + 2 * nodes[last + 1];
    const old3 = nodes[leg] * stride + 2 * nodes[leg + 1];
    const addedTime = table[new1] + table[new2] + table[new3] - table[old1] - table[old2] - table[old3];
    const loss =
      table[new1 + 1] + table[new2 + 1] + table[new3 + 1] - table[old1 + 1] - table[old2 + 1] - table[old3 + 1];
    if (!this.accepts(addedTime, loss)) return;
    if (reversed) tour.reverse(first, last);
    if (leg < first) tour.rotate(leg + 1, first - 1, last);
    else tour.rotate(first, last, leg);
    this.record();
  }
}
