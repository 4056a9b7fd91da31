import { InputError } from "../../../model/input-error.js";
import { foldName } from "../../../model/names.js";
import { listed, quoted } from "../../../model/wording.js";
import type { KnownExport } from "../games/game.js";
import { Column } from "../grid/column.js";
import { bareHeader, type Field, PRICE_FIELDS, stemOf } from "../headers.js";
import type { Frame } from "../shape/frame.js";
import { areaCandidates } from "./areas.js";
import { candidatesFor } from "./loose-headers.js";
import { checkKeys } from "./missing-column.js";
import { Table } from "./table.js";

const DATE_IN_NAME =
  /(?:^|[\s_.-]+)((?:19|20)\d\d)[-._]?([01]\d)[-._]?([0-3]\d)(?:[T\s_.-]([0-2]\d)[-.:_h]?([0-5]\d)(?:[-.:_]?([0-5]\d))?Z?)?(?:$|(?<=^.{8,20})[\s_.-]+|(?=[\s_.-]))/;

/** A file or a sheet of prices. */
export interface Part {
  readonly name: string;
  readonly table: Table;
}

/** What is known of a part, once it is in the joined table. */
export interface JoinedPart {
  readonly firstRow: number;
  /** Its name without any date. */
  readonly stem: string;
  readonly dateInName: string | undefined;
  readonly isOfOnePort: boolean;
  readonly whole: KnownExport["whole"];
}

/** One market table from several. One that names no port, or no good, is of a single one, called as its file is. */
export function joinMarkets(parts: readonly Part[], knownPorts: ReadonlySet<string>): [Table, JoinedPart[]] {
  const stems = parts.map(({ name }) => stemOf(name).replace(DATE_IN_NAME, "") || stemOf(name));
  const dates = parts.map(({ name }) => dateIn(stemOf(name)));
  const names = portNames(stems, knownPorts);
  const areNumbered = new Set(stems.map((stem) => stem.replace(/\d+/g, ""))).size === 1;
  const tables = parts.map(({ table }, index) => {
    const named = withNames(table, names[index], parts.length > 1, areNumbered);
    checkKeys(named);
    const date = (named !== table || parts.length > 1) && !table.has("date") && !table.has("year") && dates[index];
    return date ? withConstant(named, "date", "date of file", date) : named;
  });
  const joined = concatenate(tables);
  joined.announce(tables.map(({ known }) => known));
  const guesses = tables.flatMap(({ known, columnOf, guessed, frame }) =>
    [...columnOf].flatMap(([field, column]) =>
      guessed.has(column) && !known && (field !== "units" || columnOf.has("side"))
        ? `${quoted(frame.headers[column])} as the ${ROLE_WORDS[field] ?? field}`
        : [],
    ),
  );
  if (guesses.length > 0) joined.warn(`read ${listed([...new Set(guesses)], 12)}.`);
  let firstRow = 0;
  const summaries = tables.map((table, index): JoinedPart => {
    const isOfOnePort = table.column("port").firstRows(table.rows, 2).length === 1;
    const summary = { firstRow, stem: stems[index], dateInName: dates[index], isOfOnePort, whole: table.known?.whole };
    firstRow += table.rows.length;
    return summary;
  });
  return [joined, summaries];
}

const ROLE_WORDS: Partial<Record<Field, string>> = {
  buy: "buy price",
  sell: "sell price",
  lat: "latitude",
  lon: "longitude",
  marketId: "market's id",
};

function dateIn(stem: string): string | undefined {
  const [, year, month, day, hour, minute, second = "00"] = DATE_IN_NAME.exec(stem) ?? [];
  return year && `${year}-${month}-${day}${hour ? ` ${hour}:${minute}:${second}` : ""}`;
}

function withNames(table: Table, name: string, isOneOfSeveral: boolean, areNumbered: boolean): Table {
  if (!PRICE_FIELDS.some((field) => table.has(field))) return table;
  if (table.has("port") && table.has("good")) {
    // A region or a system holds several ports, each of which may have a file in its name.
    const area = /^(region|system|planet|island)/.exec(bareHeader(table.headerOf("port")))?.[0];
    if (!area || areNumbered || table.column("port").firstRows(table.rows, 2).length > 1) return table;
    const field = area === "system" ? area : "region";
    table.guessed.delete(table.columnOf.get("port") as number);
    if (!table.has(field)) table.reassign("port", field);
    return withConstant(table, "port", "file", name);
  }
  const [lacking, other] = table.has("good") ? (["port", "good"] as const) : (["good", "port"] as const);
  if (!table.has(other) || table.rows.length === 0 || mayBeNamed(table, lacking, other)) return table;
  if (!isOneOfSeveral)
    table.warn(`no column names a ${lacking}, so all prices are those of one ${lacking}, ${quoted(name)}.`);
  return withConstant(table, lacking, "file", name);
}

function withConstant(table: Table, field: Field, header: string, text: string): Table {
  const column = new Column();
  for (const row of table.rows) column.set(row, text);
  return table.with(field, header, column);
}

/** Whether an unused column could name what is lacking: by its header, or since it tells the rows of one name apart. */
function mayBeNamed(table: Table, lacking: "port" | "good", other: "port" | "good"): boolean {
  const areas = areaCandidates(table);
  return candidatesFor(table, lacking).some(({ column: index, doubt }) => {
    const column = table.frame.columns[index];
    const count = column.firstRows(table.rows).length;
    if (lacking === "good") return !areas.includes(index) && (doubt < 2 || (count > 1 && count < table.rows.length));
    const firstCode = table.column(other).memoized((_, row) => column.codeAt(row));
    return (doubt < 2 && count > 1) || table.rows.some((row) => firstCode(row) !== column.codeAt(row));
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

/** One table from the last ones that were read, which it replaces among those to be summed up. */
export function concatenate(tables: readonly Table[]): Table {
  const joined = tables.length === 1 ? tables[0] : stacked(tables);
  joined.reading.tables.splice(-tables.length, tables.length, joined);
  return joined;
}

function stacked(tables: readonly Table[]): Table {
  const [first] = tables;
  const pricesOf = (table: Table): string =>
    String([...PRICE_FIELDS, "side" as const].filter((field) => table.has(field)));
  const [headers, columns, starts]: [string[], Column[], number[]] = [[], [], []];
  const [indexOf, columnOf] = [new Map<string, number>(), new Map<Field, number>()];
  let count = 0;
  for (const table of tables) {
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
  const joined = new Table(frame, first.name, first.reading, new Map(columnOf));
  joined.known = tables.find((table) => table.known?.namesSystems)?.known ?? first.known;
  return joined;
}

export function lastAtMost(ascending: readonly number[], value: number): number {
  let [low, high] = [0, ascending.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}
