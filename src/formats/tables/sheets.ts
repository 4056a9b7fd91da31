import { InputError } from "../../model/input-error.js";
import {
  MOST_CONTRACTS,
  MOST_GOODS,
  MOST_LANES,
  MOST_MARKET_ROWS,
  MOST_MATRIX_PORTS,
  MOST_PORTS,
  MOST_SHIPS,
  MOST_WAYPOINTS,
} from "../../model/limits.js";
import { figure, printable } from "../../model/wording.js";
import { decodeText, textPieces, type Warn } from "../decode.js";
import { JSON_FILE, type StreamedFile } from "../draft.js";
import { unknownFormat } from "../foreign.js";
import { inFile } from "../in-file.js";
import { parseJson } from "../json.js";
import { isRecordStream, tableIn } from "../json-records.js";
import { checkRecordCount, recordsIn } from "../json-stream.js";
import { formatOf } from "../parse.js";
import { pricesGrid } from "./games/trade-dangerous.js";
import { delimitedGrid, delimiterOf, type HeaderScore, hasMoreRowsThan, looksLikeTable } from "./grid/delimited.js";
import { type Grid, HEAD_ROWS } from "./grid/grid.js";
import { recordsGrid } from "./grid/records.js";
import { TABLE_NAMES, type TableName } from "./headers.js";
import type { Reading } from "./reading.js";
import { findHeader, type Head } from "./shape/long.js";

/** A file, or a sheet of a workbook. Text is split into cells in full only once it is known which table it is. */
export interface Sheet {
  readonly name: string;
  /** JSON or a game's own format, which is known by what it holds more than by its name. */
  readonly isRecords?: boolean;
  head(): Head;
  grid(table: TableName): Grid;
}

export const ROW_LIMITS: Record<TableName, [most: number, things: string]> = {
  market: [MOST_MARKET_ROWS, "market rows"],
  ports: [MOST_PORTS, "ports"],
  goods: [MOST_GOODS, "goods"],
  legs: [MOST_MATRIX_PORTS ** 2, "legs"],
  lanes: [MOST_LANES, "lanes"],
  waypoints: [MOST_WAYPOINTS, "waypoints"],
  windows: [MOST_LANES, "windows"],
  contracts: [MOST_CONTRACTS, "contracts"],
  fleet: [MOST_SHIPS, "ships"],
  voyage: [MOST_MARKET_ROWS, "settings"],
};

export function tooMany(place: string, [most, things]: readonly [number, string]): InputError {
  return new InputError(place, `the limit is ${figure(most)} ${things}. Leave some out.`);
}

export function sheetOfGrid(name: string, grid: Grid): Sheet {
  return { name, head: () => grid.head, grid: () => grid };
}

/** JSON that is no table, such as a plan kept beside the prices, has no rows. */
export function sheetOfFile(file: StreamedFile, reading: Reading, isAlone: boolean): Sheet {
  const { name } = file;
  const { encoding } = reading.options;
  const warn: Warn = (message) => reading.warn(`${printable(name)}: ${message}`);
  const start = lazy(() => textPieces(file, () => {}, encoding).next().value ?? "");
  const isRecords = JSON_FILE.test(name) || /\.prices(\.gz)?$/i.test(name);
  const records = lazy(() => {
    const format = formatOf(start(), name);
    if (format !== "json" && format !== "prices") return undefined;
    const text = () => decodeText(file.read(0, file.size), warn, encoding);
    if (format === "prices") return pricesGrid(name, text());
    checkRecordCount(file);
    if (isRecordStream(start(), name)) return recordsGrid(name, recordsIn(textPieces(file, warn, encoding)), start());
    return recordsGrid(name, tableIn(parseJson(text())) ?? [], start());
  });
  const scoreAs =
    (tables: readonly TableName[]): HeaderScore =>
    (rows) =>
      Math.max(...tables.map((table) => findHeader(rows, table, reading.options).score));
  const delimiter = lazy(() => delimiterOf(start(), scoreAs(TABLE_NAMES)));
  const head = lazy(() => {
    if (isAlone && !records() && !looksLikeTable(start(), delimiter(), scoreAs(["market", "contracts"])))
      throw unknownFormat();
    const pieces = textPieces(file, () => {}, encoding);
    return (records() ?? delimitedGrid(name, pieces, delimiter(), (grid) => grid.head.length < HEAD_ROWS)).head;
  });
  const grid = (table: TableName): Grid => {
    const most = mostRows(table);
    if (records()) return records() as Grid;
    if (hasMoreRowsThan(file, most)) throw tooMany("", ROW_LIMITS[table]);
    const checkNames = nameCheck(head(), table, reading);
    return delimitedGrid(name, textPieces(file, warn, encoding), delimiter(), (grid) => {
      if (grid.rows.length > most) throw tooMany("", ROW_LIMITS[table]);
      checkNames(grid);
      return true;
    });
  };
  return { name, isRecords, head: () => inFile(name, head), grid: (table) => inFile(name, () => grid(table)) };
}

/** Lists may repeat a name, and a filter may shorten them, so only their names are counted exactly, and later. */
function mostRows(table: TableName): number {
  const isList = ["ports", "goods", "waypoints", "contracts", "fleet"].includes(table);
  return (isList ? MOST_LANES : ROW_LIMITS[table][0]) + HEAD_ROWS;
}

/** Names are what takes memory, so far too many of them are refused before the rest is read. */
function nameCheck(head: Head, table: TableName, { options }: Reading): (grid: Grid) => void {
  const { fields } = findHeader(head, table, options);
  const lists = (
    [
      ["port", "ports"],
      ["good", "goods"],
      ["waypoint", "waypoints"],
    ] as const
  ).filter(([field]) => fields.includes(field) && !options.where?.length && options.maxAge === undefined);
  return (grid) => {
    for (const [field, list] of lists)
      if (grid.column(fields.indexOf(field)).distinctCount > 2 * ROW_LIMITS[list][0])
        throw tooMany("", ROW_LIMITS[list]);
  };
}

/** A refusal too is made only once, since it may take a pass over the file. */
function lazy<T>(make: () => T): () => T {
  let made: { value: T } | { error: unknown } | undefined;
  return () => {
    try {
      made ??= { value: make() };
    } catch (error) {
      made = { error };
    }
    if ("error" in made) throw made.error;
    return made.value;
  };
}
