import type { Good, Port, Quote } from "../../model/instance.js";
import { MOST_MARKET_ROWS } from "../../model/limits.js";
import { counted, figure, printable, quoted } from "../../model/wording.js";
import { type DateOrder, momentOf } from "./dates.js";
import { type Columns, PORT_FIELDS } from "./headers.js";
import type { NumberReader } from "./numbers.js";
import { numberIn, type Register } from "./register.js";
import { type Cell, type Table, textOf } from "./table.js";

const QUOTE_FIELDS = ["ask", "bid", "supply", "demand"] as const;
type QuoteColumns = Record<(typeof QUOTE_FIELDS)[number], Float64Array>;

/** Fills the ports' markets, and any coordinates and weights that the table carries. */
export function readMarket(
  table: Table,
  numbers: NumberReader,
  ports: Register<Port>,
  goods: Register<Good>,
  columns: Columns,
): void {
  if (table.body.length > MOST_MARKET_ROWS) {
    throw table.fault(
      table.body[MOST_MARKET_ROWS],
      undefined,
      `the limit is ${figure(MOST_MARKET_ROWS)} market rows. Leave some out.`,
    );
  }
  settleSides(table, numbers, columns);
  const [portOf, goodOf] = [ports.indexIn(table, "port"), goods.indexIn(table, "good")];
  const values = numbers.read(QUOTE_FIELDS);
  const rowsByPort: Map<number, number>[] = [];
  const repeated = new Map<number, number[]>();
  for (const row of table.body) {
    const [port, good] = [portOf(row), goodOf(row)];
    rowsByPort[port] ??= new Map();
    const first = rowsByPort[port].get(good);
    if (first === undefined) rowsByPort[port].set(good, row);
    else if (!repeated.get(first)?.push(row)) repeated.set(first, [first, row]);
  }
  ports.takeFields(table, numbers, PORT_FIELDS, portOf);
  goods.takeFields(table, numbers, ["weight"], goodOf);

  const chosen = chooseAmongRepeats(table, values, [...repeated.values()]);
  ports.items.forEach((port, index) => {
    const entries = Array.from(rowsByPort[index] ?? [], ([good, first]) => {
      const row = chosen.get(first) ?? first;
      const quote: Quote = {};
      for (const field of QUOTE_FIELDS) {
        const value = numberIn(table, row, field, values[field]);
        if (value !== undefined) quote[field] = value;
      }
      return [goods.items[good].name, quote];
    });
    port.market = Object.fromEntries(entries);
  });
}

/** "Buy" may be the trader's purchase or the port's. A port asks more than it bids, so the prices can tell. */
function settleSides(table: Table, numbers: NumberReader, columns: Columns): void {
  const openSides = (["ask", "bid"] as const).filter((side) => !table.has(side));
  const vague = (["buy", "sell"] as const).filter((field) => table.has(field));
  if (openSides.length === 0) return;
  if (vague.length === 0) {
    if (openSides.length === 1) throw table.missingColumn(openSides[0]);
    if (!table.has("price")) throw table.missingColumn("ask");
    for (const side of openSides) table.rename("price", side);
    return;
  }
  if (openSides.length === 1 && vague.length === 1 && (columns.ask ?? columns.bid) !== undefined) {
    table.rename(vague[0], openSides[0]);
    return;
  }
  const [one, other] = [...vague, ...(["ask", "bid"] as const).filter((side) => table.has(side))];
  const prices = other ? numbers.read([one, other]) : undefined;
  const isAbove = (high: typeof one, low: typeof one): boolean =>
    table.body.some((row) => prices && prices[high][row] > prices[low][row] && prices[low][row] > 0);
  const [ask, bid] = isAbove(one, other) ? [one, other] : [other, one];
  const flags = (asks: typeof one, bids: typeof one): string =>
    `--column ask=${quoted(table.headerOf(asks ?? "ask"))} --column bid=${quoted(table.headerOf(bids ?? "bid"))}`;
  if (isAbove(ask, bid) === isAbove(bid, ask) || ask === "bid" || bid === "ask") {
    const problem = `${quoted(table.headerOf(one))} does not say whose side it takes, and the prices do not settle it.`;
    throw table.fault(
      undefined,
      undefined,
      `${problem} If it is what the trader pays, pass ${flags(one, other)}; if what the port pays, ${flags(other, one)}.`,
    );
  }
  table.warn(
    `${printable(table.grid.source)}: ${quoted(table.headerOf(ask))} is the higher price, so it was read as the ask (the trader pays), and ${quoted(table.headerOf(bid))} as the bid.`,
  );
  table.rename(ask, "ask");
  table.rename(bid, "bid");
}

/** For each port and good with several rows that disagree: its first row, and the latest one. */
function chooseAmongRepeats(table: Table, values: QuoteColumns, groups: readonly number[][]): Map<number, number> {
  const disagreement = (one: number, other: number) =>
    QUOTE_FIELDS.find((field) => !Object.is(values[field][one], values[field][other]));
  const clash = (one: number, other: number, remedy: string) => {
    const subject = (["good", "port"] as const).map((field) => quoted(textOf(table.cells(field)(one)))).join(" at ");
    return table.fault(
      Math.max(one, other),
      disagreement(one, other),
      `disagrees with row ${Math.min(one, other) + 1} about ${subject}. ${remedy}`,
    );
  };
  const disputed = groups.filter(([first, ...rest]) => rest.some((row) => disagreement(first, row)));
  if (disputed.length === 0) return new Map();
  if (!table.has("date")) {
    const [first, ...rest] = disputed[0];
    throw clash(
      first,
      rest.find((row) => disagreement(first, row)) as number,
      "Remove one, or add a date column so that the latest counts.",
    );
  }

  const [latest, ...rivals] = viableCalendars(table, disputed.flat()).map((momentAt) =>
    disputed.map((rows) => {
      const newest = rows.reduce((best, row) => (momentAt(row) > momentAt(best) ? row : best));
      const tied = rows.find((row) => momentAt(row) === momentAt(newest) && disagreement(row, newest));
      if (tied !== undefined) throw clash(newest, tied, "Both have the same date. Remove one.");
      return newest;
    }),
  );
  const unsure = latest.find((row, group) => rivals.some((rival) => disagreement(row, rival[group])));
  if (unsure !== undefined) {
    const problem = `${quoted(textOf(table.cells("date")(unsure)))} could have the day or the month first, which changes the latest price.`;
    throw table.fault(unsure, "date", `${problem} Write dates as 2024-12-31.`);
  }
  table.warn(
    `${printable(table.grid.source)}: took the latest row for ${counted(disputed.length, "pair")} of port and good with several dates.`,
  );
  return new Map(disputed.map(([first], group) => [first, latest[group]]));
}

/** The readings of the date column under which every date that matters, and as many others as can, makes sense. */
function viableCalendars(table: Table, rowsThatMatter: readonly number[]): ((row: number) => number)[] {
  const dateAt = table.cells("date");
  const distinct = [...new Set(table.body.map(dateAt))];
  const calendars = (["day first", "month first"] as DateOrder[]).map(
    (order) => new Map<Cell, number>(distinct.map((cell) => [cell, momentOf(cell, order)])),
  );
  const failures = calendars.map((moments) => [...moments.values()].filter(Number.isNaN).length);
  const viable = calendars.filter((_, index) => failures[index] === Math.min(...failures));
  const unread = rowsThatMatter.find((row) => viable.some((moments) => Number.isNaN(moments.get(dateAt(row)))));
  if (unread !== undefined)
    throw table.fault(unread, "date", `expected a date such as 2024-12-31, found ${quoted(textOf(dateAt(unread)))}.`);
  return viable.map((moments) => (row) => moments.get(dateAt(row)) as number);
}
