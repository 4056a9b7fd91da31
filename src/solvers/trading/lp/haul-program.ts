// Kernel file: it keeps to the dialect in docs/architecture.md.
import { grownInts } from "../../../math/numbers.js";
import { bit, copyInts, type Int } from "../../../math/primitives.js";
import { unitsToFill } from "../../problem/market.js";
import type { Problem } from "../../problem/problem.js";
import { NO_STOP, type Route } from "../../route/route.js";
import { ABOARD } from "../../route/solution.js";
import type { LoadPlan } from "../load-plan.js";
import { Basis } from "./basis.js";
import { type Carriage, Carriages } from "./carriages.js";
import {
  CASH_ROW,
  CONTRACT_ROW,
  CONVEXITY_ROW,
  INTERIM_ROW,
  ITEM,
  KIND,
  PARTNER,
  PURCHASE_ROW,
  ROOM_ROW,
  ROW_FIELDS,
  RowIndex,
  STOCK_ROW,
  STOP,
} from "./row-index.js";

/** The kinds of column. The first three run from one stop to a later one: a haul, unused room, and unspent cash. */
export const HAUL: Int = 0;
export const IDLE_ROOM: Int = 1;
export const IDLE_CASH: Int = 2;
/** What a limit row has left. */
export const SLACK: Int = 3;
/** A depth in the book of a row: it lets that many units through, for their slippage. */
export const SLIPPAGE: Int = 4;
export const CARRIAGE: Int = 5;
/** The slot whose value is the final cash, which is the objective. */
export const OBJECTIVE_SLOT: Int = 1;

export class Column {
  kind: Int = HAUL;
  from: Int = 0;
  to: Int = 0;
  /** A haul's ask, the resource of idle room, a carriage's index, or the row of the other kinds. */
  item: Int = 0;
  bid: Int = 0;
  depth: number = 0;
}
/** A basic column keeps the first five fields of a `Column`, in that order. */
export const COLUMN_FIELDS: Int = 5;

/**
 * The linear program of a route's trades, with its current basis. Room and cash flow forward through the stops, each of
 * which has rows that balance them. An offer gets its limit rows once a haul uses it. No row depends on the order of the
 * stops, so a basis outlives a change of route: the route decides which columns are allowed, and what each leg costs.
 */
export class HaulProgram {
  readonly basis: Basis = new Basis();
  readonly index: RowIndex;
  /** Money and sizes are counted in typical ones, so that one tolerance suits every instance. These are the reciprocals. */
  readonly perCash: number;
  readonly perRoom: Float64Array;
  /** By slot of the basis. */
  columns: Int32Array = new Int32Array(0);
  /** By stop: the most cash that there can be to spend, if that is known. It rules out fractions of dear goods. */
  mostCash: Float64Array | null = null;
  /** The contracts that the program may add to those of the route. Only `reset` and `reconsider` heed a change. */
  carriages: Carriages;
  /** If set, the route is a stretch of this plan's, from `firstStop` on, and has only the room, cash and stock that it leaves. */
  beside: LoadPlan | null = null;
  firstStop: Int = 0;
  private readonly savedBasis: Basis = new Basis();
  private savedColumns: Int32Array = new Int32Array(0);
  private savedRows: Int32Array = new Int32Array(0);

  constructor(
    readonly problem: Problem,
    public route: Route,
  ) {
    const { price, size, capacity } = problem.market;
    const { contracts } = problem;
    const perRoom = new Float64Array(capacity.length);
    for (let resource = 0; resource < capacity.length; resource++)
      perRoom[resource] = 1 / typical(size.length > 0 ? size : contracts.size, resource, capacity.length);
    this.perRoom = perRoom;
    this.perCash = 1 / typical(price.length > 0 ? price : contracts.reward, 0, 1 + (price.length >> 10));
    this.index = new RowIndex(problem);
    this.carriages = new Carriages(problem, []);
  }

  /** Starts afresh from the basis that trades nothing. */
  reset(route: Route): void {
    const { basis, index } = this;
    this.route = route;
    basis.clear();
    basis.reserve(route.last * (this.perRoom.length + bit(this.problem.cash < Infinity)));
    index.clear(route);
    this.addRow(CASH_ROW, route.last, 0, 0, 1);
    this.setColumn(OBJECTIVE_SLOT, SLACK, 0, 0, OBJECTIVE_SLOT, 0);
    for (let stop = route.last - 1; stop >= 0; stop--) this.addStop(stop, stop + 1);
    if (this.beside) this.chargeStretch(this.beside as LoadPlan);
    else this.chargeLegs();
    this.reconsider();
  }

  /** Follows a change of which carriages are open or due. A contract that is due has a row, whose slack is not allowed. */
  reconsider(): void {
    const { list, isDue } = this.carriages;
    for (let index = 0; index < list.length; index++)
      if (isDue[list[index].contract] > 0) this.contractRow(list[index].contract);
  }

  /** Whether `follow` can take the basis to a route. The rows of a shared book do depend on the order of the stops. */
  canFollow(route: Route, newStop: Int32Array): boolean {
    const { isCyclic, sharesStock, market } = this.problem;
    const keepsEnds = newStop[0] === 0 && newStop[this.index.field(OBJECTIVE_SLOT, STOP)] === route.last;
    return keepsEnds && !isCyclic && !(sharesStock && market.books.hasAny);
  }

  /** Columns that the new route does not allow stay in the basis, for the simplex to drive out. */
  follow(route: Route, newStop: Int32Array): void {
    const { basis, index, columns, perRoom } = this;
    this.route = route;
    index.follow(basis.size, route, newStop);
    for (let at = COLUMN_FIELDS; at < COLUMN_FIELDS * basis.size; at += COLUMN_FIELDS) {
      if (columns[at] >= SLACK || columns[at + 2] === NO_STOP) continue;
      const from = columns[at + 1] === ABOARD ? ABOARD : newStop[columns[at + 1]];
      columns[at + 2] = from === NO_STOP && columns[at + 1] !== ABOARD ? NO_STOP : newStop[columns[at + 2]];
      columns[at + 1] = from;
    }
    for (let stop = 1; stop < route.last; stop++)
      if (index.roomRow[stop * perRoom.length] === 0) this.addStop(stop, stop - 1);
    for (let row = 1; row < basis.size; row++)
      if (index.field(row, KIND) <= ROOM_ROW && index.field(row, STOP) === NO_STOP) basis.setRightSide(row, 0);
    this.chargeLegs();
  }

  /** A column must run forward between two stops of the route, and keep to the choice of carriages. */
  isAllowed(slot: Int): boolean {
    const { columns } = this;
    const at = COLUMN_FIELDS * slot;
    if (columns[at] < SLACK) return columns[at + 1] < columns[at + 2];
    return columns[at] === CARRIAGE ? this.carriages.isOpen[columns[at + 3]] > 0 : this.mayHaveSlack(columns[at + 3]);
  }

  mayHaveSlack(row: Int): boolean {
    const { isDue } = this.carriages;
    const contract = this.index.field(row, ITEM);
    return this.index.field(row, KIND) !== CONTRACT_ROW || contract === isDue.length || isDue[contract] === 0;
  }

  /** The row of the time that carriages take; 0 if there is none. */
  get timeRow(): Int {
    return this.index.contractRow[this.problem.contracts.count];
  }

  /** The most units that one stop can trade under an offer. */
  stopLimit(stop: Int, offer: Int): number {
    const { good, price, stock, mostAboard, mostBought } = this.problem.market;
    if (this.beside) return this.leftBeside(stop, offer);
    if (stop === ABOARD) return stock[offer];
    if (this.route.isBid(stop, offer)) return Math.min(stock[offer], mostAboard[good[offer]]);
    const units = Math.min(stock[offer], mostBought[good[offer]]);
    return this.mostCash ? affordable(units, price[offer], (this.mostCash as Float64Array)[stop]) : units;
  }

  /** The most units that a stock row or an interim row can count. */
  stockLimit(stop: Int, offer: Int): number {
    return this.problem.sharesStock && !this.beside ? this.problem.market.stock[offer] : this.stopLimit(stop, offer);
  }

  /** What the rows of an offer charge a unit at a stop, at the given prices by row. */
  limitPrice(stop: Int, offer: Int, prices: Float64Array): number {
    const { route, index } = this;
    let total = prices[index.stockRow[route.stockSlot(stop, offer)]];
    if (!this.problem.sharesStock || stop === ABOARD) return total;
    for (let visit = stop; visit !== NO_STOP && this.hasInterimRows(offer); visit = route.nextSharing(visit, offer))
      total += prices[index.interimRow[route.slot(visit, offer)]];
    return total + prices[index.purchaseRow[route.slot(stop, offer)]];
  }

  /** The stop at which a book row's slippage is refunded, since a later row charges it again; or `NO_STOP`. */
  refundStop(row: Int): Int {
    const { index } = this;
    return index.field(row, KIND) === INTERIM_ROW
      ? this.route.nextSharing(index.field(row, STOP), index.field(row, ITEM))
      : NO_STOP;
  }

  isBookRow(row: Int): boolean {
    const { index } = this;
    const kind = index.field(row, KIND);
    const limitsOffer = kind === STOCK_ROW || kind === INTERIM_ROW;
    return limitsOffer && index.field(row, STOP) >= 0 && !this.problem.market.books.isFlat(index.field(row, ITEM));
  }

  /** Points the basis along a column that is about to enter, and adds any rows that it is the first to touch. */
  aim(column: Column): void {
    const { basis, perRoom } = this;
    const { cashRow, roomRow } = this.index;
    const { kind, from, to, item } = column;
    if (kind === HAUL) {
      this.addHaulEntries(column);
    } else if (kind === SLIPPAGE) {
      this.addSlippageEntries(item, column.depth);
    } else if (kind === CARRIAGE) {
      this.addCarriageEntries(this.carriages.list[item]);
    } else if (kind === SLACK) {
      basis.addEntry(item, 1);
    } else {
      basis.addEntry(kind === IDLE_CASH ? cashRow[from] : roomRow[from * perRoom.length + item], 1);
      basis.addEntry(kind === IDLE_CASH ? cashRow[to] : roomRow[to * perRoom.length + item], -1);
    }
    basis.aim();
  }

  setColumn(slot: Int, kind: Int, from: Int, to: Int, item: Int, bid: Int): void {
    const { columns } = this;
    const at = COLUMN_FIELDS * slot;
    columns[at] = kind;
    columns[at + 1] = from;
    columns[at + 2] = to;
    columns[at + 3] = item;
    columns[at + 4] = bid;
  }

  /** Remembers the basis, so that `restore` can bring it back for the next `follow`. */
  save(): void {
    const { basis, columns } = this;
    const { rows } = this.index;
    if (this.savedColumns.length < columns.length) this.savedColumns = new Int32Array(columns.length);
    if (this.savedRows.length < rows.length) this.savedRows = new Int32Array(rows.length);
    this.savedBasis.copyFrom(basis);
    copyInts(columns, this.savedColumns, COLUMN_FIELDS * basis.size);
    copyInts(rows, this.savedRows, ROW_FIELDS * basis.size);
  }

  restore(): void {
    const { basis } = this;
    basis.copyFrom(this.savedBasis);
    copyInts(this.savedColumns, this.columns, COLUMN_FIELDS * basis.size);
    copyInts(this.savedRows, this.index.rows, ROW_FIELDS * basis.size);
  }

  /** Sets what each stop adds to the cash and the room, whatever is traded. Where cash cannot run out, all stops share the objective's row. */
  private chargeLegs(): void {
    const { basis, index, perCash, perRoom } = this;
    const { nodes, last, consignments } = this.route;
    const { cash, legs, market } = this.problem;
    let total: number = 0;
    for (let stop = 0, first = 0, after = 0; stop <= last; stop++, first = after) {
      let income = stop < last ? -legs.cost(nodes[stop], nodes[stop + 1]) : 0;
      while (after < consignments.count && consignments.stops[after] === stop) income += consignments.cashFlow(after++);
      total += income;
      if (cash < Infinity) basis.setRightSide(index.cashRow[stop], ((stop === 0 ? cash : 0) + income) * perCash);
      else index.cashRow[stop] = OBJECTIVE_SLOT;
      for (let resource = 0; stop < last && resource < perRoom.length; resource++) {
        let freed = stop === 0 ? market.room[resource] : 0;
        for (let at = first; at < after; at++) freed += consignments.roomFreed(at, resource);
        basis.setRightSide(index.roomRow[stop * perRoom.length + resource], freed * perRoom[resource]);
      }
    }
    if (cash === Infinity) basis.setRightSide(OBJECTIVE_SLOT, total * perCash);
  }

  private chargeStretch(plan: LoadPlan): void {
    const { basis, index, perRoom, firstStop } = this;
    const { last } = this.route;
    const { freeRoom, freeCash, stride } = plan;
    for (let stop = 0, leg = firstStop; stop < last; stop++, leg++) {
      const income = stop > 0 ? freeCash[leg] - freeCash[leg - 1] : freeCash[leg];
      if (this.problem.cash < Infinity) basis.setRightSide(index.cashRow[stop], income * this.perCash);
      else index.cashRow[stop] = OBJECTIVE_SLOT;
      for (let resource = 0, at = leg; resource < perRoom.length; resource++, at += stride) {
        const freed = stop > 0 ? freeRoom[at] - freeRoom[at - 1] : freeRoom[at];
        basis.setRightSide(index.roomRow[stop * perRoom.length + resource], freed * perRoom[resource]);
      }
    }
  }

  private leftBeside(stop: Int, offer: Int): number {
    return stop === ABOARD ? 0 : (this.beside as LoadPlan).unitsLeft(this.firstStop + stop, offer);
  }

  private addHaulEntries(haul: Column): void {
    const { basis, perRoom, perCash } = this;
    const { cashRow, roomRow } = this.index;
    const { good, price, size } = this.problem.market;
    const { from, item: ask, bid } = haul;
    const wraps = haul.to > this.route.last;
    const to = wraps ? haul.to - this.route.last : haul.to;
    this.addLimitEntries(from, ask);
    this.addLimitEntries(to, bid);
    basis.addEntry(cashRow[to], -price[bid] * perCash);
    // Starting cargo has its room from the outset, so selling it only adds room and cash.
    if (from !== ABOARD) basis.addEntry(cashRow[from], price[ask] * perCash);
    for (let resource = 0; resource < perRoom.length; resource++) {
      const taken = size[good[ask] * perRoom.length + resource] * perRoom[resource];
      basis.addEntry(roomRow[to * perRoom.length + resource], -taken);
      if (from !== ABOARD) basis.addEntry(roomRow[from * perRoom.length + resource], taken);
      if (wraps) basis.addEntry(roomRow[resource], taken);
    }
  }

  private addCarriageEntries(carriage: Carriage): void {
    const { basis, perRoom, perCash } = this;
    const { cashRow, roomRow } = this.index;
    const { contracts } = this.problem;
    const { contract, from, to, timeShare } = carriage;
    basis.addEntry(this.contractRow(contract), 1);
    if (timeShare > 0) basis.addEntry(this.contractRow(contracts.count), timeShare);
    const collateral = this.problem.cash < Infinity ? contracts.collateral[contract] : 0;
    basis.addEntry(cashRow[from], collateral * perCash);
    basis.addEntry(cashRow[to], -(collateral + contracts.reward[contract]) * perCash);
    for (let resource = 0; resource < perRoom.length; resource++) {
      const taken = contracts.size[contract * perRoom.length + resource] * perRoom[resource];
      basis.addEntry(roomRow[from * perRoom.length + resource], taken);
      basis.addEntry(roomRow[to * perRoom.length + resource], -taken);
    }
  }

  /** Adds the row if it is not there yet. */
  private contractRow(contract: Int): Int {
    if (this.index.contractRow[contract] === 0) this.addLimitRow(CONTRACT_ROW, NO_STOP, contract, 1);
    return this.index.contractRow[contract];
  }

  private addLimitEntries(stop: Int, offer: Int): void {
    const { basis, index, route } = this;
    const stockSlot = route.stockSlot(stop, offer);
    if (index.stockRow[stockSlot] === 0 && this.needsStockRow(stop, offer)) this.addStockRows(stop, offer);
    basis.addEntry(index.stockRow[stockSlot], 1);
    if (!this.problem.sharesStock || stop === ABOARD) return;
    for (let visit = stop; visit !== NO_STOP && this.hasInterimRows(offer); visit = route.nextSharing(visit, offer))
      basis.addEntry(index.interimRow[route.slot(visit, offer)], 1);
    const limit = this.stopLimit(stop, offer);
    const slot = route.slot(stop, offer);
    const isCapped =
      !route.isBid(stop, offer) && limit < this.stockLimit(stop, offer) && this.isBelowFullHolds(offer, limit, 1);
    if (isCapped && index.purchaseRow[slot] === 0) this.addLimitRow(PURCHASE_ROW, stop, offer, limit);
    basis.addEntry(index.purchaseRow[slot], 1);
  }

  private addSlippageEntries(row: Int, depth: number): void {
    const { basis, index } = this;
    const stop = index.field(row, STOP);
    const slippage = this.problem.market.books.slippage(index.field(row, ITEM), depth) * this.perCash;
    if (index.field(row, PARTNER) === 0) this.addLimitRow(CONVEXITY_ROW, NO_STOP, row, 1);
    basis.addEntry(index.field(row, PARTNER), 1);
    basis.addEntry(row, basis.rightSide[row] - depth);
    basis.addEntry(index.cashRow[stop], slippage);
    if (this.refundStop(row) !== NO_STOP) basis.addEntry(index.cashRow[this.refundStop(row)], -slippage);
  }

  /** A limit that is only a full hold rounded down still tightens the program, but once per haul is enough. */
  private needsStockRow(stop: Int, offer: Int): boolean {
    const { market, sharesStock, maxVisits } = this.problem;
    if (stop === ABOARD || !market.books.isFlat(offer)) return true;
    const units = this.stockLimit(stop, offer) + (this.route.isBid(stop, offer) ? 1 : 0);
    return this.isBelowFullHolds(offer, units, sharesStock ? maxVisits : 1);
  }

  private isBelowFullHolds(offer: Int, units: number, holds: Int): boolean {
    const { market } = this.problem;
    return units < holds * unitsToFill(market.capacity, market.size, market.good[offer]) * (1 - 1e-8);
  }

  private hasInterimRows(offer: Int): boolean {
    return this.problem.cash < Infinity && !this.problem.market.books.isFlat(offer);
  }

  /** A book's rows let its best order through for free. */
  private addStockRows(stop: Int, offer: Int): void {
    const { route } = this;
    const { books } = this.problem.market;
    const free = Math.min(this.stockLimit(stop, offer), books.isFlat(offer) ? Infinity : books.unitsBefore(offer, 1));
    let visit = stop === ABOARD ? stop : route.firstSharing(stop, offer);
    for (; visit !== ABOARD && route.nextSharing(visit, offer) !== NO_STOP; visit = route.nextSharing(visit, offer))
      if (this.hasInterimRows(offer)) this.addLimitRow(INTERIM_ROW, visit, offer, free);
    this.addLimitRow(STOCK_ROW, visit, offer, free);
  }

  private addLimitRow(kind: Int, stop: Int, item: Int, limit: number): void {
    const row = this.addRow(kind, stop, item, 0, 1);
    this.setColumn(row, SLACK, 0, 0, row, 0);
    this.basis.setRightSide(row, limit);
  }

  /** Ties a stop to a neighbouring one by idle room and cash. */
  private addStop(stop: Int, neighbour: Int): void {
    const { cashRow, roomRow } = this.index;
    const resources = this.perRoom.length;
    const sign: number = stop < neighbour ? 1 : -1;
    const from = stop < neighbour ? stop : neighbour;
    for (let resource = 0; resource < resources; resource++) {
      const row = this.addRow(ROOM_ROW, stop, resource, roomRow[neighbour * resources + resource], sign);
      this.setColumn(row, IDLE_ROOM, from, from + 1, resource, 0);
    }
    if (this.problem.cash < Infinity)
      this.setColumn(this.addRow(CASH_ROW, stop, 0, cashRow[neighbour], sign), IDLE_CASH, from, from + 1, 0, 0);
  }

  private addRow(kind: Int, stop: Int, item: Int, anchorRow: Int, sign: number): Int {
    const row = this.basis.addRow(anchorRow, sign);
    if (COLUMN_FIELDS * row >= this.columns.length)
      this.columns = grownInts(this.columns, COLUMN_FIELDS * this.basis.capacity);
    this.index.describe(row, this.route, kind, stop, item);
    return row;
  }
}

/** As many of the units as the cash pays for. */
export function affordable(units: number, price: number, cash: number): number {
  return units * price > cash ? Math.max(0, Math.floor((cash / price) * (1 + 1e-12))) : units;
}

/** A power of two near the geometric mean of some positive values; dividing by it loses no digit. */
function typical(values: Float64Array, first: Int, step: Int): number {
  let logSum: number = 0;
  let count = 0;
  for (let index = first; index < values.length; index += step) {
    if (values[index] <= 0) continue;
    logSum += Math.log2(values[index]);
    count++;
  }
  return count === 0 ? 1 : 2 ** Math.round(logSum / count);
}
