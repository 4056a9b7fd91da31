// Kernel file: it keeps to the dialect in docs/architecture.md.
import type { Int } from "../../math/primitives.js";
import { AdaptiveStep } from "./adaptive-step.js";
import type { Arcs } from "./arcs.js";
import { NONE, type OfferTable } from "./offer-table.js";

/** A surplus well below this share of a full load moves a price little. */
const FAINT_SURPLUS = 0.08;
/** A step of one node's price changes the worth of a full load by at most so many legs' turnovers, times the step size. */
const MOST_TURNOVERS: number = 3;
/** The same for all goods of a shopping list together. */
const LIST_TURNOVERS: number = 15;

/** Sets and steps the transfer prices: each falls where walks leave a surplus of cargo, and rises where they take more than arrives. */
export class TransferPrices {
  /** By good: half the range of its prices. */
  readonly spread: Float64Array;
  private readonly nodeSteps: AdaptiveStep;
  /** These move all prices of a good together. */
  private readonly levelSteps: AdaptiveStep;

  constructor(
    private readonly offers: OfferTable,
    private readonly transfer: Float64Array,
  ) {
    this.spread = new Float64Array(offers.most.length);
    this.nodeSteps = new AdaptiveStep(transfer.length);
    this.levelSteps = new AdaptiveStep(offers.most.length);
  }

  /** With fixed prizes every good is worth its bid at the end all the way, and no other price does better. */
  holdAtFinalBids(end: Int): void {
    const { transfer, spread } = this;
    for (let at = 0; at < transfer.length; at++)
      transfer[at] = this.offers.bidPrice[end * spread.length + (at % spread.length)];
  }

  /** Begins each price at its good's mean, moved towards the quotes of the nearest nodes as far as those foretell a node's own. */
  guess(nearest: Arcs): void {
    const { transfer, spread } = this;
    const mean = this.surveyQuotes();
    const around = new Float64Array(transfer.length);
    let covariance: number = 0;
    let variance: number = 1e-100;
    for (let node = 0, at = 0; at < transfer.length; node++) {
      for (let good = 0; good < spread.length; good++, at++) {
        if (spread[good] === 0) continue;
        around[at] = this.excessAround(nearest, node, good, mean[good]) / spread[good];
        if (!this.isQuoted(at)) continue;
        covariance += (around[at] * (this.quoteAt(at) - mean[good])) / spread[good];
        variance += around[at] * around[at];
      }
    }
    const trust = Math.min(1, Math.max(0, covariance / variance));
    for (let at = 0; at < transfer.length; at++)
      transfer[at] = Math.max(0, mean[at % spread.length] + trust * around[at] * spread[at % spread.length]);
  }

  /** `surplus` is by node and good. `listLength` is that of a shopping list, or 0. */
  step(size: number, legTurnover: number, surplus: Float64Array, listLength: Int): void {
    const turnovers = listLength > 0 ? LIST_TURNOVERS / Math.max(5, listLength) : MOST_TURNOVERS;
    const { transfer, spread, nodeSteps, levelSteps } = this;
    const { most } = this.offers;
    for (let good = 0; good < most.length; good++) {
      if (most[good] === 0 || spread[good] === 0) continue;
      const faint = FAINT_SURPLUS * most[good];
      for (let at = good; at < transfer.length; at += most.length) levelSteps.gradient[good] += surplus[at];
      const scale = Math.min(spread[good], (turnovers * legTurnover) / most[good]);
      const level = (listLength > 0 ? scale : spread[good]) * levelSteps.step(good, faint);
      for (let at = good; at < transfer.length; at += most.length) {
        nodeSteps.gradient[at] = surplus[at];
        transfer[at] = Math.max(0, transfer[at] + size * (level + scale * nodeSteps.step(at, faint)));
      }
    }
  }

  /** Sets the spreads, and returns each good's mean quote. Starting cargo counts as an ask of 0. */
  private surveyQuotes(): Float64Array {
    const { askPrice, bidPrice, cargo } = this.offers;
    const mean = new Float64Array(cargo.length);
    for (let good = 0; good < cargo.length; good++) {
      let low = cargo[good] > 0 ? 0 : Infinity;
      let high: number = 0;
      let count = 0;
      for (let at = good; at < askPrice.length; at += cargo.length) {
        if (!this.isQuoted(at)) continue;
        low = Math.min(low, askPrice[at]);
        high = Math.max(high, bidPrice[at]);
        mean[good] += (this.quoteAt(at) - mean[good]) / ++count;
      }
      this.spread[good] = Math.max(0, high - low) / 2;
    }
    return mean;
  }

  /** How far the quotes at the ends of a node's arcs are above a price, on average. */
  private excessAround(arcs: Arcs, node: Int, good: Int, price: number): number {
    let mean: number = 0;
    for (let arc = arcs.first[node], count = 0; arc < arcs.firstFinal[node]; arc++) {
      const at = arcs.to[arc] * this.spread.length + good;
      if (this.isQuoted(at)) mean += (this.quoteAt(at) - price - mean) / ++count;
    }
    return mean;
  }

  private isQuoted(at: Int): boolean {
    return this.offers.askAt[at] !== NONE || this.offers.bidAt[at] !== NONE;
  }

  private quoteAt(at: Int): number {
    const { askAt, bidAt, askPrice, bidPrice } = this.offers;
    if (askAt[at] === NONE) return bidPrice[at];
    return bidAt[at] === NONE ? askPrice[at] : (askPrice[at] + bidPrice[at]) / 2;
  }
}
