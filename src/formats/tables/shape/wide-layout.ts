import { foldName } from "../../../model/names.js";
import type { TableOptions } from "../../table-options.js";
import { columnCalled, rolesIn } from "../columns/roles.js";
import { areNumeric, isBlank, isNumeric, isVoid, textOf } from "../grid/cell.js";
import { type Field, PRICE_FIELDS, QUOTE_FIELDS } from "../headers.js";
import { phraseOf, wordsOf } from "../words.js";
import { isTagRow } from "./frame.js";
import type { Head } from "./long.js";

/** A column of figures for one port, or for one good. */
export interface NamedColumn {
  readonly column: number;
  readonly name: string;
  /** The part of its header that says which figure, such as "Ask". */
  readonly label: string;
  readonly field: Field;
  /** Wholesale or retail, if the label says which. */
  readonly priceType?: string;
}

/** A market with ports along one edge and goods along the other. */
export interface WideLayout {
  /** The last row of the header, among the filled rows. */
  readonly header: number;
  readonly headers: readonly string[];
  /** The column that names the rows, and what its header says they are. */
  readonly key: number;
  readonly keyField: "port" | "good" | undefined;
  readonly named: readonly NamedColumn[];
}

/** A header made of these alone names a figure about the row, and no port or good. */
const GENERAL_WORDS = new Set(
  `total totals sum average avg mean median modal min max minimum maximum low high lowest highest best base standard std
  dev deviation price prices cost value profit margin spread diff difference change ratio roi per unit id no nr index rank
  level tier code count qty quantity amount size buy sell retail wholesale current last previous old new open close
  notes note comment comments unnamed kg lb g ton tonne raw usd eur gbp`.split(/\s+/),
);

/** No port or good has one of these in its name. */
const FIGURE_WORDS =
  `id price prices distance quantity qty wholesale retail percent pct rate lat latitude lon lng longitude
  total volume weight population elevation altitude zip postcode code number count index rating score year month tax fee
  wage wages salary margin profit change inhabitants phone rank km height temperature rainfall capacity sold units`.split(
    /\s+/,
  );

function isGeneral(header: string): boolean {
  const words = wordsOf(header);
  return words.length > 0 ? words[0] === "per" || words.every((word) => GENERAL_WORDS.has(word)) : !/\d/.test(header);
}

function hasFigureWord(header: string): boolean {
  return wordsOf(header).some((word) => FIGURE_WORDS.includes(word));
}

/** Columns for years, months or days are a history, and no ports. */
const PERIOD =
  /^((19|20)\d\d([-/. ].*)?|\d\d?[-/.]\d\d?[-/.]\d+|(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|tember|ober|ember)?([- ]\d+)?|(day|week) ?\d+)$/i;
const ROWS_TRIED = 12;

/** The layouts in which headers say which price they hold: `Alpha-Ask`, or `Alpha` above `Ask`. */
export function labelledLayout(head: Head, options: TableOptions): WideLayout | undefined {
  return firstLayout(head, options, (index, headers, fieldOf) => {
    const inOne = headers.flatMap((header, column) => splitHeader(header, column, fieldOf) ?? []);
    if (priceColumns(inOne).length > 1) return { headers, named: inOne };
    const upper = headers.map((_, column) => textOf(head[index - 1]?.[column]));
    const [named = []] = [pairUp(upper, headers, fieldOf, "names"), pairUp(upper, headers, fieldOf, "labels")].filter(
      (columns) => namesWithPrices(columns) > 1,
    );
    const joined = headers.map((header, column) => header || upper[column]);
    for (const { column, name, label } of named) joined[column] = `${name} ${label}`;
    return { headers: joined, named };
  });
}

/** The layout in which a header is a bare name, and its column holds one price for both sides. */
export function plainLayout(head: Head, options: TableOptions): WideLayout | undefined {
  return firstLayout(head, options, (_, headers, fieldOf) => {
    const named = headers.flatMap((header, column): NamedColumn[] => {
      const split = splitHeader(header, column, fieldOf);
      if (split && headers.includes(split.name)) return [split];
      const field = fieldOf(header);
      // A port may well be called Harbour or Depot.
      const isName =
        !isGeneral(header) && !hasFigureWord(header) && (field === undefined || field === "port" || field === "good");
      return isName ? [{ column, name: header, label: "price", field: "price" }] : [];
    });
    return { headers, named };
  });
}

type FieldOf = (header: string) => Field | undefined;
type Proposal = (index: number, headers: string[], fieldOf: FieldOf) => Pick<WideLayout, "headers" | "named">;

function firstLayout(head: Head, options: TableOptions, propose: Proposal): WideLayout | undefined {
  const known = new Map<string, Field | undefined>();
  const fieldOf: FieldOf = (header) => {
    if (!known.has(header)) known.set(header, rolesIn([header], "market", options).fields[0]);
    return known.get(header);
  };
  for (const [index, row] of head.slice(0, ROWS_TRIED).entries()) {
    const body = head
      .slice(index + 1)
      .filter((cells) => cells.filter((cell) => !isBlank(cell)).length > 1 && !isTagRow(cells));
    const width = Math.max(row.length, ...body.map((cells) => cells.length));
    const cellsIn = (column: number) => body.map((cells) => cells[column]);
    const written = Array.from({ length: width }, (_, column) => textOf(row[column]));
    const { headers, named: proposed } = propose(index, written, fieldOf);
    const isText = headers.map((_, column) => !areNumeric(cellsIn(column)));
    const isConstant = (column: number) => body.length > 1 && new Set(cellsIn(column)).size === 1;
    const key = keyAmong(headers, isText, isConstant, options);
    const ignored = (options.ignoreColumns ?? []).map((header) => columnCalled(header, headers));
    const named = proposed.filter(({ column }) => column !== key.key && !isText[column] && !ignored.includes(column));
    const hasFigures = (column: number): boolean => !isText[column] && !cellsIn(column).every(isVoid);
    const unheaded = headers.filter((header, column) => header === "" && column > key.key && hasFigures(column));
    const isData = key.keyField === undefined && named.some(({ name }) => isNumeric(name));
    const isSeries = named.every(({ name }) => PERIOD.test(name));
    if (key.key < 0 || isSeries || isData || priceColumns(named).length < 2 || 4 * unheaded.length > named.length)
      continue;
    if (named.some(({ column }) => hasFigures(column))) return { header: index, headers, ...key, named };
  }
  return undefined;
}

function keyAmong(
  headers: readonly string[],
  isText: readonly boolean[],
  isConstant: (column: number) => boolean,
  options: TableOptions,
) {
  // "Name" does not say of what, and in a corner such as "Good / Port" the rows come first.
  const plain = headers.map((header, column) => {
    const isChosen = Object.values(options.columns ?? {}).some((chosen) => columnCalled(chosen, [header]) === 0);
    if (isChosen) return header;
    return (column > 0 && !isText[column]) || phraseOf(header) === "name" ? "" : header.replace(/\s*[\\/].*/, "");
  });
  const { fields } = rolesIn(plain, "market", options);
  const wanted = options.rows ? [options.rows === "ports" ? "port" : "good"] : ["good", "port"];
  const keyField = wanted.find((field) => fields.includes(field as Field)) as WideLayout["keyField"];
  if (keyField) return { key: fields.indexOf(keyField), keyField };
  const key = isText.findIndex((is, column) => is && fields[column] !== "date" && !isConstant(column));
  return { key, keyField };
}

function priceColumns(columns: readonly NamedColumn[]): NamedColumn[] {
  return columns.filter(({ field }) => PRICE_FIELDS.includes(field));
}

function namesWithPrices(columns: readonly NamedColumn[]): number {
  return new Set(priceColumns(columns).map(({ name }) => foldName(name))).size;
}

function labelled(column: number, name: string, label: string, fieldOf: FieldOf): NamedColumn | undefined {
  const field = fieldOf(label);
  return field && QUOTE_FIELDS.includes(field) && !isGeneral(name) ? { column, name, label, field } : undefined;
}

/** `AI1-AskPrice`, `Alpha (buy)` or `Buy at Alpha`, with the longest label that makes sense. */
function splitHeader(header: string, column: number, fieldOf: FieldOf): NamedColumn | undefined {
  const unwrapped = (part: string): string => part.replace(/^[([](.*)[)\]]$/, "$1");
  const cuts = [...header.slice(0, 200).matchAll(/[\s_:./|-]+|(?=[([])/g)].map(({ 0: gap, index }) => [
    header.slice(0, index),
    unwrapped(header.slice(index + gap.length)),
  ]);
  const labelFirst = cuts.filter(([label]) => !/[([]/.test(label)).map(([label, name]) => [name, label]);
  for (const [name, label] of [...cuts, ...labelFirst.reverse()]) {
    const found = labelled(column, name, label, fieldOf);
    if (found) return found;
  }
  for (const [name, label] of [...labelFirst, ...cuts]) {
    const priceType = /^(wholesale|retail)( price)?$/.exec(phraseOf(label))?.[1];
    const isPath = header.startsWith(`${label}.`) && /\bprices?$/.test(phraseOf(label));
    if ((priceType || isPath) && !isGeneral(name) && !hasFigureWord(name))
      return { column, name, label: "price", field: "price", priceType };
  }
  return undefined;
}

/** Two header rows. A cell of the upper one stands for the empty cells to its right, as a merged cell does. */
function pairUp(upper: string[], lower: string[], fieldOf: FieldOf, above: "names" | "labels"): NamedColumn[] {
  let current = "";
  return lower.flatMap((header, column) => {
    current = upper[column] || current;
    const [name, label] = above === "names" ? [current, header] : [header, current];
    return labelled(column, name, label, fieldOf) ?? [];
  });
}
