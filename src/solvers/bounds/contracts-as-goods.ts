// Kernel file: it keeps to the dialect in docs/architecture.md.
import { grownFloats, grownInts } from "../../math/numbers.js";
import type { Int } from "../../math/primitives.js";
import { ROUNDING_ERROR } from "../../math/tolerance.js";
import { type Contracts, cashFlowOf, isLoading, loadingOf, mayCarry, unloadingOf } from "../problem/contracts.js";
import { unitsToFill } from "../problem/market.js";
import type { Problem } from "../problem/problem.js";
import { stepEnd } from "../route/clock.js";
import { type AddedOffer, restated, withOffers } from "./restatement.js";

/**
 * A relaxation in which each contract is a good of its own, numbered after the real ones. Its one unit costs the
 * collateral where it is loaded, and fetches that and the reward where it is unloaded. On every leg a plan then has the
 * same load and no less cash. The times of the steps are dropped, and a required contract only makes its ports required.
 */
export function contractsAsGoods(problem: Problem): Problem {
  const { contracts, market, legs, isCyclic, mostStops, visitLimit, nodeCount } = problem;
  if (contracts.count === 0) return problem;
  const goodCount = market.goodCount + contracts.count;
  const mostAboard = grownFloats(market.mostAboard, goodCount);
  const mostBought = grownFloats(market.mostBought, goodCount);
  const size = grownFloats(market.size, market.size.length + contracts.size.length);
  for (let at = 0; at < contracts.size.length; at++) size[market.size.length + at] = contracts.size[at];
  const required = grownInts(problem.required, nodeCount);
  const offers: AddedOffer[] = [];
  for (let contract = 0, good = market.goodCount; good < goodCount; contract++, good++) {
    if (!couldCarry(problem, contract)) continue;
    for (let step = loadingOf(contract); step <= unloadingOf(contract); step++) {
      const node = contracts.node[step];
      if (contracts.required[contract] === 1 && node !== problem.start && node !== problem.end) required[node] = 1;
      if (contracts.reward[contract] <= 0) continue;
      // Added to a large collateral, a reward may be rounded down.
      const price = cashFlowOf(contracts, step) * (isLoading(step) ? -1 : 1 + ROUNDING_ERROR);
      offers.push({ node, isAsk: isLoading(step), good, price, stock: 1 });
      mostAboard[good] = 1;
      mostBought[good] = 1;
    }
  }
  const enlarged = withOffers(market, offers, nodeCount, { mostAboard, mostBought, size });
  return restated(problem, { legs, market: enlarged, isCyclic, mostStops, visitLimit, required });
}

/** What the required contracts lose. The relaxation leaves them out, so its bounds can be lowered by this. */
export function certainLoss(contracts: Contracts): number {
  let loss: number = 0;
  for (let contract = 0; contract < contracts.count; contract++)
    if (contracts.required[contract] === 1 && mayCarry(contracts, contract))
      loss += Math.max(0, -contracts.reward[contract]);
  return loss * (1 - 1e-12);
}

/** Whether all stops at a node draw on one stock of an offer. A contract is carried once, even where ports restock. */
export function isStockShared(relaxed: Problem, offer: Int): boolean {
  const { market, contracts, sharesStock, maxVisits } = relaxed;
  return sharesStock || (maxVisits > 1 && market.good[offer] >= market.goodCount - contracts.count);
}

/** Whether a contract fits an empty hold, and its steps would fit the clock if sailing took no time. */
function couldCarry(problem: Problem, contract: Int): boolean {
  const { contracts, market, maxTime } = problem;
  const done = stepEnd(problem, unloadingOf(contract), stepEnd(problem, loadingOf(contract), 0));
  const isInTime = done < Infinity && done <= maxTime;
  return mayCarry(contracts, contract) && isInTime && unitsToFill(market.capacity, contracts.size, contract) >= 1;
}
