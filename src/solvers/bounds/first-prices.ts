import type { Int } from "../../math/primitives.js";
import type { CoreProblem } from "../problem/problem.js";
import type { Arcs } from "./arcs.js";
import { NONE, type OfferTable } from "./offer-table.js";

/** By good: half the range of its prices. Sets every transfer price to the middle of that range. */
export function setMiddlePrices(problem: CoreProblem, transfer: Float64Array, hasPrizes: boolean): Float64Array {
  const { good, price, goodCount } = problem.market;
  const low = new Float64Array(goodCount).fill(Infinity);
  const high = new Float64Array(goodCount);
  for (let offer = 0; offer < good.length; offer++) {
    low[good[offer]] = Math.min(low[good[offer]], price[offer]);
    high[good[offer]] = Math.max(high[good[offer]], price[offer]);
  }
  const spread = new Float64Array(goodCount);
  // With fixed prizes every good is worth its bid at the end all the way, and no other transfer price does better.
  for (let index = 0; index < goodCount && !hasPrizes; index++) spread[index] = Math.max(0, high[index] - low[index]) / 2;
  for (let at = 0; at < transfer.length; at++) transfer[at] = high[at % goodCount] - spread[at % goodCount];
  return spread;
}

/** Moves the transfer prices towards the prices around each node, as far as those foretell a node's own. */
export function smoothPrices(offers: OfferTable, arcs: Arcs, spread: Float64Array, transfer: Float64Array, x: Float64Array): void {
  const goodCount = spread.length;
  const quoted = new Float64Array(transfer.length);
  const weight = new Float64Array(transfer.length);
  const mean = new Float64Array(goodCount);
  const count = new Float64Array(goodCount);
  for (let at = 0; at < transfer.length; at++) {
    const asks = offers.askAt[at] !== NONE;
    const bids = offers.bidAt[at] !== NONE;
    weight[at] = asks || bids ? 1 : 0;
    quoted[at] = ((asks ? offers.askPrice[at] : 0) + offers.bidPrice[at]) / (asks && bids ? 2 : 1);
    mean[at % goodCount] += quoted[at];
    count[at % goodCount] += weight[at];
  }
  for (let at = 0; at < transfer.length; at++) quoted[at] -= weight[at] * mean[at % goodCount] / Math.max(1, count[at % goodCount]);
  let sum = spreadOut(arcs, quoted, goodCount);
  let total = spreadOut(arcs, weight, goodCount);
  let agreement: number = 0;
  let variance: number = 1e-100;
  for (let at = 0; at < transfer.length; at++) {
    if (weight[at] === 0 || total[at] === 0 || spread[at % goodCount] === 0) continue;
    const around = sum[at] / total[at] / spread[at % goodCount];
    agreement += (around * quoted[at]) / spread[at % goodCount];
    variance += around * around;
  }
  for (let round = 0; round < x[1]; round++) {
    sum = spreadOut(arcs, sum, goodCount);
    total = spreadOut(arcs, total, goodCount);
  }
  const trust = x[2] * Math.min(1, Math.max(0, agreement / variance));
  for (let at = 0; at < transfer.length; at++) {
    const good = at % goodCount;
    if (spread[good] > 0) transfer[at] = mean[good] / count[good] + (total[at] > 0 ? (trust * sum[at]) / total[at] : 0);
  }
}

function spreadOut(arcs: Arcs, values: Float64Array, goodCount: Int): Float64Array {
  const sums = new Float64Array(values.length);
  for (let node = 0; node < arcs.firstFinal.length; node++) {
    for (let arc = arcs.first[node]; arc < arcs.firstFinal[node]; arc++)
      for (let good = 0, there = arcs.to[arc] * goodCount; good < goodCount; good++)
        sums[node * goodCount + good] += values[there + good];
  }
  return sums;
}
