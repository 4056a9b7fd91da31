// Kernel file: it keeps to the dialect in docs/architecture.md.
import { toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { routeCost } from "../../problem/problem.js";
import { ABOARD } from "../../route/solution.js";
import type { DualBound } from "../lp/dual-bound.js";
import type { HaulProgram } from "../lp/haul-program.js";

export interface PricedHaul {
  readonly ask: Int;
  readonly bid: Int;
  readonly from: Int;
  readonly to: Int;
  /** The most units that any best plan moves by it. */
  readonly most: number;
  /** Each unit lowers the route's bound by this much: its reduced cost. */
  readonly loss: number;
}

/** Every haul that could be part of trades that earn more than the cutoff, the least loss first. */
export function priceHauls(program: HaulProgram, dual: DualBound, cutoff: number): PricedHaul[] {
  const { problem, route } = program;
  const { firstBid, firstAsk, firstCargo, good, price, books, goodCount } = problem.market;
  const { nodes, last } = route;
  let dues = routeCost(problem, route.toArray());
  for (let index = 0; index < route.consignments.count; index++)
    dues -= Math.min(0, route.consignments.cashFlow(index));
  const mostGross = (dual.profit + dues) * (1 + 1e-9);
  /** By good: pairs of ask and stop. */
  const asksByGood: Int[][] = [];
  for (let index = 0; index < goodCount; index++) asksByGood.push([]);
  for (let cargo = firstCargo; cargo < good.length; cargo++) asksByGood[good[cargo]] = [cargo, ABOARD];
  const hauls: PricedHaul[] = [];
  for (let to = 0; to <= (problem.isCyclic ? 2 * last - 1 : last); to++) {
    for (let bid = firstBid[nodes[to]]; bid < firstAsk[nodes[to]]; bid++) {
      const asks = asksByGood[good[bid]];
      for (let index = 0; index < asks.length; index += 2) {
        const ask = asks[index];
        const from = asks[index + 1];
        const margin = price[bid] - price[ask];
        if (from !== ABOARD && (margin <= 0 || to - from > last)) continue;
        const loss = Math.max(0, dual.outlayOf(from, ask) - dual.incomeOf(to, bid));
        if (dual.profit - loss <= cutoff) continue;
        // A good that takes no room may have no limit but the cash, and that one haul cannot gain more than all together.
        const gainful = margin > 0 && books.isFlat(ask) && books.isFlat(bid) ? Math.ceil(mostGross / margin) : Infinity;
        const payable = price[ask] > 0 ? Math.ceil((Math.max(0, problem.cash) + mostGross) / price[ask]) : Infinity;
        const limit = Math.min(program.stopLimit(from, ask), program.stopLimit(to, bid));
        const most = Math.max(0, Math.min(limit, Math.min(gainful, payable)));
        hauls.push({ ask, bid, from, to, most, loss: loss < Infinity ? loss : 0 });
      }
    }
    for (let ask = firstAsk[nodes[to]]; to < last && ask < firstBid[nodes[to] + 1]; ask++) {
      asksByGood[good[ask]].push(ask);
      asksByGood[good[ask]].push(to);
    }
  }
  return hauls.sort((a: PricedHaul, b: PricedHaul): Int => toInt(Math.sign(a.loss - b.loss)));
}
