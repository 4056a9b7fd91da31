// Kernel file: it keeps to the dialect in docs/architecture.md.
import { commonStep, type IntegerProgram, ProgramBuilder } from "../../../math/integer/program.js";
import type { Int } from "../../../math/primitives.js";
import { outerSegments } from "../../problem/books.js";
import { NO_STOP } from "../../route/route.js";
import { ABOARD } from "../../route/solution.js";
import type { HaulList } from "../haul-list.js";
import { CASH, type LoadPlan } from "../load-plan.js";
import type { PricedHaul } from "./priced-hauls.js";

/** A haul that nothing else limits gets this box, far above what can be counted. */
const MOST_UNITS: number = 1e100;

/** The hauls that draw on one offer's stock, and the first stop at which any could. */
interface Draw {
  readonly offer: Int;
  readonly stop: Int;
  readonly columns: Int[];
}

/** A book's units up to a stop, with columns from `firstColumn` to `afterColumn` for the segments beyond `free` units. */
interface BookTotal {
  readonly draw: Draw;
  readonly stop: Int;
  /** From there on, a later total pays the slippage; `NO_STOP` for the last. */
  readonly until: Int;
  readonly free: number;
  readonly firstColumn: Int;
  readonly afterColumn: Int;
}

/**
 * The integer program of adding hauls to a load plan. A haul is a column of whole units at the best prices. Slippage has
 * a column for each segment of an outer approximation, so the program may overrate trades, and never underrates them.
 */
export class HaulMatrix {
  /** Whether every order that matters has a segment of its own. */
  isExact: boolean = true;
  private readonly builder: ProgramBuilder = new ProgramBuilder();
  private readonly draws: Draw[] = [];
  private readonly totals: BookTotal[] = [];
  /** By column: the slippage of a segment's units. */
  private readonly slip: number[] = [];

  /** The approximation is closest at the trades `centre`, and has up to `orders` orders on each side of them. */
  constructor(
    private readonly plan: LoadPlan,
    private readonly hauls: readonly PricedHaul[],
    private readonly centre: HaulList,
    private readonly orders: Int,
  ) {}

  build(): IntegerProgram {
    const { builder, plan, hauls, draws } = this;
    const { price, books } = plan.problem.market;
    for (let column = 0; column < hauls.length; column++) {
      const { ask, bid, from, to, most } = hauls[column];
      const left = Math.min(plan.unitsLeft(from, ask), plan.unitsLeft(to, bid));
      builder.addColumn(price[bid] - price[ask], Math.min(MOST_UNITS, Math.min(most, left)));
      this.slip.push(0);
    }
    this.groupByStock();
    for (let index = 0; index < draws.length; index++)
      if (!books.isFlat(draws[index].offer)) this.addSegments(draws[index]);
    this.addLegRows();
    const { consignments } = plan.route;
    for (let handling = 0; handling < consignments.count; handling++)
      if (consignments.isPeak(handling)) this.addPeakRows(handling);
    for (let index = 0; index < this.totals.length; index++) this.addBookRow(this.totals[index]);
    const firstWholeRow = builder.rowCount;
    for (let index = 0; index < draws.length; index++) this.addStockRows(draws[index]);
    return builder.build(hauls.length, firstWholeRow);
  }

  /** The objective is a multiple of this, unless it is 0. */
  grainOf(program: IntegerProgram): number {
    return this.totals.length > 0 ? 0 : commonStep(program.objective);
  }

  private groupByStock(): void {
    const { hauls, draws } = this;
    const { route } = this.plan;
    const bySlot = new Map<Int, Draw>();
    for (let side = 0; side < 2 * hauls.length; side++) {
      const haul = hauls[side >> 1];
      const offer = side & 1 ? haul.bid : haul.ask;
      const stop = side & 1 ? haul.to : haul.from;
      const slot = route.stockSlot(stop, offer);
      if (!bySlot.has(slot)) {
        const inLap = stop > route.last ? stop - route.last : stop;
        draws.push({ offer, stop: stop === ABOARD ? stop : route.firstSharing(inLap, offer), columns: [] });
        bySlot.set(slot, draws[draws.length - 1]);
      }
      (bySlot.get(slot) as Draw).columns.push(side >> 1);
    }
  }

  /** Where cash can run out, it matters when slippage is paid, so each visit that trades has a total of its own. */
  private addSegments(draw: Draw): void {
    const { builder, plan } = this;
    const { route, problem } = plan;
    const { books, stock } = problem.market;
    const { offer } = draw;
    let before: number = 0;
    for (let stop = draw.stop; stop !== NO_STOP; ) {
      const until = problem.cash < Infinity ? this.nextTrading(draw, stop) : NO_STOP;
      const isTotal = until === NO_STOP;
      const upTo = isTotal ? 2 * route.last : stop;
      before = isTotal ? plan.drawn[route.stockSlot(stop, offer)] : before + plan.tradedAt(stop, offer);
      const most = Math.min(stock[offer], before + builder.fullest(this.rowOf(draw, 0, upTo)));
      const segments = outerSegments(books, offer, before, most, this.centreOf(draw, upTo), this.orders);
      if (segments.length <= books.orderAfter(offer, Math.max(before, most - 1)) - books.orderAfter(offer, before))
        this.isExact = false;
      const firstColumn = this.slip.length;
      for (let index = segments[0].slip > 0 ? 0 : 1; index < segments.length; index++) {
        builder.addColumn(isTotal ? -segments[index].slip : 0, segments[index].units);
        this.slip.push(segments[index].slip);
      }
      const free = segments[0].slip > 0 ? 0 : segments[0].units;
      if (this.slip.length > firstColumn)
        this.totals.push({ draw, stop, until, free, firstColumn, afterColumn: this.slip.length });
      stop = until;
    }
  }

  /** The next stop at which a draw's stock is taken from, or may be. */
  private nextTrading(draw: Draw, stop: Int): Int {
    const { plan } = this;
    const { offer, columns } = draw;
    let next = plan.route.nextSharing(stop, offer);
    let free = plan.route.last + 1;
    for (let index = 0; next !== NO_STOP && index < columns.length; index++) {
      const { ask, from, to } = this.hauls[columns[index]];
      const at = ask === offer ? from : to;
      if (at > stop && at < free) free = at;
    }
    while (next !== NO_STOP && next < free && plan.tradedAt(next, offer) === 0)
      next = plan.route.nextSharing(next, offer);
    return next;
  }

  private centreOf(draw: Draw, upTo: Int): number {
    const { ask, bid, from, to, units, count } = this.centre;
    const { route } = this.plan;
    const slot = route.stockSlot(draw.stop, draw.offer);
    let total: number = 0;
    for (let at = 0; at < count; at++) {
      const stop = ask[at] === draw.offer ? from[at] : to[at];
      const draws = (ask[at] === draw.offer || bid[at] === draw.offer) && route.stockSlot(stop, draw.offer) === slot;
      if (draws && stop <= upTo) total += units[at];
    }
    return total;
  }

  /** A row that sums a draw's hauls at the stops from `first` to `last`. */
  private rowOf(draw: Draw, first: Int, last: Int): Float64Array {
    const row = this.builder.emptyRow();
    for (let index = 0; index < draw.columns.length; index++) {
      const { ask, from, to } = this.hauls[draw.columns[index]];
      const stop = ask === draw.offer ? from : to;
      if (stop >= first && stop <= last) row[draw.columns[index]] = 1;
    }
    return row;
  }

  /** The legs between two stops at which anything is traded share their rows, with the least that any of them has free. */
  private addLegRows(): void {
    const { hauls, totals } = this;
    const { route, problem, freeRoom, freeCash, stride } = this.plan;
    const stops: Int[] = [route.last];
    for (let column = 0; column < hauls.length; column++) {
      const { from, to } = hauls[column];
      stops.push(from);
      stops.push(to > route.last ? to - route.last : to);
    }
    for (let index = 0; index < totals.length; index++) {
      stops.push(totals[index].stop);
      stops.push(totals[index].until);
    }
    stops.sort((a: Int, b: Int): Int => a - b);
    for (let index = 0, leg = 0; index < stops.length; index++) {
      const after = stops[index];
      if (after <= leg) continue;
      for (let resource = 0; resource < problem.market.capacity.length; resource++)
        this.addRoomRow(leg, leg, resource, least(freeRoom, resource * stride + leg, resource * stride + after));
      if (problem.cash < Infinity) this.addCashRow(leg, leg, least(freeCash, leg, after));
      leg = after;
    }
  }

  /** In the middle of a stop its sales are made, and its purchases are not. */
  private addPeakRows(handling: Int): void {
    const { plan } = this;
    const stop = plan.route.consignments.stops[handling];
    for (let resource = 0; resource < plan.problem.market.capacity.length; resource++)
      this.addRoomRow(stop - 1, stop, resource, plan.freeAfter(handling, resource));
    if (plan.problem.cash < Infinity) this.addCashRow(stop - 1, stop, plan.freeAfter(handling, CASH));
  }

  /** This and the next count the purchases up to the stop `bought`, and the sales up to `sold`. */
  private addRoomRow(bought: Int, sold: Int, resource: Int, free: number): void {
    const { hauls, plan } = this;
    const { good, size, capacity } = plan.problem.market;
    const row = this.builder.emptyRow();
    for (let column = 0; column < hauls.length; column++) {
      const { ask, from, to } = hauls[column];
      const taken = size[good[ask] * capacity.length + resource];
      if (from === ABOARD) row[column] = to <= sold ? -taken : 0;
      else row[column] = (from <= bought && sold < to) || sold + plan.route.last < to ? taken : 0;
    }
    this.builder.addIfBinding(row, free, true);
  }

  private addCashRow(bought: Int, sold: Int, free: number): void {
    const { hauls, plan, totals } = this;
    const { price } = plan.problem.market;
    const row = this.builder.emptyRow();
    for (let column = 0; column < hauls.length; column++) {
      const { ask, bid, from, to } = hauls[column];
      row[column] = to <= sold ? price[ask] - price[bid] : from <= bought ? price[ask] : 0;
    }
    for (let index = 0; index < totals.length; index++) {
      const { draw, stop, until, firstColumn, afterColumn } = totals[index];
      const paid = plan.route.isBid(stop, draw.offer) ? sold : bought;
      if (stop > paid || (until !== NO_STOP && until <= paid)) continue;
      for (let column = firstColumn; column < afterColumn; column++) row[column] = this.slip[column];
    }
    this.builder.addIfBinding(row, free, totals.length === 0);
  }

  private addBookRow(total: BookTotal): void {
    const row = this.rowOf(total.draw, 0, total.until === NO_STOP ? 2 * this.plan.route.last : total.stop);
    row.fill(-1, total.firstColumn, total.afterColumn);
    this.builder.addRow(row, total.free);
  }

  /** A shared offer gets a row even if its limit is far off: branching on one haul would only shift units to its twin. */
  private addStockRows(draw: Draw): void {
    const { builder, plan } = this;
    const { route, problem } = plan;
    const { offer, columns } = draw;
    if (columns.length < 2) return;
    const all = this.rowOf(draw, ABOARD, 2 * route.last);
    builder.addRow(
      all,
      Math.min(builder.fullest(all), problem.market.stock[offer] - plan.drawn[route.stockSlot(draw.stop, offer)]),
    );
    if (!problem.sharesStock || draw.stop === ABOARD || route.isBid(draw.stop, offer)) return;
    const stops: Int[] = [];
    for (let index = 0; index < columns.length; index++) {
      const stop = this.hauls[columns[index]].from;
      if (stops.includes(stop)) continue;
      stops.push(stop);
      const here = this.rowOf(draw, stop, stop);
      if (builder.fullest(here) > plan.unitsLeft(stop, offer)) builder.addRow(here, plan.unitsLeft(stop, offer));
    }
  }
}

function least(values: Float64Array, first: Int, after: Int): number {
  let lowest = values[first];
  for (let at = first + 1; at < after; at++) if (values[at] < lowest) lowest = values[at];
  return lowest;
}
