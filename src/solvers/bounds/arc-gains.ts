// Kernel file: it keeps to the dialect in docs/architecture.md.
import { toInt } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";
import { ROUNDING_ERROR } from "../../math/tolerance.js";
import type { Problem } from "../problem/problem.js";
import type { Arcs } from "./arcs.js";
import { type LegRelaxation, LegTerms } from "./leg-relaxation.js";
import type { Multipliers } from "./multipliers.js";

/** The rates at which a leg's gain is computed. It is convex in the rate, so a chord between two never falls short. */
export const INTERESTS: number[] = [1, 1.02, 1.05, 1.1, 1.17, 1.27, 1.4, 1.6, 1.9, 2.4, 3.2, 5, 10, 100];
/** A table's index is its rate times the last of these, plus the others. */
export const WITH_STOCK: Int = 1;
export const FROM_START: Int = 2;
export const PER_RATE: Int = 4;
const UNKNOWN: number = -1;
const WORK_PER_GOOD: number = 5;
/** Covers the rounding of the three terms of a ceiling. */
const CEILING_MARGIN = 1 + 1e-12;

/** What the load on each arc gains, for one set of transfer prices. Each gain is computed when first needed. */
export class ArcGains {
  /** Grows by about one for each arc that the dynamic program could have looked at in the time. */
  work: number = 0;
  /** By arc: no gain of it is higher, at any rate. That is known much sooner than the gain, and rules out most arcs. */
  ceiling: Float64Array = new Float64Array(0);
  private preparedNodes: Int = 0;
  private readonly tables: Float64Array[] = [];
  private readonly terms: LegTerms = new LegTerms();
  /** By node: the most that a load gains by its bids alone, and by its asks alone, against its transfer prices. */
  private readonly sales: Float64Array;
  private readonly purchases: Float64Array;
  /** By good: the units that fill the hold. */
  private readonly holdFull: Float64Array;

  constructor(
    private readonly problem: Problem,
    readonly legs: LegRelaxation,
    private readonly multipliers: Multipliers,
    readonly arcs: Arcs,
  ) {
    const { goodCount, capacity, size } = problem.market;
    const holdFull = new Float64Array(goodCount);
    for (let good = 0; good < goodCount; good++)
      holdFull[good] = Math.min(1e200, capacity[0] / size[good * capacity.length]);
    this.holdFull = holdFull;
    this.sales = new Float64Array(problem.nodeCount);
    this.purchases = new Float64Array(problem.nodeCount);
    for (let index = 0; index < PER_RATE * INTERESTS.length; index++) this.tables.push(new Float64Array(0));
  }

  /** Call this after each change of the arcs or the prices, and then `prepareNext` until it is ready. */
  forget(): void {
    const { tables } = this;
    const { count } = this.arcs;
    this.preparedNodes = 0;
    if (this.ceiling.length < count) this.ceiling = new Float64Array(count);
    for (let index = 0; index < tables.length; index++) {
      if (tables[index].length < count) tables[index] = new Float64Array(0);
      else tables[index].fill(UNKNOWN, 0, count);
    }
    for (let node = 0; node < this.problem.nodeCount; node++) {
      this.sales[node] = this.gainAtNode(node, true);
      this.purchases[node] = this.gainAtNode(node, false);
    }
    this.work += this.multipliers.transfer.length * WORK_PER_GOOD;
  }

  get isReady(): boolean {
    return this.preparedNodes === this.problem.nodeCount;
  }

  /** Finds the ceilings of the next node's arcs. A unit's margin is what it gains at its two nodes, and the difference of their transfer prices. Each of the three is maximised apart: the last by a hold of the best good, or by all of every good. */
  prepareNext(): void {
    const from = this.preparedNodes++;
    const { holdFull, ceiling } = this;
    const { most } = this.legs.offers;
    const { transfer } = this.multipliers;
    const { first, to } = this.arcs;
    const here = from * holdFull.length;
    for (let arc = first[from]; arc < first[from + 1]; arc++) {
      const there = to[arc] * holdFull.length;
      let carried: number = 0;
      let inFull: number = 0;
      for (let good = 0; good < holdFull.length; good++) {
        const margin = transfer[there + good] - transfer[here + good];
        const gain = margin * holdFull[good];
        if (gain > carried) carried = gain;
        inFull += (margin + Math.abs(margin)) * most[good];
      }
      // It is no number where a good without size has no limit.
      if (!Number.isNaN(inFull)) carried = Math.min(carried, inFull / 2);
      ceiling[arc] = CEILING_MARGIN * (this.purchases[from] + carried + this.sales[to[arc]]);
    }
    this.work += 0.5 * holdFull.length * (first[from + 1] - first[from]);
  }

  gain(index: Int, from: Int, arc: Int): number {
    if (this.tables[index].length === 0) this.tables[index] = new Float64Array(this.ceiling.length).fill(UNKNOWN);
    const table = this.tables[index];
    if (table[arc] === UNKNOWN) table[arc] = this.compute(index, from, arc);
    return table[arc];
  }

  private compute(index: Int, from: Int, arc: Int): number {
    const { terms, legs, arcs } = this;
    terms.interest = INTERESTS[toInt(index / PER_RATE)];
    terms.stockWeight = index & WITH_STOCK;
    terms.aboard = index & FROM_START ? legs.startingPrices(from) : null;
    terms.endsEmpty = arc >= arcs.firstFinal[from] && !this.problem.isCyclic;
    this.work += WORK_PER_GOOD * this.holdFull.length;
    const gain = legs.gain(from, arcs.to[arc], terms) * (1 + ROUNDING_ERROR);
    if (index === 0) this.ceiling[arc] = gain;
    return gain;
  }

  private gainAtNode(node: Int, sells: boolean): number {
    const { firstBid, firstAsk, good, price, stock, size, capacity, goodCount } = this.problem.market;
    const { knapsack, offers } = this.legs;
    knapsack.count = 0;
    const after = sells ? firstAsk[node] : firstBid[node + 1];
    for (let offer = sells ? firstBid[node] : firstAsk[node]; offer < after; offer++) {
      const above = price[offer] - this.multipliers.transfer[node * goodCount + good[offer]];
      const margin = sells ? above : -above;
      if (margin > 0)
        knapsack.add(margin, size[good[offer] * capacity.length], Math.min(stock[offer], offers.most[good[offer]]));
    }
    return knapsack.solve(capacity[0]);
  }
}
