import { type IntegerProgram, ProgramBuilder } from "../../math/integer/program.js";
import { slackFor } from "../../math/tolerance.js";
import { own } from "../../model/instance.js";
import { SIDES } from "../../model/order-book.js";
import type { FleetPlan } from "../../model/plan.js";
import { cashFlowOf, contractOf, isLoading } from "../problem/contracts.js";
import { toPlan } from "../route/plans.js";
import { withoutTrades } from "../route/solution.js";
import { type Book, type BooksByPort, type Course, type Draw, drawsOn, staysHome } from "./draws.js";
import { BeyondProof } from "./steps.js";

/** The simplex is dense. */
const MOST_COLUMNS = 600;
/** Cash may fall short by this share of the sums traded. */
const CASH_SLACK = slackFor(1);

/** A draw of one of the ships. Its columns stand for the book's best orders, in order. */
interface Trade extends Draw {
  readonly ship: number;
  readonly columns: number[];
}

/**
 * The trades of several ships on given itineraries, as an integer program. It shares out each order of a book freely, where
 * in truth the best go to whoever comes first. That changes no total, only who pays what, and `untangle` then mends it.
 */
export class JointTrades {
  /** Nothing, if a purse or a hold cannot do whatever is traded. */
  readonly program: IntegerProgram | undefined;
  /** What the contracts earn, less the legs and fees. */
  fixedProfit = 0;
  private readonly builder = new ProgramBuilder();
  private readonly trades: Trade[];
  /** By column. */
  private readonly prices: number[] = [];
  /** The trades that share a stock. */
  private readonly rivals: Trade[][];
  private readonly wholeRows: [Float64Array, number][] = [];
  private isPossible = true;

  constructor(
    private readonly courses: readonly Course[],
    books: BooksByPort,
  ) {
    const { builder } = this;
    this.trades = courses.flatMap((course, ship) =>
      drawsOn(course, books).map((draw) => ({ ...draw, ship, columns: [] })),
    );
    this.rivals = this.byStock();
    const orderUnits = this.rivals.map((rivals) => this.addColumns(rivals));
    for (const ship of courses.keys()) this.addRowsOf(ship);
    this.rivals.forEach((rivals, stock) => {
      for (const [order, units] of orderUnits[stock].entries())
        this.limitSum(
          rivals.flatMap(({ columns }) => columns[order] ?? []),
          units,
        );
    });
    for (const { columns, mostUnits } of this.trades) this.limitSum(columns, mostUnits);
    const firstWholeRow = builder.rowCount;
    for (const [row, limit] of this.wholeRows) if (builder.fullest(row) > limit) builder.addRow(row, limit);
    this.program = this.isPossible ? builder.build(this.prices.length, firstWholeRow) : undefined;
  }

  /** About the work of setting this up. */
  get iterations(): number {
    return 1 + (this.prices.length * this.courses.reduce((stops, { route }) => stops + route.length, 0)) / 60;
  }

  plansOf(units: Float64Array): FleetPlan {
    const ships = this.courses.map(({ ship, problem, route, handlings }) => ({
      name: ship.name as string,
      stops: toPlan(ship, problem, withoutTrades(route, handlings)).stops,
    }));
    for (const { ship, stop, book, columns } of this.trades) {
      const total = columns.reduce((sum, column) => sum + units[column], 0);
      const made = ships[ship].stops[stop];
      if (total > 0) made[book.side] = { ...made[book.side], [this.courses[ship].ship.goods[book.good].name]: total };
    }
    return { ships };
  }

  /**
   * Finds a stop that has a worse order than a later stop. Either the stops up to it have no worse order than the later
   * one's, or those after it none as good. Gives the columns that each case closes. `turns` is by ship and stop.
   */
  untangle(units: Float64Array, turns: readonly (readonly number[])[]): [number[], number[]] | undefined {
    for (const rivals of this.rivals) {
      const queue = rivals.toSorted((a, b) => turns[a.ship][a.stop] - turns[b.ship][b.stop]).map((one) => one.columns);
      let worstSoFar = 0;
      for (const [place, columns] of queue.entries()) {
        const best = columns.findIndex((column) => units[column] > 0);
        if (best >= 0 && best < worstSoFar) {
          const [earlier, later] = [queue.slice(0, place), queue.slice(place)];
          const split = (best + worstSoFar + 1) >> 1;
          return [earlier.flatMap((orders) => orders.slice(split)), later.flatMap((orders) => orders.slice(0, split))];
        }
        worstSoFar = Math.max(
          worstSoFar,
          columns.findLastIndex((column) => units[column] > 0),
        );
      }
    }
    return undefined;
  }

  private byStock(): Trade[][] {
    const stocks = new Map<Book | Trade, Trade[]>();
    for (const trade of this.trades) {
      const findsWhole = this.courses[0].ship.voyage.restock || (trade.stop === 0 && trade.book.side === "sell");
      const stock = findsWhole ? trade : trade.book;
      stocks.set(stock, [...(stocks.get(stock) ?? []), trade]);
    }
    return [...stocks.values()];
  }

  /** Returns the units of each order that the rivals can reach. */
  private addColumns(rivals: readonly Trade[]): number[] {
    const { book } = rivals[0];
    const { sign } = SIDES[book.side];
    const reached: number[] = [];
    let wanted = rivals.reduce((sum, { mostUnits }) => sum + mostUnits, 0);
    for (const { price, units } of book.orders()) {
      const takers = rivals.filter(({ limitPrice }) => sign * (limitPrice - price) > 0);
      if (wanted <= 0 || takers.length === 0) break;
      for (const { columns, mostUnits } of takers) {
        const most = Math.min(units, mostUnits);
        if (this.prices.length === MOST_COLUMNS || !(most <= Number.MAX_SAFE_INTEGER)) throw new BeyondProof();
        columns.push(this.prices.push(price) - 1);
        this.builder.addColumn(-sign * price, most);
      }
      reached.push(units);
      wanted -= units;
    }
    return reached;
  }

  /** Follows a ship from stop to stop, and adds a row wherever the rules look at its cash, its hold or its goods. */
  private addRowsOf(index: number): void {
    const { builder, prices } = this;
    const course = this.courses[index];
    const { ship, problem, route, handlings } = course;
    const { capital, reserve = 0, minCapital = 0, cargo } = ship.voyage;
    const { legs, contracts, market } = problem;
    const outlay = builder.emptyRow();
    const loads = Array.from(market.room, (room) => ({ row: builder.emptyRow(), room }));
    const netSales = ship.goods.map(() => builder.emptyRow());
    let [profit, slack] = [0, slackFor(capital)];
    const keepCash = (least: number): void => this.limit(outlay, capital - least + profit + slack);
    const keepHold = (): void => {
      for (const { row, room } of loads) this.limit(row, room);
    };
    const make = ({ book: { side, good }, columns, mostUnits }: Trade): void => {
      const { sign } = SIDES[side];
      slack += CASH_SLACK * mostUnits * Math.max(0, ...columns.map((column) => prices[column]));
      for (const column of columns) {
        outlay[column] = sign * prices[column];
        netSales[good][column] = -sign;
        for (const [resource, { row }] of loads.entries())
          row[column] = sign * market.size[good * loads.length + resource];
      }
      if (side === "sell") this.wholeRows.push([netSales[good].slice(), own(cargo, ship.goods[good].name) ?? 0]);
    };
    const handle = (step: number): void => {
      const flow = cashFlowOf(contracts, step);
      profit += flow;
      slack += CASH_SLACK * Math.abs(flow);
      for (const [resource, load] of loads.entries())
        load.room += (isLoading(step) ? -1 : 1) * contracts.size[contractOf(step) * loads.length + resource];
    };
    for (const [stop, node] of route.entries()) {
      const trades = this.trades.filter((trade) => trade.ship === index && trade.stop === stop);
      if (stop > 0 && !staysHome(course)) {
        profit -= legs.cost(route[stop - 1], node);
        keepCash(reserve);
      }
      trades.filter(({ book }) => book.side === "sell").forEach(make);
      for (const { step } of handlings.filter((handling) => handling.stop === stop)) {
        handle(step);
        if (!isLoading(step)) continue;
        keepCash(reserve);
        keepHold();
      }
      const purchases = trades.filter(({ book }) => book.side === "buy");
      purchases.forEach(make);
      if (purchases.length > 0) keepHold();
    }
    keepCash(minCapital);
    this.fixedProfit += profit;
  }

  private limit(row: Float64Array, limit: number): void {
    if (-this.builder.fullest(row.map((entry) => -entry)) > limit) this.isPossible = false;
    else this.builder.addIfBinding(row.slice(), limit, limit >= 0);
  }

  private limitSum(columns: readonly number[], limit: number): void {
    if (columns.length < 2) return;
    const row = this.builder.emptyRow();
    for (const column of columns) row[column] = 1;
    this.wholeRows.push([row, limit]);
  }
}
