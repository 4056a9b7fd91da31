// Kernel file: it keeps to the dialect in docs/architecture.md.
import { grownInts } from "../../../math/numbers.js";
import type { Int } from "../../../math/primitives.js";
import type { Problem } from "../../problem/problem.js";
import { NO_STOP, type Route } from "../../route/route.js";

/** The kinds of row. The first two balance what flows through a stop: cash, or the resource `item` of the hold. */
export const CASH_ROW: Int = 0;
export const ROOM_ROW: Int = 1;
/** The rest limit the offer `item`: its units at all the stops that share its stock, the last of which is the row's. */
export const STOCK_ROW: Int = 2;
/** A shared book's units up to an earlier stop, whose slippage must be paid by then. */
export const INTERIM_ROW: Int = 3;
/** What one stop buys of a shared stock. */
export const PURCHASE_ROW: Int = 4;
/** The weights of the slippage columns of the book row `item` sum to 1 at most. */
export const CONVEXITY_ROW: Int = 5;
/** The carriages of the contract `item` sum to 1 at most. One more such row, after the last contract's, sums their time. */
export const CONTRACT_ROW: Int = 6;

/** The fields of a row. */
export const KIND: Int = 0;
export const STOP: Int = 1;
export const ITEM: Int = 2;
/** The node of a stock row, and the convexity row of a book's. */
const NODE: Int = 3;
export const PARTNER: Int = 4;
export const ROW_FIELDS: Int = 5;

/** What each row of a haul program stands for, and the way from a stop or a slot to its row; 0 is none. */
export class RowIndex {
  rows: Int32Array = new Int32Array(32 * ROW_FIELDS);
  readonly cashRow: Int32Array;
  /** By stop and resource. */
  readonly roomRow: Int32Array;
  /** By stock slot. */
  stockRow: Int32Array = new Int32Array(0);
  /** By slot, if stops share their stock. */
  interimRow: Int32Array = new Int32Array(0);
  purchaseRow: Int32Array = new Int32Array(0);
  readonly contractRow: Int32Array;

  constructor(private readonly problem: Problem) {
    this.contractRow = new Int32Array(problem.contracts.count + 1);
    this.cashRow = new Int32Array(problem.mostStops);
    this.roomRow = new Int32Array(problem.mostStops * problem.market.capacity.length);
  }

  field(row: Int, field: Int): Int {
    return this.rows[ROW_FIELDS * row + field];
  }

  describe(row: Int, route: Route, kind: Int, stop: Int, item: Int): void {
    const at = ROW_FIELDS * row;
    if (at === this.rows.length) this.rows = grownInts(this.rows, 2 * at);
    const { rows } = this;
    rows[at + KIND] = kind;
    rows[at + STOP] = stop;
    rows[at + ITEM] = item;
    rows[at + NODE] = stop >= 0 ? route.nodes[stop] : -1;
    rows[at + PARTNER] = 0;
    this.enter(row, route);
  }

  /** Forgets the way to every row. */
  clear(route: Route): void {
    const { slotCount, last } = route;
    const { sharesStock, market } = this.problem;
    if (slotCount > this.stockRow.length) {
      this.stockRow = new Int32Array(2 * slotCount);
      this.interimRow = new Int32Array(sharesStock ? 2 * slotCount : 0);
      this.purchaseRow = new Int32Array(sharesStock ? 2 * slotCount : 0);
    }
    this.stockRow.fill(0, 0, slotCount);
    this.interimRow.fill(0, 0, slotCount);
    this.purchaseRow.fill(0, 0, slotCount);
    this.contractRow.fill(0);
    this.cashRow.fill(0, 0, last + 1);
    this.roomRow.fill(0, 0, (last + 1) * market.capacity.length);
  }

  /** Moves the rows to another route. A row whose stop is gone has `NO_STOP`, and no way leads to it. */
  follow(rowCount: Int, route: Route, newStop: Int32Array): void {
    const { rows, problem } = this;
    this.clear(route);
    for (let row = 1, at = ROW_FIELDS; row < rowCount; row++, at += ROW_FIELDS) {
      const stop = rows[at + STOP];
      const node = rows[at + NODE];
      if (problem.sharesStock && rows[at + KIND] === STOCK_ROW && node >= 0 && stop !== NO_STOP) {
        const isCargoSale = stop === 0 && rows[at + ITEM] < problem.market.firstAsk[node];
        if (!isCargoSale) rows[at + STOP] = route.latestStop[node];
        if (!isCargoSale && rows[at + STOP] === 0 && route.isBid(0, rows[at + ITEM])) rows[at + STOP] = NO_STOP;
      } else if (stop >= 0) {
        rows[at + STOP] = newStop[stop];
      }
      if (node < 0 || rows[at + STOP] !== NO_STOP) this.enter(row, route);
    }
  }

  private enter(row: Int, route: Route): void {
    const kind = this.field(row, KIND);
    const stop = this.field(row, STOP);
    const item = this.field(row, ITEM);
    if (kind === CASH_ROW) this.cashRow[stop] = row;
    else if (kind === ROOM_ROW) this.roomRow[stop * this.problem.market.capacity.length + item] = row;
    else if (kind === STOCK_ROW) this.stockRow[route.stockSlot(stop, item)] = row;
    else if (kind === INTERIM_ROW) this.interimRow[route.slot(stop, item)] = row;
    else if (kind === PURCHASE_ROW) this.purchaseRow[route.slot(stop, item)] = row;
    else if (kind === CONTRACT_ROW) this.contractRow[item] = row;
    else this.rows[ROW_FIELDS * item + PARTNER] = row;
  }
}
