// The stages in order: bytes (decode.ts), grid/, shape/, columns/, rows/ and instance/.
import { oneOf, optional } from "../../model/expect.js";
import { InputError } from "../../model/input-error.js";
import { listed, quoted, unknownName } from "../../model/wording.js";
import { encodingNamed } from "../decode.js";
import type { Draft, StreamedFile } from "../draft.js";
import { inFile } from "../in-file.js";
import type { TableOptions } from "../table-options.js";
import { chooseTables } from "./choose.js";
import { tableOf } from "./columns/assign.js";
import { concatenate, joinMarkets } from "./columns/join.js";
import { checkKeys } from "./columns/missing-column.js";
import { columnCalled } from "./columns/roles.js";
import type { Table, Tables } from "./columns/table.js";
import { recordsGrid } from "./grid/records.js";
import { checkedColumns, type Field, fieldsOfTable, tableNamed } from "./headers.js";
import { assemble } from "./instance/assemble.js";
import type { Reading } from "./reading.js";
import { keepLatestMarkets } from "./rows/latest.js";
import { applyWhere, isOnDates } from "./rows/where.js";
import { companionFrame, marketFrame } from "./shape/shape.js";
import { ROW_LIMITS, type Sheet, sheetOfFile, sheetOfGrid, tooMany } from "./sheets.js";

export async function draftFromWorkbook(file: StreamedFile, reading: Reading): Promise<Draft> {
  const grids = (await import("./grid/xlsx.js")).workbookGrids(file.name, file.read(0, file.size));
  const filled = grids.filter(({ grid }) => grid.rows.length > 0);
  const shown = filled.filter(({ isHidden }) => !isHidden).map(({ name }) => tableNamed(name));
  const sheets = filled.flatMap(({ name, grid, isHidden }) => {
    // Lists and maps are hidden to tidy a workbook, and prices because they are out of date.
    const isNeeded = shown.length === 0 || (tableNamed(name) !== undefined && !shown.includes(tableNamed(name)));
    if (isHidden && !isNeeded) reading.omitAndWarn(`the hidden sheet ${quoted(name)}`, "to use it, unhide it");
    else if (isHidden) reading.warn(`the hidden sheet ${quoted(name)} is used like the others.`);
    return isHidden && !isNeeded ? [] : [sheetOfGrid(name, grid)];
  });
  return draftFrom(file.name, sheets, reading);
}

export function draftFromFiles(source: string, files: readonly StreamedFile[], reading: Reading): Draft {
  return draftFrom(
    source,
    files.map((file) => sheetOfFile(file, reading, files.length === 1)),
    reading,
  );
}

export function draftFromRecords(name: string, records: readonly unknown[], start: string, reading: Reading): Draft {
  return draftFrom(
    name,
    [
      sheetOfGrid(
        name,
        inFile(name, () => recordsGrid(name, records, start)),
      ),
    ],
    reading,
  );
}

function draftFrom(source: string, sheets: readonly Sheet[], reading: Reading): Draft {
  reading.options = checkedOptions(reading.options);
  const { markets, companions, names } = chooseTables(source, sheets, reading);
  let marketRows = 0;
  const parts = markets.map((sheet) => {
    const table = tableOf(marketFrame(sheet.grid("market"), names, reading), "market", reading);
    marketRows += table.rows.length;
    if (marketRows > ROW_LIMITS.market[0]) throw tooMany(table.source, ROW_LIMITS.market);
    return { name: sheet.name, table };
  });
  const [market, joined] = parts.length > 0 ? joinMarkets(parts, names.port) : [];
  const tables: Tables = market ? { market } : {};
  // A list that has both a ticker and a name is looked up by the one that the market uses.
  const preferred = market ? { port: market.headerOf("port"), good: market.headerOf("good") } : {};
  for (const [name, pages] of companions) {
    const table = concatenate(
      pages.map((sheet) =>
        tableOf(companionFrame(sheet.grid(name), name, preferred, reading), name, reading, preferred),
      ),
    );
    if (name === "lanes" && table.rows.length > ROW_LIMITS.lanes[0]) throw tooMany(table.source, ROW_LIMITS.lanes);
    table.announce();
    tables[name] = table;
  }
  const all = Object.values(tables);
  checkHeadersFound(all, reading.options);
  all.forEach(checkKeys);
  // A condition on dates asks for the market as it was, so it comes before any list replaces another.
  const { where = [] } = reading.options;
  const filtered = all.filter(({ name }) => name !== "voyage");
  const onDates = where.filter((condition) => market && isOnDates(condition, market));
  applyWhere(filtered, onDates);
  if (market && joined) keepLatestMarkets(market, joined);
  applyWhere(
    filtered,
    where.filter((condition) => !onDates.includes(condition)),
  );
  return assemble(tables, reading);
}

function checkedOptions<Options extends TableOptions>(options: Options): Options {
  optional(oneOf("meaning", ["free", "none"]))(options.zeroPrice, "--zero-price");
  optional(oneOf("kind", ["ports", "goods"]))(options.rows, "--rows");
  optional(oneOf("choice", ["worst", "best"]))(options.repeats, "--repeats");
  if (options.encoding !== undefined) encodingNamed(options.encoding);
  return { ...options, columns: checkedColumns(options.columns ?? {}) };
}

function checkHeadersFound(tables: readonly Table[], { columns = {}, ignoreColumns = [] }: TableOptions): void {
  const headersOf = ({ frame }: Table) => [...frame.headers, ...frame.writtenHeaders].filter((header) => header !== "");
  const headers = [...new Set(tables.flatMap(headersOf))];
  for (const [field, header] of Object.entries(columns) as [Field, string][]) {
    const having = tables.filter(({ name }) => fieldsOfTable(name).includes(field));
    if (columnCalled(header, having.flatMap(headersOf)) >= 0) continue;
    const problem = `no table that has a ${field} has the header ${quoted(header)}. There are ${listed(headers.map(quoted), 12)}.`;
    throw new InputError("--column", problem);
  }
  const stranger = ignoreColumns.find((header) => columnCalled(header, headers) < 0);
  if (stranger !== undefined) throw new InputError("--ignore-column", unknownName("column", stranger, headers));
}
