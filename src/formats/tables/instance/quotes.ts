import type { Order, Quote } from "../../../model/instance.js";
import { counted, figure, quoted } from "../../../model/wording.js";
import { type NumberReader, type Numbers, numberAt } from "../columns/numbers.js";
import type { Side } from "../columns/sides.js";
import type { Table } from "../columns/table.js";
import { bareHeader, type Field } from "../headers.js";
import type { OneCurrency } from "../rows/currency.js";
import { rounded } from "./goods.js";

const FIGURES = ["ask", "bid", "supply", "demand", "price", "units", "impact", "lot"] as const;
type Figure = (typeof FIGURES)[number];
const LIMITS = { ask: "supply", bid: "demand" } as const;

/** Makes quotes and orders of a market's rows, in each good's own unit. */
export class QuoteReader {
  private readonly numbers: Record<Figure, Numbers>;
  private readonly present: Figure[];
  private readonly checkCurrency: Record<"ask" | "bid" | "price", (row: number) => void>;
  private readonly isOwnHeader = new Map<string, boolean>();
  private readonly hasImpact: boolean;
  private readonly zeros = { untraded: 0, free: 0, firstFree: 0 };
  private readonly hasOrders: boolean;
  /** By reason: the cells that could not be used, and the first of them. */
  private readonly unusable = new Map<string, { count: number; row: number; field: Figure }>();

  constructor(
    private readonly table: Table,
    numbers: NumberReader,
    private readonly sizeOf: (row: number) => number,
    currency: OneCurrency,
    private readonly zeroPrice: "free" | "none" | undefined,
  ) {
    this.numbers = numbers.read(FIGURES);
    this.present = FIGURES.filter((field) => table.has(field));
    this.hasImpact = table.has("impact") || table.has("lot");
    this.hasOrders = table.has("side");
    const watch = (field: Field) => currency.watch(table, field);
    this.checkCurrency = { ask: watch("ask"), bid: watch("bid"), price: watch("price") };
  }

  readonly disagreement = (one: number, other: number): Field | undefined => {
    const differing = this.present.find((field) => {
      const numbers = this.numbers[field];
      return !Object.is(this.converted(numbers(one), one, field), this.converted(numbers(other), other, field));
    });
    const currencies = this.table.column("currency");
    return differing ?? (currencies.codeAt(one) === currencies.codeAt(other) ? undefined : "currency");
  };

  quoteAt(row: number): Quote {
    const { numbers } = this;
    const ask = this.priceAt(row, "ask", numbers.ask);
    const bid = this.priceAt(row, "bid", numbers.bid);
    const supply = this.figureAt(row, "supply", numbers.supply);
    const demand = this.figureAt(row, "demand", numbers.demand);
    const quote = quoteOf(ask, bid, supply, demand);
    if (this.hasOrders) this.noteUnusable(row, ["price", "units"], "an order needs a side");
    return this.hasImpact ? this.withImpact(quote, row) : quote;
  }

  /** Nothing if the row has no price. */
  orderAt(row: number, side: Side): Order | undefined {
    const { numbers } = this;
    const size = this.isFilled(row, "units") ? "units" : LIMITS[side];
    const price = this.priceAt(row, "price", numbers.price);
    const units = this.figureAt(row, size, numbers[size]);
    const others = this.present.filter((field) => field !== "price" && field !== size);
    this.noteUnusable(row, others, "a row with a side is an order, which has only a price and units");
    if (!this.isFilled(row, "price")) this.noteUnusable(row, [size], "an order needs a price");
    if (price === undefined) return undefined;
    if (units === undefined) return { price };
    if (!Number.isInteger(units)) this.noteUnusable(row, [size], "an order's units are rounded down to whole ones");
    return { price, units: Math.floor(units) };
  }

  /** Adds a side's orders to a quote, which must have no single price for that side. */
  withBook(quote: Quote, side: Side, orders: Order[], row: number): Quote {
    const single = [side, LIMITS[side]].find((field) => field in quote);
    if (single)
      throw this.table.fault(
        row,
        "side",
        `is an order, and another row gives this good's ${single} here. Keep one or the other.`,
      );
    return { ...quote, [`${side}s`]: orders };
  }

  report(): void {
    const { table, zeros } = this;
    for (const [why, { count, row, field }] of this.unusable) {
      const more = count > 1 ? ` (and ${counted(count - 1, "more such cell")})` : "";
      table.reading.warn(table.fault(row, field, `is not used as it stands${more}: ${why}.`).message);
    }
    if (zeros.untraded > 0) {
      const why = `they mean that a good is not traded${this.zeroPrice ? "" : ". If it is free, pass --zero-price free"}`;
      const what = `${counted(zeros.untraded, "price")} of 0 in ${table.source}`;
      if (this.zeroPrice || table.known) table.reading.omit(what, why);
      else table.reading.omitAndWarn(what, why);
    }
    if (zeros.free === 0 || this.zeroPrice) return;
    const [good, port] = (["good", "port"] as const).map((field) => quoted(table.textAt(zeros.firstFree, field)));
    const more = zeros.free > 1 ? ` (and ${figure(zeros.free - 1)} more)` : "";
    table.warn(
      `${good} is free at ${port}${more}, since its ask is 0. If 0 means not for sale, pass --zero-price none.`,
    );
  }

  private isFilled(row: number, field: Figure): boolean {
    return !Number.isNaN(this.numbers[field](row));
  }

  private noteUnusable(row: number, fields: readonly Figure[], why: string): void {
    for (const field of fields.filter((field) => this.isFilled(row, field))) {
      const cells = this.unusable.get(why) ?? { count: 0, row, field };
      cells.count++;
      this.unusable.set(why, cells);
    }
  }

  private withImpact(quote: Quote, row: number): Quote {
    const [impact, lot] = [
      this.figureAt(row, "impact", this.numbers.impact),
      this.figureAt(row, "lot", this.numbers.lot),
    ];
    if (impact !== undefined && impact >= 1)
      throw this.table.fault(row, "impact", `is ${figure(impact)}. Give a share below 1, such as 0.02 or 2%.`);
    if (lot !== undefined && (lot < 1 || !Number.isInteger(lot)))
      throw this.table.fault(row, "lot", `is ${figure(lot)}. Give a whole number of 1 or more.`);
    return { ...quote, ...(impact !== undefined && { impact }), ...(lot !== undefined && { lot }) };
  }

  private converted(value: number, row: number, field: Figure): number {
    const size = this.sizeOf(row);
    if (size === 1 || field === "impact") return value;
    return rounded(field === "ask" || field === "bid" || field === "price" ? value / size : value * size);
  }

  private figureAt(row: number, field: Figure, numbers: Numbers): number | undefined {
    const value = numberAt(this.table, row, field, numbers);
    return value === undefined ? undefined : this.converted(value, row, field);
  }

  private priceAt(row: number, field: "ask" | "bid" | "price", numbers: Numbers): number | undefined {
    const price = this.figureAt(row, field, numbers);
    if (price) this.checkCurrency[field](row);
    if (price !== 0) return price;
    const { reading, columnOf } = this.table;
    reading.hasZeroPrices = true;
    if (this.zeroPrice ? this.zeroPrice === "none" : !this.standsUnderOwnHeader(row, field)) {
      const wasCountedAsAsk = field === "bid" && columnOf.get("bid") === columnOf.get("ask");
      if (!wasCountedAsAsk) this.zeros.untraded++;
      return undefined;
    }
    if (field === "ask" && this.zeros.free++ === 0) this.zeros.firstFree = row;
    return 0;
  }

  /** Only in our own tables is 0 a price like any other. */
  private standsUnderOwnHeader(row: number, field: Field): boolean {
    const header = this.table.headerAbove(row, field);
    const isOwn =
      this.isOwnHeader.get(field + header) ?? (field !== "price" && !this.table.known && bareHeader(header) === field);
    this.isOwnHeader.set(field + header, isOwn);
    return isOwn;
  }
}

/** The usual quotes are literals, which take a third less memory than objects that grow a field at a time. */
function quoteOf(ask?: number, bid?: number, supply?: number, demand?: number): Quote {
  if (ask !== undefined && bid === undefined && demand === undefined)
    return supply === undefined ? { ask } : { ask, supply };
  if (bid !== undefined && ask === undefined && supply === undefined)
    return demand === undefined ? { bid } : { bid, demand };
  const quote: Quote = {};
  if (ask !== undefined) quote.ask = ask;
  if (bid !== undefined) quote.bid = bid;
  if (supply !== undefined) quote.supply = supply;
  if (demand !== undefined) quote.demand = demand;
  return quote;
}
