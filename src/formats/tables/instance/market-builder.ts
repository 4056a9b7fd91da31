import type { Good, Order, Quote } from "../../../model/instance.js";
import type { OldPrice } from "../../old-prices.js";
import { type Side, sidesOf } from "../columns/sides.js";
import type { Table } from "../columns/table.js";
import { BLANK } from "../grid/column.js";
import type { Ages } from "../rows/age.js";
import { Calendar } from "../rows/calendar.js";
import type { Repeats } from "../rows/repeats.js";
import type { QuoteReader } from "./quotes.js";

const NO_ROW = -1;

interface Readers {
  readonly quotes: QuoteReader;
  readonly repeats: Repeats;
  readonly calendar: Calendar | undefined;
  readonly ages: Ages | undefined;
}

/** Makes a port's market of its rows. */
export class MarketBuilder {
  private readonly sideAt: ((row: number) => Side | undefined) | undefined;
  /** By good: its first row at the port in hand. */
  private readonly firstRows: Int32Array;
  /** Set if the rows give one side alone. */
  private readonly onlyTrade: OldPrice["order"];
  private readonly orderDates: Calendar | undefined;
  private readonly templates = new Map<string, Record<string, Quote> | undefined>();

  constructor(
    private readonly table: Table,
    private readonly goods: readonly Good[],
    private readonly goodOf: (row: number) => number,
    private readonly readers: Readers,
  ) {
    this.sideAt = table.has("side") ? sidesOf(table) : undefined;
    if (table.has("ask") !== table.has("bid"))
      this.onlyTrade = { trade: table.has("ask") ? "buy" : "sell", unitsBefore: 0 };
    const placed = table.has("order") ? table.columnOf.get("placed") : undefined;
    this.orderDates =
      readers.calendar ?? (placed === undefined ? undefined : new Calendar(table.alone("date", placed)));
    this.firstRows = new Int32Array(goods.length).fill(NO_ROW);
  }

  marketOf(port: string, rows: Int32Array): Record<string, Quote> {
    const { firstRows, goodOf, sideAt } = this;
    const present: number[] = [];
    const repeated = new Map<number, number[]>();
    for (let index = 0; index < rows.length; index++) {
      const good = goodOf(rows[index]);
      if (firstRows[good] === NO_ROW) {
        firstRows[good] = rows[index];
        present.push(good);
      } else if (!repeated.get(good)?.push(rows[index])) repeated.set(good, [firstRows[good], rows[index]]);
    }
    const market = this.emptyMarket(present);
    for (const good of present) {
      const { name } = this.goods[good];
      const several = repeated.size > 0 ? repeated.get(good) : undefined;
      const row = firstRows[good];
      firstRows[good] = NO_ROW;
      market[name] = sideAt
        ? this.quoteWithBooks(several ?? [row], port, name)
        : several
          ? this.chosenQuote(several, port, name)
          : this.plainQuote(row, port, name);
    }
    return Object.setPrototypeOf(market, Object.prototype);
  }

  /**
   * An object in which any name, `__proto__` too, can be set. Ports with the same goods get copies of one template, and
   * so share a layout. A layout for a single port would take more memory than a hash table does.
   */
  private emptyMarket(goods: readonly number[]): Record<string, Quote> {
    const key = String.fromCharCode(...goods);
    if (!this.templates.has(key)) {
      this.templates.set(key, undefined);
      return Object.create(null);
    }
    const template = this.templates.get(key) ?? Object.fromEntries(goods.map((good) => [this.goods[good].name, {}]));
    this.templates.set(key, template);
    return { ...template };
  }

  private plainQuote(row: number, port: string, good: string): Quote {
    const { ages, calendar, quotes } = this.readers;
    if (calendar) ages?.note(calendar, row, port, good, this.onlyTrade);
    return quotes.quoteAt(row);
  }

  /** Of rows that count alike, each side takes the worst price for the trader, or the best. */
  private chosenQuote(rows: readonly number[], port: string, good: string): Quote {
    const [first, ...others] = this.readers.repeats.choose(rows);
    const quote = this.plainQuote(first, port, good);
    const sign = this.table.reading.options.repeats === "best" ? -1 : 1;
    for (const other of others.map((row) => this.readers.quotes.quoteAt(row))) {
      for (const [side, limit, worse] of [
        ["ask", "supply", sign],
        ["bid", "demand", -sign],
      ] as const) {
        const [price, rival] = [quote[side], other[side]];
        if (rival === undefined || (price !== undefined && worse * (rival - price) <= 0)) continue;
        quote[side] = rival;
        if (other[limit] === undefined) delete quote[limit];
        else quote[limit] = other[limit];
      }
    }
    return quote;
  }

  private quoteWithBooks(rows: readonly number[], port: string, good: string): Quote {
    const { quotes, calendar, ages } = this.readers;
    const [plain, asks, bids] = [undefined, "ask", "bid"].map((side) =>
      rows.filter((row) => this.sideAt?.(row) === side),
    );
    let quote = plain.length > 0 ? this.chosenQuote(plain, port, good) : {};
    for (const [side, trade, own] of [
      ["ask", "buy", asks],
      ["bid", "sell", bids],
    ] as const) {
      if (own.length === 0) continue;
      const orders = this.latestOfEachOrder(own).flatMap((row): [Order, number][] => {
        const order = quotes.orderAt(row, side);
        return order ? [[order, row]] : [];
      });
      quote = quotes.withBook(
        quote,
        side,
        orders.map(([order]) => order),
        own[0],
      );
      let unitsBefore = 0;
      for (const [{ units = Infinity }, row] of ages
        ? orders.sort(([a], [b]) => (side === "ask" ? 1 : -1) * (a.price - b.price))
        : []) {
        if (calendar && unitsBefore < Infinity) ages?.note(calendar, row, port, good, { trade, unitsBefore });
        unitsBefore += units;
      }
    }
    const { impact, lot, ...sides } = quote;
    return { ...sides, ...(impact !== undefined && { impact }), ...(lot !== undefined && { lot }) };
  }

  /** Two exports of one market list the same order twice, which its id shows. */
  private latestOfEachOrder(rows: readonly number[]): readonly number[] {
    if (!this.table.has("order")) return rows;
    const ids = this.table.column("order");
    const momentAt = this.orderDates?.readings[0] ?? (() => 0);
    const latest = new Map<number | string, number>();
    for (const row of rows) {
      const id = ids.codeAt(row) === BLANK ? `row ${row}` : ids.codeAt(row);
      if (!(momentAt(row) < momentAt(latest.get(id) ?? row))) latest.set(id, row);
    }
    return [...latest.values()];
  }
}
