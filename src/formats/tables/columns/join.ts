import { InputError } from "../../../model/input-error.js";
import { foldName } from "../../../model/names.js";
import { quoted } from "../../../model/wording.js";
import { areNumeric } from "../grid/cell.js";
import { Column } from "../grid/column.js";
import { bareHeader, type Field, PRICE_FIELDS, stemOf } from "../headers.js";
import type { Frame } from "../shape/frame.js";
import { missingColumn } from "./missing-column.js";
import { FEW_VALUES, Table } from "./table.js";

const DATE_IN_NAME = /(?:^|[\s_.-]+)((?:19|20)\d\d-?[01]\d-?[0-3]\d)(?:$|(?<=^.{8,10})[\s_.-]+|(?=[\s_.-]))/;

/** A file or a sheet of prices. */
export interface Part {
  readonly name: string;
  readonly table: Table;
}

/** One market table from several. Those that name no port are one port each, called as their file is. */
export function joinMarkets(parts: readonly Part[], knownPorts: ReadonlySet<string>): Table {
  const stems = parts.map(({ name }) => stemOf(name));
  const names = portNames(
    stems.map((stem) => stem.replace(DATE_IN_NAME, "") || stem),
    knownPorts,
  );
  const tables = parts.map(({ table }, index) => {
    const named = withPort(table, names[index], parts.length > 1);
    const date = DATE_IN_NAME.exec(stems[index])?.[1];
    return date && named !== table && !table.has("date") ? withConstant(named, "date", "date of file", date) : named;
  });
  const [first] = tables;
  const joined = tables.length === 1 ? first : concatenate(tables);
  first.reading.tables.splice(-parts.length, parts.length, joined);
  for (const known of new Set(tables.map((table) => table.known))) joined.announce(known);
  return joined;
}

function withPort(table: Table, name: string, isOneOfSeveral: boolean): Table {
  if (!table.has("good")) return table;
  if (table.has("port")) {
    // A region, alike on every row of a file, may be that of another file too.
    const isArea = /^(region|system|planet|island)/.test(bareHeader(table.headerOf("port")));
    if (!isOneOfSeveral || !isArea || table.column("port").firstRows(table.rows, 2).length > 1) return table;
  } else if (!PRICE_FIELDS.some((field) => table.has(field)) || mayNamePorts(table)) return table;
  if (!isOneOfSeveral) table.warn(`no column names a port, so all prices are those of one port, ${quoted(name)}.`);
  return withConstant(table, "port", "file", name);
}

function withConstant(table: Table, field: Field, header: string, text: string): Table {
  const column = new Column();
  for (const row of table.rows) column.set(row, text);
  return table.with(field, header, column);
}

/** Whether an unused column of text differs among the rows of one good. */
function mayNamePorts(table: Table): boolean {
  const goods = table.column("good");
  return table.unused().some((index) => {
    const column = table.frame.columns[index];
    if (areNumeric(column.distinct(table.rows, FEW_VALUES))) return false;
    const firstCode = goods.memoized((_, row) => column.codeAt(row));
    return table.rows.some((row) => firstCode(row) !== column.codeAt(row));
  });
}

/** Files' names without the words that begin or end them all, if those are mere labels or the other tables say so. */
function portNames(stems: readonly string[], knownPorts: ReadonlySet<string>): string[] {
  const without = (common: RegExp): string[] => {
    let words = stems.map((stem) => stem.split(/([\s_.-]+)/));
    const isCommon = (at: number): boolean =>
      words.every((list) => list.length > 2 && list.at(at) === words[0].at(at)) && common.test(words[0].at(at) ?? "");
    while (isCommon(0)) words = words.map((list) => list.slice(2));
    while (isCommon(-1)) words = words.map((list) => list.slice(0, -2));
    return words.map((list) => list.join(""));
  };
  const choices = [without(/^(prices?|markets?|list|data|orders|export|quotes)$/i), [...stems], without(/./)];
  return choices.find((names) => names.some((name) => knownPorts.has(foldName(name)))) ?? choices[0];
}

function concatenate(tables: readonly Table[]): Table {
  const [first] = tables;
  const pricesOf = (table: Table): string =>
    String([...PRICE_FIELDS, "side" as const].filter((field) => table.has(field)));
  const [headers, columns, starts]: [string[], Column[], number[]] = [[], [], []];
  const [indexOf, columnOf] = [new Map<string, number>(), new Map<Field, number>()];
  let count = 0;
  for (const table of tables) {
    for (const key of ["port", "good"] as const) if (!table.has(key)) throw missingColumn(table, key);
    if (pricesOf(table) !== pricesOf(first)) {
      const problem = `has other price columns than ${first.source}. Give both the same headers, or move one away.`;
      throw new InputError(table.source, problem);
    }
    starts.push(count);
    table.frame.headers.forEach((header, index) => {
      const field = [...table.columnOf].find(([, column]) => column === index)?.[0];
      const key = field ?? ` ${bareHeader(header)}`;
      if (key === " ") return;
      if (!indexOf.has(key)) {
        indexOf.set(key, headers.push(header) - 1);
        columns.push(new Column());
      }
      const joined = indexOf.get(key) as number;
      if (field) columnOf.set(field, joined);
      for (const [offset, row] of table.rows.entries())
        columns[joined].set(count + offset, table.frame.columns[index].at(row));
    });
    count += table.rows.length;
  }
  const frame: Frame = {
    sources: tables.flatMap(({ frame }) => frame.sources),
    shape: [...new Set(tables.map(({ frame }) => frame.shape))].join("; "),
    delimiter: tables.every(({ frame }) => frame.delimiter === first.frame.delimiter)
      ? first.frame.delimiter
      : undefined,
    headers,
    writtenHeaders: [...new Set(tables.flatMap(({ frame }) => frame.writtenHeaders))],
    columns,
    rows: Int32Array.from({ length: count }, (_, row) => row),
    originOf(row, column) {
      if (row === undefined) return first.frame.originOf();
      const part = lastAtMost(starts, row);
      const field = [...columnOf].find(([, index]) => index === column)?.[0];
      const { frame, rows, columnOf: own } = tables[part];
      return frame.originOf(rows[row - starts[part]], field && own.get(field));
    },
  };
  const joined = new Table(frame, "market", first.reading, new Map(columnOf));
  joined.known = tables.find((table) => table.known?.namesSystems)?.known ?? first.known;
  return joined;
}

function lastAtMost(ascending: readonly number[], value: number): number {
  let [low, high] = [0, ascending.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
