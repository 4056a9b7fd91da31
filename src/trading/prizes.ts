import { type Problem, START } from "../model/problem.js";

/**
 * If neither hold nor cash nor demand can bind, and everything is sold at the end, then the order of the calls does not
 * matter to the trades: each node is worth a fixed prize. Returns the prizes by node, or nothing if this is not so.
 * Orienteering and the travelling salesman are such problems.
 */
export function prizesOf(problem: Problem): Float64Array | undefined {
  const { market, end, goodCount, legs } = problem;
  const { firstBid, firstAsk, good, price, weight, limit } = market;
  if (market.firstCargo < market.count || firstAsk.some((first, node) => node < end && first > firstBid[node]))
    return undefined;

  const bidFor = new Int32Array(goodCount);
  for (let bid = firstBid[end]; bid < firstAsk[end]; bid++) bidFor[good[bid]] = bid;
  const prizes = new Float64Array(end + 1);
  const units = new Float64Array(goodCount);
  let [load, outlay] = [0, 0];
  for (let ask = 0; ask < firstBid[end]; ask++) {
    units[good[ask]] += limit[ask];
    if (units[good[ask]] > limit[bidFor[good[ask]]] || limit[ask] === Infinity) return undefined;
    prizes[market.node[ask]] += limit[ask] * (price[bidFor[good[ask]]] - price[ask]);
    load += limit[ask] * weight[ask];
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
