import { START } from "./problem.js";
import type { Haul } from "./solution.js";
import type { Problem } from "./compile.js";

const known = new WeakMap<Problem, Float64Array | undefined>();

/**
 * If neither hold nor cash nor demand can bind, and everything is sold at the end, then the order of the calls does not
 * matter to the trades: each node is worth a fixed prize. Returns the prizes by node, or nothing if this is not so.
 * Orienteering and the travelling salesman are such problems.
 */
export function prizesOf(problem: Problem): Float64Array | undefined {
  if (!known.has(problem)) known.set(problem, findPrizes(problem));
  return known.get(problem);
}

function findPrizes(problem: Problem): Float64Array | undefined {
  const { market, end, goodCount, legs } = problem;
  const { firstBid, firstAsk, good, price, weight, limit } = market;
  if (firstAsk.some((first, node) => node > START && node < end && first > firstBid[node])) return undefined;
  const bidFor = new Int32Array(goodCount).fill(-1);
  for (let bid = firstBid[end]; bid < firstAsk[end]; bid++) bidFor[good[bid]] = bid;
  // The start may bid for the starting cargo, if waiting for the end pays as well.
  for (let bid = firstBid[START]; bid < firstAsk[START]; bid++)
    if (!(price[bid] <= price[bidFor[good[bid]]])) return undefined;

  const prizes = new Float64Array(end + 1);
  const units = new Float64Array(goodCount);
  let [load, outlay] = [0, 0];
  for (let ask = firstAsk[START]; ask < market.count; ask++) {
    const [bid, isCargo] = [bidFor[good[ask]], ask >= market.firstCargo];
    if (bid < 0 || market.node[ask] === end) continue;
    units[good[ask]] += limit[ask];
    if (units[good[ask]] > limit[bid] || limit[ask] === Infinity) return undefined;
    prizes[isCargo ? START : market.node[ask]] += limit[ask] * (price[bid] - price[ask]);
    load += isCargo ? 0 : limit[ask] * weight[ask];
    outlay += limit[ask] * price[ask];
  }
  if (load > problem.room) return undefined;
  for (let from = START; from < end && outlay <= problem.cash; from++) {
    let dearest = 0;
    for (let to = START + 1; to <= end; to++)
      if (legs.cost(from, to) < Infinity) dearest = Math.max(dearest, legs.cost(from, to));
    outlay += dearest;
  }
  return outlay <= problem.cash ? prizes : undefined;
}

/** The hauls that collect a route's prizes. */
export function prizeHauls({ market, end }: Problem, route: readonly number[]): Haul[] {
  const { firstAsk, firstBid, firstCargo, count, good, limit } = market;
  const bidFor = new Map<number, number>();
  for (let bid = firstBid[end]; bid < firstAsk[end]; bid++) bidFor.set(good[bid], bid);
  const hauls: Haul[] = [];
  const take = (first: number, after: number): void => {
    for (let ask = first; ask < after; ask++) {
      const bid = bidFor.get(good[ask]);
      if (bid !== undefined) hauls.push({ ask, bid, units: limit[ask] });
    }
  };
  take(firstCargo, count);
  for (const node of route) take(firstAsk[node], firstBid[node + 1]);
  return hauls;
}
