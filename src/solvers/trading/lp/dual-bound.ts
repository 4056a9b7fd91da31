// Kernel file: it keeps to the dialect in docs/architecture.md.
import { grownFloats } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import { ROUNDING_ERROR } from "../../../math/tolerance.js";
import { NO_STOP } from "../../route/route.js";
import { ABOARD } from "../../route/solution.js";
import type { HaulProgram } from "./haul-program.js";
import type { RouteLp } from "./route-lp.js";
import { CONVEXITY_ROW, ITEM, KIND, PURCHASE_ROW, STOCK_ROW, STOP } from "./row-index.js";

/**
 * Certificates by weak duality, from a simplex's prices and the instance's own numbers. Prices of the wrong sign are cut
 * off, a bid that would still gain has its limit priced up, and rounding is allowed for. So a bound holds however far
 * rounding or a stall has left the basis from optimal.
 */
export class DualBound {
  /** After the sales at the last stop read, the profit so far plus the cargo at `delivery` is no more than this. */
  profit: number = 0;
  /** By good: the least that a unit on board there has cost, with the room, cash and supply that it took. */
  readonly delivery: Float64Array;
  private readonly program: HaulProgram;
  private readonly cashPrice: Float64Array;
  /** By stop and resource. */
  private readonly roomPrice: Float64Array;
  private rowPrice: Float64Array = new Float64Array(0);
  /** By slot of a bid: what its limit is priced at beyond its rows. */
  private surplus: Float64Array = new Float64Array(0);
  private timePrice: number = 0;
  /** The priced means, and the priced legs. */
  private means: number = 0;
  private costs: number = 0;

  constructor(private readonly lp: RouteLp) {
    const { mostStops, market } = lp.program.problem;
    this.program = lp.program;
    this.delivery = new Float64Array(market.goodCount);
    this.cashPrice = new Float64Array(mostStops);
    this.roomPrice = new Float64Array(mostStops * market.capacity.length);
  }

  /**
   * Prices the route up to the sales at a stop, after a solve that gave `value`. The profit is -Infinity if Farkas' lemma
   * confirms that the legs cannot be paid for: with final cash worth nothing, the legs still cost more than all means.
   */
  read(value: number, lastStop: Int): void {
    if (value === -Infinity) {
      this.profit = this.total(lastStop, 0) < 0 ? -Infinity : 0;
      if (this.profit < 0) return;
      this.lp.priceProfit();
    }
    const total = this.total(lastStop, 1);
    this.profit = Number.isNaN(total) ? Infinity : total;
  }

  /** What a unit under an ask takes from the bound. */
  outlayOf(stop: Int, ask: Int): number {
    return this.worthOf(stop, ask) + this.program.limitPrice(stop, ask, this.rowPrice);
  }

  /** What a unit under a bid gives back. */
  incomeOf(stop: Int, bid: Int): number {
    const { program } = this;
    return (
      this.worthOf(stop, bid) -
      program.limitPrice(stop, bid, this.rowPrice) -
      this.surplus[program.route.slot(stop, bid)]
    );
  }

  /** What a carriage adds to the bound. */
  worthOfCarriage(index: Int): number {
    return this.program.carriages.worth(index, this.cashPrice, this.roomPrice, 0, this.timePrice);
  }

  /** What the bound counts for the contract of the carriages from `first` up to `after`: the best that is open, or none. */
  worthOfContract(first: Int, after: Int): number {
    const { list, isOpen, isDue } = this.program.carriages;
    let best = isDue[list[first].contract] > 0 ? -Infinity : 0;
    for (let index = first; index < after; index++)
      if (isOpen[index] > 0) best = Math.max(best, this.worthOfCarriage(index));
    return best;
  }

  private total(lastStop: Int, finalWorth: number): number {
    const { cash } = this.program.problem;
    this.priceLegs(lastStop, finalWorth);
    this.priceContracts(lastStop);
    this.priceCarriages();
    this.priceRows(lastStop);
    this.priceBids(lastStop);
    const cashGain = this.cashPrice[0] - finalWorth;
    const capital = cashGain > 0 ? cashGain * cash : 0;
    return capital + this.means - this.costs + ROUNDING_ERROR * (Math.abs(capital) + this.means + this.costs);
  }

  /** Idle cash and room cannot lose worth on their way, so their prices never rise along the route. */
  private priceLegs(lastStop: Int, finalWorth: number): void {
    const { cashPrice, roomPrice } = this;
    const { problem, index, perCash, perRoom, route } = this.program;
    const { price } = this.program.basis;
    const resources = perRoom.length;
    this.costs = 0;
    this.means = 0;
    cashPrice[lastStop] = finalWorth;
    for (let stop = lastStop - 1; stop >= 0; stop--) {
      cashPrice[stop] = problem.cash < Infinity ? atLeast(cashPrice[stop + 1], price[index.cashRow[stop]]) : finalWorth;
      this.costs += cashPrice[stop] * problem.legs.cost(route.nodes[stop], route.nodes[stop + 1]);
    }
    for (let resource = 0; resource < resources; resource++) {
      const final = price[index.roomRow[lastStop * resources + resource]];
      roomPrice[lastStop * resources + resource] = 0;
      for (let at = (lastStop - 1) * resources + resource; at >= 0; at -= resources)
        roomPrice[at] = atLeast(
          roomPrice[at + resources],
          ((price[index.roomRow[at]] - final) * perRoom[resource]) / perCash,
        );
      this.means += roomPrice[resource] * problem.market.room[resource];
    }
  }

  private priceContracts(lastStop: Int): void {
    const { consignments } = this.program.route;
    const resources = this.program.perRoom.length;
    for (let index = 0; index < consignments.count && consignments.stops[index] <= lastStop; index++) {
      const stop = consignments.stops[index];
      let worth = this.cashPrice[stop] * consignments.cashFlow(index);
      for (let resource = 0; resource < resources; resource++)
        worth += this.roomPrice[stop * resources + resource] * consignments.roomFreed(index, resource);
      if (worth > 0) this.means += worth;
      else this.costs -= worth;
    }
  }

  private priceCarriages(): void {
    const { carriages, basis, timeRow, perCash } = this.program;
    this.timePrice = atLeast(0, basis.price[timeRow] / perCash);
    this.means += this.timePrice;
    for (let first = 0, after = 0; first < carriages.list.length; first = after) {
      after = carriages.afterContractOf(first);
      const worth = this.worthOfContract(first, after);
      if (worth > 0) this.means += worth;
      else this.costs -= worth;
    }
  }

  private priceRows(lastStop: Int): void {
    const { program } = this;
    const { index, basis } = program;
    if (this.rowPrice.length < basis.size) this.rowPrice = new Float64Array(basis.capacity);
    for (let row = 1; row < basis.size; row++) {
      const kind = index.field(row, KIND);
      const stop = index.field(row, STOP);
      const offer = index.field(row, ITEM);
      const limitsOffer = kind >= STOCK_ROW && kind < CONVEXITY_ROW && stop <= lastStop;
      const price = limitsOffer ? atLeast(0, basis.price[row] / program.perCash) : 0;
      this.rowPrice[row] = price;
      if (price === 0) continue;
      if (program.isBookRow(row)) this.priceBook(row, stop, offer);
      else
        this.means +=
          price * (kind === PURCHASE_ROW ? program.stopLimit(stop, offer) : program.stockLimit(stop, offer));
    }
  }

  /** The conjugate of the slippage: the most that the row's price earns beyond it, at any depth. */
  private priceBook(row: Int, stop: Int, offer: Int): void {
    const { program } = this;
    const { books } = program.problem.market;
    const refundStop = program.refundStop(row);
    const cashPrice = this.cashPrice[stop] - (refundStop === NO_STOP ? 0 : this.cashPrice[refundStop]);
    const profitableUnits = cashPrice > 0 ? books.unitsWithin(offer, this.rowPrice[row] / cashPrice) : Infinity;
    const depth = Math.min(profitableUnits, program.stockLimit(stop, offer));
    this.means += this.rowPrice[row] * depth;
    if (depth < Infinity) this.costs += cashPrice * books.slippage(offer, depth);
  }

  /** On a loop, the asks of the lap before can serve the first stops too. */
  private priceBids(lastStop: Int): void {
    const { delivery, program } = this;
    const { route, problem } = program;
    const { firstBid, firstAsk, firstCargo, good } = problem.market;
    if (this.surplus.length < route.slotCount) this.surplus = grownFloats(this.surplus, 2 * route.slotCount);
    this.surplus.fill(0, 0, route.slotCount);
    delivery.fill(Infinity);
    this.noteAsks(ABOARD, firstCargo, good.length);
    for (let stop = 0; stop <= (problem.isCyclic ? 2 * lastStop - 1 : lastStop); stop++) {
      const node = route.nodes[stop];
      for (let bid = firstBid[node]; stop >= this.lp.pricing.openingStops && bid < firstAsk[node]; bid++)
        this.priceBid(stop, bid);
      if (stop < lastStop) this.noteAsks(stop, firstAsk[node], firstBid[node + 1]);
    }
  }

  private priceBid(stop: Int, bid: Int): void {
    const { program } = this;
    const { market, cash } = program.problem;
    const delivery = this.delivery[market.good[bid]];
    const surplus = this.incomeOf(stop, bid) - delivery + ROUNDING_ERROR * Math.abs(this.worthOf(stop, bid));
    if (!(surplus > 0)) return;
    // No more can be on board than the means pay for, at its price of delivery.
    const payable =
      cash < Infinity && delivery > 0 ? (this.means + this.cashPrice[0] * Math.max(0, cash)) / delivery : Infinity;
    this.means += surplus * Math.min(payable, program.stopLimit(stop, bid));
    this.surplus[program.route.slot(stop, bid)] += surplus;
  }

  private noteAsks(stop: Int, first: Int, after: Int): void {
    const { good } = this.program.problem.market;
    for (let ask = first; ask < after; ask++)
      this.delivery[good[ask]] = Math.min(this.delivery[good[ask]], this.outlayOf(stop, ask));
  }

  private worthOf(stop: Int, offer: Int): number {
    if (stop === ABOARD) return 0;
    const { good, price, size, capacity } = this.program.problem.market;
    const { last } = this.program.route;
    const at = stop > last ? stop - last : stop;
    let worth = price[offer] * this.cashPrice[at];
    for (let resource = 0; resource < capacity.length; resource++) {
      const roomPrice = this.roomPrice[at * capacity.length + resource] - (stop > last ? this.roomPrice[resource] : 0);
      worth += size[good[offer] * capacity.length + resource] * roomPrice;
    }
    return worth;
  }
}

/** As `Math.max`, but a price that is no finite number counts as the least. */
function atLeast(least: number, price: number): number {
  return price > least && price < Infinity ? price : least;
}
