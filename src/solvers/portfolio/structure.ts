import type { CompiledProblem } from "../problem/compiled.js";
import { isTimed } from "../route/clock.js";
import { BY_GREEDY_TRADES, BY_MARGINAL_PRICES, BY_REWARDS } from "../search/state/ship-state.js";
import type { ThreadPool } from "../threads/thread-pool.js";
import { fixedRewardsOf } from "../trading/prizes.js";
import type { Phase } from "./population.js";

/** How to anneal on these ships' problems, by what binds in them. */
export function mainPhaseOf({ ships, parameters }: ThreadPool): Omit<Phase, "finds"> {
  const { exploration, longHauls, tour, teams, timetable, contracts, fleet, tune } = parameters.search;
  const [problem] = ships;
  const hasContracts = problem.contracts.count > 0;
  if (fixedRewardsOf(ships)) {
    const untimed = ships.length > 1 ? teams : tour;
    return { ...(hasContracts ? contracts : isTimed(problem) ? timetable : untimed), valuation: BY_REWARDS };
  }
  if (tune.regime ? tune.regime === 2 : hasLongHauls(problem)) return { ...longHauls, valuation: BY_MARGINAL_PRICES };
  const cooling = ships.length > 1 ? fleet : exploration;
  return {
    ...cooling,
    rebuildShare: hasContracts ? tune.contractRebuild : cooling.rebuildShare,
    valuation: BY_GREEDY_TRADES,
  };
}

/** Whether cargo mostly stays on board for long: few ports sell what the next one buys, or the hold takes all that there is. */
function hasLongHauls({ market, nodeCount, isCyclic }: CompiledProblem): boolean {
  if (isCyclic) return false;
  const { firstBid, firstAsk, good, goodCount, size, capacity, mostAboard } = market;
  const [sellers, buyers] = [new Float64Array(goodCount), new Float64Array(goodCount)];
  for (let node = 0; node < nodeCount; node++) {
    for (let offer = firstBid[node]; offer < firstBid[node + 1]; offer++)
      (offer < firstAsk[node] ? buyers : sellers)[good[offer]]++;
  }
  const isOneSided = sellers.every((count, item) => Math.min(count, buyers[item]) <= 1) && nodeCount > 8;
  const holds =
    mostAboard.reduce((sum, units, item) => sum + (units * size[item * capacity.length] || 0), 0) / capacity[0];
  return isOneSided && holds < 3;
}
