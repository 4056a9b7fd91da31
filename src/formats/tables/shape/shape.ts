import { foldName } from "../../../model/names.js";
import { listed, printable, quoted } from "../../../model/wording.js";
import { numberIn } from "../../numerals.js";
import { OpenChoice, type TableOptions } from "../../table-options.js";
import { columnCalled, rolesIn } from "../columns/roles.js";
import { areNumeric, isBlank, textOf } from "../grid/cell.js";
import type { Grid } from "../grid/grid.js";
import {
  bareHeader,
  COORDINATES,
  type Columns,
  GOOD_FIELDS,
  PRICE_FIELDS,
  type TableName,
  usualField,
} from "../headers.js";
import type { Reading } from "../reading.js";
import { phraseOf } from "../words.js";
import type { Frame } from "./frame.js";
import { findHeader, type Head, type Header, longFrame } from "./long.js";
import { unpivot } from "./unpivot.js";
import { labelledLayout, plainLayout, type WideLayout } from "./wide-layout.js";

/** How a market table is laid out, as far as its first rows tell. */
export type MarketShape =
  | { readonly kind: "long" | "one port" | "unknown"; readonly header: Header }
  | { readonly kind: "wide"; readonly layout: WideLayout };

/** The folded names that the other tables hold. */
export type KnownNames = Record<"port" | "good", ReadonlySet<string>>;

export function marketShape(head: Head, options: TableOptions): MarketShape {
  const header = findHeader(head, "market", options);
  const prices = header.fields.filter((field) => field && PRICE_FIELDS.includes(field));
  const hasOwnPrices = prices.length > 0 && new Set(prices).size === prices.length && !options.rows;
  if (header.isComplete && prices.length > 0 && !options.rows) return { kind: "long", header };
  const isOnePort = hasOwnPrices && header.fields.includes("good");
  const mayHaveSecondHeader = isOnePort && isBlank(head[header.index + 1]?.[header.fields.indexOf("good")]);
  const mayBeWide = options.rows || mayHaveSecondHeader || !(isOnePort || hasTwoColumnsOfNames(head, header));
  const layout =
    mayBeWide && (labelledLayout(head, options) ?? (hasOwnPrices ? undefined : plainLayout(head, options)));
  if (layout && (options.rows || hasRowForEachName(head, layout, options))) return { kind: "wide", layout };
  return { kind: header.isComplete ? "long" : isOnePort ? "one port" : "unknown", header };
}

function hasTwoColumnsOfNames(head: Head, { index, fields }: Header): boolean {
  return (["port", "good"] as const).every((key) => {
    const column = fields.indexOf(key);
    const isUsual = usualField(bareHeader(textOf(head[index]?.[column])), "market") === key;
    return isUsual && !areNumeric(head.slice(index + 1).map((cells) => cells[column]));
  });
}

/** Where names repeat and another column of text tells their rows apart, that one holds the other names. */
function hasRowForEachName(head: Head, { header, headers, key }: WideLayout, options: TableOptions): boolean {
  const { fields } = rolesIn(headers, "market", options);
  const rows = head.slice(header + 1).filter((cells) => !isBlank(cells[key]));
  const countWith = (column: number) => new Set(rows.map((cells) => `${cells[key]}\n${cells[column]}`)).size;
  return headers.every((_, column) => {
    const isOtherText =
      [undefined, "port", "good"].includes(fields[column]) && !areNumeric(rows.map((cells) => cells[column]));
    return !isOtherText || countWith(column) < 1.2 * countWith(key);
  });
}

export function marketFrame(grid: Grid, names: KnownNames, reading: Reading): Frame {
  const shape = marketShape(grid.head, reading.options);
  if (shape.kind !== "wide") return longFrame(grid, shape.header, "market", reading);
  if (!reading.options.rows) checkUncontested(grid, shape.layout, reading.options);
  const rowField = rowFieldOf(grid, shape.layout, names, reading.options);
  const frame = unpivot(grid, shape.layout, rowField === "port" ? ["port", "good"] : ["good", "port"], reading);
  const across = [...new Set(shape.layout.named.map(({ name }) => quoted(name)))];
  reading.warn(`${printable(grid.source)}: read as ${frame.shape}: ${listed(across)}.`);
  return frame;
}

/** Where bare names stand over the figures, a column that says "price" speaks against taking those for prices. */
function checkUncontested({ head, source }: Grid, { header, headers, named }: WideLayout, options: TableOptions): void {
  if (!named.every(({ column, name }) => headers[column] === name)) return;
  const ignored = (options.ignoreColumns ?? []).map((ignored) => columnCalled(ignored, headers));
  const rivals = headers.filter((text, column) => {
    const cells = head.slice(header + 1).map((cells) => cells[column]);
    const isUnused = !ignored.includes(column) && !named.some((other) => other.column === column);
    return isUnused && /\bprices?\b/.test(phraseOf(text)) && areNumeric(cells) && !cells.every(isBlank);
  });
  if (rivals.length === 0) return;
  const names = listed(
    named.map(({ name }) => quoted(name)),
    3,
  );
  const problem = `the prices could be those under ${quoted(rivals[0])}, or those under ${names}. Say which.`;
  const remedies = [...rivals.map((price) => ({ columns: { price } })), { ignoreColumns: rivals }];
  throw new OpenChoice({ place: printable(source), problem }, remedies);
}

function rowFieldOf(grid: Grid, layout: WideLayout, names: KnownNames, options: TableOptions): "port" | "good" {
  if (options.rows) return options.rows === "ports" ? "port" : "good";
  if (layout.keyField) return layout.keyField;
  const { fields } = rolesIn(layout.headers, "market", options);
  if (COORDINATES.some((field) => fields.includes(field))) return "port";
  if (GOOD_FIELDS.some((field) => fields.includes(field))) return "good";
  const down = grid.head.slice(layout.header + 1).map((cells) => textOf(cells[layout.key]));
  const across = layout.named.map(({ name }) => name);
  const known = (list: string[], kind: keyof KnownNames) =>
    list.filter((name) => names[kind].has(foldName(name))).length;
  const lead = known(down, "port") + known(across, "good") - known(down, "good") - known(across, "port");
  if (lead !== 0) return lead > 0 ? "port" : "good";
  const problem =
    `has no market table, unless it is a grid of prices. Its rows are ${down.slice(0, 3).map(quoted).join(", ")} and so on. ` +
    "Say whether those are goods or ports.";
  const remedies: TableOptions[] = [{ rows: "goods" }, { rows: "ports" }];
  throw new OpenChoice(
    { place: printable(grid.source), problem },
    rowsVaryMore(grid.head, layout) ? remedies.reverse() : remedies,
  );
}

/** One good's prices are as a rule more alike than one port's. That is a hint, and too weak to go by. */
function rowsVaryMore(head: Head, { header, named }: WideLayout): boolean {
  const rows = head
    .slice(header + 1)
    .map((cells) => named.map(({ column }) => Number(numberIn(textOf(cells[column]), "point"))));
  const columns = named.map((_, column) => rows.map((prices) => prices[column]));
  const meanSpread = (lines: number[][]): number => {
    const priced = lines.map((line) => line.filter((price) => price > 0)).filter((line) => line.length > 1);
    return priced.reduce((sum, line) => sum + Math.log(Math.max(...line) / Math.min(...line)), 0) / priced.length;
  };
  return meanSpread(rows) > meanSpread(columns);
}

/** A square or triangular matrix: names along the top, and mostly the same ones down the side. */
export function matrixLayout(head: Head): Omit<WideLayout, "keyField"> | undefined {
  for (const [header, row] of head.entries()) {
    const headers = row.map(textOf);
    const body = head.slice(header + 1).filter((cells) => cells.filter((cell) => !isBlank(cell)).length > 1);
    const key = Math.max(0, body[0]?.findIndex((cell) => !isBlank(cell)) ?? 0);
    const named = headers.flatMap((name, column) =>
      column > key && name !== "" ? [{ column, name, label: "distance", field: "distance" as const }] : [],
    );
    const across = new Set(named.map(({ name }) => foldName(name)));
    const shared = body.filter((cells) => across.has(foldName(textOf(cells[key])))).length;
    if (shared > 0 && 2 * shared >= body.length) return { header, headers, key, named };
  }
  return undefined;
}

/** Any table but the market. */
export function companionFrame(grid: Grid, table: TableName, preferred: Columns, reading: Reading): Frame {
  const header = findHeader(grid.head, table, {
    ...reading.options,
    columns: { ...preferred, ...reading.options.columns },
  });
  const matrix = TABLES_OF_LINKS.includes(table) && !header.isComplete ? matrixLayout(grid.head) : undefined;
  return matrix ? unpivot(grid, matrix, ["from", "to"], reading) : longFrame(grid, header, table, reading);
}

const TABLES_OF_LINKS: readonly TableName[] = ["legs", "lanes"];
