import type { Int } from "../../../math/primitives.js";
import { ABOARD } from "../../problem/problem.js";
import type { Route } from "../../problem/route.js";
import type { HaulProgram } from "./haul-program.js";

/**
 * Reads a bound off a basis, by weak duality. Prices of the wrong sign are cut off, and a bid that would still gain has
 * its limit priced up, so the bound holds however far rounding or a stall has left the basis from optimal.
 */
export class ShadowPrices {
  /** After the sales at the last stop read, cash plus the cargo at `delivery` is no more than this. */
  wealth: number = 0;
  /** By good: the least that a unit on board there has cost, with the room, cash and supply that it took. */
  readonly delivery: Float64Array;

  private readonly cashPrice: Float64Array;
  private readonly roomPrice: Float64Array;
  /** By offer on the route. */
  private readonly limitPrice: Float64Array;

  constructor(private readonly program: HaulProgram) {
    const { nodeCount, goodCount, market } = program.problem;
    this.delivery = new Float64Array(goodCount);
    this.cashPrice = new Float64Array(nodeCount);
    this.roomPrice = new Float64Array(nodeCount);
    this.limitPrice = new Float64Array(market.count);
  }

  /** Prices the route up to the sales at a stop. */
  read(route: Route, lastStop: Int): void {
    const { delivery, program, limitPrice } = this;
    const { firstBid, firstAsk, firstCargo, count, good, limit } = program.problem.market;
    this.wealth = this.priceLegs(route.nodes, lastStop);
    delivery.fill(Infinity);
    for (let cargo = firstCargo; cargo < count; cargo++) this.priceAsk(cargo, 0);
    for (let stop = 0; stop <= lastStop; stop++) {
      const node = route.nodes[stop];
      for (let bid = firstBid[node]; bid < firstAsk[node]; bid++) {
        const worth = this.worthOf(bid, stop);
        const surplus = worth - delivery[good[bid]];
        limitPrice[bid] = surplus > (limit[bid] < Infinity ? 1e-13 : 1e-8) * worth ? surplus : 0;
        if (limitPrice[bid] > 0) this.wealth += surplus * limit[bid];
      }
      for (let ask = firstAsk[node]; stop < lastStop && ask < firstBid[node + 1]; ask++) this.priceAsk(ask, stop);
    }
  }

  /** What a unit under an ask takes from the bound. */
  outlayOf(ask: Int, stop: Int): number {
    return this.worthOf(ask, stop) + this.limitPrice[ask];
  }

  /** What a unit under a bid gives back. */
  incomeOf(bid: Int, stop: Int): number {
    return this.worthOf(bid, stop) - this.limitPrice[bid];
  }

  private worthOf(offer: Int, stop: Int): number {
    const { node, price, weight } = this.program.problem.market;
    return node[offer] === ABOARD ? 0 : price[offer] * this.cashPrice[stop] + weight[offer] * this.roomPrice[stop];
  }

  private priceLegs(nodes: Int32Array, lastStop: Int): number {
    const { program, cashPrice, roomPrice } = this;
    const { problem, cashRow, roomRow } = program;
    const { price } = program.basis;
    const roomScale = program.cashUnit / program.roomUnit;
    const roomBase = price[roomRow[nodes[lastStop]]];
    cashPrice[lastStop] = 1;
    roomPrice[lastStop] = 0;
    let wealth: number = 0;
    for (let stop = lastStop - 1; stop >= 0; stop--) {
      cashPrice[stop] = Math.max(cashPrice[stop + 1], price[cashRow[nodes[stop]]]);
      roomPrice[stop] = Math.max(roomPrice[stop + 1], (price[roomRow[nodes[stop]]] - roomBase) * roomScale);
      wealth -= cashPrice[stop] * problem.legs.cost(nodes[stop], nodes[stop + 1]);
    }
    return wealth + cashPrice[0] * problem.cash + roomPrice[0] * problem.room;
  }

  private priceAsk(ask: Int, stop: Int): void {
    const { basis, limitRow, cashUnit, problem } = this.program;
    const { good, limit } = problem.market;
    this.limitPrice[ask] = Math.max(0, basis.price[limitRow[ask]]) * cashUnit;
    if (this.limitPrice[ask] > 0) this.wealth += this.limitPrice[ask] * limit[ask];
    this.delivery[good[ask]] = Math.min(this.delivery[good[ask]], this.outlayOf(ask, stop));
  }
}
