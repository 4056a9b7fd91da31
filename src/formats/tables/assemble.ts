import { InputError } from "../../model/input-error.js";
import type { Good, Port } from "../../model/instance.js";
import { MOST_GOODS, MOST_PORTS } from "../../model/limits.js";
import { sectionOf } from "../../model/settings.js";
import { listed, printable, quoted } from "../../model/wording.js";
import type { Warn } from "../decode.js";
import type { Draft } from "../draft.js";
import type { TableOptions } from "../table-options.js";
import { type Columns, type Field, PORT_FIELDS, type TableName } from "./headers.js";
import { readLegs } from "./legs-table.js";
import { readMarket } from "./market-table.js";
import { NumberReader } from "./numbers.js";
import { Register } from "./register.js";
import { type Grid, Table } from "./table.js";
import { readVoyage } from "./voyage-table.js";

export type { TableOptions };

export type Grids = Partial<Record<TableName, Grid>> & { market: Grid };

export function assemble(grids: Grids, { columns = {}, decimal }: TableOptions, warn: Warn): Draft {
  const tables = new Map(
    Object.entries(grids).map(([name, grid]) => [name, new Table(grid, name as TableName, columns, warn)]),
  );
  checkColumnsFound([...tables.values()], columns);
  const ports = new Register<Port>("port", MOST_PORTS);
  const goods = new Register<Good>("good", MOST_GOODS);
  const read = <T>(name: TableName, reader: (table: Table, numbers: NumberReader) => T): T | undefined => {
    const table = tables.get(name);
    return table && reader(table, new NumberReader(table, decimal));
  };

  read("ports", (table, numbers) => ports.declare(table, numbers, PORT_FIELDS));
  read("goods", (table, numbers) => goods.declare(table, numbers, ["weight"]));
  read("market", (table, numbers) => readMarket(table, numbers, ports, goods, columns));
  const matrices = read("legs", (table, numbers) => readLegs(table, numbers, ports));
  const voyage = read("voyage", (table, numbers) => readVoyage(table, numbers, ports, goods));
  if (ports.items.length === 0)
    throw new InputError(
      printable(grids.market.source),
      "has no rows below its header. Add a row for each port and good.",
    );
  for (const table of tables.values()) warnOfUnused(table);

  const data = { version: 1, voyage: {}, travel: { ...matrices }, goods: goods.items, ports: ports.items };
  for (const [entry, value] of voyage?.values ?? []) {
    Object.assign(entry === "name" || entry === "description" ? data : data[sectionOf(entry)], { [entry]: value });
  }
  /** Words a fault of the finished instance in terms of the row that it came from. */
  const locate = ({ place, problem }: InputError): InputError | undefined => {
    const [, list, index] = /^(ports|goods)\[(\d+)\]/.exec(place) ?? [];
    const register = list === "ports" ? ports : goods;
    const origin = register.origins[Number(index)];
    if (origin)
      return origin.table.fault(
        origin.row,
        undefined,
        `${quoted(register.items[Number(index)].name)} ${problem.replace("the matrix travel.time", "a legs table")}`,
      );
    const row = voyage?.rows.get(/^(?:voyage|travel)\.(\w+)/.exec(place)?.[1] ?? "");
    return row === undefined || problem.startsWith("is missing")
      ? undefined
      : tables.get("voyage")?.fault(row, "value", problem);
  };
  return { data, locate };
}

function checkColumnsFound(tables: readonly Table[], columns: Columns): void {
  for (const [field, header] of Object.entries(columns) as [Field, string][]) {
    if (tables.some((table) => table.wasMapped(field))) continue;
    const headers = new Set(tables.flatMap((table) => table.headers));
    throw new InputError(
      "--column",
      `no table that has a ${field} has the header ${quoted(header)}. There are ${listed([...headers].map(quoted), 12)}.`,
    );
  }
}

/** An unknown header may be a misspelt one, whose limits or prices would go missing in silence. */
function warnOfUnused(table: Table): void {
  const unused = table.unusedHeaders();
  if (unused.length === 0) return;
  table.warn(
    `${printable(table.grid.source)}: columns not used: ${listed(unused.map(quoted))}. If one matters, pass --column FIELD=HEADER.`,
  );
}
