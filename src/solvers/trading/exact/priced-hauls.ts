// Kernel file: it keeps to the dialect in docs/architecture.md.
import { lesser, toInt } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { unitsToFill } from "../../problem/market.js";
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

interface PricedAsk {
  readonly ask: Int;
  readonly stop: Int;
  readonly outlay: number;
}

/** Lists a route's hauls by their reduced costs. Until it has prices, a haul's loss is minus its margin for its room and legs. */
export class HaulPricer {
  private dual: DualBound | null = null;
  /** No trades on the route earn more than this, before its legs and contracts are paid for. */
  private mostGross: number = Infinity;
  /** By good: the asks passed so far. */
  private readonly asks: PricedAsk[][] = [];

  constructor(private readonly program: HaulProgram) {
    for (let good = 0; good < program.problem.market.goodCount; good++) this.asks.push([]);
  }

  setPrices(dual: DualBound | null): void {
    const { problem, route } = this.program;
    this.dual = dual;
    this.mostGross = Infinity;
    if (!dual) return;
    let dues = routeCost(problem, route.toArray());
    for (let index = 0; index < route.consignments.count; index++)
      dues -= Math.min(0, route.consignments.cashFlow(index));
    this.mostGross = (dual.profit + dues) * (1 + 1e-9);
  }

  /** The `count` hauls of least loss between two stops, in that order, of those that could be part of trades above the cutoff. */
  best(firstStop: Int, lastStop: Int, count: Int, cutoff: number): PricedHaul[] {
    const { asks, dual } = this;
    const { problem, route } = this.program;
    const { firstBid, firstAsk, firstCargo, good, price } = problem.market;
    const { nodes, last } = route;
    for (let cargo = firstCargo; cargo < good.length; cargo++)
      asks[good[cargo]].push({ ask: cargo, stop: ABOARD, outlay: dual ? dual.outlayOf(ABOARD, cargo) : 0 });
    const hauls: PricedHaul[] = [];
    let mostLoss = dual ? dual.profit - cutoff : Infinity;
    for (let to = firstStop; to <= lesser(lastStop, problem.isCyclic ? 2 * last - 1 : last); to++) {
      for (let bid = firstBid[nodes[to]]; bid < firstAsk[nodes[to]]; bid++) {
        const income = dual ? dual.incomeOf(to, bid) : 0;
        const sources = asks[good[bid]];
        for (let index = 0; index < sources.length; index++) {
          const { ask, stop, outlay } = sources[index];
          if (stop !== ABOARD && (price[bid] <= price[ask] || to - stop > last)) continue;
          const reducedCost = dual ? Math.max(0, outlay - income) : -this.appealOf(ask, bid, to - stop);
          const loss = reducedCost < Infinity ? reducedCost : 0;
          if (loss < mostLoss) hauls.push(this.haul(ask, bid, stop, to, loss));
        }
        if (hauls.length > 2 * count) mostLoss = keepBest(hauls, count)[count - 1].loss;
      }
      for (let ask = firstAsk[nodes[to]]; to < last && ask < firstBid[nodes[to] + 1]; ask++)
        asks[good[ask]].push({ ask, stop: to, outlay: dual ? dual.outlayOf(to, ask) : 0 });
    }
    for (let index = 0; index < asks.length; index++) asks[index].length = 0;
    return keepBest(hauls, count);
  }

  haul(ask: Int, bid: Int, from: Int, to: Int, loss: number): PricedHaul {
    const { program, mostGross } = this;
    const { cash, market } = program.problem;
    const { price, books } = market;
    const margin = price[bid] - price[ask];
    // A good that takes no room may have no limit but the cash, and that one haul cannot gain more than all together.
    const gainful = margin > 0 && books.isFlat(ask) && books.isFlat(bid) ? Math.ceil(mostGross / margin) : Infinity;
    const payable = price[ask] > 0 ? Math.ceil((Math.max(0, cash) + mostGross) / price[ask]) : Infinity;
    const limit = Math.min(program.stopLimit(from, ask), program.stopLimit(to, bid));
    const most = Math.max(0, Math.min(limit, Math.min(gainful, payable)));
    return { ask, bid, from, to, most, loss };
  }

  private appealOf(ask: Int, bid: Int, legs: Int): number {
    const { price, good, capacity, size } = this.program.problem.market;
    const holds = unitsToFill(capacity, size, good[ask]);
    return Math.min(1e300, ((price[bid] - price[ask]) * holds) / (1 + (legs as number)));
  }
}

function keepBest(hauls: PricedHaul[], count: Int): PricedHaul[] {
  hauls.sort((a: PricedHaul, b: PricedHaul): Int => toInt(Math.sign(a.loss - b.loss)));
  hauls.length = lesser(count, hauls.length);
  return hauls;
}
