import { unitIn } from "../../masses.js";
import { areNumeric, type Cell, textOf } from "../grid/cell.js";
import { isDate } from "../grid/dates.js";
import { type Field, PRICE_FIELDS } from "../headers.js";
import { phraseOf } from "../words.js";
import type { Table } from "./table.js";

interface Likeness {
  /** Matched against a header's words. A column is taken for the field if it alone matches. */
  readonly sure?: RegExp;
  /** Such a column is only suggested. */
  readonly likely?: RegExp;
  fits(cells: readonly Cell[]): boolean;
}

const isText = (cells: readonly Cell[]): boolean => !areNumeric(cells) && !cells.every(isDate);
const having = (words: string, unless = "$^"): RegExp => new RegExp(`^(?!.*\\b(${unless})\\b).*\\b(${words})\\b`);
const sided = (side: string): Likeness => ({
  sure: new RegExp(`^(?=.*\\b(${side})\\b).*\\bprice\\b`),
  fits: areNumeric,
});
const PRICE: Likeness = {
  sure: /\bprices?\b/,
  likely: /wholesale|retail|cost|value|rate|\b(ask|bid|buy|sell|purchase|sale)/,
  fits: areNumeric,
};
const NO_STOCK = "bracket|level|price|low|high|average|status|value";
const NO_NAME = "category|group|class|size|date|url|link|count|status|note|notes";

const LIKENESSES: Partial<Record<Field, Likeness>> = {
  buy: sided("buy|buying|purchase"),
  sell: sided("sell|selling|sale"),
  ask: sided("ask"),
  bid: sided("bid"),
  price: PRICE,
  date: {
    sure: having("date|period|updated|update|reported|timestamp", "expir\\w*|until|end"),
    fits: (cells) => cells.every(isDate),
  },
  unit: { sure: /\b(unit|uom)$/, fits: isText },
  currency: { sure: /\bcurrency\b/, fits: isText },
  lat: { sure: having("lat|latitude"), fits: areNumeric },
  lon: { sure: having("lon|lng|longitude"), fits: areNumeric },
  supply: { sure: having("supply|stock", NO_STOCK), fits: areNumeric },
  demand: { sure: having("demand", NO_STOCK), fits: areNumeric },
  port: {
    sure: having("market|port|station|store|shop|terminal", `${NO_NAME}|type|kind|brand`),
    likely: /market|port|station|store|town|city|municipality|province|district|county|state|place|location|country/,
    fits: isText,
  },
  good: {
    sure: having("product|commodity|item|good|fuel|crop", `${NO_NAME}|type|kind`),
    likely: having("variety|species|type|name|kind|item|good|commodity|product|desc\\w*", NO_NAME),
    fits: isText,
  },
  reward: { likely: /price|rate|freight|fee|amount|value|income/, fits: areNumeric },
  time: { likely: /time|distance|hours|days/, fits: areNumeric },
};

const FEW_CELLS = 5;
/** In words. */
const LONGEST_HEADER = 8;
const SAMPLE_ROWS = 1000;
const NUMBERING = /^(id|code)\b|\b(id|no|nr|code|index|idx)$/;
const PACKAGE =
  /\b(bag|sack|box|crate|carton|bin|bunch|bundle|tray|barrel|bushel|pallet|dozen|each|piece|head|tub|drum|jar|bottle|case|bale|litre|liter|gallon)(s|es)?\b/i;

export function wordsAbove(table: Table, column: number): string {
  return phraseOf(table.frame.headers[column]);
}

function samplesOf(table: Table, column: number, most?: number): Cell[] {
  return table.frame.columns[column].distinct(table.rows.subarray(0, SAMPLE_ROWS), most);
}

export function holdsPrices(table: Table, column: number): boolean {
  return (
    /price|wholesale|retail|cost|value|^(mostly )?(low|high)$/.test(wordsAbove(table, column)) &&
    samplesOf(table, column, FEW_CELLS).every((cell) => /^\W*\d/.test(textOf(cell)))
  );
}

/** A column that could hold a field. Its header says so surely (0), likely (1), or not at all (2). */
export interface Candidate {
  readonly column: number;
  readonly header: string;
  readonly doubt: number;
}

/** The overlooked columns that could hold a field, the likeliest first. */
export function candidatesFor(table: Table, field: Field): Candidate[] {
  const { sure, likely, fits } = LIKENESSES[field] ?? { fits: isText };
  const isName = field === "port" || field === "good";
  // Where nothing else names the good, its variety may.
  const variety = field === "good" ? (table.columnOf.get("variety") ?? []) : [];
  const candidates = [variety, table.overlooked()].flat().flatMap((column) => {
    const [words, cells] = [wordsAbove(table, column), samplesOf(table, column)];
    const isSentence = words.split(" ").length > LONGEST_HEADER;
    const doubt = isSentence ? 2 : [sure, likely, /^/].findIndex((pattern) => pattern?.test(words));
    // A number may stand for a name, but is a last resort.
    const isNumbering = NUMBERING.test(words);
    if (cells.length === 0 || (isNumbering ? !isName || doubt > 0 : !fits(cells))) return [];
    if (isName && doubt === 2 && cells.length === 1) return [];
    const filled = table.rows
      .subarray(0, SAMPLE_ROWS)
      .filter((row) => table.frame.columns[column].at(row) !== undefined);
    return [
      {
        column,
        header: table.frame.headers[column],
        doubt: isNumbering ? 1 : doubt,
        filled: isName ? filled.length : 0,
      },
    ];
  });
  // Where headers tell nothing, a port more often stands before its good.
  const order = (a: Candidate, b: Candidate) => (field === "good" && a.doubt === 2 ? b.column - a.column : 0);
  return candidates.sort((a, b) => a.doubt - b.doubt || b.filled - a.filled || order(a, b));
}

const SIDE_WORDS = [/\b(ask|buy|buying|purchase|high)\b/, /\b(bid|sell|selling|sale|low)\b/];
const NO_PRICE = /\b(quantity|qty|units|volume|amount|amt|count|orders|tax|size|stock|percentile|deviation)\b/;

/** The overlooked columns of prices that could be the two sides, in each order that could be right. Those alike but for the side go together. */
export function sidedPairs(table: Table): { ask: string; bid: string }[] {
  const headers = candidatesFor(table, "price").flatMap(({ header, doubt }) =>
    doubt < 2 && !NO_PRICE.test(phraseOf(header)) ? header : [],
  );
  const [ones, others] = SIDE_WORDS.map((side) => headers.filter((header) => side.test(phraseOf(header))));
  const stemOf = (header: string, side: number): string => phraseOf(header).replace(SIDE_WORDS[side], "");
  const isRange = (header: string): boolean =>
    !/\b(ask|bid|buy|buying|purchase|sell|selling|sale)\b/.test(phraseOf(header));
  const all = ones.flatMap((ask) =>
    others.filter((bid) => bid !== ask && isRange(bid) === isRange(ask)).map((bid) => ({ ask, bid })),
  );
  const alike = all.filter(({ ask, bid }) => stemOf(ask, 0) === stemOf(bid, 1));
  return (alike.length > 0 ? alike : all).flatMap(({ ask, bid }) => [
    { ask, bid },
    ...(isRange(ask) ? [] : [{ ask: bid, bid: ask }]),
  ]);
}

/** Takes a header such as `current_price_per_kg` or `date_reported` for its field, if no other could be it. */
export function takeLooseHeaders(table: Table): void {
  const only = (field: Field, mostDoubt = 0): number | undefined => {
    const found = table.has(field) ? [] : candidatesFor(table, field).filter(({ doubt }) => doubt <= mostDoubt);
    return found.length === 1 ? found[0].column : undefined;
  };
  const take = (field: Field, column: number | undefined): void => {
    if (column !== undefined) table.guess(field, column);
  };
  const takeBoth = (...pair: [Field, Field]): void => {
    const fields = pair.filter((field) => !table.has(field));
    const columns = fields.map((field) => only(field));
    if (columns.includes(undefined) || columns[0] === columns[1]) return;
    for (const [index, field] of fields.entries()) take(field, columns[index]);
  };
  const lacksPrices = () => !PRICE_FIELDS.some((field) => table.has(field));
  takeBoth("lat", "lon");
  if (!table.frame.fixed && !table.known) {
    if (lacksPrices()) takeBoth("ask", "bid");
    if (lacksPrices()) takeBoth("buy", "sell");
    if (lacksPrices() && sidedPairs(table).length === 0) take("price", only("price"));
    for (const field of ["unit", "currency", "supply", "demand", "port", "good"] as const) take(field, only(field));
  }
  // Dates and units show in the cells, under any header.
  const date = only("date") ?? only("date", 2);
  if (date !== undefined && !/expir|until|\b(end|due|deadline|by|buy|sell|ask|bid)\b/.test(wordsAbove(table, date)))
    take("date", date);
  if (table.has("unit") || table.has("pack") || !table.has("good")) return;
  const units = candidatesFor(table, "unit").find(({ column }) => {
    const texts = samplesOf(table, column, FEW_CELLS).map(textOf);
    return texts.length > 1 && texts.every((text) => unitIn(text).grams || (PACKAGE.test(text) && text.length < 30));
  });
  take("unit", units?.column);
}

/** The column that dates one side's prices: its header has their side's word, and as many of their others as any. */
export function dateColumnOf(table: Table, side: "ask" | "bid"): number | undefined {
  const words = phraseOf(table.headerOf(side)).split(" ");
  const sides = [side, ...words.filter((word) => /^(buy|buying|purchase|sell|selling|sale)$/.test(word))];
  const shared = ({ header }: Candidate, among: string[]) =>
    among.filter((word) => phraseOf(header).split(" ").includes(word)).length;
  const dates = candidatesFor(table, "date").filter((one) => shared(one, sides) > 0 && !/expir/i.test(one.header));
  return dates.sort((a, b) => shared(b, words) - shared(a, words))[0]?.column;
}
