import { FractionalKnapsack } from "../../math/fractional-knapsack.js";
import { ROUNDING_ERROR } from "../../math/tolerance.js";
import { applies } from "../problem/assumptions.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { ANY, mayEndAt, type Problem } from "../problem/problem.js";
import { opening } from "../route/clock.js";
import { callLimits } from "./call-limits.js";
import { certainLoss, contractsAsGoods, isStockShared } from "./contracts-as-goods.js";

export interface QuickBound {
  /** On a voyage's profit, or a loop's rate. */
  readonly score: number;
  /** No voyage ever has more cash to spend than this. */
  readonly wealth: number;
}

/**
 * Loose bounds on every plan, in one pass over the offers and the legs. Each stop sells a full hold that was bought at
 * the lowest asks anywhere, and is reached by its cheapest leg and its quickest. Asks above `highestAsk` are left out.
 */
export function quickBound(original: CompiledProblem, highestAsk = Infinity): QuickBound {
  if (!applies("quickBound", original)) return { score: Infinity, wealth: Infinity };
  const problem = contractsAsGoods(original);
  const { cash, stay, maxCalls, maxTime, isCyclic } = problem;
  const { gains, fullStops, ratios, cargoValue, freeGoods } = salesAtBest(problem, highestAsk);
  const { leastCost, leastTime } = original.legs.inbound;
  const isOpen = (node: number): boolean =>
    opening(problem, node, 0) < Infinity && opening(problem, node, 0) <= maxTime;
  const limits = callLimits(problem).map((limit, node) => (isOpen(node) ? limit : 0));
  const gainfulCalls = limits.map((limit, node) => Math.min(limit, fullStops[node]));
  const time = leastTime.map((least, node) => least + stay[node]);
  const net = gains.map((gain, node) =>
    leastCost[node] < Infinity ? gain * (1 + ROUNDING_ERROR) - leastCost[node] : -Infinity,
  );
  const atEnd = (worth: Float64Array): number =>
    worth.reduce((most, value, node) => (mayEndAt(problem, node) ? Math.max(most, value) : most), -Infinity);
  const best = (worth: Float64Array): number => {
    const total = cargoValue + atEnd(worth) + callsAtBest(problem, gainfulCalls, worth, time);
    return Number.isNaN(total) ? Infinity : total;
  };
  if (isCyclic) {
    const rate = net.reduce((most, worth, node) => (worth > 0 ? Math.max(most, worth / time[node]) : most), 0);
    return {
      score: Math.min(
        rate,
        problem.objective.leastTime > 0 ? Math.max(0, best(net)) / problem.objective.leastTime : Infinity,
      ),
      wealth: Infinity,
    };
  }
  // With little cash: a stop multiplies cash plus cargo at cost by at most its best ratio of bid to ask.
  const growth = Math.exp(bestWithin(ratios.map(Math.log), limits, maxCalls) * (1 + 1e-12)) * atEnd(ratios);
  const means = Math.max(0, cash + cargoValue + freeGoods);
  const compounded = means > 0 ? means * growth * (1 + ROUNDING_ERROR) : 0;
  const wealth = Math.max(0, Math.min((cash + best(gains)) * (1 + ROUNDING_ERROR), compounded));
  return {
    score: Math.min(cash < Infinity ? compounded - cash : Infinity, best(net)) - certainLoss(problem.contracts),
    wealth,
  };
}

/**
 * By node: the most gained by one stop's sales there, how many such stops its demand lasts for, and its best ratio of bid
 * to ask. And the most that cargo and free goods fetch.
 */
function salesAtBest(problem: Problem, highestAsk: number) {
  const { market, nodeCount, maxVisits } = problem;
  const { firstBid, firstAsk, firstCargo, good, price, stock, size, capacity, mostAboard, goodCount } = market;
  const [lowestAsk, lowestPaid] = [
    new Float64Array(goodCount).fill(Infinity),
    new Float64Array(goodCount).fill(Infinity),
  ];
  const [free, highestBid] = [new Float64Array(goodCount), new Float64Array(goodCount)];
  for (let node = 0; node < nodeCount; node++) {
    for (let bid = firstBid[node]; bid < firstAsk[node]; bid++)
      highestBid[good[bid]] = Math.max(highestBid[good[bid]], price[bid]);
    for (let ask = firstAsk[node]; ask < firstBid[node + 1]; ask++) {
      if (price[ask] > highestAsk) continue;
      lowestAsk[good[ask]] = Math.min(lowestAsk[good[ask]], price[ask]);
      if (price[ask] === 0) free[good[ask]] += stock[ask] * (isStockShared(problem, ask) ? 1 : maxVisits);
      else lowestPaid[good[ask]] = Math.min(lowestPaid[good[ask]], price[ask]);
    }
  }
  const [gains, ratios] = [new Float64Array(nodeCount).fill(Infinity), new Float64Array(nodeCount).fill(1)];
  const fullStops = new Float64Array(nodeCount);
  const knapsack = new FractionalKnapsack(goodCount);
  for (let node = 0; node < nodeCount; node++) {
    for (let resource = 0; resource < capacity.length; resource++) {
      knapsack.count = 0;
      for (let bid = firstBid[node]; bid < firstAsk[node]; bid++) {
        const margin = price[bid] - lowestAsk[good[bid]];
        if (margin <= 0) continue;
        knapsack.add(margin, size[good[bid] * capacity.length + resource], Math.min(stock[bid], mostAboard[good[bid]]));
        ratios[node] = Math.max(ratios[node], price[bid] / lowestPaid[good[bid]]);
      }
      gains[node] = Math.min(gains[node], knapsack.solve(capacity[resource]));
    }
    for (let bid = firstBid[node]; bid < firstAsk[node]; bid++) {
      const margin = price[bid] - lowestAsk[good[bid]];
      if (margin > 0) fullStops[node] += isStockShared(problem, bid) ? (margin * stock[bid]) / gains[node] : Infinity;
    }
    fullStops[node] = fullStops[node] * (1 + 1e-12) || Infinity;
  }
  let cargoValue = 0;
  for (let cargo = firstCargo; cargo < good.length; cargo++) cargoValue += stock[cargo] * highestBid[good[cargo]];
  return {
    gains,
    fullStops,
    ratios,
    cargoValue,
    freeGoods: free.reduce((sum, units, index) => sum + units * highestBid[index], 0),
  };
}

/** The most that calls add, within the limit on stops alone or with time at the price at which it runs out. */
function callsAtBest(
  { maxCalls, maxTime, required, start, end }: Problem,
  limits: Float64Array,
  worth: Float64Array,
  time: Float64Array,
): number {
  const rateOf = (node: number): number => worth[node] / time[node];
  const earners = [...worth.keys()]
    .filter((node) => worth[node] > 0 && limits[node] > 0)
    .sort((a, b) => rateOf(b) - rateOf(a) || 0);
  let left = maxTime;
  const marginal = earners.find((node) => {
    left -= limits[node] * time[node];
    return left < 0;
  });
  const totals = (marginal === undefined ? [0] : [0, rateOf(marginal)]).map((rate) => {
    const priced = rate > 0 ? worth.map((value, node) => value * (1 + ROUNDING_ERROR) - rate * time[node]) : worth;
    // A free end may be the required stop, and is counted apart.
    const losses =
      start === ANY || end === ANY
        ? 0
        : priced.reduce((sum, value, node) => sum + (required[node] ? Math.min(0, value) : 0), 0);
    return (rate > 0 ? rate * maxTime : 0) + losses + bestWithin(priced, limits, maxCalls);
  });
  return Math.min(...totals.filter((total) => !Number.isNaN(total)));
}

/** The best sum of `count` positive values at most, each taken up to its limit. */
function bestWithin(values: Float64Array, limits: Float64Array, count: number): number {
  let [total, left] = [0, count];
  for (const node of [...values.keys()]
    .filter((index) => values[index] > 0)
    .sort((a, b) => values[b] - values[a] || 0)) {
    const taken = Math.min(left, limits[node]);
    if (taken > 0) total += taken * values[node];
    left -= taken;
  }
  return total;
}
