import type { Good, Order, Port, Quote } from "../../../model/instance.js";
import { counted } from "../../../model/wording.js";
import type { OldPrices } from "../../old-prices.js";
import { NumberReader } from "../columns/numbers.js";
import { type Side, settleSides, sidesOf } from "../columns/sides.js";
import type { Table } from "../columns/table.js";
import { BLANK } from "../grid/column.js";
import { rowsWhere } from "../grid/grid.js";
import { PORT_FIELDS } from "../headers.js";
import { type Ages, agesOf } from "../rows/age.js";
import { Calendar } from "../rows/calendar.js";
import type { OneCurrency } from "../rows/currency.js";
import { Repeats } from "../rows/repeats.js";
import { goodsIn } from "./goods.js";
import { portsIn } from "./ports.js";
import { QuoteReader } from "./quotes.js";
import { LEFT_OUT, type Register } from "./register.js";

export interface Registers {
  readonly ports: Register<Port>;
  readonly goods: Register<Good>;
  readonly currency: OneCurrency;
}

/** Fills the ports' markets, and any fields of ports and goods that the table carries. */
export function readMarket(
  table: Table,
  { ports, goods, currency }: Registers,
  zeroPrice: "free" | "none" | undefined,
): OldPrices | undefined {
  const numbers = new NumberReader(table);
  settleSides(table, numbers);
  const [portOf, namedAt] = [portsIn(table, ports), goods.indexIn(table, "good")];
  keepRows(table, (row) => portOf(row) !== LEFT_OUT, "their port is left out");
  const rowsOfAnyAge = table.rows;
  const calendar = Calendar.of(table);
  const ages = agesOf(table, calendar);
  keepRows(table, (row) => namedAt(row) !== LEFT_OUT, "their good is left out");
  const { goodOf, sizeOf } = goodsIn(table, numbers, goods, namedAt);
  const quotes = new QuoteReader(table, numbers, sizeOf, currency, zeroPrice);
  // A port whose prices are all too old still has its position.
  ports.takeFields(table, numbers, PORT_FIELDS, portOf, rowsOfAnyAge);

  const repeats = new Repeats(table, calendar, quotes.disagreement);
  const builder = new MarketBuilder(table, goods.items, goodOf, { quotes, repeats, calendar, ages });
  const { starts, rows } = groupedBy(table.rows, portOf, ports.items.length);
  ports.items.forEach((port, index) => {
    port.market = builder.marketOf(port.name, rows.subarray(starts[index], starts[index + 1]));
  });
  repeats.report();
  quotes.report();
  return ages?.oldPrices();
}

function keepRows(table: Table, isKept: (row: number) => boolean, why: string): void {
  const before = table.rows.length;
  table.rows = rowsWhere(table.rows, isKept);
  if (table.rows.length < before)
    table.reading.omit(`${counted(before - table.rows.length, "row")} of ${table.source}`, why);
}

/** A counting sort, which keeps each group's rows in their order. */
function groupedBy(unsorted: Int32Array, groupOf: (row: number) => number, groupCount: number) {
  const starts = new Int32Array(groupCount + 1);
  let [isSorted, last] = [true, 0];
  for (let index = 0; index < unsorted.length; index++) {
    const group = groupOf(unsorted[index]);
    starts[group + 1]++;
    isSorted &&= group >= last;
    last = group;
  }
  for (let group = 0; group < groupCount; group++) starts[group + 1] += starts[group];
  if (isSorted) return { starts, rows: unsorted };
  const [next, rows] = [starts.slice(), new Int32Array(unsorted.length)];
  for (const row of unsorted) rows[next[groupOf(row)]++] = row;
  return { starts, rows };
}

interface Readers {
  readonly quotes: QuoteReader;
  readonly repeats: Repeats;
  readonly calendar: Calendar | undefined;
  readonly ages: Ages | undefined;
}

class MarketBuilder {
  private readonly sideAt: ((row: number) => Side | undefined) | undefined;
  /** By good: its place among the goods of the port in hand, from 1. */
  private readonly slots: Int32Array;

  constructor(
    private readonly table: Table,
    private readonly goods: readonly Good[],
    private readonly goodOf: (row: number) => number,
    private readonly readers: Readers,
  ) {
    this.sideAt = table.has("side") ? sidesOf(table) : undefined;
    this.slots = new Int32Array(goods.length);
  }

  marketOf(port: string, rows: Int32Array): Record<string, Quote> {
    const { slots, goodOf } = this;
    const groups: number[][] = [];
    for (let index = 0; index < rows.length; index++) {
      const good = goodOf(rows[index]);
      if (slots[good] === 0) slots[good] = groups.push([rows[index]]);
      else groups[slots[good] - 1].push(rows[index]);
    }
    return Object.fromEntries(
      groups.map((group) => {
        const good = goodOf(group[0]);
        slots[good] = 0;
        const { name } = this.goods[good];
        return [name, this.sideAt ? this.quoteWithBooks(group, port, name) : this.plainQuote(group, port, name)];
      }),
    );
  }

  private plainQuote(rows: readonly number[], port: string, good: string): Quote {
    const { quotes, repeats, ages } = this.readers;
    const row = rows.length === 1 ? rows[0] : repeats.choose(rows);
    ages?.note(row, port, good);
    return quotes.quoteAt(row);
  }

  private quoteWithBooks(rows: readonly number[], port: string, good: string): Quote {
    const { quotes, repeats, ages } = this.readers;
    const [plain, asks, bids] = [undefined, "ask", "bid"].map((side) =>
      rows.filter((row) => this.sideAt?.(row) === side),
    );
    repeats.checkOrders(rows);
    let quote = plain.length > 0 ? this.plainQuote(plain, port, good) : {};
    for (const [side, trade, own] of [
      ["ask", "buy", asks],
      ["bid", "sell", bids],
    ] as const) {
      if (own.length === 0) continue;
      const orders = this.latestOfEachOrder(own).flatMap((row): [Order, number][] => {
        const order = quotes.orderAt(row);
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
        if (unitsBefore < Infinity) ages?.note(row, port, good, { trade, unitsBefore });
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
    const momentAt = this.readers.calendar?.readings[0] ?? (() => 0);
    const latest = new Map<number | string, number>();
    for (const row of rows) {
      const id = ids.codeAt(row) === BLANK ? `row ${row}` : ids.codeAt(row);
      if (!(momentAt(row) < momentAt(latest.get(id) ?? row))) latest.set(id, row);
    }
    return [...latest.values()];
  }
}
