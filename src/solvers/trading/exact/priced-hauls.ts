import { toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { CoreProblem } from "../../problem/problem.js";
import type { Route } from "../../problem/route.js";
import type { ShadowPrices } from "../lp/dual-bound.js";

export interface PricedHaul {
  readonly ask: Int;
  readonly bid: Int;
  /** The stops where it is bought (0 for starting cargo) and sold. */
  readonly from: Int;
  readonly to: Int;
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
export function priceHauls(shadow: ShadowPrices, problem: CoreProblem, route: Route, cutoff: number): PricedRoute {
  const { firstBid, firstAsk, firstCargo, count, node, good, price, limit } = problem.market;
  const { nodes, last, stopOf } = route;
  shadow.read(route, last);
  const bound = shadow.wealth - problem.cash;
  let mostGross = bound;
  for (let leg = 0; leg < last; leg++) mostGross += problem.legs.cost(nodes[leg], nodes[leg + 1]);
  const asksByGood: Int[][] = [];
  for (let index = 0; index < problem.goodCount; index++) asksByGood.push([]);
  for (let cargo = firstCargo; cargo < count; cargo++) asksByGood[good[cargo]].push(cargo);

  const hauls: PricedHaul[] = [];
  for (let to = 0; to <= last; to++) {
    for (let bid = firstBid[nodes[to]]; bid < firstAsk[nodes[to]]; bid++) {
      const asks = asksByGood[good[bid]];
      for (let index = 0; index < asks.length; index++) {
        const ask = asks[index];
        const from = ask < firstCargo ? stopOf[node[ask]] : 0;
        const margin = price[bid] - price[ask];
        const loss = Math.max(0, shadow.outlayOf(ask, from) - shadow.incomeOf(bid, to));
        if ((margin <= 0 && ask < firstCargo) || bound - loss <= cutoff) continue;
        // A weightless good may have no limit but that one haul cannot gain more than all together.
        const gainful = margin > 0 ? Math.max(0, Math.ceil((mostGross / margin) * (1 + 1e-9))) : Infinity;
        hauls.push({ ask, bid, from, to, most: Math.min(Math.min(limit[ask], limit[bid]), gainful), loss });
      }
    }
    for (let ask = firstAsk[nodes[to]]; ask < firstBid[nodes[to] + 1]; ask++) asksByGood[good[ask]].push(ask);
  }
  return { bound, hauls: hauls.sort((a: PricedHaul, b: PricedHaul): Int => toInt(Math.sign(a.loss - b.loss))) };
}
