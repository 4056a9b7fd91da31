// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import type { Random } from "../../math/random.js";
import { ANY, type Problem } from "../problem/problem.js";
import { ASK_SEGMENT, BID_SEGMENT, GOOD, type LegRelaxation, LegTerms, LOT_FIELDS } from "./leg-relaxation.js";
import { needsClosure } from "./multipliers.js";
import { NONE } from "./offer-table.js";
import { NO_ARC, type WalkDp } from "./walk-dp.js";

/** A choice this many times the heat below the best is never drawn. */
const WIDEST_DRAW: number = 6;
/** So many probes begin for each node, each of so many legs, and with this weight at first beside all whole walks. */
const PROBES_PER_NODE = 0.6;
const PROBE_LEGS: Int = 4;
const PROBE_WEIGHT = 0.3;

/** What walks use of each relaxed rule, summed with their weights. */
export class Usage {
  /** By node and good: the cargo that arrives, less the cargo that leaves. */
  readonly surplus: Float64Array;
  readonly visits: Float64Array;
  /** By offer: the units that the multiplier on its stock covers. */
  readonly drawn: Float64Array;
  /** By steps left: the cash in hand, and the size of the wealth behind it. */
  readonly cash: Float64Array;
  readonly wealth: Float64Array;
  time: number = 0;
  legs: number = 0;

  constructor(problem: Problem, totalSteps: Int) {
    this.surplus = new Float64Array(problem.nodeCount * problem.market.goodCount);
    this.visits = new Float64Array(problem.nodeCount);
    this.drawn = new Float64Array(problem.market.firstCargo);
    this.cash = new Float64Array(totalSteps + 1);
    this.wealth = new Float64Array(totalSteps + 1);
  }

  clear(): void {
    this.surplus.fill(0);
    this.visits.fill(0);
    this.drawn.fill(0);
    this.cash.fill(0);
    this.wealth.fill(0);
    this.time = 0;
    this.legs = 0;
  }
}

/** Follows nearly best walks through a filled table, and notes their usage. */
export class WalkSampler {
  /** How far below the best a choice may be and still be drawn now and then. */
  private heat: number = 1;
  private lastEnd: Int = 0;
  private readonly terms: LegTerms = new LegTerms();
  private readonly choices: Int32Array;
  private readonly values: Float64Array;
  private readonly odds: Float64Array;
  /** What the last leg's load cost and fetched. */
  private outlay: number = 0;
  private income: number = 0;

  constructor(
    private readonly problem: Problem,
    private readonly legs: LegRelaxation,
    private readonly usage: Usage,
    private readonly random: Random,
  ) {
    this.choices = new Int32Array(2 * problem.nodeCount);
    this.values = new Float64Array(2 * problem.nodeCount);
    this.odds = new Float64Array(2 * problem.nodeCount);
  }

  /** Replaces the usage by the mean of some walks, and returns their mean value. `origins` has the value of each node's best. */
  sample(table: WalkDp, origins: Float64Array, walks: Int, heat: number, pace: number): number {
    const { problem, random } = this;
    const weight = 1 / (walks as number);
    this.heat = heat;
    this.usage.clear();
    let value: number = 0;
    for (let walk = 0; walk < walks; walk++) {
      // Open walks stand for closed ones only if each begins where another ended.
      const goesOn = needsClosure(problem) && origins[this.lastEnd] > -Infinity && random.below(4 * walks) > 0;
      const origin = goesOn ? this.lastEnd : this.draw(origins, origins.length);
      value += weight * origins[origin];
      this.lastEnd = this.walk(table, origin, weight);
    }
    for (let probe = 0; probe < PROBES_PER_NODE * problem.nodeCount; probe++)
      this.probe(table, random.below(problem.nodeCount), PROBE_WEIGHT * pace);
    return value;
  }

  /** An index below `count`, drawn with odds that fall steeply with its value's distance from the best. */
  private draw(values: Float64Array, count: Int): Int {
    const { odds, heat } = this;
    let best = 0;
    for (let index = 1; index < count; index++) if (values[index] > values[best]) best = index;
    let total: number = 0;
    for (let index = 0; index < count; index++) {
      if (values[best] - values[index] < WIDEST_DRAW * heat) total += Math.exp((values[index] - values[best]) / heat);
      odds[index] = total;
    }
    const drawn = this.random.next() * total;
    for (let index = 0; index < count; index++) if (odds[index] > drawn) return index;
    return best;
  }

  /** A whole walk. Returns its last node. */
  private walk(table: WalkDp, origin: Int, weight: number): Int {
    const { legs, problem, usage } = this;
    const { to, time, cost } = table.gains.arcs;
    const { goodCount } = problem.market;
    let left = table.limits.most[origin];
    let wealth = problem.cash + legs.startingIncome(origin);
    for (let good = 0; good < goodCount; good++)
      usage.surplus[origin * goodCount + good] +=
        weight * table.multipliers.cashWorth[left] * legs.cargoKept(origin, good);
    if (problem.start === ANY) usage.visits[origin] += weight;
    let node = origin;
    for (let previous = NONE; left > 0; ) {
      const isFirstLeg = previous === NONE && !problem.isCyclic;
      const arc = this.drawArc(table, node, previous, left, isFirstLeg);
      if (arc === NO_ARC) break;
      const then = table.leftAfter(node, arc, left);
      this.load(table, node, arc, left, isFirstLeg);
      this.noteLoad(
        table,
        node,
        to[arc],
        weight * table.multipliers.cashWorth[left],
        weight * table.multipliers.cashWorth[then],
        weight,
      );
      const cash = wealth - this.outlay - cost[arc];
      for (; left > then; left--) {
        usage.cash[left] += weight * cash;
        usage.wealth[left] += weight * Math.max(Math.abs(wealth), cost[arc]);
      }
      wealth = cash + this.income;
      if (then > 0 || (problem.end === ANY && to[arc] !== origin)) usage.visits[to[arc]] += weight;
      usage.legs += weight;
      usage.time += weight * time[arc];
      previous = node;
      node = to[arc];
    }
    return node;
  }

  /** A few legs from anywhere, for the cargo at the nodes between them. Whole walks keep to one region, and say nothing of the others. */
  private probe(table: WalkDp, first: Int, weight: number): void {
    const { to } = table.gains.arcs;
    const { cashWorth } = table.multipliers;
    let node = first;
    let previous = NONE;
    let left = table.limits.most[node] - this.random.below(table.limits.most[node] >> 1);
    for (let leg = 0; leg < PROBE_LEGS; leg++) {
      const arc = this.drawArc(table, node, previous, left, false);
      if (arc === NO_ARC) return;
      const then = table.leftAfter(node, arc, left);
      const isLast = leg + 1 === PROBE_LEGS || (then === 0 && !this.problem.isCyclic);
      this.load(table, node, arc, left, false);
      this.noteLoad(
        table,
        node,
        to[arc],
        leg > 0 ? weight * cashWorth[left] : 0,
        isLast ? 0 : weight * cashWorth[then],
        0,
      );
      if (isLast) return;
      previous = node;
      node = to[arc];
      left = then > 0 ? then : table.limits.most[node];
    }
  }

  private drawArc(table: WalkDp, node: Int, previous: Int, left: Int, isFirstLeg: boolean): Int {
    const { first, firstFinal, to, needs } = table.gains.arcs;
    const barred = this.problem.maxVisits === 1 ? previous : NONE;
    const cutoff = isFirstLeg ? -Infinity : table.onward(node, left, previous) - WIDEST_DRAW * this.heat;
    const { choices, values } = this;
    let count = 0;
    for (let arc = first[node]; arc < first[node + 1]; arc++) {
      if (needs[arc] > left || (arc < firstFinal[node] && to[arc] === barred)) continue;
      choices[count] = arc;
      values[count] = table.through(node, arc, left, isFirstLeg, cutoff);
      if (values[count] > -Infinity) count++;
    }
    table.gains.work += 3 * (first[node + 1] - first[node]) + 10 * count;
    return count > 0 ? choices[this.draw(values, count)] : NO_ARC;
  }

  private load(table: WalkDp, from: Int, arc: Int, left: Int, isFirstLeg: boolean): void {
    const { terms, legs } = this;
    const { cashWorth, pricesStock } = table.multipliers;
    const then = table.leftAfter(from, arc, left);
    terms.interest = cashWorth[left] / cashWorth[then];
    terms.stockWeight = pricesStock ? 1 / cashWorth[then] : 0;
    terms.aboard = isFirstLeg ? legs.startingPrices(from) : null;
    terms.endsEmpty = then === 0 && !this.problem.isCyclic;
    legs.gain(from, table.gains.arcs.to[arc], terms);
    table.gains.work += 6 * this.problem.market.goodCount;
  }

  private noteLoad(table: WalkDp, from: Int, to: Int, weightOut: number, weightIn: number, weightDrawn: number): void {
    const { lots, knapsack } = this.legs;
    const { askAt, bidAt, askPrice, bidPrice, slip } = this.legs.offers;
    const { transfer, stockPrice } = table.multipliers;
    const { surplus, drawn } = this.usage;
    const { market } = this.problem;
    this.outlay = 0;
    this.income = 0;
    for (let lot = 0; lot < knapsack.count; lot++) {
      const units = knapsack.taken(lot);
      if (units === 0) continue;
      const here = from * market.goodCount + lots[LOT_FIELDS * lot + GOOD];
      const there = to * market.goodCount + lots[LOT_FIELDS * lot + GOOD];
      const askSegment = lots[LOT_FIELDS * lot + ASK_SEGMENT];
      const bidSegment = lots[LOT_FIELDS * lot + BID_SEGMENT];
      this.outlay += units * (askSegment === NONE ? transfer[here] : askPrice[here] + slip[askSegment]);
      this.income += units * (bidSegment === NONE ? transfer[there] : bidPrice[there] - slip[bidSegment]);
      if (askSegment === NONE) surplus[here] -= units * weightOut;
      else if (slip[askSegment] <= stockPrice[askAt[here]]) drawn[askAt[here]] += units * weightDrawn;
      if (bidSegment === NONE) surplus[there] += units * weightIn;
      else if (slip[bidSegment] <= stockPrice[bidAt[there]]) drawn[bidAt[there]] += units * weightDrawn;
    }
  }
}
