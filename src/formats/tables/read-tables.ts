// The stages in order: bytes (decode.ts), grid/, shape/, columns/, rows/ and instance/.
import { oneOf, optional } from "../../model/expect.js";
import { InputError } from "../../model/input-error.js";
import { listed, quoted, unknownName } from "../../model/wording.js";
import { encodingNamed } from "../decode.js";
import type { Draft, StreamedFile } from "../draft.js";
import type { TableOptions } from "../table-options.js";
import { chooseTables } from "./choose.js";
import { checkKeys, tableOf } from "./columns/assign.js";
import { joinMarkets } from "./columns/join.js";
import { columnCalled } from "./columns/roles.js";
import type { Table } from "./columns/table.js";
import { recordsGrid } from "./grid/records.js";
import { checkedColumns, type Field, fieldsOfTable } from "./headers.js";
import { assemble, type Tables } from "./instance/assemble.js";
import type { Reading } from "./reading.js";
import { applyWhere } from "./rows/where.js";
import { companionFrame, marketFrame } from "./shape/shape.js";
import { ROW_LIMITS, type Sheet, sheetOfFile, sheetOfGrid, tooMany } from "./sheets.js";

export async function draftFromWorkbook(file: StreamedFile, reading: Reading): Promise<Draft> {
  const grids = (await import("./grid/xlsx.js")).workbookGrids(file.name, file.read(0, file.size));
  const sheets = grids.filter(({ grid }) => grid.rows.length > 0).map(({ name, grid }) => sheetOfGrid(name, grid));
  return draftFrom(file.name, sheets, reading);
}

export function draftFromFiles(source: string, files: readonly StreamedFile[], reading: Reading): Draft {
  return draftFrom(
    source,
    files.map((file) => sheetOfFile(file, reading)),
    reading,
  );
}

export function draftFromRecords(name: string, data: unknown, reading: Reading): Draft {
  return draftFrom(name, [sheetOfGrid(name, recordsGrid(name, data))], reading);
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
  const market = parts.length > 0 ? joinMarkets(parts, names.port) : undefined;
  const tables: Tables = market ? { market } : {};
  // A list that has both a ticker and a name is looked up by the one that the market uses.
  const preferred = market ? { port: market.headerOf("port"), good: market.headerOf("good") } : {};
  for (const [name, sheet] of companions) {
    const table = tableOf(companionFrame(sheet.grid(name), name, preferred, reading), name, reading, preferred);
    if (name === "lanes" && table.rows.length > ROW_LIMITS.lanes[0]) throw tooMany(table.source, ROW_LIMITS.lanes);
    table.announce();
    tables[name] = table;
  }
  const all = Object.values(tables);
  checkHeadersFound(all, reading.options);
  all.forEach(checkKeys);
  applyWhere(
    all.filter(({ name }) => name !== "voyage"),
    reading.options.where ?? [],
  );
  return assemble(tables, reading);
}

function checkedOptions<Options extends TableOptions>(options: Options): Options {
  optional(oneOf("meaning", ["free", "none"]))(options.zeroPrice, "--zero-price");
  optional(oneOf("kind", ["ports", "goods"]))(options.rows, "--rows");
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
