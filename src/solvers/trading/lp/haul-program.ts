import { grownInts } from "../../../math/numbers.js";
import { copyInts, type Int } from "../../../math/primitives.js";
import { ABOARD, type CoreProblem, START } from "../../problem/problem.js";
import { OFF_ROUTE, type Route } from "../../problem/route.js";
import { Basis } from "./basis.js";

/** A column is a kind with two numbers, `from` and `to`. A haul: units from an ask to a bid. */
export const HAUL = 0;
/** Hold space left empty from one node to another. */
export const IDLE_ROOM = 1;
/** Cash left unspent from one node to another. */
export const IDLE_CASH = 2;
/** The units of offer `from` that are not taken. */
export const UNTAKEN = 3;
/** The cash at the end, which is the objective. */
const FINAL_CASH = 4;

export const FINAL_CASH_SLOT = 1;

class Checkpoint {
  readonly basis: Basis = new Basis();
  columns: Int32Array = new Int32Array(0);
}

/**
 * The linear program of a route's trades, with its current basis. Room and cash flow forward through the stops: each
 * node has a row that balances its room and one that balances its cash, and an offer gets a row for its limit once a
 * haul uses it. No row depends on the order of the stops, so a basis outlives any change of route: the route decides
 * only which columns are allowed, and what each stop pays for its next leg.
 */
export class HaulProgram {
  readonly basis: Basis = new Basis();
  /** Prices and weights are divided by a typical one, so that one tolerance suits every instance. */
  readonly cashUnit: number;
  readonly roomUnit: number;
  readonly price: Float64Array;
  readonly weight: Float64Array;
  /** Rows by node and by offer; 0 for none. */
  readonly roomRow: Int32Array;
  readonly cashRow: Int32Array;
  readonly limitRow: Int32Array;
  /** Kind, from and to of each slot's column. */
  columns: Int32Array = new Int32Array(0);
  /** By row: the kind of column that it came with, and its node or offer. */
  rowKind: Int32Array = new Int32Array(0);
  rowOwner: Int32Array = new Int32Array(0);

  private readonly checkpoints: Checkpoint[] = [];
  private depth: Int = 0;
  private readonly entryRows: Int32Array = new Int32Array(6);
  private readonly entries: Float64Array = new Float64Array(6);

  constructor(readonly problem: CoreProblem) {
    const { market, nodeCount } = problem;
    const cashUnit = typical(market.price);
    const roomUnit = typical(market.weight);
    this.cashUnit = cashUnit;
    this.roomUnit = roomUnit;
    this.price = inUnits(market.price, cashUnit);
    this.weight = inUnits(market.weight, roomUnit);
    this.roomRow = new Int32Array(nodeCount);
    this.cashRow = new Int32Array(nodeCount);
    this.limitRow = new Int32Array(market.count);
  }

  /** Starts afresh from the basis that trades nothing. */
  reset(route: Route): void {
    this.forgetRowsFrom(1);
    this.basis.clear();
    this.depth = 0;
    const { nodes, last } = route;
    this.cashRow[nodes[last]] = this.addRow(0, 1, FINAL_CASH, nodes[last], nodes[last], nodes[last]);
    for (let stop = last - 1; stop >= 0; stop--) this.addNode(nodes[stop], nodes[stop + 1], 1);
    this.basis.setRightSide(this.roomRow[START], this.problem.room / this.roomUnit);
    this.follow(route);
  }

  /** Fits the rows to a route. Columns that it does not allow stay in the basis, for the simplex to drive out. */
  follow(route: Route): void {
    const { nodes, last, stopOf } = route;
    const { basis, problem, cashRow } = this;
    for (let stop = 0; stop < last; stop++) {
      const node = nodes[stop];
      if (cashRow[node] === 0) this.addNode(node, nodes[stop - 1], -1);
      const income = (stop === 0 ? problem.cash : 0) - problem.legs.cost(node, nodes[stop + 1]);
      basis.setRightSide(cashRow[node], income / this.cashUnit);
    }
    for (let row = 1; row < basis.size; row++) {
      if (this.rowKind[row] === IDLE_CASH && stopOf[this.rowOwner[row]] === OFF_ROUTE) basis.setRightSide(row, 0);
    }
  }

  /** Whether a slot's column runs forward between two stops of the route. */
  isAllowed(slot: Int, route: Route): boolean {
    const { stopOf } = route;
    const kind = this.columns[3 * slot];
    if (kind >= UNTAKEN) return true;
    const { node } = this.problem.market;
    const from = kind === HAUL ? node[this.columns[3 * slot + 1]] : this.columns[3 * slot + 1];
    const to = kind === HAUL ? node[this.columns[3 * slot + 2]] : this.columns[3 * slot + 2];
    if (from === ABOARD) return stopOf[to] !== OFF_ROUTE;
    return stopOf[from] !== OFF_ROUTE && stopOf[from] < stopOf[to];
  }

  /** What one unit under an offer is worth at the current prices, before its own limit is priced. */
  worthOf(offer: Int): number {
    const node = this.problem.market.node[offer];
    if (node === ABOARD) return 0;
    const { price } = this.basis;
    return this.price[offer] * price[this.cashRow[node]] + this.weight[offer] * price[this.roomRow[node]];
  }

  /** Points the basis along a column that is about to enter. */
  aim(kind: Int, from: Int, to: Int): void {
    const { entryRows, entries } = this;
    for (let index = 0; index < 6; index++) entryRows[index] = 0;
    if (kind === HAUL) {
      this.writeOffer(0, from, 1);
      this.writeOffer(3, to, -1);
    } else {
      const rows = this.rowsOf(kind);
      entryRows[0] = rows[from];
      entries[0] = 1;
      entryRows[1] = kind === UNTAKEN ? 0 : rows[to];
      entries[1] = -1;
    }
    this.basis.aim(entryRows, entries);
  }

  setColumn(slot: Int, kind: Int, from: Int, to: Int): void {
    this.columns[3 * slot] = kind;
    this.columns[3 * slot + 1] = from;
    this.columns[3 * slot + 2] = to;
  }

  /** Remembers the basis. Calls nest; each ends in `restore` or `keep`. */
  save(): void {
    const { basis } = this;
    if (this.depth === this.checkpoints.length) this.checkpoints.push(new Checkpoint());
    const saved = this.checkpoints[this.depth++];
    if (saved.columns.length < this.columns.length) saved.columns = new Int32Array(this.columns.length);
    saved.basis.copyFrom(basis);
    copyInts(this.columns, saved.columns, 3 * basis.size);
  }

  restore(): void {
    const saved = this.checkpoints[--this.depth];
    this.forgetRowsFrom(saved.basis.size);
    this.basis.copyFrom(saved.basis);
    copyInts(saved.columns, this.columns, 3 * saved.basis.size);
  }

  keep(): void {
    this.depth--;
  }

  private writeOffer(at: Int, offer: Int, sign: number): void {
    const { entryRows, entries } = this;
    const { market } = this.problem;
    if (this.limitRow[offer] === 0 && this.needsRow(offer, sign > 0)) {
      this.limitRow[offer] = this.addRow(0, 1, UNTAKEN, offer, offer, offer);
      this.basis.setRightSide(this.limitRow[offer], market.limit[offer]);
    }
    entryRows[at] = this.limitRow[offer];
    entries[at] = 1;
    // Starting cargo has its room from the outset, so selling it only adds room and cash.
    const node = market.node[offer];
    if (node === ABOARD) return;
    entryRows[at + 1] = this.roomRow[node];
    entries[at + 1] = sign * this.weight[offer];
    entryRows[at + 2] = this.cashRow[node];
    entries[at + 2] = sign * this.price[offer];
  }

  /** A limit that is only a full hold rounded down still tightens the program, but once per haul is enough. */
  private needsRow(offer: Int, isAsk: boolean): boolean {
    const { market, capacity } = this.problem;
    const units = isAsk ? market.limit[offer] : market.limit[offer] + 1;
    return units * market.weight[offer] < capacity * (1 - 1e-8) || market.node[offer] === ABOARD;
  }

  /** Ties a node by idle room and cash to a neighbour that comes after it (`sign` 1) or before it (-1). */
  private addNode(node: Int, neighbour: Int, sign: number): void {
    const from = sign > 0 ? node : neighbour;
    const to = sign > 0 ? neighbour : node;
    this.roomRow[node] = this.addRow(this.roomRow[neighbour], sign, IDLE_ROOM, node, from, to);
    this.cashRow[node] = this.addRow(this.cashRow[neighbour], sign, IDLE_CASH, node, from, to);
  }

  private addRow(anchorRow: Int, sign: number, kind: Int, owner: Int, from: Int, to: Int): Int {
    const row = this.basis.addRow(anchorRow, sign);
    if (row >= this.rowKind.length) {
      this.rowKind = grownInts(this.rowKind, this.basis.capacity);
      this.rowOwner = grownInts(this.rowOwner, this.basis.capacity);
      this.columns = grownInts(this.columns, 3 * this.basis.capacity);
    }
    this.rowKind[row] = kind;
    this.rowOwner[row] = owner;
    this.setColumn(row, kind, from, to);
    return row;
  }

  private rowsOf(kind: Int): Int32Array {
    return kind === UNTAKEN ? this.limitRow : kind === IDLE_ROOM ? this.roomRow : this.cashRow;
  }

  private forgetRowsFrom(first: Int): void {
    for (let row = first; row < this.basis.size; row++) {
      const kind = this.rowKind[row];
      this.rowsOf(kind)[this.rowOwner[row]] = 0;
    }
  }
}

/** A power of two near the geometric mean of the positive values; dividing by it loses no digit. */
function typical(values: Float64Array): number {
  let logSum: number = 0;
  let count = 0;
  for (let index = 0; index < values.length; index += 1 + (values.length >> 10)) {
    if (values[index] === 0) continue;
    logSum += Math.log2(values[index]);
    count++;
  }
  return count === 0 ? 1 : 2 ** Math.round(logSum / count);
}

function inUnits(values: Float64Array, unit: number): Float64Array {
  const scaled = new Float64Array(values.length);
  for (let index = 0; index < values.length; index++) scaled[index] = values[index] / unit;
  return scaled;
}
