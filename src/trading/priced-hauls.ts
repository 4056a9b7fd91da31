import type { Route } from "../kernel/route.js";
import { type Problem, routeCost } from "../model/problem.js";
import type { ShadowPrices } from "./shadow-prices.js";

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

/** Lists a route's hauls with what each costs the bound that a basis gives. */
export function priceHauls(shadow: ShadowPrices, problem: Problem, route: Route, cutoff: number): PricedRoute {
  const { firstBid, firstAsk, firstCargo, count, good, price, limit } = problem.market;
  shadow.read(route, route.last);
  const bound = shadow.wealth - problem.cash;
  const mostGross = bound + routeCost(problem, route.toArray());
  const asksByGood = new Map<number, { ask: number; from: number }[]>();
  const noteAsk = (ask: number, from: number): void => {
    const earlier = asksByGood.get(good[ask]);
    if (earlier) earlier.push({ ask, from });
    else asksByGood.set(good[ask], [{ ask, from }]);
  };

  const hauls: PricedHaul[] = [];
  for (let cargo = firstCargo; cargo < count; cargo++) noteAsk(cargo, 0);
  for (let to = 0; to <= route.last; to++) {
    const node = route.nodes[to];
    for (let bid = firstBid[node]; bid < firstAsk[node]; bid++) {
      for (const { ask, from } of asksByGood.get(good[bid]) ?? []) {
        const margin = price[bid] - price[ask];
        const loss = Math.max(0, shadow.outlayOf(ask, from) - shadow.incomeOf(bid, to));
        if ((margin <= 0 && ask < firstCargo) || bound - loss <= cutoff) continue;
        // A weightless good may have no limit but that one haul cannot gain more than all together.
        const gainful = margin > 0 ? Math.max(0, Math.ceil((mostGross / margin) * (1 + 1e-9))) : Infinity;
        hauls.push({ ask, bid, from, to, most: Math.min(limit[ask], limit[bid], gainful), loss });
      }
    }
    for (let ask = firstAsk[node]; ask < firstBid[node + 1]; ask++) noteAsk(ask, to);
  }
  return { bound, hauls: hauls.sort((a, b) => a.loss - b.loss) };
}
