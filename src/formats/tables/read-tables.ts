import { InputError } from "../../model/input-error.js";
import { listed, printable, quoted } from "../../model/wording.js";
import { decodeText, type Warn } from "../decode.js";
import type { Draft, SourceFile } from "../draft.js";
import { inFile } from "../in-file.js";
import { assemble, type Grids, type TableOptions } from "./assemble.js";
import { csvGrid } from "./csv.js";
import { checkColumns, type TableName, tableNamed } from "./headers.js";
import { findHeader, type Grid } from "./table.js";

/** A file or a sheet, which is split into cells only once it is known which table it is. */
interface Candidate {
  readonly name: string;
  grid(table: TableName, headOnly?: boolean): Grid;
}

export async function draftFromWorkbook(
  { name, bytes }: SourceFile,
  options: TableOptions,
  warn: Warn,
): Promise<Draft> {
  const sheets = await (await import("./workbook.js")).workbookGrids(name, bytes);
  const filled = sheets.filter(({ grid }) => grid.rows.length > 0);
  return draftFrom(
    name,
    filled.map(({ name, grid }) => ({ name, grid: () => grid })),
    options,
    warn,
  );
}

export function draftFromTexts(source: string, files: readonly SourceFile[], options: TableOptions, warn: Warn): Draft {
  const candidates = files.map(({ name, bytes }): Candidate => {
    let text: string | undefined;
    const grid: Candidate["grid"] = (table, headOnly) => {
      text ??= inFile(name, () => decodeText(bytes, (message) => warn(`${printable(name)}: ${message}`)));
      return csvGrid(name, text, table, options.columns ?? {}, headOnly);
    };
    return { name, grid };
  });
  return draftFrom(source, candidates, options, warn);
}

function draftFrom(source: string, candidates: readonly Candidate[], options: TableOptions, warn: Warn): Draft {
  const { columns = {} } = options;
  checkColumns(columns);
  const chosen = new Map<TableName, Candidate>();
  for (const candidate of candidates) {
    const table = candidates.length === 1 ? "market" : tableNamed(candidate.name);
    const rival = table && chosen.get(table);
    if (rival)
      throw new InputError(
        printable(source),
        `${quoted(rival.name)} and ${quoted(candidate.name)} are both the ${table} table. Remove or rename one.`,
      );
    if (table) chosen.set(table, candidate);
  }
  const others = (): Candidate[] => candidates.filter((candidate) => ![...chosen.values()].includes(candidate));
  if (!chosen.has("market")) {
    const markets = others().filter(
      (candidate) => findHeader(candidate.grid("market", true).rows, "market", columns).isComplete,
    );
    if (markets.length !== 1)
      throw new InputError(printable(source), 'has no market table. Name the file or sheet with the prices "market".');
    chosen.set("market", markets[0]);
  }
  if (others().length > 0) {
    warn(
      `not read, since only market, ports, goods, legs and voyage are tables: ${listed(others().map(({ name }) => quoted(name)))}.`,
    );
  }
  const grids = Object.fromEntries([...chosen].map(([table, candidate]) => [table, candidate.grid(table)]));
  return assemble(grids as Grids, options, warn);
}
