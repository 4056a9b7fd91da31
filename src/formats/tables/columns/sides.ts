import { quoted } from "../../../model/wording.js";
import { OpenChoice } from "../../table-options.js";
import { type Cell, textOf } from "../grid/cell.js";
import { truthIn } from "../grid/truths.js";
import { bareHeader, type Field } from "../headers.js";
import { phraseOf } from "../words.js";
import { sidedPairs } from "./loose-headers.js";
import { missingColumn } from "./missing-column.js";
import type { NumberReader } from "./numbers.js";
import { FEW_VALUES, type Table } from "./table.js";

export type Side = "ask" | "bid";

const SIDE_WORDS =
  /^(?:(asks?|sell|sells|selling|offers?|exports?|supply|wts|s|a)|bids?|buy|buys|buying|requests?|imports?|demand|wtb|b)(?:orders?)?$/;

/** The side that a cell names. True and false go by the header, as in `is_buy_order`. */
function sideIn(cell: Cell, header: string): Side | undefined {
  const word = SIDE_WORDS.exec(bareHeader(textOf(cell)));
  if (word) return word[1] ? "ask" : "bid";
  const [truth, asked] = [truthIn(cell), /^(?:is)?(?:(sell|ask)|buy|bid)(?:order)?$/.exec(bareHeader(header))];
  if (truth === undefined || !asked) return undefined;
  return truth === Boolean(asked[1]) ? "ask" : "bid";
}

/** Beside a single price, any column that holds nothing but sides makes the rows orders. */
export function findSideColumn(table: Table, isChosen: boolean): void {
  const { headers, columns } = table.frame;
  if (!table.has("price") && !isChosen) table.reassign("side");
  if (!table.has("price") || table.has("side")) return;
  const flags = (["bid", "buy", "sell", "ask"] as const).filter((field) => table.has(field));
  const candidates = [...table.unused(), ...(flags.length === 1 ? [table.columnOf.get(flags[0]) as number] : [])];
  const found = candidates.find((column) => {
    const values = columns[column].distinct(table.rows, FEW_VALUES);
    // Single letters could as well be grades.
    const isTelling = values.some((cell) => textOf(cell).length > 1 || truthIn(cell) !== undefined);
    return isTelling && values.every((cell) => sideIn(cell, headers[column]));
  });
  if (found === undefined) return;
  for (const field of flags) if (table.columnOf.get(field) === found) table.reassign(field);
  table.guess("side", found);
}

/** By row: the side of its order, or nothing if it is a plain quote. */
export function sidesOf(table: Table): (row: number) => Side | undefined {
  const hasPlainQuotes = table.has("ask") || table.has("bid");
  return table.column("side").memoized((cell, row) => {
    const side = sideIn(cell, table.headerOf("side"));
    if (side || (hasPlainQuotes && cell === undefined)) return side;
    const problem = `expected ask, sell, bid or buy, found ${quoted(textOf(cell))}. Correct it.`;
    throw new OpenChoice(table.fault(row, "side", problem), [
      { where: [`${table.headerOf("side")}!=${textOf(cell)}`] },
    ]);
  });
}

/** Leaves the table with `ask` and `bid`, or with `side` and `price`, and with no vague field. */
export function settleSides(table: Table, numbers: NumberReader): void {
  if (table.has("side")) settleOrders(table);
  else {
    if (table.has("order") && table.has("price") && !table.has("ask"))
      table.warn(
        'its rows are orders, but no column tells their side, so each price is both ask and bid. Name that column "side".',
      );
    settleQuotes(table, numbers);
    for (const field of ["price", "units", "order"] as const) table.reassign(field);
  }
  for (const field of ["buy", "sell", "buyUnits", "sellUnits"] as const) table.reassign(field);
}

function settleOrders(table: Table): void {
  if (!table.has("price")) throw missingColumn(table, "price");
  if (table.has("ask") || table.has("bid")) return;
  const size = (["supply", "volume"] as const).find((field) => table.has(field));
  if (table.has("units") || size === undefined) return;
  table.warn(`${quoted(table.headerOf(size))} was read as the units of each order.`);
  table.reassign(size, "units");
}

/** "Buy" may be the trader's purchase or the port's. A port asks more than it bids, so the prices can tell. */
function settleQuotes(table: Table, numbers: NumberReader): void {
  const { columns = {} } = table.reading.options;
  const openSides = (["ask", "bid"] as const).filter((side) => !table.has(side));
  const isEmpty = (field: Field): boolean => table.isEmpty(table.columnOf.get(field) as number);
  const vague = (["buy", "sell"] as const).filter((field) => table.has(field));
  vague.sort((a, b) => Number(isEmpty(a)) - Number(isEmpty(b)));
  if (openSides.length > 0 && (vague.length === 0 || (openSides.length === 2 && columns.price !== undefined))) {
    if (openSides.length === 1) throw missingColumn(table, openSides[0]);
    if (!table.has("price")) throw missingColumn(table, "price");
    const pairs = sidedPairs(table).filter(
      ({ ask }) => columns.price === undefined && /ask|bid|buy|sell/.test(phraseOf(ask)),
    );
    if (pairs.length > 0) {
      const [price, ask, bid] = [table.headerOf("price"), pairs[0].ask, pairs[0].bid].map(quoted);
      const problem = `the prices could be those under ${price}, or those under ${ask} and ${bid}. Say which.`;
      const choices = [...pairs, { price: table.headerOf("price") }];
      throw new OpenChoice(
        table.fault(undefined, undefined, problem),
        choices.map((columns) => ({ columns })),
      );
    }
    table.reassign("price", "ask", "bid");
  } else if (openSides.length === 1 && vague.length === 1 && (columns.ask ?? columns.bid) !== undefined) {
    table.reassign(vague[0], openSides[0]);
  } else if (openSides.length > 0) {
    const [ask, bid] = askAndBid(table, numbers, [
      ...vague,
      ...(["ask", "bid"] as const).filter((side) => table.has(side)),
    ]);
    table.reassign(ask, "ask");
    table.reassign(bid, "bid");
  }
  // "Buy quantity" limits whichever side the buy price turned out to be.
  for (const [side, limit] of [
    ["ask", "supply"],
    ["bid", "demand"],
  ] as const) {
    const word = /buy|sell/.exec(phraseOf(table.headerOf(side)))?.[0];
    if (word && !table.has(limit)) table.reassign(word === "buy" ? "buyUnits" : "sellUnits", limit);
  }
}

function askAndBid(table: Table, numbers: NumberReader, [one, other]: Field[]): [Field, Field] {
  const prices = other ? numbers.read([one, other]) : undefined;
  const isAbove = (high: Field, low: Field): boolean =>
    table.rows.some((row) => prices && prices[high](row) > prices[low](row) && prices[low](row) > 0);
  const [ask, bid] = isAbove(one, other) ? [one, other] : [other, one];
  if (isAbove(ask, bid) !== isAbove(bid, ask) && ask !== "bid" && bid !== "ask") {
    const [asks, bids] = [ask, bid].map((field) => quoted(table.headerOf(field)));
    table.warn(`${asks} is the higher price, so it was read as the ask (the trader pays), and ${bids} as the bid.`);
    return [ask, bid];
  }
  const readings = [
    [one, other],
    [other, one],
  ].map(([asks, bids]) => ({
    ask: table.headerOf(asks ?? "ask"),
    bid: table.headerOf(bids ?? "bid"),
  }));
  const problem =
    `${quoted(table.headerOf(one))} does not say whose side it takes, and the prices do not settle it. ` +
    "The ask is what the trader pays, and the bid what the port pays.";
  const lead = table.rows.reduce((sum, row) => {
    const [high, low] = prices ? [prices[one](row), prices[other](row)] : [];
    return high && low ? sum + Math.sign(high - low) : sum;
  }, 0);
  const filled = [one, other].filter((field) => field && !table.isEmpty(table.columnOf.get(field) as number));
  const remedies =
    filled.length === 1
      ? [{ columns: { price: table.headerOf(filled[0]) } }]
      : readings.map((columns) => ({ columns }));
  throw new OpenChoice(table.fault(undefined, undefined, problem), lead < 0 ? remedies.reverse() : remedies);
}
