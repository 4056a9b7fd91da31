import type { Cooling } from "../interface/parameters.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { isTimed } from "../route/clock.js";
import { BY_GREEDY_TRADES, BY_MARGINAL_PRICES, BY_REWARDS } from "../search/state/ship-state.js";
import type { ThreadPool } from "../threads/thread-pool.js";
import { fixedRewardsOf } from "../trading/prizes.js";
import type { Phase } from "./population.js";

/** With contracts beside the trade, ruin and recreate gets at least this share of the work. */
const CONTRACT_REBUILD_SHARE = 0.4;
/** Up to here any way of searching finds the best route at once. */
const TINY_NODES = 8;
/** Hauls are long if at most this share of the ports buys, or sells; or if all that can be traded fills no more holds than this. */
const FEW_PORTS = 0.1;
const FEW_HOLDS = 1.5;

/** How to anneal on these ships' problems, by what binds in them. */
export function mainPhaseOf({ ships, parameters }: ThreadPool): Omit<Phase, "finds"> {
  const { exploration, longHauls, tour, teams, timetable, contracts, fleet } = parameters.search;
  const [problem] = ships;
  const hasContracts = problem.contracts.count > 0;
  if (fixedRewardsOf(ships)) {
    const untimed = ships.length > 1 ? teams : tour;
    return { ...(hasContracts ? contracts : isTimed(problem) ? timetable : untimed), valuation: BY_REWARDS };
  }
  if (hasLongHauls(problem)) return { ...longHauls, valuation: BY_MARGINAL_PRICES };
  return withContracts(problem, { ...(ships.length > 1 ? fleet : exploration), valuation: BY_GREEDY_TRADES });
}

/** No move loads a contract, so a phase of trades needs ruin and recreate for them. */
export function withContracts<Trading extends Cooling>({ contracts }: CompiledProblem, phase: Trading): Trading {
  return { ...phase, rebuildShare: Math.max(phase.rebuildShare, contracts.count > 0 ? CONTRACT_REBUILD_SHARE : 0) };
}

/** Whether cargo mostly stays on board for long, so that the leg to a port says nothing of its worth. */
function hasLongHauls({ market, nodeCount, isCyclic, cash, restocks }: CompiledProblem): boolean {
  const { firstBid, firstAsk, firstCargo, good, stock, size, capacity } = market;
  if (isCyclic || nodeCount <= TINY_NODES || firstCargo === 0) return false;
  const [supply, demand] = [new Float64Array(market.goodCount), new Float64Array(market.goodCount)];
  let [buyers, sellers] = [0, 0];
  for (let node = 0; node < nodeCount; node++) {
    buyers += Number(firstAsk[node] > firstBid[node]);
    sellers += Number(firstBid[node + 1] > firstAsk[node]);
    for (let offer = firstBid[node]; offer < firstBid[node + 1]; offer++)
      (offer < firstAsk[node] ? demand : supply)[good[offer]] += stock[offer];
  }
  const weightOf = (item: number): number => Math.min(supply[item], demand[item]) * size[item * capacity.length] || 0;
  const holds = supply.reduce((sum, _, item) => sum + weightOf(item), 0) / capacity[0];
  const isOneSided =
    Math.min(buyers, sellers) <= Math.max(2, FEW_PORTS * nodeCount) && Math.max(buyers, sellers) > TINY_NODES;
  return !restocks && (isOneSided || (holds <= FEW_HOLDS && cash === Infinity));
}
