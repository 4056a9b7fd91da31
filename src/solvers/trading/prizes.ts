import { applies } from "../problem/assumptions.js";
import type { CompiledProblem } from "../problem/compiled.js";
import { endFrom } from "../problem/problem.js";
import { ABOARD, type Haul, type Solution } from "../route/solution.js";

const known = new WeakMap<CompiledProblem, Float64Array | undefined>();

/**
 * If neither hold nor cash nor demand can bind, and everything is sold at the end, then the order of the calls does not
 * matter to the trades: each node is worth a fixed prize. Returns the prizes by node, or nothing if this is not so.
 * Orienteering and the travelling salesman are such problems.
 */
export function prizesOf(problem: CompiledProblem): Float64Array | undefined {
  if (!known.has(problem)) known.set(problem, applies("fixedPrizes", problem) ? findPrizes(problem) : undefined);
  return known.get(problem);
}

/**
 * If all that ships earn is fixed, the prizes by node that they share, of which there are none if nothing but contracts
 * is on offer. Otherwise nothing: they trade.
 */
export function fixedRewardsOf(ships: readonly CompiledProblem[]): Float64Array | undefined {
  const [{ market, contracts, restocks }] = ships;
  if (contracts.count > 0) return market.firstCargo === 0 ? new Float64Array(0) : undefined;
  const prizes = prizesOf(ships[0]);
  if (ships.length === 1 || !prizes) return prizes;
  const isAlike = (ship: CompiledProblem): boolean =>
    ship.minProfit <= 0 &&
    prizes[ship.start] + prizes[endFrom(ship, ship.start)] === 0 &&
    prizesOf(ship)?.every((prize, node) => prize === prizes[node]) === true;
  return !restocks && market.firstCargo === market.good.length && [...new Set(ships)].every(isAlike)
    ? prizes
    : undefined;
}

function findPrizes(problem: CompiledProblem): Float64Array | undefined {
  const { market, start, nodeCount, legs, cash, maxCalls } = problem;
  const { firstBid, firstAsk, good, price, stock, size, room } = market;
  const end = endFrom(problem, start);
  if (firstAsk.some((first, node) => node !== start && node !== end && first > firstBid[node])) return undefined;
  const bidFor = finalBids(problem);
  // The start may bid for the starting cargo, if waiting for the end pays as well.
  for (let bid = firstBid[start]; bid < firstAsk[start]; bid++)
    if (!(price[bid] <= price[bidFor[good[bid]]])) return undefined;
  const prizes = new Float64Array(nodeCount);
  const [units, roomLeft] = [new Float64Array(market.goodCount), room.slice()];
  let outlay = 0;
  for (const { ask, bid, from } of prizeHauls(problem, [...prizes.keys(), end])) {
    units[good[ask]] += stock[ask];
    if (from !== ABOARD && stock[ask] > market.mostBought[good[ask]]) return undefined;
    if (units[good[ask]] > stock[bid] || stock[ask] === Infinity) return undefined;
    prizes[from === ABOARD ? start : from] += stock[ask] * (price[bid] - price[ask]);
    for (let resource = 0; from !== ABOARD && resource < room.length; resource++)
      roomLeft[resource] -= stock[ask] * size[good[ask] * room.length + resource];
    outlay += stock[ask] * price[ask];
  }
  if (roomLeft.some((left) => left < 0) || outlay > cash) return undefined;
  if (cash === Infinity || outlay + (maxCalls + 1) * legs.inbound.mostCost <= cash) return prizes;
  const dearestFrom = (from: number): number =>
    prizes.reduce((most, _, to) => (legs.cost(from, to) < Infinity ? Math.max(most, legs.cost(from, to)) : most), 0);
  for (let from = 0; from < nodeCount && outlay <= cash; from++) outlay += dearestFrom(from);
  return outlay <= cash ? prizes : undefined;
}

/** By good: the end's bid, or -1. */
function finalBids(problem: CompiledProblem): Int32Array {
  const { firstBid, firstAsk, good, goodCount } = problem.market;
  const end = endFrom(problem, problem.start);
  const bidFor = new Int32Array(goodCount).fill(-1);
  for (let bid = firstBid[end]; bid < firstAsk[end]; bid++) bidFor[good[bid]] = bid;
  return bidFor;
}

/** Ships' routes with the hauls that collect their prizes. A prize goes to the first ship of those that call for it. */
export function withPrizeHauls(ships: readonly CompiledProblem[], solutions: readonly Solution[]): Solution[] {
  const taken = new Set<number>();
  return solutions.map((solution, ship) => {
    const hauls = prizeHauls(ships[ship], solution.route).filter(({ ask }) => !taken.has(ask));
    for (const { ask } of hauls) taken.add(ask);
    return { ...solution, hauls };
  });
}

function prizeHauls(problem: CompiledProblem, route: readonly number[]): Haul[] {
  const { firstAsk, firstBid, firstCargo, good, price, stock } = problem.market;
  const [bidFor, to] = [finalBids(problem), route.length - 1];
  const hauls: Haul[] = [];
  const take = (from: number, first: number, after: number): void => {
    for (let ask = first; ask < after; ask++) {
      const bid = bidFor[good[ask]];
      if (price[bid] > price[ask]) hauls.push({ ask, bid, from, to, units: stock[ask] });
    }
  };
  take(ABOARD, firstCargo, good.length);
  for (let stop = 0; stop < to; stop++) take(stop, firstAsk[route[stop]], firstBid[route[stop] + 1]);
  return hauls;
}
