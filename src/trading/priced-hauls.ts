import { ABOARD } from "../model/market.js";
import { routeCost } from "../model/problem.js";
import type { HaulProgram } from "./haul-program.js";
import type { Route } from "./route.js";

export interface PricedHaul {
  readonly ask: number;
  readonly bid: number;
  /** The stops where it is bought (0 for starting cargo) and sold. */
  readonly from: number;
  readonly to: number;
  /** The most units that any plan moves by it. */
  readonly most: number;
  /** Each unit lowers the route's bound by this much. */
  readonly loss: number;
}

export interface PricedRoute {
  /** No trades on the route earn more. */
  readonly bound: number;
  /** Every haul that could be part of trades that earn more than the cutoff, the least loss first. */
  readonly hauls: PricedHaul[];
}

/**
 * Turns a basis's prices into a bound, by weak duality. Prices of the wrong sign are cut off, and a haul that still
 * gains is counted in full, so the bound holds however far the basis is from optimal.
 */
export function priceHauls(program: HaulProgram, route: Route, cutoff: number): PricedRoute {
  const { problem, basis, cashUnit, roomUnit } = program;
  const { market, legs } = problem;
  const { nodes, last } = route;
  const cashPrice = new Float64Array(last + 1).fill(1);
  const roomPrice = new Float64Array(last + 1);
  let bound = 0;
  for (let stop = last - 1; stop >= 0; stop--) {
    cashPrice[stop] = Math.max(cashPrice[stop + 1], basis.price[program.cashRow[nodes[stop]]]);
    roomPrice[stop] = Math.max(roomPrice[stop + 1], (basis.price[program.roomRow[nodes[stop]]] * cashUnit) / roomUnit);
    bound -= cashPrice[stop] * legs.cost(nodes[stop], nodes[stop + 1]);
  }
  bound += (cashPrice[0] - 1) * problem.cash + roomPrice[0] * problem.room;

  const worth = (offer: number, stop: number): number =>
    market.price[offer] * cashPrice[stop] + market.weight[offer] * roomPrice[stop];
  const limitPrice = (offer: number): number => Math.max(0, basis.price[program.limitRow[offer]]) * cashUnit;
  const asksByGood = new Map<number, { ask: number; from: number; outlay: number }[]>();
  const noteAsk = (ask: number, from: number): void => {
    const outlay = (market.node[ask] === ABOARD ? 0 : worth(ask, from)) + limitPrice(ask);
    const earlier = asksByGood.get(market.good[ask]);
    if (earlier) earlier.push({ ask, from, outlay });
    else asksByGood.set(market.good[ask], [{ ask, from, outlay }]);
    if (limitPrice(ask) > 0) bound += limitPrice(ask) * market.limit[ask];
  };

  const hauls: PricedHaul[] = [];
  // Cash and cargo at cost never exceed this; it caps the units of weightless goods without limits.
  let wealth = Math.max(0, problem.cash);
  for (let cargo = market.firstCargo; cargo < market.count; cargo++) noteAsk(cargo, 0);
  for (let to = 0; to <= last; to++) {
    let mostGained = 0;
    for (let bid = market.firstBid[nodes[to]]; bid < market.firstAsk[nodes[to]]; bid++) {
      const income = worth(bid, to) - limitPrice(bid);
      if (limitPrice(bid) > 0) bound += limitPrice(bid) * market.limit[bid];
      for (const { ask, from, outlay } of asksByGood.get(market.good[bid]) ?? []) {
        if (market.price[ask] >= market.price[bid] && market.node[ask] !== ABOARD) continue;
        const affordable = market.price[ask] > 0 ? Math.floor(wealth / market.price[ask]) : Infinity;
        const most = Math.min(market.limit[ask], market.limit[bid], affordable);
        if (most === 0) continue;
        if (income - outlay > 1e-13 * outlay) bound += (income - outlay) * most;
        mostGained += most * (market.price[bid] - market.price[ask]);
        hauls.push({ ask, bid, from, to, most, loss: Math.max(0, outlay - income) });
      }
    }
    wealth += mostGained;
    for (let ask = market.firstAsk[nodes[to]]; ask < market.firstBid[nodes[to] + 1]; ask++) noteAsk(ask, to);
  }
  const mostGross = bound + routeCost(problem, route.toArray());
  const useful = hauls.filter((haul) => bound - haul.loss > cutoff);
  for (const haul of useful as { most: number; ask: number; bid: number }[]) {
    const margin = market.price[haul.bid] - market.price[haul.ask];
    if (margin > 0) haul.most = Math.min(haul.most, Math.max(0, Math.floor((mostGross / margin) * (1 + 1e-9))) + 1);
  }
  return { bound, hauls: useful.sort((a, b) => a.loss - b.loss) };
}
