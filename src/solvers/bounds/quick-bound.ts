import { START } from "../problem/problem.js";
import type { Problem } from "../problem/compile.js";

/** Beyond this, looking at every leg takes too long, and a leg counts only for its stay and its fee. */
const MOST_SCANNED_NODES = 1200;

export interface QuickBound {
  readonly profit: number;
  /** No voyage ever has more cash to spend than this. */
  readonly wealth: number;
}

/**
 * Loose bounds on every voyage, in one pass over the offers and the legs. Each stop sells a full hold
 * that was bought at the lowest asks anywhere, and is reached by its cheapest leg and left by its quickest.
 */
export function quickBound(problem: Problem): QuickBound {
  const { end, maxCalls, cash } = problem;
  const { gains, ratios, windfall, freeGoods } = salesAtBest(problem);
  const { cost, time } = lightestLegs(problem);
  const best = (worth: Float64Array): number => {
    const rate = bestTimeRate(problem, worth, time);
    const calls = Math.min(callsWorth(problem, worth, time, 0), callsWorth(problem, worth, time, rate));
    return Number.isNaN(calls + worth[end]) ? Infinity : windfall + worth[end] + calls;
  };
  // With little cash: a stop multiplies cash plus cargo at cost by at most its best ratio of bid to ask.
  const bestRatios = ratios.slice(1, end).sort().reverse().subarray(0, maxCalls);
  const compounded = bestRatios.reduce(
    (wealth, ratio) => wealth * ratio,
    Math.max(0, cash + windfall + freeGoods) * ratios[end],
  );
  const wealth = Math.max(0, Math.min(cash + best(gains), compounded));
  return { profit: Math.min(wealth - cash, best(gains.map((gain, node) => gain - cost[node]))), wealth };
}

/** By node, the most gained by sales there and the best ratio of bid to ask; and the most that cargo and free goods fetch. */
function salesAtBest({ market, nodeCount, goodCount, capacity }: Problem) {
  const { firstBid, firstAsk, good, price, weight, limit } = market;
  const lowestAsk = new Float64Array(goodCount).fill(Infinity);
  const lowestPaid = new Float64Array(goodCount).fill(Infinity);
  const free = new Float64Array(goodCount);
  const supply = new Float64Array(goodCount);
  const highestBid = new Float64Array(goodCount);
  for (let node = 0; node < nodeCount; node++) {
    for (let bid = firstBid[node]; bid < firstAsk[node]; bid++)
      highestBid[good[bid]] = Math.max(highestBid[good[bid]], price[bid]);
    for (let ask = firstAsk[node]; ask < firstBid[node + 1]; ask++) {
      lowestAsk[good[ask]] = Math.min(lowestAsk[good[ask]], price[ask]);
      supply[good[ask]] += limit[ask];
      if (price[ask] === 0) free[good[ask]] += limit[ask];
      else lowestPaid[good[ask]] = Math.min(lowestPaid[good[ask]], price[ask]);
    }
  }
  const gains = new Float64Array(nodeCount);
  const ratios = new Float64Array(nodeCount).fill(1);
  const margin = (bid: number): number => price[bid] - lowestAsk[good[bid]];
  for (let node = START + 1; node < nodeCount; node++) {
    const bids: number[] = [];
    for (let bid = firstBid[node]; bid < firstAsk[node]; bid++) if (margin(bid) > 0) bids.push(bid);
    let room = capacity;
    for (const bid of bids.sort((a, b) => weight[a] / margin(a) - weight[b] / margin(b))) {
      const units = Math.min(limit[bid], supply[good[bid]], weight[bid] > 0 ? room / weight[bid] : Infinity);
      gains[node] += units * margin(bid);
      if (weight[bid] > 0) room = Math.max(0, room - units * weight[bid]);
      ratios[node] = Math.max(ratios[node], price[bid] / lowestPaid[good[bid]]);
    }
  }
  let windfall = 0;
  for (let cargo = market.firstCargo; cargo < market.count; cargo++) windfall += limit[cargo] * highestBid[good[cargo]];
  const freeGoods = free.reduce((sum, units, index) => sum + units * highestBid[index], 0);
  return { gains, ratios, windfall, freeGoods };
}

/** By node, the least cost of a leg to it and the least time of a leg from it. */
function lightestLegs({ legs, nodeCount, end }: Problem): { cost: Float64Array; time: Float64Array } {
  if (nodeCount > MOST_SCANNED_NODES)
    return { cost: legs.fee, time: legs.stay.map((stay) => (legs.endsAnywhere ? 0 : stay)) };
  const cost = new Float64Array(nodeCount).fill(Infinity);
  const time = new Float64Array(nodeCount).fill(Infinity);
  for (let from = START; from < end; from++) {
    for (let to = START + 1; to <= end; to++) {
      cost[to] = Math.min(cost[to], legs.cost(from, to));
      time[from] = Math.min(time[from], legs.time(from, to));
    }
  }
  return { cost, time };
}

/** The most that the calls add within the stop limit, if time is not limited but bought and sold at `rate`. */
function callsWorth(
  { required, end, maxCalls, requiredCount, maxTime }: Problem,
  net: Float64Array,
  time: Float64Array,
  rate: number,
): number {
  let total = rate > 0 ? rate * (maxTime - time[START]) : 0;
  const optional: number[] = [];
  for (let node = START + 1; node < end; node++) {
    const worth = net[node] - (rate > 0 ? rate * time[node] : 0);
    if (required[node]) total += worth;
    else if (worth > 0) optional.push(worth);
  }
  return optional
    .sort((a, b) => b - a)
    .slice(0, Math.max(0, maxCalls - requiredCount))
    .reduce((sum, worth) => sum + worth, total);
}

/** What the call earns per unit of time at which time runs out, if the best earners go first. */
function bestTimeRate({ required, end, maxTime }: Problem, net: Float64Array, time: Float64Array): number {
  const rateOf = (node: number): number => (required[node] ? Infinity : net[node] / time[node]);
  const calls = Array.from({ length: end - 1 }, (_, index) => index + 1).filter((node) => rateOf(node) > 0);
  let left = maxTime - time[START];
  for (const node of calls.sort((a, b) => rateOf(b) - rateOf(a) || 0)) {
    left -= time[node];
    if (left < 0 && rateOf(node) < Infinity) return rateOf(node);
  }
  return 0;
}
